"""What a NAF file implies, stated in the vocabulary that all formats share."""

from __future__ import annotations

import re
from typing import Any

from annograph.formats.naf.elements import FILE_DESCRIPTION, PUBLICATION, Kind
from annograph.model import Document, Iri, Node
from annograph.model.values import absolute_iri

_is_wordnet = re.compile(r"word\s*net|wn[-:\d]|wn$|odwn|cornetto|cdb\d", re.IGNORECASE).search
# Processors name their layer freely.
_LAYER_NAMES = {
    **dict.fromkeys(("constituents", "constitients", "constituent"), ("constituency",)),
    **dict.fromkeys(("coreference", "coref"), ("coreferences",)),
    **dict.fromkeys(("dependencies", "dependency"), ("deps",)),
    **dict.fromkeys(("ner", "nerc", "ned", "namedentities", "entity"), ("entities",)),
    **dict.fromkeys(("timex3", "timex"), ("timeexpressions", "timexs")),
    **dict.fromkeys(("tokens", "wf"), ("text",)),
    "term": ("terms",),
    "opinion": ("opinions",),
    **dict.fromkeys(("factuality", "factualities"), ("factualities", "factualitylayer")),
}


def describe_document(
    document: Document, header_parts: list[Node], all_layers: list[Node], processors: dict[Node, list[Node]]
) -> None:
    """Move the header's statements to the document, and make processors the provenance of their layers."""
    for kind in (FILE_DESCRIPTION, PUBLICATION):
        if part := next((part for part in header_parts if part.types is kind.types), None):
            _move_to_root(document, part, kind)
    if iri := absolute_iri((document.root.string("ag:uri") or "").removesuffix("#").replace("#", "%23")):
        document.iri = iri
    layers: dict[str, list[Node]] = {}
    for layer in all_layers:
        layers.setdefault((layer.string("ag:name") or "").lower(), []).append(layer)
    for group, members in processors.items():
        stated = (group.string("ag:name") or "").lower()
        for name in _LAYER_NAMES.get(stated, (stated,)):
            for layer in layers.get(name, ())[:1]:
                for processor in members:
                    layer.add("prov:wasGeneratedBy", processor)


def _move_to_root(document: Document, part: Node, kind: Kind) -> None:
    for attribute in kind.attributes.values():
        document.root.set(attribute.property, part.get(attribute.property))
        part.set(attribute.property, None)


def best_references(references: list[Node]) -> list[Node]:
    """Of rival candidates, those with the highest confidence. One without any counts as certain."""
    if len(references) < 2:
        return references
    stated = [reference.properties.get("ag:confidence") for reference in references]
    scores = [score if isinstance(score, float) else 1.0 for score in stated]
    best = max(scores)
    return [reference for reference, score in zip(references, scores, strict=True) if score == best]


def link_identity(node: Node) -> None:
    candidates = [
        reference
        for reference in node.links("ag:externalReference")
        if (reference.string("ag:value") or "").lstrip().lower().startswith(("http:", "https:", "urn:"))
        and reference.get("ag:status") != "deprecated"
    ]
    for iri in dict.fromkeys(
        Iri.parse(best.string("ag:value") or "") for best in best_references(candidates)
    ):
        node.add("itsrdf:taIdentRef", iri)


def link_senses(terms: list[Node]) -> None:
    """A term's senses are its best references into a wordnet."""
    wordnets: dict[object, bool] = {}
    for term in terms:
        if "ag:externalReference" not in term.properties:
            continue
        candidates = []
        references: list[Any] = term.values("ag:externalReference")
        for reference in references:
            resource = reference.properties.get("ag:resource", "")
            if resource not in wordnets:
                wordnets[resource] = bool(_is_wordnet(str(resource)))
            if wordnets[resource] and "ag:value" in reference.properties:
                candidates.append(reference)
        for sense in best_references(candidates):
            sense.types += ("ag:Sense",)
            term.add("ag:sense", sense)


def end_type(end: Node | None) -> str:
    """What ``fromType`` or ``toType`` should say about an end of a temporal link."""
    return "timex" if end and end.is_a("ag:TimeExpression") else "event"

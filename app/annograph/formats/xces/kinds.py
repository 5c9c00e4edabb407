"""What a struct's type, or a GrAF label, says that an annotation is."""

from __future__ import annotations

import re

from annograph import registry, tags
from annograph.formats.xces.elements import ElementReader
from annograph.model import Iri, Node

UNITS = {
    **dict.fromkeys(("tok", "token", "w", "word"), "ag:Token"),
    **dict.fromkeys(("s", "sent", "sentence"), "ag:Sentence"),
    **dict.fromkeys(("p", "para", "paragraph"), "ag:Paragraph"),
}
_CHUNK_PHRASES = {
    **dict.fromkeys(("nchunk", "nounchunk", "nc"), "NP"),
    **dict.fromkeys(("vchunk", "verbchunk", "vg", "vc"), "VP"),
}
_ENTITIES = ("person", "org", "organization", "organisation", "location", "date", "money", "percent")
_OTHERS = {
    **dict.fromkeys((*_CHUNK_PHRASES, "chunk"), "ag:Chunk"),
    **dict.fromkeys((*_ENTITIES, "entity", "ne", "namedentity", "enamex"), "ag:Entity"),
    **dict.fromkeys(("mention", "markable"), "ag:Mention"),
    **dict.fromkeys(("coref", "coreference", "chain"), "ag:Coreference"),
}


def unit_class(stated: str | None) -> str | None:
    """Token, sentence or paragraph. Capitals such as ``S`` and ``P`` are the labels of a grammar."""
    return None if not stated or (stated.isupper() and stated != "TOK") else UNITS.get(stated.lower())


def span_class(stated: str | None) -> str | None:
    return _OTHERS.get((stated or "").lower())


def label_categories(node: Node, scheme: str | None = None) -> list[Iri]:
    """The categories that a node's label has in the known tagsets; for relations, `scheme` goes first."""
    label, types = node.string("ag:label"), node.types
    found: list[Iri | None] = []
    if not label:
        return []
    if "ag:Term" in types:
        fine = node.string("ag:fineLabel")
        found = [tags.part_of_speech(label, fine) if fine else tags.word_tag(label)]
    elif "ag:Dependency" in types or "ag:RootRelation" in types:
        found = [tags.relation(label, scheme)]
    elif "ag:Constituent" in types or "ag:Chunk" in types:
        found = [*tags.phrase(_CHUNK_PHRASES.get(label.lower(), label) if "ag:Chunk" in types else label)]
        if not found and "ag:covers" in node.properties:
            found = [tags.word_tag(label)]
    elif "ag:Entity" in types:
        found = [registry.tagset("entity-type").category(label)]
    return [category for category in found if category]


def relation_category(stated: str) -> Iri | None:
    return registry.tagset("penn-function").category(stated) or tags.relation(stated, "gr-dependency")


def categorize(node: Node, scheme: str = "gr-dependency") -> None:
    """Complete a node whose features have been read: a tagged token is a term, and labels get categories."""
    properties = node.properties
    if node.types == ("ag:Token",) and ("ag:lemma" in properties or "ag:label" in properties):
        node.types = ("ag:Token", "ag:Term")
    for category in label_categories(node, scheme):
        node.add("ag:category", category)
    if "ag:relation" in properties:
        for stated in (node.string("ag:relation") or "").split():
            node.add("ag:category", relation_category(stated))


def link_matches(reader: ElementReader, annotations: list[Node]) -> None:
    """The ANC states coreference as GATE does: a feature ``matches`` lists the features ``id`` of others."""
    named: dict[str, Node] = {}
    claims = []
    for node in annotations:
        for name, value in node.features():
            if name == "id":
                named.setdefault(value, node)
            elif name == "matches":
                claims.append((node, re.findall(r"[^\s,\[\]]+", value)))
    neighbours: dict[Node, list[Node]] = {}
    for node, stated_ids in claims:
        for stated_id in stated_ids:
            if (other := named.get(stated_id)) is None:
                message = f"the feature 'matches' names the id {stated_id!r}, which no annotation has"
                reader.warn("unknown-match", message, node.line)
            elif other is not node:
                neighbours.setdefault(node, []).append(other)
                neighbours.setdefault(other, []).append(node)
    seen: set[Node] = set()
    for first in sorted(neighbours, key=lambda node: node.position):
        if first in seen:
            continue
        members = [first]
        seen.add(first)
        for member in members:
            fresh = [other for other in dict.fromkeys(neighbours[member]) if other not in seen]
            seen.update(fresh)
            members += fresh
        chain = reader.add_implied(("ag:Coreference",), {}, "coref", first.line)
        for member in sorted(members, key=lambda node: node.position):
            chain.add("ag:mention", as_mention(member))


def as_mention(node: Node) -> Node:
    if "ag:Mention" not in node.types and "ag:MissingAnnotation" not in node.types:
        node.types = ("ag:Mention",) if node.types == ("ag:Structure",) else (*node.types, "ag:Mention")
    return node

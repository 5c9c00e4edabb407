"""Reading the skeleton that annograph writes from other formats."""

from __future__ import annotations

import re

from annograph.formats.xces import kinds, pivot, standoff
from annograph.formats.xces.markup import HREF
from annograph.formats.xml import Element, read_features, read_structure
from annograph.model import Document, Iri, Literal, Node, Span, Value
from annograph.model.values import PREFIXES, real_number, whole_number

_TERM = re.compile(r"(?:([a-z]+):)?([A-Za-z][A-Za-z0-9_-]*)")
_LANGUAGE = re.compile(r"[A-Za-z]{2,3}(?:-[A-Za-z0-9]{2,8})?")
_ATTRIBUTES = frozenset({"id", "type", "rel", "class", "from", "to", "anchors", "layer", *pivot.REFERENCES})


def read_pivot(root: Element, document: Document) -> None:
    _PivotReader(document).run(root)


def _term(stated: str) -> str | None:
    """A class or property as the model spells it. The name goes into Turtle, so nothing else may pass."""
    if found := _TERM.fullmatch(stated):
        return f"{found[1] or 'ag'}:{found[2]}" if (found[1] or "ag") in PREFIXES else None
    iri = Iri.parse(stated[1:-1]) if stated.startswith("<") and stated.endswith(">") else None
    return str(iri) if iri else None


def _classes(element: Element) -> tuple[str, ...]:
    return tuple(filter(None, map(_term, element.get("class", "").split())))


def _literal(feat: Element, value: str) -> Value:
    datatype = _term(feat.get("datatype", "")) or "xsd:string"
    if _LANGUAGE.fullmatch(language := feat.get("lang", "")):
        return Literal(value, "rdf:langString", language)
    if datatype == "xsd:integer":
        return whole_number(value)
    if datatype == "xsd:decimal":
        return real_number(value)
    if datatype == "xsd:boolean":
        return value in ("true", "1")
    return value if datatype in ("xsd:string", "rdf:langString") else Literal(value, datatype)


class _PivotReader:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.by_id = {pivot.DOCUMENT_ID: document.root}
        self.links: list[tuple[Node, str, str]] = []
        self.structs: list[Node] = []
        self.with_categories: set[Node] = set()

    def run(self, root: Element) -> None:
        document = self.document
        document.root.set("ag:dialect", "pivot")
        document.text = root.findtext("text") or ""
        has_layer = any("Layer" in struct.get("class", "").split() for struct in root.iterfind("struct"))
        only_layer = None if has_layer else document.add_layer("skeleton")
        self._read_children(root, document.root)
        for node, name, stated in self.links:
            for stated_id in stated.split():
                target = self.by_id.get(stated_id) or document.missing(stated_id, line=node.line)
                if name != "ag:layer":
                    node.add(name, target)
                elif target.is_a("ag:Layer"):
                    node.layer = target
        layers = [only_layer] if only_layer else document.layers
        for node in self.structs:
            if len(layers) == 1 and not _OUTSIDE_LAYERS.intersection(node.types):
                node.layer = layers[0]
            if node not in self.with_categories:
                for category in kinds.label_categories(node):
                    node.add("ag:category", category)

    def _read_children(self, element: Element, owner: Node) -> None:
        index = 0
        for child in element:
            if child.tag == "feat":
                self._read_feat(child, owner)
            elif child.tag == "struct":
                node = self._read_struct(child)
                if owner.id:
                    node.properties |= {"ag:parent": owner, "ag:index": index}
                    index += 1
            elif child.tag != "text" or owner.id:
                read_structure(self.document, child, owner.layer, owner)

    def _read_struct(self, element: Element) -> Node:
        get = element.get
        types = _classes(element) or pivot.usual_classes(get("dependent") is not None)
        node = self.document.add(types, None, id=get("id"), kind="struct", line=element.sourceline)
        self.structs.append(node)
        self.by_id.setdefault(get("id", ""), node)
        node.spans = self._spans(element)
        for attribute, name in (*pivot.REFERENCES.items(), ("layer", "ag:layer")):
            if stated := get(attribute):
                self.links.append((node, name, stated))
        read_features(self.document, node, element, _ATTRIBUTES)
        self._read_children(element, node)
        if "ag:label" not in node.properties:
            if not pivot.RELATION_CLASSES.isdisjoint(types):
                node.set("ag:label", get("rel"))
            elif (base := get("type")) is not None:
                node.set("ag:label", "-".join([base, *get("rel", "").split()]))
        return node

    def _spans(self, element: Element) -> tuple[Span, ...]:
        stated = (element.get("anchors") or f"{element.get('from', '')} {element.get('to', '')}").split()
        spans = [standoff.stated_span(*pair) for pair in zip(stated[::2], [*stated[1::2], ""], strict=False)]
        fitting = [span for span in spans if span and 0 <= span[0] < span[1] <= len(self.document.text)]
        if len(fitting) < len(spans):
            message = (
                f"the offsets {' '.join(stated)[:60]!r} are not a stretch of the text, so they give no anchor"
            )
            self.document.findings.report(
                "violation", "offsets-outside-text", message, line=element.sourceline
            )
        return tuple(sorted(set(fitting)))

    def _read_feat(self, feat: Element, owner: Node) -> None:
        stated, value = feat.get("name", ""), feat.get("value")
        name = pivot.WORD_FEATURES.get(stated) or (_term(stated) if pivot.is_property_name(stated) else None)
        if name is None or name in pivot.RESERVED or (not owner.id and name in pivot.OF_THE_FILE):
            feature = self.document.add_feature(owner, stated, value)
            feature.line = feat.sourceline
            feature.types = _classes(feat) or feature.types
            self._read_children(feat, feature)
            return
        if name == "ag:category":
            self.with_categories.add(owner)
        if (target := feat.get("target")) is not None:
            self.links.append((owner, name, target))
        elif (href := feat.get(HREF)) is not None:
            owner.add(name, Iri.parse(href) or href)
        elif value is not None:
            owner.add(name, _literal(feat, value))


_OUTSIDE_LAYERS = frozenset({"ag:Layer", "ag:Processor", "ag:Feature", "ag:Slot"})

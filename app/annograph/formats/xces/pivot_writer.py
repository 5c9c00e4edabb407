"""Any document as the skeleton, with its text: trees nest, relations use ``rel``, and the rest is feats."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable

from lxml import etree

from annograph import limits
from annograph.formats.options import WriteContext
from annograph.formats.xces import kinds, pivot
from annograph.formats.xces.markup import HREF, XLINK_NAMESPACE
from annograph.formats.xml import Element
from annograph.model import Document, Iri, Literal, Node, Value
from annograph.model.completion import IMPLIED_PROPERTIES
from annograph.model.node import spell
from annograph.model.trees import split_label
from annograph.model.values import expand

Translate = Callable[[Node], str | None]
_NOT_IN_ID = re.compile(r"[^A-Za-z0-9_.-]")
_FEATURE_NAMES = {name: feat for feat, name in pivot.WORD_FEATURES.items()}
_UNWRITTEN = frozenset({"ag:MissingAnnotation", "ag:Slot"})
_LEADING = ("ag:Term", "ag:Layer", "ag:Feature", "ag:Event")
_DATATYPES = {bool: "xsd:boolean", int: "xsd:integer", float: "xsd:decimal"}


def _write_classes(element: Element, node: Node, usual: tuple[str, ...]) -> None:
    if node.types != usual:
        ordered = sorted(node.types, key=lambda name: (name != "ag:Token", name not in _LEADING, name))
        element.set("class", " ".join(name.removeprefix("ag:") for name in ordered))


class PivotWriter:
    def __init__(self, document: Document, context: WriteContext, translate: Translate | None = None) -> None:
        self.document = document
        self.context = context
        self.translate = translate
        is_foreign = translate is None and document.format != "xces"
        self.origin = document.format if is_foreign else None
        """The format whose tags and conventions the layers follow, for writers that later read them."""
        self.has_layers = len(document.layers) > 1
        self.children = document.referrers("ag:parent")
        self.references: Counter[Node] = Counter()
        for node in (document.root, *document.nodes.values()):
            for name in node.properties:
                if name != "ag:next" and (name != "ag:parent" or len(node.values(name)) > 1):
                    self.references.update(node.links(name))
        self.ids: dict[Node, str] = {document.root: pivot.DOCUMENT_ID}
        self.taken: set[str] = set()
        self.suffixes: Counter[str] = Counter()
        self.pending: list[tuple[Element, str, list[Node]]] = []
        self.elements: dict[Node, Element] = {}

    def run(self) -> Element:
        document = self.document
        root = etree.Element("cesAna", version="1.0", type=pivot.PIVOT_TYPE, nsmap={"xlink": XLINK_NAMESPACE})
        if document.text:
            etree.SubElement(root, "text").text = document.text
        self._write_properties(root, document.root, set(pivot.OF_THE_FILE))
        nodes = [node for node in document.nodes.values() if _UNWRITTEN.isdisjoint(node.types)]
        for node in nodes:
            is_nested = node.is_a("ag:Feature") or len(node.links("ag:parent")) == 1
            if not is_nested and node not in self.elements and not self._is_only_layer(node):
                self._write_struct(root, node, 1)
        # What is left lies on a cycle, or is a feature that a feat cannot spell.
        for node in nodes:
            if node not in self.elements and not self._is_only_layer(node):
                self._write_struct(root, node, 1)
        self._write_ids()
        self.context.wrote_all(self.elements)
        return root

    def _is_only_layer(self, node: Node) -> bool:
        if self.has_layers or self.origin or not node.is_a("ag:Layer") or self.references[node]:
            return False
        return node.properties.keys() <= {"ag:name", "ag:document"}

    def _write_struct(self, parent: Element, node: Node, depth: int, index: int | None = None) -> None:
        if depth >= limits.max_depth():
            raise limits.too_deep(self.document.name, node.line)
        element = self.elements[node] = etree.SubElement(parent, "struct", id="")
        done = set(IMPLIED_PROPERTIES)
        if not ("ag:Token" in node.types or "ag:Term" in node.types) or not node.spans:
            done.remove("ag:sentence")
        if index is not None:
            done |= {"ag:parent", "ag:index"}
        self._write_label(element, node, done)
        _write_classes(element, node, pivot.usual_classes("ag:dependent" in node.properties))
        if extent := node.extent:
            element.attrib.update({"from": str(extent[0]), "to": str(extent[1])})
            if len(node.spans) > 1:
                element.set("anchors", " ".join(f"{begin} {end}" for begin, end in node.spans))
        for attribute, name in pivot.REFERENCES.items():
            if (targets := node.links(name)) and len(targets) == len(node.values(name)):
                self.pending.append((element, attribute, targets))
                done.add(name)
        if self.has_layers and node.layer:
            self.pending.append((element, "layer", [node.layer]))
        self._write_properties(element, node, done)
        below = [
            c
            for c in self.children.get(node, ())
            if len(c.links("ag:parent")) == 1 and c not in self.elements
        ]
        for place, child in enumerate(sorted(below, key=lambda child: child.integer("ag:index") or 0)):
            self._write_struct(element, child, depth + 1, place)

    def _write_label(self, element: Element, node: Node, done: set[str]) -> None:
        """The label, and the categories unless a reader finds the same ones from it."""
        stated = node.get("ag:label")
        if type(stated) is not str or len(node.values("ag:label")) > 1:
            return
        done.add("ag:label")
        label = (self.translate and self.translate(node)) or stated
        if not pivot.RELATION_CLASSES.isdisjoint(node.types):
            element.set("rel", label)
        elif "ag:Constituent" in node.types and "ag:Term" not in node.types:
            parts = split_label(label)
            element.set("type", parts.base)
            if parts.functions:
                element.set("rel", " ".join(parts.functions))
            if "-".join([parts.base, *" ".join(parts.functions).split()]) != label:
                self._write_value(element, "ag:label", label)
        else:
            element.set("type", label)
        if label != stated or set(kinds.label_categories(node)) == set(node.values("ag:category")):
            done.add("ag:category")
        elif "ag:category" not in node.properties:
            etree.SubElement(element, "feat", name="ag:category")

    def _write_properties(self, element: Element, node: Node, done: set[str]) -> None:
        is_foreign_layer = self.origin and node.is_a("ag:Layer")
        for name in sorted({*node.properties, *(["ag:sourceFormat"] if is_foreign_layer else [])} - done):
            values = node.values(name) if name in node.properties else [self.origin or ""]
            if name != "ag:feature" and len(values) > 1 and not node.links(name):
                values = sorted(values, key=spell)
            for value in values:
                if name == "ag:feature" and isinstance(value, Node) and self._is_plain_feature(value):
                    self._write_feature(element, value)
                else:
                    self._write_value(element, _FEATURE_NAMES.get(name, name), value)

    def _is_plain_feature(self, node: Node) -> bool:
        name = node.get("ag:name")
        return (
            node.is_a("ag:Feature")
            and not node.spans
            and "ag:parent" not in node.properties
            and type(name) is str
            and not pivot.is_property_name(name)
            and type(node.properties.get("ag:value", "")) is str
            and self.references[node] == 1
            and node not in self.elements
        )

    def _write_feature(self, parent: Element, node: Node) -> None:
        element = self.elements[node] = etree.SubElement(parent, "feat", name=node.string("ag:name") or "")
        if (value := node.string("ag:value")) is not None:
            element.set("value", value)
        _write_classes(element, node, ("ag:Feature",))
        self._write_properties(element, node, {"ag:name", "ag:value"})

    def _write_value(self, parent: Element, name: str, value: Value) -> None:
        element = etree.SubElement(parent, "feat", name=name)
        if isinstance(value, Node):
            self.pending.append((element, "target", [value]))
        elif isinstance(value, Iri):
            element.set(HREF, expand(value))
        else:
            element.set("value", spell(value))
            if isinstance(value, Literal):
                element.set(*(("lang", value.language) if value.language else ("datatype", value.datatype)))
            elif type(value) in _DATATYPES:
                element.set("datatype", _DATATYPES[type(value)])

    def _write_ids(self) -> None:
        """The source's own ids are given out first, so that they change only where they clash."""
        wanted = {target for _, _, targets in self.pending for target in targets}
        nodes = [
            n for n in self.document.nodes.values() if n in wanted or (n.source_id and n in self.elements)
        ]
        for node in sorted(nodes, key=lambda node: node.source_id != node.id):
            self.ids[node] = self._fresh_id(node)
        for node, element in self.elements.items():
            if node in self.ids:
                element.set("id", self.ids[node])
            else:
                element.attrib.pop("id", None)
        for element, attribute, targets in self.pending:
            element.set(attribute, " ".join(self.ids[target] for target in targets))

    def _fresh_id(self, node: Node) -> str:
        spelled = node.source_id if node.is_a("ag:MissingAnnotation") else node.id.replace("=", "")
        stem = _NOT_IN_ID.sub("_", (spelled or "").replace("/", "."))
        candidate = stem = stem if stem[:1].isalpha() else "n" + stem
        while candidate in self.taken:
            self.suffixes[stem] += 1
            candidate = f"{stem}_{self.suffixes[stem] + 1}"
        self.taken.add(candidate)
        return candidate

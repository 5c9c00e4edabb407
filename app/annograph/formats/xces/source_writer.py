"""A document that came from XCES, in the form that it came in."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lxml import etree

from annograph.formats.options import WriteContext
from annograph.formats.xces.markup import (
    FEATURE_NAME_ATTRIBUTES,
    LINK,
    READING_PARTS,
    XLINK_NAMESPACE,
    XML_ID,
    Markup,
    feature_element,
    id_attribute,
    markup_of,
)
from annograph.formats.xces.parsing import RUN
from annograph.formats.xces.standoff import offset_map
from annograph.formats.xml import Element
from annograph.model import Document, Node, Span
from annograph.model.node import spell

if TYPE_CHECKING:
    from annograph.scheme.vocabulary import Vocabulary

FORMS = ("skeleton", "flat", "graf", "chunklist", "cesdoc")
_NO_ELEMENT = frozenset({"ag:Feature", "ag:MissingAnnotation", "ag:Layer", "ag:Processor"})


class SourceWriter:
    def __init__(
        self, document: Document, context: WriteContext, form: str, vocabulary: Vocabulary | None = None
    ) -> None:
        """With a `vocabulary`, tags are written in a project's own."""
        self.vocabulary = vocabulary
        self.document = document
        self.context = context
        self.form = form
        self.offsets = offset_map(document)
        self.layer = next(iter(document.layers), None)
        self.parts: dict[Node | None, list[Node]] = {}
        self.has_running_text = False
        for node in document.nodes.values():
            if node.get("ag:isImplied"):
                context.wrote(node)
            elif _NO_ELEMENT.isdisjoint(node.types) and (node.layer is self.layer or node.is_a("ag:Slot")):
                owner = node.link("ag:partOf") or (node.link("ag:parent") if form != "graf" else None)
                self.parts.setdefault(owner, []).append(node)

    def run(self) -> Element:
        """The root element, without its namespace. A file that had none gets `RUN`."""
        top = next((n for n in self.parts.get(self.document.root, ()) if "ag:name" in n.properties), None)
        uses_xlink = any("ag:pointer" in node.properties for node in self.document.nodes.values())
        name = (top and top.string("ag:name")) or RUN
        root = etree.Element(name, nsmap={"xlink": XLINK_NAMESPACE} if uses_xlink else None)
        if top:
            self.parts.setdefault(top, []).extend(self.parts.pop(None, ()))
            self._fill(root, top, markup_of(top, self.form))
        else:
            for node in sorted(
                self.parts.get(None, []) + self.document.root.links("ag:feature"), key=_position
            ):
                self._write(root, node, self.document.root)
        return root

    def _write(self, parent: Element, node: Node, owner: Node) -> Element:
        if "ag:Feature" in node.types or "ag:Slot" in node.types:
            return self._write_feature(parent, node, owner)
        markup = markup_of(node, self.form)
        element = etree.SubElement(parent, node.string("ag:name") or markup.element)
        self._fill(element, node, markup)
        return element

    def _fill(self, element: Element, node: Node, markup: Markup) -> None:
        if stated_id := node.source_id:
            named = node.string("ag:idAttribute")
            element.set(XML_ID if named == "xml:id" else named or id_attribute(self.form), stated_id)
        elsewhere = self._held_in_children(node) if "ag:Token" in node.types else set()
        for attribute, name in markup.values.items():
            if name not in elsewhere and (value := self._value(node, name)) is not None:
                element.set(attribute, value)
        self._set_references(element, node, markup)
        if span := self._stated(node):
            if element.tag == "struct":
                element.attrib.update({"from": str(span[0]), "to": str(span[1])})
            elif "ag:Region" in node.types:
                element.set("anchors", f"{span[0]} {span[1]}")
        if "ag:GraphNode" in node.types and "ag:region" in node.properties:
            self._set_references(etree.SubElement(element, "link"), node, LINK)
        element.text = node.string("ag:form" if node.get("ag:isContent") else "ag:text")
        if "ag:Reading" in node.types and node not in self.parts:
            for tag, name in READING_PARTS.items():
                if (value := _holder(node).string(name)) is not None:
                    etree.SubElement(element, tag).text = value
        self._write_children(element, node)
        if node.get("ag:holdsText"):
            self.has_running_text = True
            self._pour_text(element, node, self._place(node, 0)[0])

    def _value(self, node: Node, name: str) -> str | None:
        value = node.string(name)
        if value and self.vocabulary and name == "ag:label":
            return self.vocabulary.translate(node) or value
        if value and self.vocabulary and name == "ag:relation":
            return " ".join(map(self.vocabulary.translate_function, value.split()))
        return value

    def _held_in_children(self, token: Node) -> set[str]:
        """The properties of an inline token that are spelled as elements or content, not as attributes."""
        if self.form not in ("chunklist", "cesdoc"):
            return set()
        held: set[str] = set()
        for part in self.parts.get(token, ()):
            held.update(
                READING_PARTS.values() if part.get("ag:isChosen") else map(spell, part.values("ag:heldIn"))
            )
        is_running = self.form == "cesdoc" and "ag:textRebuilt" not in self.document.root.properties
        if token.get("ag:isContent") or (is_running and self._lies_in_running_text(token)):
            held.add("ag:form")
        return held

    def _lies_in_running_text(self, node: Node) -> bool:
        owner = node.link("ag:partOf")
        return owner is not None and (bool(owner.get("ag:holdsText")) or self._lies_in_running_text(owner))

    def _set_references(self, element: Element, node: Node, markup: Markup) -> None:
        for attribute, name in markup.references.items():
            if ids := [spell(target) for target in node.links(name)]:
                spellings = map(spell, node.values("ag:statedReference"))
                same = (s for s in spellings if {r.rpartition("#")[2] for r in s.split()} == set(ids))
                element.set(attribute, next(same, " ".join(ids)))

    def _stated(self, node: Node) -> Span | None:
        begin, length = node.integer("ag:statedOffset"), node.integer("ag:statedLength")
        if begin is not None and length is not None:
            return begin, begin + length
        if (extent := node.extent) and self.form != "skeleton":
            return self.offsets.to_stated(extent[0]), self.offsets.to_stated(extent[1])
        return None

    def _write_children(self, element: Element, node: Node) -> None:
        self.context.wrote(node)
        element.tail = node.string("ag:tail")
        children = list(self.parts.get(node, ()))
        for feature in node.links("ag:feature"):
            if feature.get("ag:isAttribute"):
                element.set(feature.string("ag:name") or "", feature.string("ag:value") or "")
                self.context.wrote(feature)
            else:
                children.append(feature)
        if not children:
            return
        are_features = all(child.types[0] in ("ag:Feature", "ag:Slot") for child in children)
        if self.form == "graf" and element.tag in ("a", "f") and are_features:
            element = etree.SubElement(element, "fs")
        for child in sorted(children, key=_position):
            self._write(element, child, node)

    def _write_feature(self, parent: Element, node: Node, owner: Node) -> Element:
        tag = node.string("ag:elementName") or feature_element(self.form)
        element = etree.SubElement(parent, tag)
        held_in = node.string("ag:heldIn")
        if held_in == "nif:isString":
            value: str | None = self.document.text
        else:
            value = self._value(_holder(owner), held_in) if held_in else node.string("ag:value")
        naming = FEATURE_NAME_ATTRIBUTES.get(tag)
        if naming and (name := node.string("ag:name")) is not None:
            element.set(node.string("ag:attributeName") or naming[0], name)
        if node.properties.get("ag:isContent", tag not in ("feat", "f")):
            element.text = value
        else:
            element.text = node.string("ag:text")
            if value is not None:
                element.set("value", value)
        self._write_children(element, node)
        return element

    def _place(self, node: Node, cursor: int) -> Span:
        return self._stated(node) or (cursor, cursor)

    def _pour_text(self, element: Element, node: Node, cursor: int) -> int:
        """Put the document's text back between the tags, and return where the element ends."""
        text = self.document.text
        previous = None
        for child, part in (
            *zip(element, sorted(self.parts.get(node, ()), key=_position), strict=False),
            (None, None),
        ):
            stop = max(cursor, self._place(part, cursor)[0] if part else self._place(node, cursor)[1])
            if previous is None:
                element.text = text[cursor:stop]
            else:
                previous.tail = text[cursor:stop]
            cursor = self._pour_text(child, part, stop) if child is not None and part else stop
            previous = child
        return cursor


def _holder(node: Node) -> Node:
    """The chosen reading's lemma and tag are the token's own."""
    return (node.get("ag:isChosen") and node.link("ag:partOf")) or node


def _position(node: Node) -> int:
    return node.integer("ag:sourcePosition") or node.position

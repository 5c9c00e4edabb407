"""Elements to nodes, by the table. A regular element is lean, and an irregular one carries what it needs."""

from __future__ import annotations

from typing import Any

from lxml import etree

from annograph.formats.naf import elements
from annograph.formats.naf.categories import Categories
from annograph.formats.naf.elements import EXTERNAL_REFERENCE, ID_NAMES, Attribute, Child, Kind
from annograph.formats.naf.references import References
from annograph.formats.naf.spans import SpanReader, has_own_text
from annograph.formats.naf.timestamps import read_timestamp
from annograph.formats.xml import Element, read_structure
from annograph.model import Document, Node
from annograph.model.document import Appender
from annograph.model.values import real_number, whole_number

_BOOLEANS = {"true": True, "false": False}
_HOLD_TEXT = frozenset({"wf", "subtoken", "topic", "raw"})
_MEANINGFUL_ANYWHERE = ("target", "externalRef")


def holds_text(element: Element) -> bool:
    """Whether there is more than layout anywhere inside."""
    return bool(etree.tostring(element, method="text", encoding="utf-8", with_tail=False).strip())


class Builder:
    def __init__(self, document: Document, format: str) -> None:
        self.document = document
        self.format = format
        self.references = References(document)
        self.categories = Categories()
        self.spans = SpanReader(self)
        self.layer: Node | None = None
        self.careful = True
        """Whether the layer has text, so that each element must be checked for it."""
        self._appenders: dict[Kind, Appender] = {}
        self._numbers: dict[str, float | str] = {}

    def appender(self, kind: Kind) -> Appender:
        if kind not in self._appenders:
            self._appenders[kind] = self.document.appender(kind.types, kind.tag)
        return self._appenders[kind]

    def annotation(self, element: Element, kind: Kind) -> Node:
        """The element and all inside it."""
        node = self.open(element, kind)
        if children := element[:]:
            self.children(children, kind, node)
            if kind.anchored_by and not node.spans:
                self.references.anchor_later(node, kind.anchored_by)
        return node

    def open(self, element: Element, kind: Kind) -> Node:
        """The element with its attributes and text."""
        plain = kind.plain
        id_name = kind.kaf_id if kind.kaf_id and self.format == "kaf" else kind.id
        properties: dict[str, Any] = {}
        id = None
        others = []
        for name, value in element.items():
            if name == id_name and value:
                id = value
            elif property := plain.get(name):
                properties[property] = value
            else:
                others.append((name, value))
        if id is None and id_name and others:
            id = _take_other_id(others, kind, properties)
        append = self._appenders.get(kind) or self.appender(kind)
        node = append(self.layer, properties, id, element.sourceline)
        if id:
            self.references.ids[kind.tag].setdefault(id, node)
        if kind.tagset:
            self.categories.assign(node, kind.tagset)
        for name, value in others:
            direct = kind.direct_references.get(name)
            if direct and (target := self.references.ids[direct.targets[0]].get(value)):
                properties[direct.property] = target
            else:
                self.attribute(node, kind, element, name, value)
        if self.careful:
            self.keep_text(element, node, elements.TEXT_PROPERTIES.get(kind.tag, "ag:text"))
        return node

    def attribute(self, node: Node, kind: Kind, element: Element, name: str, value: str) -> None:
        attribute = kind.attributes.get(name)
        if attribute is None and (usual := kind.usual_name(name)) and _is_first(element, kind, name, usual):
            attribute = kind.attributes[usual]
            node.add("ag:attributeName", name)
        if attribute is None or (attribute.value == "reference" and not value):
            self.document.add_feature(node, name, value)
        elif attribute.value == "reference":
            self.references.link(node, attribute.property, value, _expected(attribute, element, name))
        elif attribute.value == "time":
            node.set(attribute.property, moment := read_timestamp(value))
            if not isinstance(moment, str) and moment.lexical != value:
                node.add("ag:statedTime", value)
        elif attribute.value == "real":
            node.set(attribute.property, real_number(value))
        elif attribute.value == "whole":
            node.set(attribute.property, whole_number(value))
        elif attribute.value == "boolean":
            node.set(attribute.property, _BOOLEANS.get(value, value))
        else:
            node.set(attribute.property, value)
            if kind.tagset:
                self.categories.assign(node, kind.tagset)

    def keep_text(self, element: Element, node: Node, property: str = "ag:text") -> None:
        text, tail = element.text, element.tail
        if text and (not text.isspace() or (element.tag in _HOLD_TEXT and not len(element))):
            node.set(property, text)
        if tail and not tail.isspace():
            node.set("ag:tail", tail)

    def is_bare(self, element: Element) -> bool:
        """Whether the element says nothing but what its children are."""
        return not element.keys() and not (self.careful and has_own_text(element))

    def children(self, children: list[Element], kind: Kind, node: Node) -> None:
        known, wrappers = kind.children, kind.wrappers
        span_holders: list[Node] = []
        made = 0
        open_wrapper = None
        for child in children:
            tag: Any = child.tag
            if (tag == "span" or tag == "references") and kind.covers:
                if span_holders or not self.spans.read_lean(child, children, kind, node, made):
                    span_holders += self.spans.read_explicit(child, kind, node)
                    made += 1
            elif tag in known:
                child_kind, link = known[tag]
                part = self.annotation(child, child_kind)
                if link or node is not self.layer:
                    self.attach(node, link, part)
                made += 1
            elif tag in wrappers:
                member = wrappers[tag]
                members = child[:]
                if tag != open_wrapper and _all_named(members, member.kind.tag) and self.is_bare(child):
                    self._members(members, member, node)
                    made += len(members)
                    open_wrapper = tag
                    continue
                self._group(child, member, node)
                made += 1
            elif variant := known.get(elements.TAG_VARIANTS.get(tag, "")):
                self._attach_named(child, variant, node)
                made += 1
            else:
                self.unknown(child, node)
                made += 1
            open_wrapper = None
        if span_holders:
            self.spans.gather(span_holders, kind, node)

    def attach(self, owner: Node, link: str | None, child: Node) -> None:
        if link:
            owner.add(link, child)
        elif owner is not self.layer:
            child.properties["ag:partOf"] = owner

    def unknown(self, element: Element, owner: Node) -> Node:
        if next(element.iterdescendants(*_MEANINGFUL_ANYWHERE), None) is None or holds_text(element):
            return read_structure(self.document, element, self.layer, owner)
        node = self.annotation(element, elements.UNKNOWN)
        node.properties |= {"ag:name": str(element.tag), "ag:partOf": owner}
        return node

    def group(self, element: Element, owner: Node) -> Node:
        """A wrapper that is empty, repeated or has something of its own."""
        group = self.open(element, elements.GROUP)
        group.properties |= {"ag:name": str(element.tag), "ag:partOf": owner}
        return group

    def _group(self, element: Element, member: Child, owner: Node) -> None:
        group = self.group(element, owner)
        for child in element:
            if member.kind.tag in (child.tag, elements.TAG_VARIANTS.get(str(child.tag))):
                self._attach_named(child, member, owner).set("ag:partOf", group)
            else:
                self.unknown(child, group)

    def _attach_named(self, element: Element, member: Child, owner: Node) -> Node:
        node = self.annotation(element, member.kind)
        self.attach(owner, member.link, node)
        node.set("ag:elementName", None if element.tag == member.kind.tag else str(element.tag))
        return node

    def _members(self, members: list[Element], member: Child, owner: Node) -> None:
        if member.kind is EXTERNAL_REFERENCE and not self.careful:
            self._external_references(members, owner)
        else:
            for element in members:
                self.attach(owner, member.link, self.annotation(element, member.kind))

    def _external_references(self, members: list[Element], owner: Node) -> None:
        """`annotation`, cut down for the element that makes up most of a large file."""
        append, layer, numbers = self.appender(EXTERNAL_REFERENCE), self.layer, self._numbers
        property_of = EXTERNAL_REFERENCE.plain.get
        nodes = owner.properties["ag:externalReference"] = owner.values("ag:externalReference")
        for element in members:
            properties: dict[str, Any] = {}
            node = append(layer, properties, None, element.sourceline)
            for name, value in element.items():
                if property := property_of(name):
                    properties[property] = value
                elif name == "confidence":
                    if value not in numbers:
                        numbers[value] = real_number(value)
                    properties["ag:confidence"] = numbers[value]
                else:
                    self.attribute(node, EXTERNAL_REFERENCE, element, name, value)
            nodes.append(node)
            if len(element):
                if _all_named(nested := element[:], "externalRef"):
                    self._external_references(nested, node)
                else:
                    self.children(nested, EXTERNAL_REFERENCE, node)


def _is_first(element: Element, kind: Kind, name: str, usual: str) -> bool:
    """Whether the element has neither the usual attribute nor an earlier variant of it."""
    names = [str(key) for key in element.keys() if kind.usual_name(str(key)) == usual]  # noqa: SIM118
    return usual not in names and names[0] == name


def _all_named(members: list[Element], tag: str) -> bool:
    return {member.tag for member in members} == {tag}


def _take_other_id(others: list[tuple[str, str]], kind: Kind, properties: dict[str, Any]) -> str | None:
    """An id under the name that the other format, or another KAF dialect, gives it."""
    if kind.kaf_id or kind is elements.TIME_EXPRESSION:
        for name, value in others:
            if name in ID_NAMES and value:
                others.remove((name, value))
                properties["ag:attributeName"] = name
                return value
    return None


def _expected(attribute: Attribute, element: Element, name: str) -> tuple[str, ...]:
    if element.tag == "tlink" and (element.get(name + "Type") or "").lower().startswith("time"):
        return ("timex3",)
    return attribute.targets or ("wf",)

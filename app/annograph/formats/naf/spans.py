"""Spans: `ag:covers` and anchors, with resources for spans and targets only where these are irregular."""

from __future__ import annotations

import weakref
from typing import TYPE_CHECKING, Any

from annograph.formats.naf.elements import COREFERENCE, ENTITY, SPAN, TARGET, Kind
from annograph.formats.xml import Element
from annograph.model import Node

if TYPE_CHECKING:
    from annograph.formats.naf.builder import Builder

_HEAD = ("head", "yes")
_SPAN_TAGS = ("span", "references")


def has_own_text(element: Element) -> bool:
    """Whether more than layout stands before the element's first child, or after its end."""
    return bool((element.text or "").strip() or (element.tail or "").strip())


class SpanReader:
    def __init__(self, builder: Builder) -> None:
        # Without a cycle, a document is freed as soon as it is dropped.
        self.builder: Builder = weakref.proxy(builder)
        self.references = builder.references

    def cover(self, node: Node, span: Element, kind: Kind) -> bool:
        """Link the targets if a set says it all: each is known, plain, and later than the one before."""
        references, careful = self.references, self.builder.careful
        level = kind.covers or "term"
        known = references.words.get(level) or references.ids[level]
        covered: list[Any] = []
        heads = []
        position = 0
        for target in span[:]:
            attributes = target.items()
            if len(attributes) == 1 and attributes[0][0] == "id":
                found = known.get(attributes[0][1])
            elif len(attributes) == 2 and _HEAD in attributes and "head" not in kind.attributes:
                heads.append(found := known.get(target.get("id", "")))
            else:
                return False
            if found is None or found.position <= position or target.tag != "target" or len(target):
                return False
            if careful and has_own_text(target):
                return False
            position = found.position
            covered.append(found)
        if len(covered) == 1:
            node.properties["ag:covers"] = covered[0]
            node.spans = covered[0].spans
        elif covered:
            node.properties["ag:covers"] = covered
            node.spans = references.runs.cover(covered)
        for head in heads:
            node.add("ag:head", head)
        return bool(covered)

    def read_lean(self, child: Element, siblings: list[Element], kind: Kind, node: Node, index: int) -> bool:
        """Read the ``span`` or ``references`` into the node, if it is the only one and needs no resource."""
        if len(siblings) > 1:
            for sibling in siblings:
                if sibling is not child and sibling.tag in _SPAN_TAGS:
                    return False
        builder = self.builder
        if kind is COREFERENCE or child.keys() or (builder.careful and has_own_text(child)):
            return False
        span = child
        wrapped = child.tag == "references"
        if wrapped and (len(child) != 1 or (span := child[0]).tag != "span" or not builder.is_bare(span)):
            return False
        if not self.cover(node, span, kind):
            return False
        if index:
            node.properties["ag:spanIndex"] = index
        if wrapped != kind.wraps_spans:
            node.properties["ag:inReferences"] = wrapped
        return True

    def read_explicit(self, element: Element, kind: Kind, owner: Node) -> list[Node]:
        """A ``span``, or the ``references`` around some, as resources."""
        if element.tag == "span":
            return [self._span(element, kind, owner, owner)]
        group = self.builder.group(element, owner)
        spans = []
        for child in element:
            if child.tag == "span":
                spans.append(self._span(child, kind, owner, group))
            else:
                self.builder.unknown(child, group)
        return spans

    def _span(self, element: Element, kind: Kind, owner: Node, holder: Node) -> Node:
        node = self.builder.open(element, SPAN)
        if kind is COREFERENCE:
            node.types = ("ag:Mention",)
            owner.add("ag:mention", node)
        if kind is not COREFERENCE or holder is not owner:
            node.set("ag:partOf", holder)
        if self.cover(node, element, kind):
            return node
        for child in element:
            if child.tag == "target":
                self._target(child, kind, node)
            else:
                self.builder.unknown(child, node)
        return node

    def _target(self, element: Element, kind: Kind, span: Node) -> None:
        document, expected = (
            self.builder.document,
            (kind.covers or "term", "term", "wf", "component", "subtoken"),
        )
        node = document.add(
            TARGET.types, self.builder.layer, {"ag:partOf": span}, kind="target", line=element.sourceline
        )
        id_name = next((name for name in ("id", "tid", "wid") if element.get(name)), None)
        for name, value in element.items():
            if name == id_name:
                self.references.defer(node, "ag:spanTarget", value, expected)
                self.references.defer(span, "ag:covers", value, expected)
                node.add("ag:attributeName", None if name == "id" else name)
            else:
                document.add_feature(node, name, value)
        if id_name and element.get("head") == "yes" and "head" not in kind.attributes:
            self.references.defer(span, "ag:head", element.get(id_name, ""), expected)
        self.builder.keep_text(element, node)
        for child in element:
            self.builder.unknown(child, node)

    def gather(self, spans: list[Node], kind: Kind, owner: Node) -> None:
        """Give the owner what its spans cover, so that a query need not know that they are irregular."""
        if kind is COREFERENCE:
            return
        if kind is ENTITY and len(spans) > 1:
            for span in spans:
                span.types = ("ag:Mention",)
                owner.add("ag:mention", span)
        self.references.inherit(owner, spans)

"""Spans: `ag:covers` and anchors, with resources for spans and targets only where these are irregular."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from annograph.formats.naf.elements import COREFERENCE, ENTITY, SPAN, TARGET, Kind
from annograph.formats.xml import Element
from annograph.model import Node

if TYPE_CHECKING:
    from annograph.formats.naf.builder import Builder

_HEAD = ("head", "yes")
Targets = tuple[list[Node], list[Node]]
"""What a span covers, and which of those are heads."""


class SpanReader:
    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.references = builder.references
        self._lean: dict[Element, Targets] = {}

    def regular_targets(self, span: Element, kind: Kind) -> Targets | None:
        """The targets, if a set says it all: each is known, plain, and later than the one before."""
        known = self.references.span_targets(kind.covers or "term")
        careful = self.builder.careful
        covered: list[Node] = []
        heads = []
        position = 0
        for target in span:
            attributes = target.items()
            if len(attributes) == 1 and attributes[0][0] == "id":
                node = known.get(attributes[0][1])
            elif len(attributes) == 2 and _HEAD in attributes and "head" not in kind.attributes:
                if node := known.get(target.get("id", "")):
                    heads.append(node)
            else:
                return None
            if node is None or node.position <= position or target.tag != "target" or len(target):
                return None
            if careful and ((target.text or "").strip() or (target.tail or "").strip()):
                return None
            position = node.position
            covered.append(node)
        return (covered, heads) if covered else None

    def lean_span(self, element: Element, kind: Kind) -> Element | None:
        """The child that holds the element's only span, if that needs no resource of its own."""
        found = None
        for child in element:
            tag = child.tag
            if tag == "span" or tag == "references":
                if found is not None:
                    return None
                found = child
        if found is None or kind is COREFERENCE or not self.builder.is_bare(found):
            return None
        span = found
        if found.tag == "references":
            if len(found) != 1 or (span := found[0]).tag != "span" or not self.builder.is_bare(span):
                return None
        if targets := self.regular_targets(span, kind):
            self._lean[found] = targets
            return found
        return None

    def read_lean(self, child: Element, kind: Kind, node: Node, index: int) -> None:
        self.cover(node, self._lean.pop(child))
        if index:
            node.properties["ag:spanIndex"] = index
        if (wrapped := child.tag == "references") != kind.wraps_spans:
            node.properties["ag:inReferences"] = wrapped

    def cover(self, node: Node, targets: Targets) -> None:
        covered: Any
        covered, heads = targets
        if len(covered) == 1:
            node.properties["ag:covers"] = covered[0]
            node.spans = covered[0].spans
        else:
            node.properties["ag:covers"] = covered
            node.spans = self.references.runs.cover(covered)
        for head in heads:
            node.add("ag:head", head)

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
        if targets := self.regular_targets(element, kind):
            self.cover(node, targets)
            return node
        for child in element:
            if child.tag == "target":
                self._target(child, kind, node)
            else:
                self.builder.unknown(child, node)
        return node

    def _target(self, element: Element, kind: Kind, span: Node) -> None:
        document, expected = self.builder.document, (kind.covers or "term", "term", "wf", "component", "subtoken")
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

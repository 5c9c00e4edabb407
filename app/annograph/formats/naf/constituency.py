"""Trees. A regular edge is no resource: its child holds the parent, the order and the edge's id."""

from __future__ import annotations

from typing import Any

from annograph import limits
from annograph.formats.naf.builder import Builder
from annograph.formats.naf.elements import EDGE, NONTERMINAL, TERMINAL, TREE
from annograph.formats.xml import Element
from annograph.model import Node

_EDGE_ATTRIBUTES = frozenset({"id", "from", "to", "head"})


class TreeReader:
    """Reads one ``tree``. Its edges look for ids in it first, because some tools number each tree anew."""

    def __init__(self, builder: Builder, element: Element) -> None:
        self.builder = builder
        self.element = element
        self.tree = builder.open(element, TREE)
        self.nodes: list[Node] = []
        self.ids: dict[str | None, Node] = {}
        self.below: dict[Node, list[Node]] = {}

    def read(self) -> None:
        builder, tree = self.builder, self.tree
        edges = []
        for index, child in enumerate(self.element):
            tag = child.tag
            if tag == "edge":
                edges.append((index, child))
            elif tag == "nt" or tag == "t":
                node = builder.annotation(child, NONTERMINAL if tag == "nt" else TERMINAL)
                node.properties["ag:partOf"] = tree
                self.nodes.append(node)
                self.ids.setdefault(child.get("id"), node)
            else:
                builder.unknown(child, tree)
        self.ids.pop(None, None)
        for index, edge in edges:
            self._edge(edge, index)

    def _edge(self, element: Element, index: int) -> None:
        attributes = dict(element.items())
        child, parent = self.ids.get(attributes.get("from")), self.ids.get(attributes.get("to"))
        head = attributes.get("head")
        if (
            child is not None
            and parent is not None
            and "ag:parent" not in child.properties
            and _EDGE_ATTRIBUTES.issuperset(attributes)
            and (head is None or head == "yes")
            and not (len(element) or (self.builder.careful and _has_text(element)))
        ):
            child.properties["ag:edgeIndex"] = index
            if "id" in attributes:
                child.properties["ag:edgeId"] = attributes["id"]
        else:
            self._irregular_edge(element, index, child, parent)
        if child is None or parent is None:
            return
        properties: dict[str, Any] = child.properties
        if "ag:parent" in properties:
            child.add("ag:parent", None if properties["ag:parent"] is parent else parent)
            return
        siblings = self.below.setdefault(parent, [])
        properties["ag:parent"] = parent
        properties["ag:index"] = len(siblings)
        if head is not None and head.lower() in ("yes", "true"):
            properties["ag:isHead"] = True
        siblings.append(child)

    def _irregular_edge(self, element: Element, index: int, child: Node | None, parent: Node | None) -> None:
        edge = self.builder.annotation(element, EDGE)
        edge.properties |= {"ag:partOf": self.tree, "ag:edgeIndex": index}
        for name, end in (("ag:source", child), ("ag:target", parent)):
            if end and name in edge.properties:
                edge.set(name, end)

    def finish(self) -> None:
        """Categories and anchors, which need the terminals' own."""
        below, builder = self.below, self.builder
        assign, cover = builder.categories.assign, builder.references.runs.cover
        roots = [node for node in self.nodes if "ag:parent" not in node.properties]
        levels = [roots]
        while levels[-1]:
            if len(levels) > limits.max_depth() + 1:
                raise limits.too_deep(builder.document.name, levels[-1][0].line)
            levels.append([child for node in levels[-1] for child in below.get(node, ())])
        for level in reversed(levels):
            for node in level:
                if (children := below.get(node)) and node.types is NONTERMINAL.types:
                    is_leaf = len(children) == 1 and children[0].types is TERMINAL.types
                    assign(node, "leaf" if is_leaf else "phrase")
                    node.spans = cover(children)
                elif node.types is NONTERMINAL.types:
                    assign(node, "phrase")
        for root in roots:
            word: Node | None = root
            while word in below:
                word = below[word][0]
            for _ in ("term", "token"):
                word = word and (word.link("ag:covers") or word)
            if word and root.types is NONTERMINAL.types:
                root.set("ag:sentence", word.link("ag:sentence"))


def _has_text(element: Element) -> bool:
    return bool((element.text or "").strip() or (element.tail or "").strip())

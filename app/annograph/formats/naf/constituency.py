"""Trees. A regular edge is no resource: its child holds the parent, the order and the edge's id."""

from __future__ import annotations

from annograph import limits
from annograph.formats.naf.builder import Builder
from annograph.formats.naf.elements import EDGE, NONTERMINAL, TERMINAL, TREE
from annograph.formats.naf.spans import has_own_text
from annograph.formats.xml import Element
from annograph.model import Node

_USUAL_NAMES = (["id", "label"], ["label", "id"])


class TreeReader:
    """Reads one ``tree``. Its edges look for ids in it first, because some tools number each tree anew."""

    def __init__(self, builder: Builder, element: Element) -> None:
        self.builder = builder
        self.tree = builder.open(element, TREE)
        self.nodes: list[Node] = []
        self.ids: dict[str | None, Node] = {}
        self.below: dict[Node, list[Node]] = {}
        self._edges(self._nodes(element))

    def _nodes(self, element: Element) -> list[tuple[int, Element]]:
        """Read all but the edges, which are returned with their places."""
        builder, tree, ids = self.builder, self.tree, self.ids
        append, all_ids, layer = builder.appender(NONTERMINAL), builder.references.ids["nt"], builder.layer
        edges = []
        for index, child in enumerate(element):
            tag = child.tag
            if tag == "edge":
                edges.append((index, child))
                continue
            if tag != "nt" and tag != "t":
                builder.unknown(child, tree)
                continue
            id = child.get("id")
            if tag == "nt" and id and child.keys() in _USUAL_NAMES and not (len(child) or builder.careful):
                node = append(layer, {"ag:label": child.get("label", "")}, id, child.sourceline)
                all_ids.setdefault(id, node)
            else:
                node = builder.annotation(child, NONTERMINAL if tag == "nt" else TERMINAL)
            node.properties["ag:partOf"] = tree
            self.nodes.append(node)
            if id and id not in ids:
                ids[id] = node
        return edges

    def _edges(self, edges: list[tuple[int, Element]]) -> None:
        find, below, careful = self.ids.get, self.below, self.builder.careful
        for index, element in edges:
            id = head = child = parent = None
            regular = not (len(element) or (careful and has_own_text(element)))
            for name, value in element.items():
                if name == "from":
                    child = find(value)
                elif name == "to":
                    parent = find(value)
                elif name == "id":
                    id = value
                else:
                    head = value if name == "head" else head
                    regular = regular and name == "head" and value == "yes"
            if child is None or parent is None or "ag:parent" in child.properties:
                self._irregular_edge(element, index, child, parent)
                if child and parent and parent not in child.values("ag:parent"):
                    child.add("ag:parent", parent)
                continue
            properties = child.properties
            siblings = below.setdefault(parent, [])
            properties["ag:parent"] = parent
            properties["ag:index"] = len(siblings)
            siblings.append(child)
            if head and head.lower() in ("yes", "true"):
                properties["ag:isHead"] = True
            if not regular:
                self._irregular_edge(element, index, child, parent)
                continue
            properties["ag:edgeIndex"] = index
            if id is not None:
                properties["ag:edgeId"] = id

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
        levels, deepest = [roots], limits.max_depth() + 1
        while levels[-1]:
            if len(levels) > deepest:
                raise limits.too_deep(builder.document.name, levels[-1][0].line)
            levels.append([child for node in levels[-1] for child in below.get(node, ())])
        for level in reversed(levels):
            for node in level:
                if (children := below.get(node)) and node.types is NONTERMINAL.types:
                    is_leaf = len(children) == 1 and children[0].types is TERMINAL.types
                    assign(node, "leaf" if is_leaf else "phrase")
                    node.spans = children[0].spans if is_leaf else cover(children)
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

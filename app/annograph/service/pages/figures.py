"""Trees and dependency graphs, as the page draws them. `at` is the offset that a figure goes under."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from annograph.model import Document, Node
from annograph.model.trees import trees

Numbers = Mapping[Node, int]


def tree_figures(document: Document, layer: Node | None, numbers: Numbers) -> list[dict[str, Any]]:
    """Each tree as rows of node, parent's row, label, word and whether it is empty; parents come first."""
    figures, at = [], 0
    for root in trees(document, layer):
        parts = list(root.top.walk())
        parents = {child: row for row, part in enumerate(parts) for child in part.children}
        at = min((part.span[0] for part in parts if part.span), default=at)
        rows = [[numbers[p.node], parents.get(p, -1), p.label, p.word, p.is_empty] for p in parts]
        figures.append({"at": at, "rows": rows})
    return figures


def arc_figures(
    document: Document, relations: list[Node], starts: list[int], numbers: Numbers
) -> list[dict[str, Any]]:
    """For each passage its words as node, form and tag, and its arcs as node, head, dependent and label."""
    offsets = _words(document, relations)
    words: dict[int, set[Node]] = defaultdict(set)
    for word, offset in offsets.items():
        if not word.is_a("ag:MissingAnnotation"):
            words[bisect_right(starts, offset) - 1].add(word)
    arcs: dict[int, list[Node]] = defaultdict(list)
    for relation in relations:
        if ends := _ends(relation):
            passage = bisect_right(starts, offsets[min(ends, key=lambda end: not end.spans)]) - 1
            words[passage].update(ends)
            arcs[passage].append(relation)
    figures = []
    for passage, inside in sorted(arcs.items()):
        ordered = sorted(words[passage], key=lambda word: (offsets[word], word.position))
        column: dict[Node | None, int] = {word: number for number, word in enumerate(ordered)}
        drawn = [
            [numbers[r], column.get(r.link("ag:head"), -1), column.get(r.link("ag:dependent"), -1), _label(r)]
            for r in inside
        ]
        shown = [[numbers[word], _form(document, word), word.string("ag:label")] for word in ordered]
        figures.append({"at": starts[passage], "words": shown, "arcs": drawn})
    return figures


def _ends(relation: Node) -> list[Node]:
    return [end for name in ("ag:dependent", "ag:head") if (end := relation.link(name))]


def _words(document: Document, relations: list[Node]) -> dict[Node, int]:
    """The relations' ends and the other words of their layers. One without an anchor follows the last."""
    ends = {end for relation in relations for end in _ends(relation)}
    term_layers = {end.layer for end in ends if end.is_a("ag:Term")}
    token_layers = {end.layer for end in ends if end.is_a("ag:Token")} - term_layers
    offsets, offset = {}, 0
    for node in (document.root, *document.nodes.values()):
        is_word = (node.layer in term_layers and "ag:Term" in node.types) or (
            node.layer in token_layers and "ag:Token" in node.types
        )
        if node in ends or (is_word and node.spans):
            offsets[node] = offset = node.spans[0][0] if node.spans else offset
    return offsets


def _form(document: Document, word: Node) -> str:
    if word.is_a("ag:MissingAnnotation"):
        return f"[{word.string('ag:value')}?]"
    return word.string("ag:form") or document.text_of(word) or word.string("ag:lemma") or "∅"


def _label(relation: Node) -> str:
    label = relation.string("ag:label") or ("root" if relation.is_a("ag:RootRelation") else "dep")
    introducer = relation.link("ag:introducer")
    word = introducer and (introducer.string("ag:form") or introducer.string("ag:lemma"))
    return f"{label} ({word})" if word else label

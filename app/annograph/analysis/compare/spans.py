"""Annotations of each class, matched by the text that they cover."""

from __future__ import annotations

from collections.abc import Hashable
from functools import partial
from typing import Any

from annograph.analysis.compare.scores import Pair, Reading, reading, scores, unmatched
from annograph.model import Document, Node
from annograph.model.words import main_layer
from annograph.registry import ancestors

CLASSES = (
    "ag:Token",
    "ag:Sentence",
    "ag:Term",
    "ag:Chunk",
    "ag:Entity",
    "ag:Mention",
    "ag:Coreference",
    "ag:Predicate",
    "ag:Role",
    "ag:Opinion",
    "ag:Event",
    "ag:TimeExpression",
    "ag:Signal",
    "ag:DiscourseRelation",
)
# A tagged leaf is a token too, but the tag is the term's.
_UNLABELLED = ("ag:Token", "ag:Sentence", "ag:Mention", "ag:Coreference")
_PARTS = {"ag:Coreference": ("ag:mention",), "ag:DiscourseRelation": ("ag:arg1", "ag:arg2")}


def _placed(pair: Pair, document: Document, class_name: str) -> list[tuple[Hashable, Node]]:
    """Each annotation under a key for where it lies: a role with its predicate, a set by its members."""
    holders = document.referrers("ag:role") if class_name == "ag:Role" else {}
    layer = main_layer(document, class_name) if document.format is None else None
    placed: list[tuple[Hashable, Node]] = []
    for node in document.of_type(class_name, layer):
        groups = [node.links(name) for name in _PARTS.get(class_name, ())] or [[node], holders.get(node, [])]
        key = tuple(frozenset(pair.spans(document, part) for part in group) for group in groups)
        is_derived = node.layer is not None and node.layer.is_a("ag:DerivedLayer")
        if any(spans for group in key for spans in group) and not is_derived:
            placed.append((key, node))
    return placed


def _label(node: Node) -> str:
    """A discourse relation is told from another by its senses, which its label does not hold."""
    categories = " ".join(name.removeprefix("dcr:") for name in node.categories())
    label = node.string("ag:label") or ""
    return (categories or label) if node.is_a("ag:DiscourseRelation") else (label or categories)


def _tags(node: Node) -> set[str | None]:
    """CoNLL-U gives a word two tags, and the other side may have either."""
    return {node.string("ag:label"), node.string("ag:fineLabel")} - {None} if node.is_a("ag:Term") else set()


def _agree(same_format: bool, gold: Node, test: Node) -> bool:
    """Within a format tags must be equal. Across formats a category agrees with those above and below it."""
    golds, tests = gold.categories(), test.categories()
    if same_format or not golds or not tests:
        return sorted(_label(gold).casefold().split()) == sorted(_label(test).casefold().split())
    if _tags(gold) & _tags(test):
        return True
    return any(one in ancestors(other) or other in ancestors(one) for one in golds for other in tests)


def _reading(node: Node, class_name: str) -> Reading:
    parts = [part for name in _PARTS.get(class_name, ()) for part in node.links(name)]
    spans = tuple(sorted({span for part in parts or [node] for span in part.spans}))
    label = "" if class_name in _UNLABELLED else _label(node)
    return reading(node, label or class_name.removeprefix("ag:"), spans)


def compare_spans(pair: Pair) -> dict[str, Any]:
    result = {}
    for class_name in CLASSES:
        gold, test = _placed(pair, pair.gold, class_name), _placed(pair, pair.test, class_name)
        if not gold or not test:
            continue
        missed, surplus = unmatched(gold, test)
        matched = len(gold) - len(missed)
        result[class_name] = scores(matched, len(gold), matched, len(test))
        if class_name not in _UNLABELLED and all(any(_label(n) for _, n in side) for side in (gold, test)):
            missed, surplus = unmatched(gold, test, partial(_agree, pair.gold.format == pair.test.format))
            matched = len(gold) - len(missed)
            result[class_name]["labelled"] = scores(matched, len(gold), matched, len(test))
        pair.disagree(class_name, *([_reading(n, class_name) for n in side] for side in (missed, surplus)))
    return result

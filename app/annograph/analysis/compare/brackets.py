"""Labelled brackets over the text itself, so that tokens and sentence breaks need not agree."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from annograph import tags
from annograph.analysis.compare.evalb import brackets_over
from annograph.analysis.compare.scores import Pair, Reading, is_punctuation, reading, scores, unmatched
from annograph.model import Document
from annograph.model.trees import split_label, trees

_WRAPPERS = ("", "ROOT", "TOP", "VROOT")


def _brackets(pair: Pair, document: Document) -> list[tuple[Hashable, Reading]]:
    roots = trees(document)
    extents = {leaf: pair.spans(document, leaf.node) for root in roots for leaf in root.leaves()}
    # Punctuation is told by the gold text and not by tags, on which the two sides may differ.
    words = [leaf for leaf, spans in extents.items() if spans and not is_punctuation(pair.gold, spans)]
    found: list[tuple[Hashable, Reading]] = []
    for begin, end, tree in brackets_over(roots, words):
        label = split_label(tree.label or "").base
        if label.upper() not in _WRAPPERS:
            kind = (
                label.upper() if pair.gold.format == pair.test.format else tags.phrase(label) or label.upper()
            )
            key = extents[words[begin]][0][0], extents[words[end - 1]][-1][1], kind
            found.append((key, reading(tree.node, label)))
    return found


def compare_brackets(pair: Pair) -> dict[str, Any]:
    gold, test = _brackets(pair, pair.gold), _brackets(pair, pair.test)
    missed, surplus = unmatched(gold, test)
    pair.disagree("brackets", missed, surplus)
    matched = len(gold) - len(missed)
    return scores(matched, len(gold), matched, len(test))

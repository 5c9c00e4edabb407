"""Temporal awareness: a link is right if it follows from the other side's links."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Hashable
from typing import Any

from annograph.analysis.compare.scores import Disagreement, Pair, Reading, reading, scores
from annograph.analysis.temporal.conflicts import consistent_order, find_conflicts
from annograph.analysis.temporal.network import Constraint, Link, build_network
from annograph.model import Document, Node, Span
from annograph.model.node import spell


class _Side:
    def __init__(self, pair: Pair, document: Document) -> None:
        self.document = document
        self.network = build_network(document)
        self.order = consistent_order(self.network, find_conflicts(self.network))
        self.links = {_meaning(link.constraints): link for link in reversed(self.network.links)}
        instances = document.referrers("ag:instanceOf")
        self.numbers: dict[Hashable, list[int]] = {}
        self.extents: list[tuple[Span, int]] = []
        intervals = sorted(enumerate(self.network.intervals), key=lambda entry: entry[1].node.position)
        for number, (node, instance) in intervals:
            spans = pair.spans(document, node)
            ordinal = (
                instances[node].index(instance) if instance and instance in instances.get(node, ()) else 0
            )
            self.numbers.setdefault((self._place(node, spans), ordinal), []).append(number)
            if spans and not ordinal:
                self.extents.append(((spans[0][0], spans[-1][1]), number))

    def _place(self, node: Node, spans: tuple[Span, ...]) -> Hashable:
        if node is self.document.root.link("ag:creationTime"):
            return "creation time"
        # Conversion renames a time that has no words, but keeps its value.
        return spans or node.string("ag:value") or spell(node)

    def holds(self, link: Link, twins: dict[int, int]) -> bool:
        """Whether this side states or implies the other side's link."""
        if link.source not in twins or link.target not in twins:
            return False
        own = tuple(
            Constraint(2 * twins[first // 2] + first % 2, 2 * twins[second // 2] + second % 2, strict)
            for first, second, strict in link.constraints
        )
        return _meaning(own) in self.links or all(self.order.entails(*constraint) for constraint in own)

    def described(self, link: Link) -> tuple[str, Reading]:
        ends = [self.network.intervals[number].node for number in (link.source, link.target)]
        words = " → ".join(self.document.text_of(end) or end.string("ag:value") or spell(end) for end in ends)
        return words, reading(link.node, link.node.string("ag:label") or "", (*ends[0].spans, *ends[1].spans))


def _meaning(constraints: tuple[Constraint, ...]) -> Hashable:
    """The same for a link and for its inverse between the swapped ends."""
    return frozenset(tuple(c[:2]) if c.strict else frozenset(c[:2]) for c in constraints)


def _twins(gold: _Side, test: _Side) -> dict[int, int]:
    """The test's interval for each of the gold's: the one on the same words, or else one that overlaps."""
    twins: dict[int, int] = {}
    for key, numbers in gold.numbers.items():
        twins.update(zip(numbers, test.numbers.get(key, ()), strict=False))
    taken = set(twins.values())
    free = sorted(entry for entry in test.extents if entry[1] not in taken)
    for (begin, end), number in gold.extents:
        index = bisect_left(free, ((end, 0), 0)) - 1
        if number not in twins and index >= 0 and free[index][0][1] > begin:
            twins[number] = free.pop(index)[1]
    return twins


def _unsupported(side: _Side, other: _Side, twins: dict[int, int]) -> list[tuple[str, Reading]]:
    links = sorted(side.links.values(), key=lambda link: link.node.position)
    return [side.described(link) for link in links if not other.holds(link, twins)]


def compare_temporal(pair: Pair) -> dict[str, Any]:
    gold, test = _Side(pair, pair.gold), _Side(pair, pair.test)
    twins = _twins(gold, test)
    missed = _unsupported(gold, test, twins)
    surplus = _unsupported(test, gold, {twin: number for number, twin in twins.items()})
    pair.disagreements += [Disagreement("temporal", words, said, None) for words, said in missed]
    pair.disagreements += [Disagreement("temporal", words, None, said) for words, said in surplus]
    golds, tests = len(gold.links), len(test.links)
    result = scores(golds - len(missed), golds, tests - len(surplus), tests)
    return result | {"awareness": result["f1"]}

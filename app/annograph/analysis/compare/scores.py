"""What every comparison yields: counts that make scores, and disagreements."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from itertools import groupby
from operator import itemgetter
from typing import Any, TypeVar
from unicodedata import category

from annograph.model import Document, Node, Span
from annograph.text.align import unescape
from annograph.text.collation import Collation

Thing = TypeVar("Thing")


def fraction(part: int, whole: int) -> float:
    return part / whole if whole else 0.0


def scores(found: int, gold: int, right: int, test: int) -> dict[str, Any]:
    """From how many of the gold items were `found`, and how many of the test items were `right`."""
    precision, recall = (fraction(right, test), fraction(found, gold)) if gold or test else (1.0, 1.0)
    f1 = 2 * precision * recall / (precision + recall) if precision + recall else 0.0
    return {"precision": precision, "recall": recall, "f1": f1, "matched": found, "gold": gold, "test": test}


def unmatched(
    gold: Iterable[tuple[Hashable, Thing]],
    test: Iterable[tuple[Hashable, Thing]],
    agree: Callable[[Thing, Thing], bool] = lambda gold, test: True,
) -> tuple[list[Thing], list[Thing]]:
    """What is left of each side once things with equal keys that `agree` are paired one to one."""
    waiting: dict[Hashable, list[Thing]] = {}
    for key, thing in test:
        waiting.setdefault(key, []).append(thing)
    missed = []
    for key, thing in gold:
        rivals = waiting.get(key, [])
        index = next((index for index, rival in enumerate(rivals) if agree(thing, rival)), None)
        if index is None:
            missed.append(thing)
        else:
            del rivals[index]
    return missed, [thing for things in waiting.values() for thing in things]


@dataclass
class Reading:
    """What one side says at a disagreement. The spans are in that side's own text."""

    label: str
    id: str
    spans: tuple[Span, ...]
    line: int | None


@dataclass
class Disagreement:
    layer: str
    text: str
    gold: Reading | None
    test: Reading | None


def reading(node: Node, label: str, spans: tuple[Span, ...] | None = None) -> Reading:
    return Reading(label, node.id, node.spans if spans is None else spans, node.line)


@dataclass
class Pair:
    """The two documents, and the way from the test's spans to the gold text."""

    gold: Document
    test: Document
    collation: Collation
    disagreements: list[Disagreement] = field(default_factory=list)
    _parts: dict[Node, tuple[Span, ...]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        """Where one side puts *do* and *n't* both on *don't*, they take the other side's two places."""
        sides = [
            sorted(
                (
                    (spans, term)
                    for term in document.of_type("ag:Term")
                    if (spans := self.spans(document, term))
                ),
                key=itemgetter(0),
            )
            for document in (self.gold, self.test)
        ]
        for own, other in (sides, sides[::-1]):
            begins = [spans[0][0] for spans, _ in other]
            for place, group in groupby(own, itemgetter(0)):
                terms = [term for _, term in group]
                first, last = bisect_left(begins, place[0][0]), bisect_left(begins, place[-1][1])
                if 1 < len(terms) == last - first and other[first][0] != place:
                    self._parts.update(zip(terms, (spans for spans, _ in other[first:last]), strict=True))

    def spans(self, document: Document, node: Node) -> tuple[Span, ...]:
        """The node's spans in the gold text."""
        if node in self._parts:
            return self._parts[node]
        return self.collation.spans(node.spans) if document is self.test else node.spans

    def disagree(self, layer: str, missed: list[Reading], surplus: list[Reading]) -> None:
        """Record what only one side has, pairing up what both say differently of the same words."""
        rivals: dict[tuple[Span, ...], list[Reading]] = {}
        for one in surplus:
            rivals.setdefault(self.collation.spans(one.spans), []).append(one)
        found: list[tuple[tuple[Span, ...], Reading | None, Reading | None]] = [
            (one.spans, one, rivals[one.spans].pop(0) if one.spans and rivals.get(one.spans) else None)
            for one in missed
        ]
        found += [(spans, None, one) for spans, left in rivals.items() for one in left]
        for spans, gold, test in sorted(found, key=lambda entry: entry[0]):
            self.disagreements.append(Disagreement(layer, words_at(self.gold, spans), gold, test))


def words_at(document: Document, spans: tuple[Span, ...]) -> str:
    return " ".join(" ".join(document.text[begin:end] for begin, end in spans).split())


def is_punctuation(document: Document, spans: tuple[Span, ...]) -> bool:
    """Whether the words are nothing but punctuation marks. Signs that are read aloud, such as %, are not."""
    marks = unescape(words_at(document, spans))
    return all(mark in "` " or (category(mark)[0] == "P" and mark not in "%&#@§‰") for mark in marks)

"""PARSEVAL as evalb computes it: sentence by sentence, under a parameter file."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, NamedTuple

from annograph.analysis.compare.scores import Disagreement, fraction, reading, scores, unmatched, words_at
from annograph.diagnostics import Findings, InputError
from annograph.model import Document
from annograph.model.trees import Tree, split_label, trees
from annograph.text.source import Source

# These steer evalb's printout and its second, length-limited summary.
_WITHOUT_EFFECT = ("DEBUG", "MAX_ERROR", "CUTOFF_LEN", "DELETE_LABEL_FOR_LENGTH")
_QUOTE_WORDS = ("'", '"', "/")


@dataclass
class Parameters:
    labelled: bool = True
    deleted: set[str] = field(default_factory=set)
    quote_labels: set[str] = field(default_factory=set)
    equal_labels: dict[str, str] = field(default_factory=dict)
    equal_words: dict[str, str] = field(default_factory=dict)

    def label(self, stated: str | None) -> str:
        base = split_label(stated or "").base
        return self.equal_labels.get(base, base)


def read_parameters(source: Source) -> Parameters:
    parameters = Parameters()
    for number, line in enumerate(source.text.split("\n"), 1):
        match line.split():
            case ["LABELED", "0" | "1" as value]:
                parameters.labelled = value == "1"
            case ["DELETE_LABEL", label]:
                parameters.deleted.add(label)
            case ["QUOTE_LABEL", label]:
                parameters.quote_labels.add(label)
            case ["EQ_LABEL" | "EQ_WORD" as keyword, one, other]:
                equals = parameters.equal_labels if keyword == "EQ_LABEL" else parameters.equal_words
                equals[other] = equals.get(one, one)
            case [keyword, *_] if not keyword.startswith("#") and keyword not in _WITHOUT_EFFECT:
                message = f"{line.strip()!r} is not an evalb parameter"
                raise source.error(message, number, "bad-evalb-parameters")
    return parameters


class Bracket(NamedTuple):
    begin: int
    end: int
    tree: Tree


def _by_line(document: Document) -> dict[int, list[Tree]]:
    """To evalb, the trees on one line are one sentence."""
    roots = trees(document)
    if document.format != "ptb" or not all(root.node.line for root in roots):
        return {number: [root] for number, root in enumerate(roots, 1)}
    return {line: list(group) for line, group in groupby(roots, lambda root: root.node.line or 0)}


def _sentence_pairs(gold: Document, test: Document) -> list[tuple[list[Tree], list[Tree]]]:
    golds, tests = _by_line(gold), _by_line(test)
    if len(golds) == len(tests):
        return list(zip(golds.values(), tests.values(), strict=True))
    if gold.format == test.format == "ptb" and tests.keys() <= golds.keys():
        # A parser that fails on a sentence leaves its line empty.
        return [(roots, tests.get(line, [])) for line, roots in golds.items()]
    raise InputError(f"the files have {len(golds)} and {len(tests)} trees", code="different-texts")


def _counted_leaves(gold: list[Tree], test: list[Tree], parameters: Parameters) -> list[list[Tree]]:
    sides = [[leaf for root in roots for leaf in root.leaves()] for roots in (gold, test)]
    deleted = {leaf for leaves in sides for leaf in leaves if leaf.label in parameters.deleted}
    if len({sum(leaf not in deleted for leaf in leaves) for leaves in sides}) > 1:
        # A quote that only one side tags as punctuation counts on both.
        for twins in zip(*([leaf for leaf in leaves if not leaf.is_empty] for leaves in sides), strict=False):
            are_quotes = all(
                leaf.word in _QUOTE_WORDS and leaf.label in parameters.quote_labels for leaf in twins
            )
            if are_quotes and not deleted.issuperset(twins):
                deleted.difference_update(twins)
    return [[leaf for leaf in leaves if leaf not in deleted] for leaves in sides]


def brackets_over(roots: list[Tree], leaves: list[Tree]) -> list[Bracket]:
    """Each phrase that holds one of the `leaves`, with the stretch of them that it holds."""
    counted = set(leaves)
    brackets = []

    def visit(tree: Tree, begin: int) -> int:
        end = begin + (tree in counted)
        for child in tree.children:
            end = visit(child, end)
        if tree.children and end > begin:
            brackets.append(Bracket(begin, end, tree))
        return end

    position = 0
    for root in roots:
        position = visit(root, position)
    return brackets


class Evalb:
    def __init__(self, gold: Document, test: Document, parameters: Parameters, findings: Findings) -> None:
        self.gold, self.test, self.parameters, self.findings = gold, test, parameters, findings
        self.counts: Counter[str] = Counter()
        self.disagreements: list[Disagreement] = []

    def run(self) -> dict[str, Any]:
        for number, (gold, test) in enumerate(_sentence_pairs(self.gold, self.test), 1):
            self._score_sentence(number, gold, test)
        counts = self.counts
        result = scores(counts["matched"], counts["gold"], counts["matched"], counts["test"])
        if not counts["valid"]:
            result.update(precision=0.0, recall=0.0, f1=0.0)
        return result | {
            "tagging_accuracy": fraction(counts["tags"], counts["words"]),
            "complete_match": fraction(counts["complete"], counts["valid"]),
            "crossing": counts["crossing"],
            "sentences": {kind: counts[kind] for kind in ("valid", "error", "skipped")},
        }

    def _score_sentence(self, number: int, gold: list[Tree], test: list[Tree]) -> None:
        parameters, counts = self.parameters, self.counts
        gold_leaves, test_leaves = _counted_leaves(gold, test, parameters)
        words = [
            [parameters.equal_words.get(leaf.word or "", leaf.word) for leaf in leaves]
            for leaves in (gold_leaves, test_leaves)
        ]
        if not test_leaves or words[0] != words[1]:
            counts["error" if test_leaves else "skipped"] += 1
            cause = "its words differ from the gold ones" if test_leaves else "the test has no tree for it"
            message = f"sentence {number} is not scored: {cause}"
            line = test[0].node.line if test else None
            self.findings.report(
                "warning", "sentence-not-scored", message, line=line, file=self.test.name, kind=cause
            )
            return
        golds, tests = self._brackets(gold, gold_leaves), self._brackets(test, test_leaves)
        missed, surplus = unmatched(((self._key(b), b) for b in golds), ((self._key(b), b) for b in tests))
        counts.update(valid=1, gold=len(golds), test=len(tests), matched=len(golds) - len(missed))
        counts["complete"] += not missed and not surplus
        counts["words"] += len(gold_leaves)
        counts["tags"] += sum(
            parameters.label(one.label) == parameters.label(other.label)
            for one, other in zip(gold_leaves, test_leaves, strict=True)
        )
        counts["crossing"] += sum(any(_cross(one, other) for other in golds) for one in surplus)
        for document, brackets in ((self.gold, missed), (self.test, surplus)):
            for bracket in brackets:
                said = reading(bracket.tree.node, bracket.tree.label or "")
                sides = (said, None) if document is self.gold else (None, said)
                self.disagreements.append(Disagreement("brackets", words_at(document, said.spans), *sides))

    def _brackets(self, roots: list[Tree], leaves: list[Tree]) -> list[Bracket]:
        deleted = self.parameters.deleted
        return [
            b for b in brackets_over(roots, leaves) if split_label(b.tree.label or "").base not in deleted
        ]

    def _key(self, bracket: Bracket) -> tuple[int, int, str]:
        label = self.parameters.label(bracket.tree.label) if self.parameters.labelled else ""
        return bracket.begin, bracket.end, label


def _cross(one: Bracket, other: Bracket) -> bool:
    return one.begin < other.begin < one.end < other.end or other.begin < one.begin < other.end < one.end

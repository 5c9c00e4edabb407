"""Scoring one analysis of a text against another, whichever formats they came in."""

from __future__ import annotations

from copy import copy
from dataclasses import asdict, dataclass, field
from typing import Any

from annograph.analysis.compare.brackets import compare_brackets
from annograph.analysis.compare.dependencies import compare_dependencies
from annograph.analysis.compare.evalb import Evalb, Parameters, read_parameters
from annograph.analysis.compare.scores import Disagreement, Pair
from annograph.analysis.compare.spans import compare_spans
from annograph.analysis.compare.temporal import compare_temporal
from annograph.analysis.derive import derive
from annograph.analysis.texts import collate, lend_texts
from annograph.diagnostics import Findings, InputError
from annograph.model import Document
from annograph.text.source import Input, open_source


@dataclass
class Comparison:
    scores: dict[str, Any] = field(default_factory=dict)
    """Fractions under ``brackets``, ``dependencies``, ``spans`` and ``temporal``, where both have them."""
    disagreements: list[Disagreement] = field(default_factory=list)
    findings: Findings = field(default_factory=Findings)

    def to_json(self) -> dict[str, Any]:
        return self.scores | {
            "disagreements": [asdict(disagreement) for disagreement in self.disagreements],
            "findings": [finding.to_json() for finding in self.findings],
        }


def compare(gold: Document, test: Document, *, evalb_params: Input | None = None) -> Comparison:
    """Score the layers that both documents have. One that has only trees gains derived dependencies.

    The texts must be the same, except that trees can be scored sentence by sentence, as evalb does.
    """
    gold, test = lend_texts([gold, copy(test) if test is gold else test])
    comparison = Comparison()
    have_trees = _both_have(gold, test, "ag:Constituent")
    if evalb_params is not None:
        if not have_trees:
            raise InputError("evalb's parameters are for trees, and a file has none", code="wrong-usage")
        _score_by_sentence(gold, test, read_parameters(open_source(evalb_params)), comparison)
    try:
        pair = Pair(gold, test, collate(test, gold), comparison.disagreements)
    except InputError as parting:
        if have_trees and evalb_params is None:
            _try_by_sentence(gold, test, comparison)
        if not comparison.scores:
            raise
        comparison.findings.report("warning", parting.code, f"only the trees are compared, because {parting}")
        return comparison
    if have_trees and evalb_params is None:
        comparison.scores["brackets"] = compare_brackets(pair)
    _score_layers(pair, comparison)
    if not comparison.scores:
        raise InputError("the files have no kind of annotation in common", code="nothing-to-compare")
    return comparison


def _both_have(gold: Document, test: Document, class_name: str) -> bool:
    return bool(gold.of_type(class_name) and test.of_type(class_name))


def _score_by_sentence(
    gold: Document, test: Document, parameters: Parameters, comparison: Comparison
) -> None:
    evalb = Evalb(gold, test, parameters, comparison.findings)
    comparison.scores["brackets"] = evalb.run()
    comparison.disagreements += evalb.disagreements


def _try_by_sentence(gold: Document, test: Document, comparison: Comparison) -> None:
    """Parsers' output may lack sentences or respell words. If most sentences do match, score those."""
    deleted = {"", "ROOT", "TOP", "-NONE-", ",", ":", ".", "``", "''"}
    try:
        _score_by_sentence(gold, test, Parameters(deleted=deleted), comparison)
    except InputError:
        return
    sentences = comparison.scores["brackets"]["sentences"]
    if sentences["valid"] <= sentences["error"]:
        comparison.scores.clear()


def _has_dependencies(document: Document) -> bool:
    """The few relations that an XCES tree states on its phrases are not an analysis of their own."""
    owners = (relation.link("ag:partOf") for relation in document.of_type("ag:Dependency"))
    return any(owner is None or not owner.is_a("ag:Constituent") for owner in owners)


def _score_layers(pair: Pair, comparison: Comparison) -> None:
    for one, other in ((pair.gold, pair.test), (pair.test, pair.gold)):
        if _has_dependencies(other) and one.of_type("ag:Constituent") and not _has_dependencies(one):
            derive(one, "dependencies")
            message = "its dependencies were derived from its trees"
            comparison.findings.report("info", "dependencies-derived", message, file=one.name)
    if _both_have(pair.gold, pair.test, "ag:Dependency"):
        comparison.scores["dependencies"] = compare_dependencies(pair)
    if spans := compare_spans(pair):
        comparison.scores["spans"] = spans
    if _both_have(pair.gold, pair.test, "ag:TemporalLink"):
        comparison.scores["temporal"] = compare_temporal(pair)

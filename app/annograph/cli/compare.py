"""``annograph compare``."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

from annograph.analysis.compare import compare as compare_documents
from annograph.analysis.compare.scores import Disagreement
from annograph.analysis.texts import lend_texts
from annograph.cli import options
from annograph.cli.console import say, show, show_json, show_table
from annograph.cli.parser import Argument, Option

SHOWN_PER_LAYER = 20


@options.with_reading_options
def compare(
    reading: dict[str, Any],
    gold: Annotated[str, Argument(metavar="GOLD", help="The analysis taken to be right.")],
    test: Annotated[str, Argument(metavar="TEST", help="The analysis to score.")],
    evalb_params: Annotated[
        Path | None, Option(metavar="FILE", help="Score brackets as evalb does with this parameter file.")
    ] = None,
    show_all: Annotated[bool, Option("--all", help="List every disagreement.")] = False,
    as_json: options.AsJson = False,
) -> None:
    """Score one analysis of a text against another, in the same format or not."""
    documents = lend_texts([options.read_argument(argument, **reading) for argument in (gold, test)])
    comparison = compare_documents(*documents, evalb_params=evalb_params)
    say(*documents[0].findings, *documents[1].findings, *comparison.findings)
    if as_json:
        show_json(comparison.to_json())
        return
    show_table(
        ["layer", "precision", "recall", "score", "gold", "test"], list(_score_rows(comparison.scores))
    )
    show("")
    _show_disagreements(
        comparison.disagreements, len(comparison.disagreements) if show_all else SHOWN_PER_LAYER
    )


def _row(name: str, scores: dict[str, Any]) -> list[str]:
    percentages = (f"{100 * scores[measure]:.2f}" for measure in ("precision", "recall", "f1"))
    return [name, *percentages, str(scores["gold"]), str(scores["test"])]


def _score_rows(scores: dict[str, Any]) -> Iterator[list[str]]:
    if brackets := scores.get("brackets"):
        yield _row("brackets", brackets)
        if "tagging_accuracy" in brackets:
            yield ["  tagging accuracy", "", "", f"{100 * brackets['tagging_accuracy']:.2f}", "", ""]
    if arcs := scores.get("dependencies"):
        measures = {"dependencies, UAS": arcs["uas"], "  LAS": arcs["las"]}
        measures["  LAS, a general label accepted"] = arcs["las_hierarchical"]
        measures |= {f"  LAS at level {level}": score for level, score in arcs["levels"].items()}
        yield from (
            [name, "", "", f"{100 * score:.2f}", str(arcs["words"]), ""] for name, score in measures.items()
        )
    for class_name, spans in scores.get("spans", {}).items():
        yield _row(class_name, spans)
        if "labelled" in spans:
            yield _row("  labelled", spans["labelled"])
    if "temporal" in scores:
        yield _row("temporal awareness", scores["temporal"])


def _show_disagreements(disagreements: list[Disagreement], most: int) -> None:
    counts: Counter[str] = Counter()
    rows = []
    for one in disagreements:
        counts[one.layer] += 1
        if counts[one.layer] <= most:
            text = one.text if len(one.text) <= 50 else f"{one.text[:28]} ... {one.text[-17:]}"
            rows.append([one.layer, text, *(side.label if side else "-" for side in (one.gold, one.test))])
    if not rows:
        show("No disagreements.")
        return
    show_table(["disagreement", "text", "gold", "test"], rows)
    if len(rows) < len(disagreements):
        show(f"{len(disagreements) - len(rows)} more disagreements; --all lists them.")

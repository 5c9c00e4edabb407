"""``annograph validate``."""

from contextlib import closing
from typing import Annotated, Any

from annograph.batch.inputs import collect
from annograph.batch.runner import run
from annograph.batch.work import Outcome, Recipe, produce_report
from annograph.cli import options
from annograph.cli.console import say, show, show_json, write_output
from annograph.cli.parser import Option
from annograph.cli.reporter import Reporter, check_batch
from annograph.diagnostics import InputError, place
from annograph.text.source import open_source


@options.with_reading_options
def validate(
    reading: dict[str, Any],
    inputs: options.Inputs,
    shapes: options.Shapes = None,
    engine: options.Engine = "native",
    as_json: options.AsJson = False,
    to: Annotated[str | None, Option(metavar="F", help="Print the SHACL report in this RDF syntax.")] = None,
    show_all: Annotated[
        bool, Option("--all", help="List every SHACL result, without folding repeats.")
    ] = False,
    iri: options.Iri = None,
    jobs: options.Jobs = None,
    quiet: options.Quiet = False,
) -> None:
    """Check files against the SHACL shapes. The exit status is 1 if one has a violation."""
    if iri is not None:
        reading["iri"] = iri
    recipe = Recipe(reading, engine=engine, shapes=open_source(shapes) if shapes else None)
    reports = []
    with collect(inputs) as batch:
        check_batch(batch, reading)
        if to and (as_json or batch.is_corpus):
            raise InputError("--to prints the report of one file, and not with --json", code="wrong-usage")
        reporter = Reporter(batch, "validated", quiet=quiet)
        with closing(run(batch.items, recipe, produce_report, jobs=jobs)) as outcomes:
            for outcome in outcomes:
                reporter.add(outcome, with_findings=not (as_json or to or show_all))
                if as_json:
                    reports.append(_to_json(outcome))
                elif outcome.product and to:
                    write_output(outcome.product.serialize(to))
                elif outcome.product:
                    _show_verdict(outcome, show_all)
    if as_json:
        conforms = all(report["conforms"] is not False for report in reports)
        show_json({"conforms": conforms, "reports": reports} if batch.is_corpus else reports[0])
    reporter.finish(violations_count=True)


def _to_json(outcome: Outcome) -> dict[str, Any]:
    if outcome.product:
        return dict(outcome.product.to_json())
    conforms = None if outcome.status == "skipped" else False
    findings = [finding.to_json() for finding in outcome.findings]
    return {"file": outcome.name, "conforms": conforms, "findings": findings, "results": []}


def _show_verdict(outcome: Outcome, show_all: bool) -> None:
    if show_all:
        say(*outcome.product.other_findings)
        say(*(f"{place(r.file, r.line)}{r.severity}: {r.description}" for r in outcome.product.results))
    counts = [
        f"{count} {severity}{'s' * (count != 1)}"
        for severity in ("violation", "warning")
        if (count := sum(finding.count for finding in outcome.findings if finding.severity == severity))
    ]
    verdict = "conforms" if outcome.conforms else "does not conform"
    show(f"{outcome.name}: {verdict}" + (f" ({', '.join(counts)})" if counts else ""))

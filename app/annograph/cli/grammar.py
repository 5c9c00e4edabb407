"""``annograph grammar``."""

from collections import Counter
from contextlib import closing
from functools import partial
from typing import Annotated, Any

from annograph.analysis.grammar import Rule, Word
from annograph.analysis.grammar import grammar as count_rules
from annograph.batch.inputs import collect
from annograph.batch.runner import run
from annograph.batch.work import Examined, Recipe
from annograph.cli import options
from annograph.cli.console import show, show_json
from annograph.cli.parser import Option
from annograph.cli.reporter import Reporter, check_batch
from annograph.diagnostics import Finding, InputError


@options.with_reading_options
def grammar(
    reading: dict[str, Any],
    inputs: options.Inputs,
    lexical: Annotated[
        bool, Option("--lexical/--no-lexical", help="List rules such as NN -> 'boat'.")
    ] = True,
    functions: Annotated[
        bool, Option("--functions/--no-functions", help="Keep function tags and indices in labels.")
    ] = True,
    as_json: options.AsJson = False,
    jobs: options.Jobs = None,
    quiet: options.Quiet = False,
) -> None:
    """List the context-free rules of the trees, with counts, the most frequent first."""
    rules: Counter[Rule] = Counter()
    produce = partial(_rules_of, lexical=lexical, functions=functions)
    with collect(inputs) as batch:
        check_batch(batch, reading)
        reporter = Reporter(batch, "read", quiet=quiet)
        with closing(run(batch.items, Recipe(reading, validate=False), produce, jobs=jobs)) as outcomes:
            for outcome in outcomes:
                reporter.add(outcome)
                rules.update(outcome.product)
    ranked = sorted(rules.items(), key=lambda item: (-item[1], str(item[0])))
    if as_json and ranked:
        show_json({"rules": [_to_json(rule, count) for rule, count in ranked]})
    else:
        show(*(f"{count}\t{rule}" for rule, count in ranked))
    reporter.finish()
    if not rules:
        raise InputError("the input has no constituent trees to take rules from", code="no-trees")


def _rules_of(examined: Examined, recipe: Recipe, *, lexical: bool, functions: bool) -> Counter[Rule]:
    document = examined.document
    rules = count_rules([document], lexical=lexical, functions=functions)
    if not rules:
        examined.findings.append(Finding("no-trees", "warning", "the file gives no rule", document.name))
    return rules


def _to_json(rule: Rule, count: int) -> dict[str, Any]:
    words = [index for index, symbol in enumerate(rule.right) if isinstance(symbol, Word)]
    return {"rule": str(rule), "left": rule.left, "right": rule.right, "terminals": words, "count": count}

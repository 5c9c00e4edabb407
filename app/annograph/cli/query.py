"""``annograph query``."""

from __future__ import annotations

import os
import re
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Annotated, Any

from annograph import queries
from annograph.batch.inputs import STDIN_NAME, collect
from annograph.batch.runner import run
from annograph.batch.work import Recipe
from annograph.cli import options
from annograph.cli.console import printable, show, show_table
from annograph.cli.parser import Argument, Option
from annograph.cli.reporter import Reporter, check_batch
from annograph.diagnostics import InputError
from annograph.formats import lookup
from annograph.model.values import compact
from annograph.text.source import encodable, open_source

if TYPE_CHECKING:
    import pyoxigraph

    from annograph.store.view import Results

_QUERY_NAME = re.compile(r"[a-z0-9-]+")
_FORMATS = "table, csv, tsv, json or xml; for CONSTRUCT and DESCRIBE an RDF syntax"


@options.with_reading_options
def query(
    reading: dict[str, Any],
    sparql: Annotated[
        str,
        Argument(
            metavar="QUERY",
            help="SPARQL, a file of it, the name of a shipped query, or - for standard input.",
        ),
    ],
    inputs: Annotated[
        list[str] | None, Argument(metavar="INPUT", help="Files, folders or archives to query.")
    ] = None,
    data: Annotated[
        Path | None, Option(metavar="DIR", help="The data folder to query. With no INPUT, the usual one.")
    ] = None,
    url: options.StoreUrl = options.DEFAULT_STORE,
    result_format: Annotated[
        str | None,
        Option("--format", metavar="F", help=f"{_FORMATS}. By default a table on a terminal, else csv."),
    ] = None,
    iri: options.Iri = None,
    base: options.Base = None,
    derive: options.Derive = "",
    jobs: options.Jobs = None,
    quiet: options.Quiet = False,
) -> None:
    """Run SPARQL over files or a store, with the ontology beside them and the usual prefixes declared."""
    from annograph.store import open_store
    from annograph.store.sparql import Query, check, check_syntax
    from annograph.store.view import evaluate

    chosen = _check_format(result_format)
    text, name = _query_text(sparql)
    asked = Query(text)
    try:
        check(asked)
        check_syntax(asked)
    except InputError as error:
        error.file = name
        raise
    if iri is not None:
        reading["iri"] = iri
    with ExitStack() as stack:
        if not inputs:
            folder = data or options.DEFAULT_DATA
            store = stack.enter_context(open_store(folder, read_only=True, url=url))
            view = stack.enter_context(store.snapshot())
            with _interruptible():
                _print(view.query(asked), chosen)
            return
        if url and (data or url != options.DEFAULT_STORE):
            message = "files cannot be queried together with an external store; load them first"
            raise InputError(message, code="wrong-usage")
        batch = stack.enter_context(collect(inputs))
        check_batch(batch, reading, base)
        reporter = Reporter(batch, "read", quiet=quiet)
        from annograph.store.prepared import produce_prepared
        from annograph.store.scratch import Scratch

        scratch = Scratch(data, Path(stack.enter_context(TemporaryDirectory())))
        stack.callback(scratch.close)
        recipe = Recipe(reading, base, derive, validate=False)
        outcomes = run(batch.items, recipe, produce_prepared, jobs=jobs, fresh_processes=data is not None)
        with closing(outcomes):
            for outcome in outcomes:
                if outcome.product and (finding := scratch.add(outcome.product)):
                    outcome.findings.append(finding)
                reporter.add(outcome)
        if reporter.summary.counts["done"]:
            with _interruptible():
                _print(evaluate(scratch.store, asked), chosen)
    reporter.finish()


def _check_format(name: str | None) -> str | None:
    from annograph.store.results import TABLE_FORMATS

    if name is None or (name := name.lower()) in ("table", *TABLE_FORMATS):
        return name
    try:
        if (format := lookup(name)).is_rdf:
            return format.name
    except InputError:
        pass
    raise InputError(f"unknown result format {name!r}; use {_FORMATS}", code="unknown-format")


def _query_text(argument: str) -> tuple[str, str | None]:
    """The query, and the file that it came from."""
    if argument == "-":
        return open_source(sys.stdin.buffer, STDIN_NAME).text, STDIN_NAME
    # A folder called "events" must not hide the shipped query, but a user's own file may.
    if _QUERY_NAME.fullmatch(argument) and not os.path.isfile(argument):  # noqa: PTH113
        return queries.lookup(argument).text, argument
    # Unlike Path.exists, this does not mind a name that is too long for a file.
    if os.path.exists(argument) or (argument and not set(argument) & set(" \n{<")):  # noqa: PTH110
        return open_source(argument).text, argument
    return encodable(argument), None


@contextmanager
def _interruptible() -> Iterator[None]:
    """Python would notice Ctrl-C only once Oxigraph returns."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def _print(results: Results, format: str | None) -> None:
    from pyoxigraph import QueryBoolean, QuerySolutions

    from annograph.store.results import TABLE_FORMATS, is_table, write_results

    format = format or ("turtle" if not is_table(results) else "table" if sys.stdout.isatty() else "csv")
    if is_table(results) != (format in ("table", *TABLE_FORMATS)):
        kind = "a table" if is_table(results) else "a graph"
        raise InputError(f"this query gives {kind}, which cannot be written as {format}", code="wrong-usage")
    if isinstance(results, QueryBoolean) and format in ("table", "csv", "tsv"):
        show(str(bool(results)).lower())
    elif isinstance(results, QuerySolutions) and format == "table":
        heading = [variable.value for variable in results.variables]
        show_table(heading, [[_cell(term) for term in row] for row in results])
    else:
        write_results(results, sys.stdout.buffer, format)
        sys.stdout.buffer.write(b"\n" if format in ("json", "xml", "jsonld", "rdfxml") else b"")
        sys.stdout.buffer.flush()


def _cell(term: pyoxigraph.NamedNode | pyoxigraph.Literal | None) -> str:
    from pyoxigraph import Literal, NamedNode

    if isinstance(term, NamedNode):
        return compact(term.value)
    text = term.value if isinstance(term, Literal) else "" if term is None else str(term)
    return printable(text).replace("\n", "\\n").replace("\t", "\\t")

"""``annograph convert``."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from pathlib import Path
from typing import IO, Annotated, Any

from annograph import writing
from annograph.batch.inputs import Batch, collect
from annograph.batch.runner import run
from annograph.batch.work import Outcome, Recipe, produce_output
from annograph.cli import options
from annograph.cli.parser import Option
from annograph.cli.reporter import Reporter, check_batch
from annograph.diagnostics import InputError
from annograph.files import replacing
from annograph.formats.table import by_extension
from annograph.text.source import open_source

# In these formats one file after another is again one valid file.
_CONCATENABLE = ("turtle", "ntriples", "nquads", "trig", "conllu", "ptb")


@options.with_reading_options
def convert(
    reading: dict[str, Any],
    inputs: options.Inputs,
    output: Annotated[
        str | None, Option("--output", "-o", metavar="PATH", help="A file, or a folder for several inputs.")
    ] = None,
    to: Annotated[
        str | None,
        Option(
            metavar="F", help="The output format, or source. By default PATH's extension says, else turtle."
        ),
    ] = None,
    iri: options.Iri = None,
    base: options.Base = None,
    derive: options.Derive = "",
    strict: options.Strict = False,
    validate: options.Validate = True,
    engine: options.Engine = "native",
    shapes: options.Shapes = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    force: Annotated[
        bool, Option("--force", help="Convert again what the output folder has already.")
    ] = False,
    quiet: options.Quiet = False,
    as_json: options.SummaryAsJson = False,
) -> None:
    """Convert annotation files to RDF, back from it, or to one another."""
    path = None if output in (None, "-") else Path(output or ".")
    named_format = by_extension(output) if path and not path.is_dir() else None
    target = to or (named_format.name if named_format else "turtle")
    if iri is not None:
        reading["iri"] = iri
    recipe = Recipe(
        reading, base, derive, validate, engine, open_source(shapes) if shapes else None, strict, target
    )
    with collect(inputs, leave_out=path) as batch:
        check_batch(batch, reading, base)
        reporter = Reporter(batch, "converted", quiet=quiet)
        if path and _is_folder(output or "", batch, named_format is not None):
            from annograph.batch.output_folder import OutputFolder

            folder = OutputFolder(path, batch.items)
            done = None if force else folder.done
            outcomes = run(batch.items, recipe, produce_output, done=done, jobs=jobs, scheduler=scheduler)
            with closing(outcomes), reporter.progress():
                for outcome in outcomes:
                    folder.keep(outcome)
                    reporter.add(outcome)
        else:
            _require_one_stream(batch, target)
            with closing(
                run(batch.items, recipe, produce_output, jobs=jobs, scheduler=scheduler)
            ) as outcomes:
                reporter.follow(_written(outcomes, path))
    reporter.finish(as_json=as_json, stdout_is_free=path is not None)


def _is_folder(output: str, batch: Batch, has_extension: bool) -> bool:
    path = Path(output)
    if output.endswith(("/", os.sep)) or path.is_dir():
        return True
    return batch.is_corpus and not has_extension and not path.exists()


def _require_one_stream(batch: Batch, target: str) -> None:
    if len(batch.items) > 1 and (
        target.lower() == "source" or writing.parse_target(target)[0].name not in _CONCATENABLE
    ):
        raise InputError(
            f"several documents do not fit in one {target} file; give -o FOLDER/", code="wrong-usage"
        )


def _written(outcomes: Iterable[Outcome], path: Path | None) -> Iterator[Outcome]:
    """Pass the outcomes on, writing their data. The file is opened only once there is something to write."""
    with ExitStack() as stack:
        stream: IO[bytes] | None = None if path else sys.stdout.buffer
        for outcome in outcomes:
            if outcome.status == "done":
                stream = stream or stack.enter_context(replacing(path or Path()))
                stream.write(outcome.product[0])
                stream.flush()
            yield outcome

"""``annograph load``."""

from contextlib import ExitStack, closing
from typing import Annotated, Any

from annograph.batch.inputs import collect
from annograph.batch.runner import run
from annograph.batch.work import Recipe
from annograph.cli import options
from annograph.cli.parser import Option
from annograph.cli.reporter import Reporter, check_batch
from annograph.diagnostics import InputError
from annograph.text.source import open_source


@options.with_reading_options
def load(
    reading: dict[str, Any],
    inputs: options.Inputs,
    data: options.Data = options.DEFAULT_DATA,
    url: options.StoreUrl = options.DEFAULT_STORE,
    server: Annotated[
        str | None, Option(metavar="URL", help="Send the files to this service, with ANNOGRAPH_TOKEN if set.")
    ] = None,
    iri: options.Iri = None,
    base: options.Base = None,
    replace: Annotated[bool, Option("--replace", help="Overwrite other content under the same IRI.")] = False,
    compact: Annotated[
        bool, Option("--compact", help="Compact the store at the end, so that queries are quick at once.")
    ] = False,
    derive: options.Derive = "",
    strict: options.Strict = False,
    validate: options.Validate = True,
    engine: options.Engine = "native",
    shapes: options.Shapes = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    quiet: options.Quiet = False,
    as_json: options.SummaryAsJson = False,
) -> None:
    """Convert, validate and store files. What is stored already is passed over, so a load can be resumed."""
    if iri is not None:
        reading["iri"] = iri
    recipe = Recipe(reading, base, derive, validate, engine, open_source(shapes) if shapes else None, strict)
    with ExitStack() as stack:
        batch = stack.enter_context(collect(inputs, leave_out=data))
        check_batch(batch, reading, base)
        batch.is_corpus = True
        reporter = Reporter(batch, "stored", quiet=quiet)
        if server:
            from annograph.batch.uploading import upload

            if scheduler:
                raise InputError(
                    "the service converts the files, so --scheduler has no use", code="wrong-usage"
                )
            if compact:
                raise InputError("a service compacts by itself, so --compact has no use", code="wrong-usage")
            reporter.follow(stack.enter_context(closing(upload(server, batch.items, recipe, replace, jobs))))
            return reporter.finish(as_json=as_json)
        from annograph.batch.storing import already_stored, store_outcomes
        from annograph.store import open_store, produce_prepared

        store = stack.enter_context(open_store(data, url=url))
        done = already_stored(store)
        outcomes = run(
            batch.items,
            recipe,
            produce_prepared,
            done=done,
            jobs=jobs,
            scheduler=scheduler,
            fresh_processes=True,
        )
        reporter.follow(store_outcomes(store, stack.enter_context(closing(outcomes)), overwrite=replace))
        if compact:
            store.compact()
        else:
            store.tidy()
    return reporter.finish(as_json=as_json)

"""``annograph merge``."""

import sys
from pathlib import Path
from typing import Annotated, Any

from annograph import formats, writing
from annograph.analysis.derive import derive as add_derived_layers
from annograph.analysis.merge import merge as merge_documents
from annograph.cli import EXIT_VIOLATION, options
from annograph.cli.console import say, write_output
from annograph.cli.parser import Argument, Option
from annograph.formats.table import by_extension


@options.with_reading_options
def merge(
    reading: dict[str, Any],
    inputs: Annotated[list[str], Argument(metavar="INPUT", help="Files that annotate the same text.")],
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="PATH", help="The file to write.")
    ] = None,
    to: Annotated[
        str | None, Option(metavar="F", help="The output format, by default as for convert.")
    ] = None,
    iri: options.Iri = None,
    derive: options.Derive = "",
    strict: options.Strict = False,
    validate: options.Validate = True,
) -> None:
    """Put the layers of several files on one text, in one document."""
    documents = {argument: options.read_argument(argument, **reading) for argument in inputs}
    # Trees that came in with a PDTB file, whose addresses point at them, must not come in twice.
    taken = {path.resolve() for document in documents.values() for path in document.companions}
    merged = merge_documents(
        [d for argument, d in documents.items() if Path(argument).resolve() not in taken], iri=iri
    )
    add_derived_layers(merged, derive)
    findings = merged.validate().findings if validate else merged.findings
    say(*findings)
    if strict and any(findings.violations()):
        say("error: the merged document is refused under --strict")
        sys.exit(EXIT_VIOLATION)
    target = to or (by_extension(output.name if output else None) or formats.FORMATS["turtle"]).name
    written = writing.write(merged, target, strict=strict, dialect=reading.get("dialect"))
    say(*written.findings)
    write_output(written.data, output)

"""``annograph merge``."""

import os
import sys
from pathlib import Path
from typing import Annotated, Any

from annograph import formats, writing
from annograph.analysis.derive import derive as add_derived_layers
from annograph.analysis.merge import merge as merge_documents
from annograph.analysis.texts import collate
from annograph.cli import EXIT_VIOLATION, options
from annograph.cli.console import say, write_output
from annograph.cli.parser import Argument, Option
from annograph.diagnostics import InputError
from annograph.formats.table import by_extension
from annograph.model import Document
from annograph.rdf.emit import to_turtle
from annograph.rdf.validate import validate as validate_document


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
    merged = merge_documents(_read_inputs(inputs, reading), iri=iri)
    add_derived_layers(merged, derive)
    turtle = to_turtle(merged) if validate else None
    findings = validate_document(merged, turtle=turtle).findings if validate else merged.findings
    say(*findings)
    if strict and any(findings.violations()):
        say("error: the merged document is refused under --strict")
        sys.exit(EXIT_VIOLATION)
    target = to or (by_extension(output.name if output else None) or formats.FORMATS["turtle"]).name
    written = writing.write(merged, target, strict=strict, dialect=reading.get("dialect"), turtle=turtle)
    say(*written.findings)
    write_output(written.data, output)


def _read_inputs(inputs: list[str], reading: dict[str, Any]) -> list[Document]:
    """A text or trees that another input brings along as its companion do not come in twice."""
    documents: dict[str, Document] = {}
    unread: dict[str, InputError] = {}
    for argument in dict.fromkeys(inputs):
        try:
            documents[argument] = options.read_argument(argument, **reading)
        except InputError as error:
            unread[argument] = error
    bringers = {os.path.realpath(path): d for d in documents.values() for path in d.companions}
    for argument, refusal in unread.items():
        if os.path.realpath(argument) not in bringers:
            raise refusal
    kept = []
    for argument, document in documents.items():
        if bringer := bringers.get(os.path.realpath(argument)):
            collate(document, bringer)
        else:
            kept.append(document)
    return kept

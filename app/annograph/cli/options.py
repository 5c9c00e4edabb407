"""Options that several commands share."""

import inspect
import os
import sys
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

from annograph.batch.inputs import STDIN_NAME
from annograph.cli.parser import Argument, Option
from annograph.model import Document
from annograph.reading import read
from annograph.text.source import open_source

DEFAULT_DATA = Path(os.environ.get("ANNOGRAPH_DATA") or "annograph-data")
DEFAULT_STORE = os.environ.get("ANNOGRAPH_STORE") or None

Inputs = Annotated[
    list[str],
    Argument(metavar="INPUT", help="Files, folders, zip or tar archives, or - for standard input."),
]
Input = Annotated[str, Argument(metavar="INPUT", help="A file, or - for standard input.")]
SummaryAsJson = Annotated[bool, Option("--json", help="End with the summary as JSON.")]
AsJson = Annotated[bool, Option("--json", help="Print JSON.")]
FromFormat = Annotated[
    str | None,
    Option("--from", metavar="F", help="The input format. By default it is detected from content."),
]
Iri = Annotated[str | None, Option("--iri", metavar="IRI", help="The document's IRI.")]
Base = Annotated[str | None, Option(metavar="PREFIX", help="Name each document PREFIX plus its file's stem.")]
Strict = Annotated[
    bool, Option("--strict", help="Refuse a violation, and a conversion that loses annotation.")
]
Validate = Annotated[bool, Option("--validate/--no-validate", help="Validate with SHACL.")]
Engine = Annotated[str, Option(metavar="NAME", help="The SHACL engine: native or pyshacl.")]
Shapes = Annotated[Path | None, Option(metavar="FILE", help="Your own SHACL shapes, run on pySHACL as well.")]
Derive = Annotated[str, Option(metavar="NAMES", help="Add derived layers: any of dependencies,gorn,time.")]
Jobs = Annotated[
    int | None, Option("--jobs", "-j", min=1, metavar="N", help="Processes. By default one a core.")
]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler.")]
Data = Annotated[Path, Option("--data", metavar="DIR", help="The data folder of the store.")]
StoreUrl = Annotated[
    str | None, Option("--store", metavar="URL", help="A SPARQL server that keeps the data folder's graphs.")
]
Quiet = Annotated[bool, Option("--quiet", "-q", help="Show only violations and errors.")]


def _reading(
    format: FromFormat = None,
    text: Annotated[Path | None, Option(metavar="FILE", help="The raw text that offsets refer to.")] = None,
    trees: Annotated[Path | None, Option(metavar="FILE", help="The bracketed trees of a PDTB file.")] = None,
    tagset: Annotated[Path | None, Option(metavar="FILE", help="A Story Workbench tagset.")] = None,
    segments: Annotated[Path | None, Option(metavar="FILE", help="The regions of a GrAF file.")] = None,
    scheme: Annotated[Path | None, Option(metavar="FILE", help="A data category specification.")] = None,
    dialect: Annotated[Path | None, Option(metavar="FILE", help="An XCES dialect specification.")] = None,
    dependency_from: Annotated[
        str, Option(metavar="END", help="What NAF's dep/@from is: head, dependent or auto.")
    ] = "auto",
    raw_root: Annotated[Path | None, Option(metavar="DIR", help="PDTB's RawRoot.")] = None,
    ptb_root: Annotated[Path | None, Option(metavar="DIR", help="PDTB's PtbRoot.")] = None,
    pdtb_root: Annotated[Path | None, Option(metavar="DIR", help="PDTB's PdtbRoot.")] = None,
) -> None:
    """The options that become keyword arguments of `annograph.read`."""


def with_reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command all reading options, which it receives together as its first argument."""
    shared = inspect.signature(_reading).parameters
    own = list(inspect.signature(command, eval_str=True).parameters.values())[1:]

    @wraps(command)
    def run(**arguments: Any) -> None:
        reading = {name: arguments.pop(name) for name in shared}
        command({name: value for name, value in reading.items() if value is not None}, **arguments)

    run.__signature__ = inspect.Signature([*own, *shared.values()])  # type: ignore[attr-defined]
    return run


def read_argument(argument: str, **reading: Any) -> Document:
    """The document in the file that a command line names, where ``-`` is standard input."""
    return read(open_source(sys.stdin.buffer, STDIN_NAME) if argument == "-" else argument, **reading)

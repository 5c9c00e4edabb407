"""The work on one file of a batch. It runs in any process, and reports failure instead of raising it."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal
from urllib.parse import quote

from annograph import formats, reading, writing
from annograph.analysis.derive import derivation_names, derive
from annograph.batch.inputs import Item
from annograph.diagnostics import AnnographError, Finding, InputError, LossError
from annograph.formats.options import COMPANIONS, ReadOptions
from annograph.formats.table import by_extension
from annograph.model import Document
from annograph.rdf.emit import to_turtle
from annograph.text.source import Source, open_source
from annograph.version import __version__

if TYPE_CHECKING:
    from annograph.rdf.report import Report

Status = Literal["done", "unchanged", "skipped", "refused", "failed"]


@dataclass
class Recipe:
    """What to do with every file."""

    reading: dict[str, Any] = field(default_factory=dict)
    """Keyword arguments of `annograph.read`."""
    base: str | None = None
    derive: str = ""
    validate: bool = True
    engine: str = "native"
    shapes: Source | None = None
    strict: bool = False
    target: str = "turtle"

    def __post_init__(self) -> None:
        """Refuse wrong options once, before any file is read, and read shared companions once."""
        self.reading = {k: open_source(v) if k in COMPANIONS else v for k, v in self.reading.items()}
        derivation_names(self.derive)
        if self.base is not None:
            reading.document_iri(self.base + "document")
        if self.reading.get("format"):
            formats.lookup(self.reading["format"])
        if self.target.lower() != "source":
            writing.parse_target(self.target)

    def iri_of(self, item: Item) -> str | None:
        """The IRI that the user chose for the file, if any."""
        return self.reading.get("iri") if self.base is None else self.base + quote(os.fsencode(item.key))

    def fingerprint(self, *sources: Source) -> str:
        """Changes whenever the result for these sources could."""
        shared = [value for value in (*self.reading.values(), self.shapes) if isinstance(value, Source)]
        plain = {name: value for name, value in self.reading.items() if not isinstance(value, Source)}
        digest = hashlib.sha256(
            f"{__version__} {replace(self, reading=plain, shapes=None)}".encode(errors="replace")
        )
        for source in (*sources, *shared):
            digest.update(source.text.encode() + b"\0")
        return digest.hexdigest()[:32]


@dataclass(slots=True)
class Outcome:
    name: str
    key: str
    status: Status
    findings: list[Finding] = field(default_factory=list)
    conforms: bool | None = None
    fingerprint: str = ""
    product: Any = None


@dataclass(slots=True)
class Examined:
    """A document that was read and, unless the recipe says not to, validated."""

    document: Document
    sources: list[Source]
    report: Report | None
    turtle: str | None
    findings: list[Finding]

    @property
    def conforms(self) -> bool | None:
        """None if nothing is known to be wrong, but SHACL was skipped."""
        if any(finding.severity == "violation" for finding in self.findings):
            return False
        return None if self.report is None else True

    def output(self, recipe: Recipe) -> writing.Output:
        dialect = recipe.reading.get("dialect")
        return writing.write(
            self.document, recipe.target, strict=recipe.strict, dialect=dialect, turtle=self.turtle
        )


Produce = Callable[[Examined, Recipe], Any]


def gather(item: Item, recipe: Recipe) -> Item:
    """The item with its content and companions read, so that it no longer needs this machine's files."""
    if isinstance(item.content, InputError):
        raise item.content
    if item.companions is not None:
        return item
    main = open_source(item.content, item.name)
    companions = {}
    if main.path and main.text.strip():
        format = reading.choose_format(main, recipe.reading.get("format"), "dialect" in recipe.reading)
        options = ReadOptions(format.name)
        for root in ("raw_root", "ptb_root", "pdtb_root"):
            setattr(options, root, recipe.reading.get(root))
        found = {} if format.is_rdf else reading.find_companions(main, format, options)
        companions = {role: open_source(path) for role, path in found.items() if role not in recipe.reading}
    main.path = None
    return replace(item, content=main, companions=companions)


def process(item: Item, recipe: Recipe, produce: Produce, done_as: str | None = None) -> Outcome:
    """Read, derive, validate and `produce`, unless the file's fingerprint is `done_as` already."""
    try:
        with reading.collector_paused():
            return _process(gather(item, recipe), recipe, produce, done_as)
    except Exception as error:
        return failure(item, error)


def _process(item: Item, recipe: Recipe, produce: Produce, done_as: str | None) -> Outcome:
    assert isinstance(item.content, Source) and item.companions is not None
    sources = [item.content, *item.companions.values()]
    fingerprint = recipe.fingerprint(*sources)
    if fingerprint == done_as:
        return Outcome(item.name, item.key, "unchanged", fingerprint=fingerprint)
    arguments: dict[str, Any] = item.companions | recipe.reading
    arguments["iri"] = recipe.iri_of(item)
    document = reading.read(item.content, **arguments)
    derive(document, recipe.derive)
    examined = Examined(document, sources, None, None, list(document.findings))
    if recipe.validate:
        from annograph.rdf.validate import validate

        examined.turtle = to_turtle(document)
        examined.report = validate(
            document, engine=recipe.engine, shapes=recipe.shapes, turtle=examined.turtle
        )
        examined.findings = list(examined.report.findings)
    outcome = Outcome(item.name, item.key, "refused", examined.findings, examined.conforms, fingerprint)
    if outcome.conforms is not False or not recipe.strict:
        try:
            outcome.product, outcome.status = produce(examined, recipe), "done"
        except LossError as loss:
            outcome.findings.append(loss.to_finding())
    return outcome


def failure(item: Item, error: Exception) -> Outcome:
    if not isinstance(error, AnnographError):
        if os.environ.get("ANNOGRAPH_TRACEBACK"):
            raise error
        error = AnnographError(f"{type(error).__name__}: {error}", code="internal-error")
    finding = error.to_finding()
    finding.file = finding.file or item.name
    expected = item.named or (by_extension(item.name) and Path(item.name).suffix != ".xml")
    # A scheme, shapes or a lexicon may lie among a corpus's files.
    foreign = error.code == "foreign-rdf" and not item.named
    if foreign or (not expected and error.code in ("unknown-format", "binary-input")):
        finding.severity = "info"
        return Outcome(item.name, item.key, "skipped", [finding])
    return Outcome(item.name, item.key, "failed", [*error.findings, finding])


def produce_output(examined: Examined, recipe: Recipe) -> tuple[bytes, str]:
    """The converted file and its usual extension."""
    output = examined.output(recipe)
    examined.findings += output.findings
    return output.data, output.format.extensions[0]


def produce_report(examined: Examined, recipe: Recipe) -> Report | None:
    return examined.report

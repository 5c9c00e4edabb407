"""Merge, compare and timeline in a conversion worker, on uploaded files and stored documents."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from annograph import reading, writing
from annograph.analysis.compare import Comparison
from annograph.analysis.compare import compare as compare_documents
from annograph.analysis.derive import derive
from annograph.analysis.merge import merge as merge_documents
from annograph.analysis.timeline import timeline as order_in_time
from annograph.batch.work import Recipe
from annograph.diagnostics import AnnographError, InputError
from annograph.formats.options import COMPANIONS
from annograph.model import Document
from annograph.service.uploads import SIDE_COMPANIONS, SIDES, Part, Upload
from annograph.service.workers.converting import Written, load_dump, write_output
from annograph.text.source import Source


class Stored(NamedTuple):
    field_name: str
    name: str
    dump: Path


@dataclass
class Inputs:
    """What a request names: the files in its body, and stored documents in the place of any of them."""

    upload: Upload
    options: dict[str, Any]
    """Keyword arguments of `annograph.read`, for every file."""
    stored: Sequence[Stored] = ()
    parts: list[Part] = field(default_factory=list)

    def unpack(self, *fields: str) -> None:
        known = (*fields, *COMPANIONS)
        # A request that names only stored documents has no body, which reads as one empty file.
        self.parts = [part for part in self.upload.parts() if part.data or part.file_name]
        if unknown := next((part.field_name for part in self.parts if part.field_name not in known), None):
            raise _wrong(f"the field {unknown[:80]!r} is not read here; the fields are {', '.join(known)}")
        stems = {_stem(part) for part in self.parts if part.field_name in ("file", *SIDES)}
        for role in COMPANIONS:
            if len(offered := self.named(role)) > 1 and not stems.issuperset(map(_stem, offered)):
                raise _wrong(f"of several files in the field {role}, each must have the stem of its input")

    def named(self, field_name: str) -> list[Part]:
        return [part for part in self.parts if part.field_name == field_name]

    def source(self, field_name: str) -> Source | None:
        parts = self.named(field_name)
        if len(parts) > 1:
            raise _wrong(f"the request has the field {field_name} more than once")
        return parts[0].source() if parts else None

    def documents(self, field_name: str) -> list[Document]:
        """As on disk, a file that accompanies another of the same stem is no document itself."""
        parts = self.named(field_name)
        stems_with_annotation = {_stem(part) for part in parts if _suffix(part) != ".txt"}
        mains = [
            part for part in parts if _suffix(part) != ".txt" or _stem(part) not in stems_with_annotation
        ]
        companions = [self._companions(main, parts) for main in mains]
        taken = {id(part) for found in companions for part in found.values()}
        uploaded = [
            self._read(main, found)
            for main, found in zip(mains, companions, strict=True)
            if id(main) not in taken
        ]
        return uploaded + [load_dump(s.dump, s.name) for s in self.stored if s.field_name == field_name]

    def document(self, field_name: str, parameter: str) -> Document:
        documents = self.documents(field_name)
        if len(documents) != 1:
            ways = f"send one file in the field {field_name}, or name a stored document as ?{parameter}=ID"
            raise _wrong(f"{ways}; the request has {len(documents)}")
        return documents[0]

    def _read(self, main: Part, companions: dict[str, Part]) -> Document:
        arguments: dict[str, Any] = {role: part.source() for role, part in companions.items()}
        return reading.read(main.source(), **self.options, **arguments)

    def _companions(self, main: Part, beside: list[Part]) -> dict[str, Part]:
        """A role's only file serves every input, as on the command line. Of several, the stem chooses."""
        found = {}
        siblings = [part for part in beside if part is not main and _stem(part) == _stem(main)]
        if siblings:
            has_dialect = bool(self.named("dialect"))
            format = reading.choose_format(main.source(), self.options.get("format"), has_dialect)
            for role in format.companions:
                suffixes = reading.COMPANION_SUFFIXES[role]
                if fitting := [part for suffix in suffixes for part in siblings if _suffix(part) == suffix]:
                    found[role] = fitting[0]
        for role in COMPANIONS:
            offered = self.named(f"{main.field_name}_{role}") or self.named(role)
            if fitting := [part for part in offered if len(offered) == 1 or _stem(part) == _stem(main)]:
                found[role] = fitting[0]
        return found


def _path(part: Part) -> PurePosixPath:
    return PurePosixPath((part.file_name or "").removesuffix(".gz"))


def _stem(part: Part) -> str:
    return _path(part).stem


def _suffix(part: Part) -> str:
    return _path(part).suffix.lower()


def _wrong(message: str) -> InputError:
    return InputError(message, code="bad-request")


def merge(inputs: Inputs, recipe: Recipe, iri: str | None, as_json: bool, target: Path) -> Written:
    inputs.unpack("file")
    documents = inputs.documents("file")
    if not documents:
        raise _wrong("send the files in the field file, or name stored documents as ?document=ID")
    merged = merge_documents(documents, iri=iri)
    derive(merged, recipe.derive)
    findings = merged.validate(engine=recipe.engine).findings if recipe.validate else merged.findings
    violation = next(findings.violations(), None)
    if violation and recipe.strict:
        message = f"refused as strict asks: {violation.message}"
        raise AnnographError(message, code="not-conforming", findings=findings)
    output = writing.write(merged, recipe.target, strict=recipe.strict, dialect=inputs.source("dialect"))
    conforms = False if violation else True if recipe.validate else None
    return write_output(merged, output, conforms, findings, as_json, target)


def compare_sides(inputs: Inputs) -> tuple[Document, Document, Comparison]:
    inputs.unpack(*SIDES, "evalb_params", *SIDE_COMPANIONS)
    gold, test = (inputs.document(side, side) for side in SIDES)
    return gold, test, compare_documents(gold, test, evalb_params=inputs.source("evalb_params"))


def compare(inputs: Inputs, target: Path) -> None:
    target.write_text(json.dumps(compare_sides(inputs)[2].to_json()))


def timeline(inputs: Inputs, during: str, target: Path) -> None:
    inputs.unpack("file")
    document = inputs.document("file", "document")
    target.write_text(json.dumps(order_in_time(document, during=during).to_json()))

"""A document made ready for the store, in whichever process converted it."""

from __future__ import annotations

import hashlib
import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import chain
from typing import TYPE_CHECKING

from annograph.formats.options import COMPANIONS
from annograph.model import Document
from annograph.rdf import emit
from annograph.reading import HASH_IRI_PREFIX
from annograph.store.catalogue import Entry
from annograph.text.source import encodable

if TYPE_CHECKING:
    from annograph.batch.work import Examined, Recipe
    from annograph.rdf.report import Report

_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"')


@dataclass(frozen=True)
class Prepared:
    """Picklable. The store fills in the entry's time and, where it is empty, its id."""

    entry: Entry
    statements: bytes
    """Turtle without a header, relative to the document's IRI, so that the store can still choose that."""
    named: bool
    """Whether the user or the file gave the IRI."""
    source_keys: tuple[str, ...] = ()
    """What identifies the input and the options, for `Catalogue.by_source`."""


def prepare(
    document: Document,
    report: Report | None = None,
    *,
    source_key: str | None = None,
    statements: str | None = None,
) -> Prepared:
    """Pass the `report` if the document was validated, and `emit.statements` if they are at hand."""
    data = (statements or emit.statements(document)).encode()
    counts = Counter(chain.from_iterable(node.types for node in document.nodes.values()))
    findings = document.findings if report is None else report.findings
    conforms = False if any(findings.violations()) else None if report is None else True
    entry = Entry(
        id="",
        iri=document.iri,
        name=_storable(document.name),
        title=_storable(document.root.string("dcterms:title")),
        format=document.format,
        hash=hashlib.sha256(data).hexdigest()[:32],
        triples=_count_triples(data),
        counts=dict(sorted(counts.items())),
        conforms=conforms,
        findings=[{**finding.to_json(), "file": _storable(finding.file)} for finding in findings],
        stored="",
    )
    named = not document.iri.startswith(HASH_IRI_PREFIX)
    return Prepared(entry, data, named, (source_key,) if source_key else ())


def produce_prepared(examined: Examined, recipe: Recipe) -> Prepared:
    """`prepare` as the last step of `batch.work.process`."""
    document, turtle = examined.document, examined.turtle
    prepared = prepare(
        document,
        examined.report,
        source_key=_source_key(examined, recipe),
        statements=turtle and turtle[len(emit.header(document)) :],
    )
    return replace(prepared, named=True) if recipe.reading.get("iri") else prepared


def _source_key(examined: Examined, recipe: Recipe) -> str:
    """The files and what was asked of them. Data folders keep it, so all versions must agree on it."""
    options = recipe.reading
    asked = (examined.document.iri, options.get("format"), options.get("dependency_from"), recipe.derive)
    sources = [*examined.sources, *(options[role] for role in sorted(COMPANIONS) if role in options)]
    digest = hashlib.sha256()
    for text in (*asked, *(source.as_saved or source.text for source in sources)):
        digest.update((text or "").encode() + b"\0")
    return digest.hexdigest()[:32]


def _storable(text: str | None) -> str | None:
    return text and encodable(text)


def _count_triples(statements: bytes) -> int:
    """Each triple that `emit` writes ends its line or has a comma after it. This spares a parse."""
    commas = statements.count(b", ") - b"".join(_STRING.findall(statements)).count(b", ")
    return statements.count(b" ;\n") + statements.count(b" .\n") + commas

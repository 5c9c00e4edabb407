"""A store as one zip file: the graphs in N-Quads, and the catalogue in JSON lines."""

from __future__ import annotations

import io
import json
import shutil
import zlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from pyoxigraph import RdfFormat, parse, serialize

from annograph.diagnostics import InputError
from annograph.files import replacing
from annograph.store.base import Store
from annograph.store.catalogue import Entry
from annograph.store.errors import ConflictError, StoreError
from annograph.store.folder import FORMAT_VERSION, MARKER, sync
from annograph.store.prepared import Prepared
from annograph.store.view import View
from annograph.store.vocabulary import VOCABULARY_GRAPHS

GRAPHS, CATALOGUE = "graphs.nq", "catalogue.jsonl"
Record = dict[str, Any]


def back_up(store: Store, target: Path) -> Counter[str]:
    """Write one state of the store, even while a service writes to it. Returns what the backup holds."""
    with store.snapshot_with(lambda: list(_records(store))) as (records, view), replacing(target) as file:
        counts = _write_archive(records, view, file)
    if target.is_file():
        sync(target)
        sync(target.resolve().parent)
    return counts


def _records(store: Store) -> Iterator[Record]:
    for entry in store.catalogue:
        yield {
            "iri": entry.iri,
            "document": entry.to_json(),
            "sources": store.catalogue.source_keys(entry.id),
        }
    yield from ({"iri": iri} for iri in store.catalogue.graphs() if iri not in VOCABULARY_GRAPHS)


def _write_archive(records: list[Record], view: View, file: IO[bytes]) -> Counter[str]:
    counts = Counter(documents=0, graphs=0)
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive, TemporaryFile() as lines:
        archive.writestr(MARKER, json.dumps({"format": FORMAT_VERSION}))
        with archive.open(GRAPHS, "w", force_zip64=True) as graphs:
            for record in records:
                triples = io.BytesIO()
                view.dump(record["iri"], triples, RdfFormat.N_TRIPLES)
                quads = triples.getvalue().replace(b" .\n", f" <{record['iri']}> .\n".encode())
                graphs.write(quads)
                lines.write(json.dumps({**record, "bytes": len(quads)}).encode() + b"\n")
                counts["documents" if "document" in record else "graphs"] += 1
        lines.seek(0)
        with archive.open(CATALOGUE, "w", force_zip64=True) as catalogue:
            shutil.copyfileobj(lines, catalogue)
    return counts


def open_backup(path: Path) -> ZipFile:
    """The backup, once its version and its checksums are found good."""
    try:
        archive = ZipFile(path)
        version = int(json.loads(archive.read(MARKER))["format"])
        if version > FORMAT_VERSION:
            message = f"the backup has format version {version}, which is newer than this annograph reads"
            raise StoreError(message, code="newer-format", file=str(path))
        if damaged := archive.testzip():
            raise BadZipFile(f"{damaged} is damaged")
        archive.getinfo(GRAPHS), archive.getinfo(CATALOGUE)
    except (OSError, BadZipFile, zlib.error, EOFError, KeyError, ValueError, TypeError) as error:
        raise _unreadable(str(path), error) from None
    return archive


def _unreadable(name: str | None, error: Exception) -> InputError:
    return InputError(f"this is no readable annograph backup: {error}", code="bad-backup", file=name)


def restore(store: Store, archive: ZipFile) -> Counter[str]:
    """Add what the backup holds. What is stored already stays, so an interrupted restore can be run again."""
    counts = Counter(documents=0, graphs=0)

    def documents() -> Iterator[Prepared]:
        for record, triples in _contents(archive):
            if "document" in record:
                yield Prepared(Entry(**record["document"]), triples, True, tuple(record["sources"]))
            elif not store.catalogue.has_graph(record["iri"]):
                store.put_graph(record["iri"], triples)
                counts["graphs"] += 1

    try:
        _refuse_conflicts(store, archive)
        for outcome in store.load(documents()):
            counts["documents"] += outcome.status == "created"
    except (KeyError, ValueError, TypeError, SyntaxError) as error:
        raise _unreadable(archive.filename, error) from None
    return counts


def _refuse_conflicts(store: Store, archive: ZipFile) -> None:
    catalogue = store.catalogue
    with archive.open(CATALOGUE) as lines:
        for record in map(json.loads, lines):
            if "document" not in record:
                store.require_users_graph(record["iri"])
                continue
            entry = Entry(**record["document"])
            held = catalogue.by_id(entry.id) or catalogue.by_iri(entry.iri)
            differs = held and (held.id, held.iri, held.hash) != (entry.id, entry.iri, entry.hash)
            if differs or catalogue.has_graph(entry.iri):
                message = f"{store.folder} holds other content as <{entry.iri}>; restore into an empty folder"
                raise ConflictError(message)


def _contents(archive: ZipFile) -> Iterator[tuple[Record, bytes]]:
    graphs: IO[bytes]
    with archive.open(CATALOGUE) as lines, archive.open(GRAPHS) as graphs:
        for record in map(json.loads, lines):
            # The store trusts what it is handed, and a file may have been edited.
            quads = parse(graphs.read(record["bytes"]), RdfFormat.N_QUADS)
            yield record, serialize((quad.triple for quad in quads), format=RdfFormat.N_TRIPLES) or b""

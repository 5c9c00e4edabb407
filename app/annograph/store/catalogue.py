"""What is stored, in SQLite: the documents, the other graphs, and a little state."""

from __future__ import annotations

import json
import sqlite3
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from annograph.store.errors import failure

_SCHEMA = """
PRAGMA journal_mode = WAL;
CREATE TABLE IF NOT EXISTS documents (
    id TEXT PRIMARY KEY, iri TEXT UNIQUE, hash TEXT, format TEXT, conforms INTEGER, words TEXT, entry TEXT);
CREATE INDEX IF NOT EXISTS documents_by_hash ON documents (hash);
CREATE TABLE IF NOT EXISTS sources (key TEXT PRIMARY KEY, id TEXT);
CREATE INDEX IF NOT EXISTS sources_by_id ON sources (id);
CREATE TABLE IF NOT EXISTS graphs (iri TEXT PRIMARY KEY, triples INTEGER);
CREATE TABLE IF NOT EXISTS state (name TEXT PRIMARY KEY, value TEXT);
"""


@dataclass(frozen=True)
class Entry:
    """The facts about one stored document."""

    id: str
    iri: str
    name: str | None
    title: str | None
    format: str | None
    hash: str
    """Of the triples, relative to the document's IRI."""
    triples: int
    counts: dict[str, int]
    conforms: bool | None
    """None if the document was not validated."""
    findings: list[dict[str, Any]]
    stored: str
    """When, in UTC."""

    def to_json(self) -> dict[str, Any]:
        return dict(vars(self))


@dataclass
class Update:
    """One transaction on the catalogue."""

    removed: list[str] = field(default_factory=list)
    """Document ids."""
    added: list[Entry] = field(default_factory=list)
    sources: dict[str, str] = field(default_factory=dict)
    """The document's id for each key of an input."""
    graphs: dict[str, int | None] = field(default_factory=dict)
    """The size of each graph that is not a document; None removes it."""
    state: dict[str, str] = field(default_factory=dict)
    revised: list[Entry] = field(default_factory=list)
    """Stored documents with a new verdict."""


class Catalogue:
    """Safe in any thread. Readers never wait for the writer, in this process or another."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._local = threading.local()
        self._connections: dict[threading.Thread, sqlite3.Connection] = {}
        self._registering = threading.Lock()

    def create(self) -> None:
        with self._connection() as connection:
            connection.executescript(_SCHEMA)

    def close(self) -> None:
        with self._registering:
            while self._connections:
                self._connections.popitem()[1].close()

    def _connect(self) -> sqlite3.Connection:
        connection = sqlite3.connect(self.path, timeout=30, isolation_level=None, check_same_thread=False)
        connection.execute("PRAGMA synchronous = FULL")
        with self._registering:
            for ended in [thread for thread in self._connections if not thread.is_alive()]:
                self._connections.pop(ended).close()
            self._connections[threading.current_thread()] = connection
        return connection

    @contextmanager
    def _connection(self) -> Iterator[sqlite3.Connection]:
        try:
            if not hasattr(self._local, "connection"):
                self._local.connection = self._connect()
            yield self._local.connection
        except sqlite3.Error as error:
            raise failure(f"the catalogue {self.path} cannot be used", error) from None

    def _rows(self, statement: str, *values: object) -> list[Any]:
        with self._connection() as connection:
            return connection.execute(statement, values).fetchall()

    @contextmanager
    def frozen(self) -> Iterator[None]:
        """Inside, this thread reads one state of the catalogue, whatever is written meanwhile."""
        self._rows("BEGIN")
        try:
            yield
        finally:
            self._rows("ROLLBACK")

    def _entry(self, condition: str, value: str) -> Entry | None:
        rows = self._rows(f"SELECT entry FROM documents WHERE {condition} ORDER BY rowid LIMIT 1", value)
        return Entry(**json.loads(rows[0][0])) if rows else None

    def by_id(self, id: str) -> Entry | None:
        return self._entry("id = ?", id)

    def by_iri(self, iri: str) -> Entry | None:
        return self._entry("iri = ?", iri)

    def by_hash(self, hash: str) -> Entry | None:
        return self._entry("hash = ?", hash)

    def by_source(self, key: str) -> Entry | None:
        """The document that an input with this key gave, if it is still stored. It spares a conversion."""
        return self._entry("id = (SELECT id FROM sources WHERE key = ?)", key)

    def source_keys(self, id: str | None = None) -> list[str]:
        """The keys of the inputs of one document, or of all."""
        if id is None:
            return [key for (key,) in self._rows("SELECT key FROM sources")]
        return [key for (key,) in self._rows("SELECT key FROM sources WHERE id = ?", id)]

    def graph_iris(self) -> list[str]:
        """Of the documents and of the other graphs."""
        return [iri for (iri,) in self._rows("SELECT iri FROM graphs UNION ALL SELECT iri FROM documents")]

    def __len__(self) -> int:
        return int(self._rows("SELECT count(*) FROM documents")[0][0])

    def __iter__(self) -> Iterator[Entry]:
        with self._connection() as connection:
            for (entry,) in connection.execute("SELECT entry FROM documents ORDER BY rowid"):
                yield Entry(**json.loads(entry))

    def page(
        self,
        search: str = "",
        *,
        format: str | None = None,
        conforms: bool | None = None,
        limit: int = 50,
        offset: int = 0,
    ) -> tuple[int, list[Entry]]:
        """How many documents have each word in their id, IRI, name or title; and some, newest first."""
        tests: list[tuple[str, object]] = [("instr(words, ?)", word) for word in search.casefold().split()]
        tests += [("format = ?", format), ("conforms = ?", conforms)]
        tests = [test for test in tests if test[1] is not None]
        selection = "FROM documents WHERE " + (" AND ".join(test for test, _ in tests) or "1")
        values = [value for _, value in tests]
        with self.frozen():
            total = self._rows(f"SELECT count(*) {selection}", *values)[0][0]
            rows = self._rows(
                f"SELECT entry {selection} ORDER BY rowid DESC LIMIT ? OFFSET ?", *values, limit, offset
            )
        return total, [Entry(**json.loads(entry)) for (entry,) in rows]

    def totals(self) -> tuple[int, dict[str, int]]:
        """The documents' triples, and their resources by class."""
        triples = self._rows("SELECT total(json_extract(entry, '$.triples')) FROM documents")[0][0]
        counts = "SELECT key, sum(value) FROM documents, json_each(entry, '$.counts') GROUP BY key"
        return int(triples), dict(self._rows(counts))

    def graphs(self) -> dict[str, int]:
        """The graphs that are not documents, with their sizes."""
        return dict(self._rows("SELECT iri, triples FROM graphs ORDER BY iri"))

    def has_graph(self, iri: str) -> bool:
        return bool(self._rows("SELECT 1 FROM graphs WHERE iri = ?", iri))

    def state(self, name: str) -> str | None:
        rows = self._rows("SELECT value FROM state WHERE name = ?", name)
        return str(rows[0][0]) if rows else None

    def apply(self, update: Update, state: Mapping[str, str] | None = None) -> None:
        """On return, all of the update is on the disk."""
        with self._connection() as connection, connection:
            connection.execute("BEGIN IMMEDIATE")
            run = connection.executemany
            run("DELETE FROM documents WHERE id = ?", [(id,) for id in update.removed])
            run("DELETE FROM sources WHERE id = ?", [(id,) for id in update.removed])
            run("INSERT INTO documents VALUES (?, ?, ?, ?, ?, ?, ?)", map(_row, update.added))
            verdicts = [(entry.conforms, json.dumps(entry.to_json()), entry.id) for entry in update.revised]
            run("UPDATE documents SET conforms = ?, entry = ? WHERE id = ?", verdicts)
            run("REPLACE INTO sources VALUES (?, ?)", update.sources.items())
            run("REPLACE INTO graphs VALUES (?, ?)", update.graphs.items())
            connection.execute("DELETE FROM graphs WHERE triples IS NULL")
            run("REPLACE INTO state VALUES (?, ?)", {**update.state, **(state or {})}.items())


def _row(entry: Entry) -> tuple[object, ...]:
    words = " ".join(filter(None, (entry.id, entry.iri, entry.name, entry.title))).casefold()
    return entry.id, entry.iri, entry.hash, entry.format, entry.conforms, words, json.dumps(entry.to_json())

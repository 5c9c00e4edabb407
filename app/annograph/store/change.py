"""One whole write, and the rules that decide what storing a document changes."""

from __future__ import annotations

import hashlib
import re
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from itertools import count
from typing import Literal, NamedTuple

from annograph.rdf.emit import PREFIX_LINES
from annograph.store.catalogue import Catalogue, Entry, Update
from annograph.store.prepared import Prepared

ID_PATTERN = r"[A-Za-z0-9_~-][A-Za-z0-9._~-]{0,199}"
_PREFIXES = PREFIX_LINES.encode()


class Graph(NamedTuple):
    """Statements for one graph: Turtle without a header. N-Triples will do."""

    iri: str
    statements: bytes

    def turtle(self) -> bytes:
        return b"@base <%b> .\n%b%b" % (self.iri.encode(), _PREFIXES, self.statements)


def trig(graphs: list[Graph]) -> bytes:
    pieces = [_PREFIXES]
    for graph in graphs:
        pieces += (f"@base <{graph.iri}> .\n<> {{\n".encode(), graph.statements, b"\n}\n")
    return b"".join(pieces)


@dataclass
class Change:
    """Drop these graphs, add to those, and note it in the catalogue: all of it, or nothing."""

    dropped: list[str] = field(default_factory=list)
    added: list[Graph] = field(default_factory=list)
    update: Update = field(default_factory=Update)


class Outcome(NamedTuple):
    """What became of a document."""

    status: Literal["created", "replaced", "unchanged", "conflict"]
    entry: Entry
    """As stored; after a conflict, as offered."""
    message: str = ""
    """The cause of a conflict."""


class Planner:
    """Gathers documents into one `Change`. It sees the catalogue as that change will leave it."""

    def __init__(self, catalogue: Catalogue, base: str | None, replace: bool) -> None:
        self.catalogue = catalogue
        self.base = base
        self.replace = replace
        self._added: dict[str, tuple[Entry, bytes]] = {}
        self._removed: dict[str, Entry] = {}
        self._by_iri: dict[str, Entry] = {}
        self._by_hash: dict[str, Entry] = {}
        self._revised: dict[str, Entry] = {}
        self._sources: dict[str, list[str]] = {}

    def change(self) -> Change:
        sources = {key: id for id, keys in self._sources.items() for key in keys}
        added = [entry for entry, _ in self._added.values()]
        return Change(
            [entry.iri for entry in self._removed.values()],
            [Graph(entry.iri, statements) for entry, statements in self._added.values()],
            Update(list(self._removed), added, sources, revised=list(self._revised.values())),
        )

    def _remaining(self, entry: Entry | None) -> Entry | None:
        return None if entry is None or entry.id in self._removed else entry

    def _with_id(self, id: str) -> Entry | None:
        return self._added[id][0] if id in self._added else self._remaining(self.catalogue.by_id(id))

    def _with_iri(self, iri: str) -> Entry | None:
        return self._by_iri.get(iri) or self._remaining(self.catalogue.by_iri(iri))

    def _with_hash(self, hash: str) -> Entry | None:
        return self._by_hash.get(hash) or self._remaining(self.catalogue.by_hash(hash))

    def _with_source(self, document: Prepared) -> Entry | None:
        """The same file is the same content, even if another version made other triples of it."""
        return self._remaining(next(filter(None, map(self.catalogue.by_source, document.source_keys)), None))

    def add(self, document: Prepared) -> Outcome:
        outcome, old = self._decide(document)
        if outcome.status in ("created", "replaced"):
            if old:
                self._remove(old)
            entry = outcome.entry
            self._added[entry.id] = (entry, document.statements)
            self._by_iri[entry.iri] = self._by_hash[entry.hash] = entry
        elif outcome.status == "unchanged":
            outcome = Outcome("unchanged", self._with_verdict(outcome.entry, document.entry))
        if outcome.status != "conflict":
            self._sources.setdefault(outcome.entry.id, []).extend(document.source_keys)
        return outcome

    def _with_verdict(self, stored: Entry, offered: Entry) -> Entry:
        """A document that was stored unchecked takes the verdict of a later check of the same triples."""
        if stored.conforms is not None or offered.conforms is None or stored.hash != offered.hash:
            return stored
        self._revised[stored.id] = replace(stored, conforms=offered.conforms, findings=offered.findings)
        return self._revised[stored.id]

    def _remove(self, old: Entry) -> None:
        self._revised.pop(old.id, None)
        self._sources.pop(old.id, None)
        if self._added.pop(old.id, None):
            del self._by_iri[old.iri]
            self._by_hash.pop(old.hash, None)
        else:
            self._removed[old.id] = old

    def _decide(self, document: Prepared) -> tuple[Outcome, Entry | None]:
        """The outcome, and the entry that gives way."""
        entry = document.entry
        if not entry.id and not document.named and (same := self._with_hash(entry.hash)):
            return Outcome("unchanged", same), None
        if not entry.id and not self.replace and (same := self._with_source(document)):
            return Outcome("unchanged", same), None
        id = entry.id or self._choose_id(document)
        old = self._with_id(id)
        iri = entry.iri
        if not document.named:
            iri = old.iri if old else self.base + id if self.base else iri
        if old and (old.iri, old.hash) == (iri, entry.hash):
            return Outcome("unchanged", old), None
        holder = self._with_iri(iri)
        if self.catalogue.has_graph(iri):
            return Outcome("conflict", entry, f"<{iri}> names a graph that is not a document"), None
        if holder and holder.id != id:
            return Outcome("conflict", entry, f"<{iri}> is the IRI of the stored document {holder.id}"), None
        if old and not self.replace:
            message = f"other content is stored under <{old.iri}>, as the document {old.id}"
            return Outcome("conflict", replace(entry, id=id), message), None
        now = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
        entry = replace(entry, id=id, iri=iri, stored=entry.stored or now)
        return Outcome("replaced" if old else "created", entry), old

    def _choose_id(self, document: Prepared) -> str:
        entry = document.entry
        if (document.named or not self.base) and (holder := self._with_iri(entry.iri)):
            return holder.id
        if not document.named:
            stem = entry.hash[:16]
        elif self.base and (own := re.fullmatch(f"{re.escape(self.base)}({ID_PATTERN})", entry.iri)):
            stem = own[1]
        else:
            stem = hashlib.sha256(entry.iri.encode()).hexdigest()[:16]
        candidates = (stem if number == 1 else f"{stem[:180]}-{number}" for number in count(1))
        return next(id for id in candidates if not self._with_id(id))

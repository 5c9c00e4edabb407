"""Writing to the server.

The protocols have no transaction that spans requests, so the catalogue decides. New triples are uploaded
where no query looks: to a graph that the catalogue does not list yet, or to a staging graph. One SQLite
transaction then commits the write, along with the updates that will put the staged graphs in place. After a
crash before that point the uploads are dropped; after it, the updates are run again.
"""

from __future__ import annotations

import json
import re
import time
import uuid
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import pyoxigraph
from pyoxigraph import RdfFormat

from annograph.diagnostics import AnnographError, LimitError
from annograph.store.base import Store
from annograph.store.catalogue import Update
from annograph.store.change import Change, Graph
from annograph.store.errors import ConflictError, StoreError
from annograph.store.external import literals, whole
from annograph.store.external.address import Address
from annograph.store.external.client import Client
from annograph.store.external.hierarchy import Hierarchy, closure_graph
from annograph.store.external.journal import FOREIGN, REVISION, SERVER, Pending, access, reals_name
from annograph.store.external.rewriting import NO_GRAPH
from annograph.store.external.view import ExternalView, is_ours

T = TypeVar("T")

UPLOAD_BYTES = 4 * 1024 * 1024
LISTED_GRAPHS = 100
"""Up to so many, a query to Virtuoso names annograph's graphs. Beyond, it names the others."""
_GRAPHS_A_REQUEST = 25
_SURVEY_SECONDS = 60
# Virtuoso's time to read one literal grows with the square of its length.
_LONGEST_LINE = 4 * 1024 * 1024
_FOLDERS, _STAGING = "urn:x-annograph:folders", "urn:x-annograph:staging:"
_BLANK_OBJECT = re.compile(rb"\S+ \S+ _:")


class ExternalStore(Store):
    needs_network = True

    def __init__(
        self, folder: Path, address: Address, *, read_only: bool = False, query_seconds: float | None = None
    ) -> None:
        self.address = address
        self._client = Client(address)
        self._view = ExternalView(address, folder.resolve(), query_seconds)
        self._next_survey = time.monotonic()
        super().__init__(folder, read_only=read_only)

    def _check_kind(self) -> None:
        """The folder and the server each hold the same random name, so the URL is free to change."""
        name = self.catalogue.state(SERVER)
        if name is None and (self.read_only or self.catalogue.state("checkpoint")):
            message = (
                f"{self.folder} does not belong to an external store; leave out --store, or move "
                "its content to a new data folder with `annograph backup` and `annograph restore --store`"
            )
            raise StoreError(message, code="wrong-store")
        mark = f"GRAPH <{_FOLDERS}> {{ <{name or (new := uuid.uuid4().urn)}> a <{_FOLDERS}> }}"
        if name is None:
            self._client.update([f"INSERT DATA {{ {mark} }}"])
            self.catalogue.apply(Update(state={SERVER: new}))
        elif not self._client.ask(f"ASK {{ {mark} }}"):
            message = (
                f"the store at {self.address.query} does not hold the graphs of {self.folder}; "
                "name the right store, or restore a backup into a new data folder"
            )
            raise StoreError(message, code="wrong-store")

    def _recover(self) -> None:
        self.tidy()

    def _release(self) -> None:
        self._client.close()

    @contextmanager
    def snapshot(self) -> Iterator[ExternalView]:
        # A backup reads many graphs, which must all be of the moment at which it read the catalogue.
        yield (
            replace(self._view, revision=self.catalogue.state(REVISION) or "")
            if self.read_only
            else self._view
        )

    def tidy(self) -> None:
        """Finish an interrupted write, and see which graphs others have put on the server."""
        with self._writing:
            if not self.read_only:
                self._settle()
                self._survey()

    def _commit(self, change: Change) -> None:
        self._settle()
        graphs = {graph.iri: _as_ntriples(graph) for graph in change.added}
        dropped, state = dict.fromkeys(change.dropped), dict[str, str]()
        if self.address.is_virtuoso and (hierarchy := self._hierarchy_after(change, graphs)).changed:
            closure = closure_graph(self.catalogue)
            graphs[closure], dropped[closure], state = hierarchy.closure(), None, hierarchy.as_state()
        new = {iri for iri in graphs if iri not in dropped and not is_ours(self.catalogue, iri)}
        self._refuse_taken(sorted(new))
        places = {iri: iri if iri in new else _STAGING + uuid.uuid4().hex for iri in graphs}
        # A query that names only the graphs to leave out must know of these before they exist.
        with self._alone(bool(self.catalogue.state(FOREIGN))):
            self.catalogue.apply(Update(state=Pending(scraps=list(places.values())).as_state()))
        pending = Pending(scraps=[place for iri, place in places.items() if iri not in new])
        pending.operations = [_drop(iri) for iri in dropped if not graphs.get(iri)]
        state |= {reals_name(iri): "" for iri in dropped if self.catalogue.state(reals_name(iri))}
        entries = {entry.iri: entry for entry in change.update.added}
        with self._clearing_up_after_failure():
            for iri, ntriples in graphs.items():
                size, reals = self._upload(iri, ntriples, places[iri], is_document=iri in entries)
                if iri in entries:
                    entries[iri] = replace(entries[iri], triples=size)
                merges = iri not in new and iri not in dropped
                if reals:
                    held = (self.catalogue.state(reals_name(iri)) or "").split("\n") if merges else []
                    state[reals_name(iri)] = "\n".join(dict.fromkeys(held + reals))
                if iri not in new and size:
                    pending.operations.append(f"{'ADD' if merges else 'COPY'} <{places[iri]}> TO <{iri}>")
        if change.dropped or any(graph.iri not in new for graph in change.added):
            state[REVISION] = uuid.uuid4().hex
        update = replace(change.update, added=list(entries.values()))
        with self._alone(bool(pending.operations)):
            self.catalogue.apply(update, state | pending.as_state())
            try:
                self._run(pending)
            except AnnographError as error:
                message = f"the write is recorded, and will be finished when the store allows: {error}"
                raise StoreError(message, code="store-unavailable") from None
        with suppress(AnnographError):
            self.tidy()

    def _hierarchy_after(self, change: Change, graphs: dict[str, bytes]) -> Hierarchy:
        hierarchy = Hierarchy(self.catalogue)
        for iri in change.dropped:
            hierarchy.drop(iri)
        for iri, ntriples in graphs.items():
            hierarchy.add(iri, ntriples)
        return hierarchy

    @contextmanager
    def _clearing_up_after_failure(self) -> Iterator[None]:
        try:
            yield
        except AnnographError as error:
            if error.code != "store-unavailable":
                with suppress(AnnographError):
                    self._settle()
            raise

    def _alone(self, needed: bool) -> AbstractContextManager[None]:
        return access(self.folder, alone=True) if needed else nullcontext()

    def _run(self, pending: Pending) -> None:
        if pending.operations:
            for operations in _groups(pending.operations):
                self._client.update(list(operations))
            self.catalogue.apply(Update(state=Pending(scraps=pending.scraps).as_state()))

    def _settle(self) -> None:
        pending = Pending.read(self.catalogue)
        with self._alone(bool(pending.operations)):
            self._run(pending)
        if pending.scraps:
            for graphs in _groups(pending.scraps):
                self._client.update([_drop(graph) for graph in graphs])
            self.catalogue.apply(Update(state=Pending().as_state()))

    def _refuse_taken(self, iris: list[str]) -> None:
        def any_held(graphs: Sequence[str]) -> bool:
            reserved = any(graph == NO_GRAPH or graph.startswith(_STAGING) for graph in graphs)
            return reserved or self._client.ask(
                f"ASK {''.join(f'FROM <{g}> ' for g in graphs)}{{ ?s ?p ?o }}"
            )

        for group in filter(any_held, _groups(iris)):
            taken = next((iri for iri in group if any_held([iri])), group[0])
            raise ConflictError(f"the external store has a graph <{taken}> that is not this data folder's")

    def _upload(self, iri: str, ntriples: bytes, place: str, *, is_document: bool) -> tuple[int, list[str]]:
        """Returns the number of triples, and the lines with real numbers that the server would change."""
        lines = list(dict.fromkeys(ntriples.split(b"\n")[:-1]))
        reals: list[bytes] = []
        if self.address.is_virtuoso:
            if max(map(len, lines), default=0) > _LONGEST_LINE:
                message = f"<{iri}> has a text over {_LONGEST_LINE} bytes, too long for Virtuoso"
                raise LimitError(message, code="too-large")
            reals = list(filter(literals.is_real, lines))
            lines = list(map(literals.protect, lines))
        for number, piece in enumerate(_pieces(lines)):
            self._client.upload(place, piece, replace=not number)
        if is_document and self._client.count(f"FROM <{place}> {{ ?s ?p ?o }}") < len(lines) - len(reals):
            raise StoreError(f"the store at {self.address.query} did not keep every triple of <{iri}>")
        return len(lines), [] if is_document and literals.survive(reals) else list(map(bytes.decode, reals))

    def _survey(self) -> None:
        many = len(self.catalogue) + len(self.catalogue.graphs()) > LISTED_GRAPHS
        if not (many and self.address.is_virtuoso):
            if self.catalogue.state(FOREIGN):
                self.catalogue.apply(Update(state={FOREIGN: ""}))
        elif (began := time.monotonic()) >= self._next_survey:
            self._next_survey = began + _SURVEY_SECONDS
            rows = []
            # If the survey fails, queries name annograph's graphs, which is only slower.
            with suppress(AnnographError):
                rows = whole.all_rows(self._client, "?g", "", "GRAPH ?g { ?s ?p ?o }")
            foreign = {row["g"]["value"] for row in rows}
            foreign.difference_update(self.catalogue.graph_iris())
            # A name that cannot be written in a query cannot be left out by one.
            usable = not any(re.search(r'[<>"{}|^`\\\x00-\x20]', iri) for iri in foreign)
            self.catalogue.apply(Update(state={FOREIGN: json.dumps(sorted(foreign) if usable else [])}))
            # It reads the whole server, so on a large one it is made more seldom.
            self._next_survey += 20 * (time.monotonic() - began)


def _as_ntriples(graph: Graph) -> bytes:
    parsed = pyoxigraph.parse(graph.turtle(), RdfFormat.TURTLE, lenient=True)
    return pyoxigraph.serialize(parsed, format=RdfFormat.N_TRIPLES) or b""


def _drop(graph: str) -> str:
    return f"DROP SILENT GRAPH <{graph}>"


def _groups(items: Sequence[T]) -> Iterator[Sequence[T]]:
    return (items[start : start + _GRAPHS_A_REQUEST] for start in range(0, len(items), _GRAPHS_A_REQUEST))


def _pieces(lines: list[bytes]) -> Iterator[bytes]:
    """The first has all blank nodes: a label holds for one request, and only a PUT can be repeated."""
    piece: list[bytes] = []
    named: list[bytes] = []
    for line in lines:
        (piece if line.startswith(b"_:") or _BLANK_OBJECT.match(line) else named).append(line)
    size = sum(map(len, piece))
    for line in named:
        if piece and size + len(line) > UPLOAD_BYTES:
            yield b"\n".join([*piece, b""])
            piece, size = [], 0
        piece.append(line)
        size += len(line)
    if piece:
        yield b"\n".join([*piece, b""])

"""The interface of every store. A kind of store says how to commit a change and how to read."""

from __future__ import annotations

import hashlib
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, ExitStack, contextmanager
from pathlib import Path
from typing import Self, TypeVar

from annograph.store import folder as data_folder
from annograph.store.catalogue import Catalogue, Entry, Update
from annograph.store.change import Change, Graph, Outcome, Planner
from annograph.store.errors import ConflictError, StoreError
from annograph.store.prepared import Prepared
from annograph.store.view import View, count_triples
from annograph.store.vocabulary import VOCABULARY_GRAPHS, as_ntriples

__all__ = ["Outcome", "Store"]

BATCH_BYTES = 32 * 1024 * 1024
BATCH_DOCUMENTS = 2000
_SNAPSHOT_ATTEMPTS = 5

T = TypeVar("T")


class Store(ABC):
    """Safe in any thread. A write that returns is on the disk, and every later snapshot holds it."""

    needs_network = False
    """Whether a process that uses a `View` of this store must be left its sockets."""

    def __init__(self, folder: Path, *, read_only: bool = False) -> None:
        self.folder = folder
        self.read_only = read_only
        self.catalogue = Catalogue(folder / data_folder.CATALOGUE)
        self._writing = threading.RLock()
        with ExitStack() as resources:
            if read_only:
                data_folder.check_format(folder)
            else:
                resources.enter_context(data_folder.claim(folder))
            resources.callback(self.catalogue.close)
            resources.callback(self._release)
            if not read_only:
                self.catalogue.create()
            self._check_kind()
            if not read_only:
                self._recover()
                self._load_vocabulary()
            self._resources = resources.pop_all()

    @abstractmethod
    def _check_kind(self) -> None:
        """Refuse a data folder whose graphs lie in another store."""

    @abstractmethod
    def _recover(self) -> None:
        """Bring the graphs into line with the catalogue, as a crash may have left them otherwise."""

    @abstractmethod
    def _commit(self, change: Change) -> None:
        """Change the graphs and apply `change.update` to the catalogue; or raise `StoreError`."""

    @abstractmethod
    def _release(self) -> None:
        """Let go of what `_recover` and `_commit` opened."""

    @abstractmethod
    def snapshot(self) -> AbstractContextManager[View]:
        """The graphs as they are now. This is quick, and never waits for a write."""

    @abstractmethod
    def tidy(self) -> None:
        """Housekeeping for a quiet moment after writes. It changes no content."""

    def compact(self) -> None:
        """Tidy, and wait until the store is as quick to query as it can be. This may rewrite all of it."""
        self.tidy()

    @contextmanager
    def snapshot_with(self, look_up: Callable[[], T]) -> Iterator[tuple[T, View]]:
        """What `look_up` finds in the catalogue, and a snapshot of that same moment."""
        with ExitStack() as held:
            for attempts_left in reversed(range(_SNAPSHOT_ATTEMPTS)):
                try:
                    with self.catalogue.frozen():
                        pair = look_up(), held.enter_context(self.snapshot())
                    break
                except StoreError:
                    # A write can retire that moment's graphs in the instant before they are held.
                    if not attempts_left:
                        raise
            yield pair

    def close(self) -> None:
        with self._writing:
            self._resources.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _apply(self, change: Change) -> None:
        if self.read_only:
            raise StoreError(f"the store in {self.folder} was opened for reading only")
        if change.added or change.dropped:
            self._commit(change)
        elif change.update != Update():
            self.catalogue.apply(change.update)

    def write(
        self, documents: Iterable[Prepared], *, base: str | None = None, replace: bool = False
    ) -> list[Outcome]:
        """Store documents in one whole write.

        A document that nobody named gets the IRI `base` + id, if there is a `base`. Other content under a
        stored IRI or id is a conflict, which leaves that document out, unless `replace`.
        """
        with self._writing:
            planner = Planner(self.catalogue, base, replace)
            outcomes = [planner.add(document) for document in documents]
            self._apply(planner.change())
        return outcomes

    def load(
        self, documents: Iterable[Prepared], *, base: str | None = None, replace: bool = False
    ) -> Iterator[Outcome]:
        """Store any number of documents. Outcomes come in order, each once its document is on the disk.

        One batch is written while the next is drawn from `documents`, so memory holds two at most.
        """
        with ThreadPoolExecutor(1, "store-load") as writer:
            running: Future[list[Outcome]] | None = None
            for batch in _batches(documents):
                written = running.result() if running else []
                running = writer.submit(self.write, batch, base=base, replace=replace)
                yield from written
            if running:
                yield from running.result()

    def delete(self, id: str) -> Entry | None:
        """Remove a document, and return what it was."""
        with self._writing:
            if entry := self.catalogue.by_id(id):
                self._apply(Change([entry.iri], [], Update(removed=[id])))
        return entry

    def require_users_graph(self, iri: str) -> None:
        if iri in VOCABULARY_GRAPHS:
            raise ConflictError(
                f"<{iri}> is annograph's own vocabulary, and read-only", code="protected-graph"
            )
        if entry := self.catalogue.by_iri(iri):
            message = f"<{iri}> is a document, which stays validated: change it at /documents/{entry.id}"
            raise ConflictError(message, code="protected-graph")

    def put_graph(self, iri: str, ntriples: bytes, *, merge: bool = False) -> bool:
        """Replace or add to a user's own graph with checked N-Triples. True if the graph is new."""
        with self._writing:
            self.require_users_graph(iri)
            existed = self.catalogue.has_graph(iri)
            dropped = [iri] if existed and not merge else []
            self._apply(Change(dropped, [Graph(iri, ntriples)], Update(graphs={iri: ntriples.count(b"\n")})))
            # Only the store knows how many of the triples were repeats.
            with self.snapshot() as view:
                self.catalogue.apply(Update(graphs={iri: count_triples(view, iri)}))
        return not existed

    def delete_graph(self, iri: str) -> bool:
        """Remove a user's own graph. False if there was none."""
        with self._writing:
            self.require_users_graph(iri)
            if existed := self.catalogue.has_graph(iri):
                self._apply(Change([iri], [], Update(graphs={iri: None})))
        return existed

    def _load_vocabulary(self) -> None:
        """Keep the ontology and the registry of this version of annograph in graphs of their own."""
        texts = {iri: read() for iri, read in VOCABULARY_GRAPHS.items()}
        digest = hashlib.sha256("\0".join(texts.values()).encode()).hexdigest()
        if self.catalogue.state("vocabulary") != digest:
            graphs = [Graph(iri, as_ntriples(text)) for iri, text in texts.items()]
            update = Update(state={"vocabulary": digest})
            update.graphs = {graph.iri: graph.statements.count(b"\n") for graph in graphs}
            self._apply(Change(list(texts), graphs, update))


def _batches(documents: Iterable[Prepared]) -> Iterator[list[Prepared]]:
    batch: list[Prepared] = []
    size = 0
    for document in documents:
        batch.append(document)
        size += len(document.statements)
        if size >= BATCH_BYTES or len(batch) >= BATCH_DOCUMENTS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch

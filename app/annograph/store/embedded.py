"""Oxigraph on the local disk.

The writer changes a working copy that nobody reads. A write is committed by taking a checkpoint of that
copy, which hard-links its files, and then naming the checkpoint in the same SQLite transaction that updates
the catalogue. Readers open only the named checkpoint. After a crash or a failed write the working copy is
thrown away and linked anew from that checkpoint, so a write is either whole or absent.
"""

from __future__ import annotations

import fcntl
import os
import shutil
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import mkdtemp

import pyoxigraph

from annograph.store.base import Store
from annograph.store.change import Change, Graph, trig
from annograph.store.errors import StoreError, failure
from annograph.store.folder import CHECKPOINTS, WORK, sync
from annograph.store.view import CheckpointView

# The bulk loader is twice as fast, but RocksDB never merges the small files that it would leave.
_BULK_BYTES = 2 * 1024 * 1024
# A bulk loader keeps one core busy on less than a million triples, so a large write is shared among several.
_BYTES_A_LOADER = 2 * _BULK_BYTES
_MOST_LOADERS = min(os.cpu_count() or 1, 4)
# RocksDB's manifest grows with each write until it is opened anew, and every reader replays it.
_WRITES_PER_OPENING = 200


class EmbeddedStore(Store):
    _working: pyoxigraph.Store | None = None
    _working_folder: Path
    _writes = 0

    def _current(self) -> Path | None:
        name = self.catalogue.state("checkpoint")
        return self.folder.resolve() / CHECKPOINTS / name if name else None

    def _check_kind(self) -> None:
        if self.catalogue.state("server"):
            message = f"the graphs of {self.folder} lie in an external store; name it with --store URL"
            raise StoreError(message, code="wrong-store")

    def _recover(self) -> None:
        self._release()
        current = self._current()
        if current and not (current / "CURRENT").exists():
            message = f"the checkpoint {current} is missing; restore the data folder from a backup"
            raise StoreError(message, code="damaged-data-folder")
        self._remove_old_checkpoints()
        # Oxigraph migrates its files only when it opens them for writing, and readers never do.
        if current and self.catalogue.state("oxigraph") != pyoxigraph.__version__:
            self._commit(Change())

    def _release(self) -> None:
        self._working = None
        if not self.read_only:
            shutil.rmtree(self.folder / WORK, ignore_errors=True)

    def _open_working_copy(self) -> pyoxigraph.Store:
        for name in (WORK, CHECKPOINTS):
            (self.folder / name).mkdir(exist_ok=True)
        sync(self.folder)
        # A new name each time: a traceback may still hold the last copy open.
        self._working_folder = Path(mkdtemp(dir=self.folder / WORK))
        if current := self._current():
            clone_checkpoint(current, self._working_folder)
        self._writes = 0
        return pyoxigraph.Store(self._working_folder)

    def _commit(self, change: Change, *, compacting: bool = False) -> None:
        checkpoint = None
        try:
            if self._working is None:
                self._working = self._open_working_copy()
            _change_graphs(self._working, change)
            if compacting:
                self._working.optimize()
            checkpoint = self._checkpoint(self._working)
            self.catalogue.apply(
                change.update, {"checkpoint": checkpoint, "oxigraph": pyoxigraph.__version__}
            )
        except BaseException as error:
            self._release()
            # A transaction that failed while it was synced can still surface after a crash, naming it.
            if checkpoint is None:
                self._remove_old_checkpoints()
            if isinstance(error, OSError | RuntimeError | SyntaxError):
                raise failure("the write failed, and nothing was changed", error) from None
            raise
        self._remove_old_checkpoints()
        self._writes += 1
        if self._writes >= _WRITES_PER_OPENING:
            self._release()

    def _checkpoint(self, working: pyoxigraph.Store) -> str:
        current = self._current()
        # A name is never used twice, because readers keep a checkpoint open by its name.
        name = f"{int(current.name.partition('-')[0]) + 1 if current else 1}-{os.urandom(4).hex()}"
        working.backup(self.folder / CHECKPOINTS / name)
        sync(self.folder / CHECKPOINTS)
        return name

    def _remove_old_checkpoints(self) -> None:
        with suppress(OSError, StoreError):
            current = self._current()
            for path in (self.folder.resolve() / CHECKPOINTS).iterdir():
                if path != current:
                    with suppress(OSError), _locked(path, fcntl.LOCK_EX):
                        shutil.rmtree(path)

    def tidy(self) -> None:
        """Publish what RocksDB has compacted since the last write: it is smaller, and quicker to query."""
        with self._writing:
            current = self._current()
            if self.read_only or current is None:
                return
            # RocksDB compacts only while it is open, and `annograph load` does not wait for that.
            if self._working is None or _tables(current) != _tables(self._working_folder):
                self._commit(Change())
            CheckpointView.close_last()
            self._remove_old_checkpoints()

    def compact(self) -> None:
        with self._writing:
            if not self.read_only:
                self._commit(Change(), compacting=True)

    @contextmanager
    def snapshot(self) -> Iterator[CheckpointView]:
        """A shared lock on the checkpoint keeps the writer, in any process, from removing it."""
        tried = None
        while (current := self._current()) and current != tried:
            tried = current
            try:
                descriptor = _lock(current, fcntl.LOCK_SH)
            except OSError:
                continue
            try:
                if (current / "CURRENT").exists():
                    yield CheckpointView(str(current))
                    return
            finally:
                os.close(descriptor)
        raise StoreError(
            f"the data folder {self.folder} has no readable checkpoint", code="damaged-data-folder"
        )


def _change_graphs(working: pyoxigraph.Store, change: Change) -> None:
    for iri in change.dropped:
        working.remove_graph(pyoxigraph.NamedNode(iri))
    if not change.added:
        return
    size = sum(len(graph.statements) for graph in change.added)
    load = working.bulk_load if size >= _BULK_BYTES else working.load

    def add(graphs: list[Graph]) -> None:
        load(trig(graphs), pyoxigraph.RdfFormat.TRIG, lenient=True)

    shares = _shares(change.added, min(_MOST_LOADERS, size // _BYTES_A_LOADER) or 1)
    with ThreadPoolExecutor(len(shares), "store-loader") as loaders:
        list(loaders.map(add, shares))


def _shares(graphs: list[Graph], count: int) -> list[list[Graph]]:
    """At most `count` lists of graphs, as equal in size as whole graphs allow."""
    shares: list[list[Graph]] = [[] for _ in graphs[:count]]
    sizes = [0] * len(shares)
    for graph in sorted(graphs, key=lambda graph: -len(graph.statements)):
        lightest = sizes.index(min(sizes))
        shares[lightest].append(graph)
        sizes[lightest] += len(graph.statements)
    return shares


def _tables(folder: Path) -> set[str]:
    return {path.name for path in folder.glob("*.sst")}


def clone_checkpoint(checkpoint: Path, target: Path) -> None:
    """RocksDB never changes a table file, so those can be shared."""
    for path in checkpoint.iterdir():
        if path.suffix == ".sst":
            with suppress(OSError):
                (target / path.name).hardlink_to(path)
                continue
        shutil.copyfile(path, target / path.name)


def _lock(folder: Path, mode: int) -> int:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, mode | fcntl.LOCK_NB)
    except OSError:
        os.close(descriptor)
        raise
    return descriptor


@contextmanager
def _locked(folder: Path, mode: int) -> Iterator[None]:
    descriptor = _lock(folder, mode)
    try:
        yield
    finally:
        os.close(descriptor)

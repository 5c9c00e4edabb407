"""What the writer and the readers share through the data folder: the unfinished write, and a lock."""

from __future__ import annotations

import fcntl
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from annograph.store.catalogue import Catalogue

SERVER, FOREIGN, REVISION, _PENDING = "server", "foreign graphs", "revision", "pending"
"""Names in the catalogue's state."""
_GATE, _TURNSTILE = "readers.lock", "turnstile.lock"


def reals_name(graph: str) -> str:
    return f"reals {graph}"


@dataclass
class Pending:
    """What is still to be done on the server, for it to agree with the catalogue."""

    operations: list[str] = field(default_factory=list)
    """SPARQL updates, each of which may be run again."""
    scraps: list[str] = field(default_factory=list)
    """Graphs to drop afterwards."""

    @classmethod
    def read(cls, catalogue: Catalogue) -> Pending:
        return cls(**json.loads(catalogue.state(_PENDING) or "{}"))

    def as_state(self) -> dict[str, str]:
        return {_PENDING: json.dumps(vars(self))}


@contextmanager
def _locked(path: Path, mode: int) -> Iterator[int]:
    descriptor = os.open(path, os.O_RDONLY | os.O_CREAT, 0o666)
    try:
        fcntl.flock(descriptor, mode)
        yield descriptor
    finally:
        os.close(descriptor)


@contextmanager
def access(folder: Path, *, alone: bool) -> Iterator[None]:
    """Readers share the server; a writer has it alone. The turnstile keeps new readers behind a writer."""
    with (
        _locked(folder / _TURNSTILE, fcntl.LOCK_EX) as turnstile,
        _locked(folder / _GATE, fcntl.LOCK_EX if alone else fcntl.LOCK_SH),
    ):
        fcntl.flock(turnstile, fcntl.LOCK_UN)
        yield

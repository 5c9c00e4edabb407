"""Documents at rest: one graph each, a catalogue that lists them, and SPARQL over their union."""

from __future__ import annotations

import os
from pathlib import Path

from annograph.store.base import Outcome, Store
from annograph.store.catalogue import Entry
from annograph.store.errors import ConflictError, StoreError
from annograph.store.prepared import Prepared, prepare, produce_prepared

__all__ = [
    "ConflictError",
    "Entry",
    "Outcome",
    "Prepared",
    "Store",
    "StoreError",
    "open_store",
    "prepare",
    "produce_prepared",
]


def open_store(data: str | os.PathLike[str], *, read_only: bool = False) -> Store:
    """The store of a data folder. A writer creates the folder and has it to itself until `close`."""
    from annograph.store.embedded import EmbeddedStore

    return EmbeddedStore(Path(data), read_only=read_only)

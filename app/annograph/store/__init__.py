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


def open_store(
    data: str | os.PathLike[str],
    *,
    read_only: bool = False,
    url: str | None = None,
    query_seconds: float | None = None,
) -> Store:
    """The store of a data folder. A writer creates the folder and has it to itself until `close`.

    With a `url` the graphs lie in that SPARQL server, which is asked to end a query after `query_seconds`.
    """
    if url:
        from annograph.settings import load_settings
        from annograph.store.external.address import address_of
        from annograph.store.external.store import ExternalStore

        address = address_of(load_settings(store=url))
        return ExternalStore(Path(data), address, read_only=read_only, query_seconds=query_seconds)
    from annograph.store.embedded import EmbeddedStore

    return EmbeddedStore(Path(data), read_only=read_only)

"""A batch into a store."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace

from annograph.batch.work import Outcome
from annograph.diagnostics import Finding
from annograph.store import Prepared, Store
from annograph.text.source import encodable

CONFLICT_HINT = "; --replace overwrites it, and --base gives each file an IRI of its own"


def already_stored(store: Store) -> dict[str, str]:
    """The fingerprint, by key, of each file that an earlier batch stored and that is still there."""
    parts = (source_key.partition(" ") for source_key in store.catalogue.source_keys())
    return {key: fingerprint for fingerprint, _, key in parts if key}


def store_outcomes(
    store: Store,
    outcomes: Iterable[Outcome],
    *,
    overwrite: bool,
    base: str | None = None,
    conflict_hint: str = CONFLICT_HINT,
) -> Iterator[Outcome]:
    """Store the prepared documents, and pass each outcome on once its document is on the disk."""
    waiting: deque[Outcome] = deque()

    def documents() -> Iterator[Prepared]:
        for outcome in outcomes:
            prepared, outcome.product = outcome.product, None
            waiting.append(outcome)
            if outcome.status == "done":
                source_key = encodable(f"{outcome.fingerprint} {outcome.key}")
                yield replace(prepared, source_keys=(source_key,))

    for stored in store.load(documents(), base=base, replace=overwrite):
        while (outcome := waiting.popleft()).status != "done":
            yield outcome
        if stored.status == "conflict":
            outcome.status = "failed"
            outcome.findings.append(
                Finding("conflict", "violation", stored.message + conflict_hint, outcome.name)
            )
        elif stored.status == "unchanged":
            outcome.status = "unchanged"
        yield outcome
    yield from waiting

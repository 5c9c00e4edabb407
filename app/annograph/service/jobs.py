"""Archives being stored. Jobs run one after another, each on all the conversion workers."""

from __future__ import annotations

import asyncio
import logging
import shutil
import uuid
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from annograph.batch.inputs import Item
from annograph.batch.storing import already_stored, store_outcomes
from annograph.batch.summary import Summary
from annograph.batch.work import Outcome, Recipe, failure
from annograph.diagnostics import AnnographError, LimitError
from annograph.service.workers import unpacking
from annograph.store import ConflictError
from annograph.store.base import BATCH_BYTES

if TYPE_CHECKING:
    from annograph.service.state import Service

log = logging.getLogger("annograph")
_ENDED_JOBS_KEPT = 100
_FILES_A_WRITE = 200
_CONFLICT_HINT = "; replace=true overwrites it, and base= gives each file an IRI of its own"


@dataclass
class Job:
    name: str
    folder: Path
    """Where the archive lies unpacked until the job ends."""
    items: list[Item]
    recipe: Recipe
    documents_url: str
    overwrite: bool
    id: str = field(default_factory=lambda: uuid.uuid4().hex)
    status: Literal["queued", "running", "done", "failed", "cancelled"] = "queued"
    created: str = field(default_factory=lambda: datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ"))
    error: dict[str, str] | None = None
    summary: Summary = field(init=False)
    final_summary: dict[str, Any] | None = None

    def __post_init__(self) -> None:
        self.summary = Summary(len(self.items))

    def to_json(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "name": self.name,
            "status": self.status,
            "created": self.created,
            "progress": {"files": self.summary.total, "finished": self.summary.counts.total()},
            "error": self.error,
            "summary": self.final_summary or self.summary.to_json(),
        }


class Jobs:
    """They live in memory. What a job stored stays, and the same archive sent again passes over it."""

    def __init__(self, service: Service) -> None:
        self.service = service
        self.known: dict[str, Job] = {}
        self._tasks: dict[str, asyncio.Task[None]] = {}
        self._arriving = 0
        self._turn = asyncio.Lock()

    @contextmanager
    def admit(self) -> Iterator[None]:
        """A place for a job that is still being received or unpacked, or else a quick refusal."""
        if len(self._tasks) + self._arriving >= self.service.settings.max_jobs:
            raise AnnographError(
                "too many jobs run or wait (ANNOGRAPH_MAX_JOBS); try again soon", code="busy"
            )
        self._arriving += 1
        try:
            yield
        finally:
            self._arriving -= 1

    def start(self, job: Job) -> None:
        ended = [id for id in self.known if id not in self._tasks]
        for id in ended[:-_ENDED_JOBS_KEPT]:
            del self.known[id]
        self.known[job.id] = job
        self._tasks[job.id] = asyncio.create_task(self._run(job))

    async def cancel(self, job: Job) -> None:
        if task := self._tasks.get(job.id):
            if job.status in ("queued", "running") and not task.cancelling():
                task.cancel()
            await asyncio.wait([task])

    async def close(self) -> None:
        await asyncio.gather(*map(self.cancel, self.known.values()))

    async def _run(self, job: Job) -> None:
        try:
            async with self._turn:
                job.status, job.summary = "running", Summary(len(job.items))
                await self._work(job)
            job.status = "done"
        except asyncio.CancelledError:
            job.status = "cancelled"
        except AnnographError as error:
            job.status, job.error = "failed", {"code": error.code, "detail": str(error)}
        except Exception:
            log.exception("a job failed", extra={"fields": {"job": job.id}})
            job.status, job.error = "failed", {"code": "internal-error", "detail": "the log has the cause"}
        job.final_summary, job.items, job.recipe = job.summary.to_json(), [], Recipe()
        fields = {"job": job.id, "status": job.status}
        log.info("job %s: %s", job.status, job.summary.sentence("stored"), extra={"fields": fields})
        del self._tasks[job.id]
        await asyncio.to_thread(shutil.rmtree, job.folder, ignore_errors=True)

    async def _work(self, job: Job) -> None:
        """Store in the archive's order, so that of two files with one IRI the same one always wins."""
        done = await asyncio.to_thread(already_stored, self.service.store)
        waiting = iter(job.items)
        converting: deque[asyncio.Task[Outcome]] = deque()

        def weight() -> int:
            products = (task.result().product for task in converting if task.done())
            return sum(len(product.statements) for product in products if product)

        def feed(_: object = None) -> None:
            """Never more files than workers, so that a request waits for one file at most."""
            while not stopped and len(converting) < _FILES_A_WRITE:
                busy = sum(not task.done() for task in converting)
                if busy >= self.service.conversions.terms.size or weight() >= BATCH_BYTES:
                    return
                if (item := next(waiting, None)) is None:
                    return
                converting.append(asyncio.create_task(self._convert(item, job.recipe, done.get(item.key))))
                converting[-1].add_done_callback(feed)

        stopped = False
        try:
            feed()
            while converting:
                await asyncio.wait([converting[0]])
                # Whatever was converted during the last write goes into the next, together.
                ready = []
                while converting and converting[0].done():
                    ready.append(converting.popleft().result())
                feed()
                await self._store(job, ready)
        finally:
            stopped = True
            for task in converting:
                task.cancel()

    async def _convert(self, item: Item, recipe: Recipe, done_as: str | None) -> Outcome:
        try:
            return await self.service.conversions.run(unpacking.prepare_item, item, recipe, done_as)
        except AnnographError as error:
            return failure(item, error)
        except Exception as error:
            log.exception("a conversion failed", extra={"fields": {"file": item.name}})
            return failure(item, AnnographError(type(error).__name__, code="internal-error"))

    async def _store(self, job: Job, outcomes: list[Outcome]) -> None:
        def write() -> list[Outcome]:
            options: dict[str, Any] = {"overwrite": job.overwrite, "base": job.documents_url}
            return list(store_outcomes(self.service.store, outcomes, conflict_hint=_CONFLICT_HINT, **options))

        products = [outcome.product for outcome in outcomes]
        try:
            for outcome in await self.service.write(write) if any(products) else outcomes:
                job.summary.add(outcome)
        except (ConflictError, LimitError) as error:
            # An external store refuses a whole write for one document, so each is offered by itself.
            for outcome, product in zip(outcomes, products, strict=True):
                outcome.product = product
                if len(outcomes) > 1:
                    await self._store(job, [outcome])
                else:
                    job.summary.add(Outcome(outcome.name, outcome.key, "failed", [error.to_finding()]))

"""What a running service holds: its settings, the store, the workers and the one writing thread."""

from __future__ import annotations

import asyncio
import logging
import os
import shutil
import time
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager
from functools import partial
from itertools import count
from pathlib import Path
from typing import ParamSpec, TypeVar

from fastapi import Request, Response

from annograph.batch.runner import core_count
from annograph.diagnostics import AnnographError
from annograph.service.jobs import Jobs
from annograph.service.workers.pool import Pool, Terms
from annograph.settings import Settings
from annograph.store import Store
from annograph.store.folder import SPOOL

P = ParamSpec("P")
T = TypeVar("T")

log = logging.getLogger("annograph")
_QUIET_SECONDS = 5
_IDLE_WORKER_SECONDS = 120
_SECRETS = ("ANNOGRAPH_TOKEN", "ANNOGRAPH_STORE", "ANNOGRAPH_STORE_PASSWORD")


class Service:
    page: Callable[[Request], Response] | None = None
    """Answers a browser that opens a document's IRI."""

    def __init__(self, settings: Settings, store: Store) -> None:
        self.settings = settings
        self.store = store
        self.spool = store.folder.resolve() / SPOOL
        environment = {name: value for name, value in os.environ.items() if name not in _SECRETS}
        environment["ANNOGRAPH_MAX_UPLOAD_BYTES"] = str(settings.max_upload_bytes)
        environment["ANNOGRAPH_MAX_DEPTH"] = str(settings.max_depth)
        terms = partial(Terms, max_queue=settings.max_queue, environment=environment)
        self.queries = Pool(
            terms(
                name="query",
                activity="query",
                module="annograph.service.workers.querying",
                size=settings.query_workers or max(8, 2 * core_count()),
                timeout=settings.query_timeout,
                memory_bytes=settings.query_memory_bytes,
                network=store.needs_network,
            )
        )
        # Conversions yield the cores to queries and to the event loop.
        self.conversions = Pool(
            terms(
                name="convert",
                activity="conversion",
                module="annograph.service.workers.converting",
                size=settings.convert_workers or max(2, core_count()),
                timeout=settings.convert_timeout,
                memory_bytes=settings.convert_memory_bytes,
                niceness=5,
                shapes_timeout=settings.query_timeout,
            )
        )
        self.pools = (self.queries, self.conversions)
        self.jobs = Jobs(self)
        self._writer = ThreadPoolExecutor(1, "store-writer")
        self._last_write = time.monotonic()
        self._file_numbers = count()

    def spool_path(self) -> Path:
        """A new name in the spool folder, which is emptied when the service starts and stops."""
        return self.spool / str(next(self._file_numbers))

    async def write(self, method: Callable[P, T], *arguments: P.args, **options: P.kwargs) -> T:
        """Call a writing method of the store. Once begun it finishes, even if the request is given up."""
        try:
            return await asyncio.wrap_future(self._writer.submit(method, *arguments, **options))
        finally:
            self._last_write = time.monotonic()

    async def _tidy_when_quiet(self) -> None:
        while True:
            await asyncio.sleep(_QUIET_SECONDS)
            for pool in self.pools:
                pool.trim(_IDLE_WORKER_SECONDS)
            if time.monotonic() - self._last_write >= _QUIET_SECONDS:
                try:
                    await self.write(self.store.tidy)
                except AnnographError as error:
                    log.warning("housekeeping failed: %s", error)

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        shutil.rmtree(self.spool, ignore_errors=True)
        self.spool.mkdir(mode=0o700, exist_ok=True)
        for pool in self.pools:
            pool.keep_spare()
        tidying = asyncio.create_task(self._tidy_when_quiet())
        try:
            yield
        finally:
            tidying.cancel()
            await self.jobs.close()
            for pool in self.pools:
                await pool.close()
            await asyncio.to_thread(self._writer.shutdown, cancel_futures=True)
            shutil.rmtree(self.spool, ignore_errors=True)

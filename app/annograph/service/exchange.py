"""One request, and what it borrows until its response is sent: files, snapshots, a place in a queue."""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Annotated, TypeVar

from fastapi import Depends, Request
from starlette.requests import ClientDisconnect

from annograph import limits
from annograph.diagnostics import AnnographError, InputError, LimitError
from annograph.model.values import absolute_iri
from annograph.service.problems import not_found
from annograph.service.state import Service
from annograph.service.uploads import Upload
from annograph.service.workers import querying
from annograph.service.workers.pool import Pool
from annograph.settings import Settings
from annograph.store import Entry, Store
from annograph.store.view import View

T = TypeVar("T")

CLEANUP = "annograph.cleanup"
"""The key under which the outermost middleware puts an `ExitStack` in the scope."""
_ADMITTED, _UPLOAD = "annograph.admitted", "annograph.upload"


class Exchange:
    def __init__(self, request: Request) -> None:
        self.request = request
        self.service: Service = request.app.state.service
        self.settings: Settings = self.service.settings
        self.store: Store = self.service.store
        self.cleanup: ExitStack = request.scope[CLEANUP]
        self.accept = ", ".join(request.headers.getlist("accept"))

    @property
    def public_url(self) -> str:
        """Where clients reach the service: as configured, or else as this client did."""
        if self.settings.public_url:
            return self.settings.public_url
        if url := absolute_iri(str(self.request.base_url)):
            return url.rstrip("/")
        raise InputError("the Host header is not part of a valid URL", code="bad-request")

    def admit(self, pool: Pool) -> None:
        """A request takes one place, in the queue of the first pool that it needs."""
        if _ADMITTED not in self.request.scope:
            self.cleanup.enter_context(pool.admit())
            self.request.scope[_ADMITTED] = True

    def temporary_file(self) -> Path:
        path = self.service.spool_path()
        self.cleanup.callback(path.unlink, missing_ok=True)
        return path

    async def body(self, limit: int, setting: str) -> AsyncIterator[bytes]:
        """The body as it arrives. One that is too long, or stalls, is refused."""
        message = f"the request is larger than the limit of {limit} bytes ({setting})"
        stated = self.request.headers.get("content-length", "")
        if stated.isdecimal() and int(stated) > limit:
            raise LimitError(message, code="too-large")
        chunks = self.request.stream()
        while True:
            try:
                async with asyncio.timeout(self.settings.stall_timeout):
                    chunk = await anext(chunks, None)
            except TimeoutError:
                raise InputError("the upload stalled (ANNOGRAPH_STALL_TIMEOUT)", code="stalled") from None
            if chunk is None:
                return
            limit -= len(chunk)
            if limit < 0:
                raise LimitError(message, code="too-large")
            yield chunk

    async def upload(self, name: str | None = None) -> Upload:
        """Queue for a conversion, and copy the body to a file, unless that was done for its options."""
        if _UPLOAD not in self.request.scope:
            self.request.scope[_UPLOAD] = await self._spool()
        upload: Upload = self.request.scope[_UPLOAD]
        return replace(upload, name=name)

    async def _spool(self) -> Upload:
        encoding = self.request.headers.get("content-encoding", "").strip().lower()
        if encoding not in ("", "identity", "gzip", "x-gzip"):
            raise InputError(
                f"the Content-Encoding {encoding} is not read; use gzip", code="unsupported-type"
            )
        self.admit(self.service.conversions)
        path = self.temporary_file()
        try:
            with path.open("wb") as file:
                async for chunk in self.body(self.settings.max_upload_bytes, "ANNOGRAPH_MAX_UPLOAD_BYTES"):
                    file.write(chunk)
        except OSError as error:
            if not limits.is_out_of_room(error):
                raise
            raise AnnographError(f"the service has no room: {error.strerror}", code="no-room") from None
        return Upload(path, self.request.headers.get("content-type", ""), "gzip" in encoding)

    async def convert(self, function: Callable[..., T], *arguments: object) -> T:
        """Call a module-level function in a conversion worker, once the body has been read."""
        self.admit(self.service.conversions)
        return await self.unless_abandoned(self.service.conversions.run(function, *arguments))

    async def unless_abandoned(self, work: Awaitable[T]) -> T:
        """Work for a client that has hung up is cancelled."""
        working = asyncio.ensure_future(work)
        watching = asyncio.ensure_future(self._hung_up())
        try:
            await asyncio.wait([working, watching], return_when=asyncio.FIRST_COMPLETED)
            if not working.done():
                raise ClientDisconnect
            return working.result()
        finally:
            working.cancel()
            watching.cancel()

    async def _hung_up(self) -> None:
        while (await self.request.receive())["type"] != "http.disconnect":
            pass

    async def dump(self, view: View, graph: str, syntax: str) -> Path:
        """A file with the triples of a stored graph. It is given the time of a conversion."""
        self.admit(self.service.queries)
        path, timeout = self.temporary_file(), self.settings.convert_timeout
        await self.unless_abandoned(
            self.service.queries.run(querying.dump, view, graph, syntax, path, timeout=timeout)
        )
        return path

    def entry(self, id: str) -> Entry:
        if entry := self.store.catalogue.by_id(id):
            return entry
        raise not_found(f"document with the id {id!r}")

    async def dump_document(self, id: str) -> tuple[Entry, Path]:
        """A stored document's entry, and a file for `converting.load_dump`, both of one version."""
        self.admit(self.service.conversions)
        entry, view = self.cleanup.enter_context(self.store.snapshot_with(lambda: self.entry(id)))
        return entry, await self.dump(view, entry.iri, "ntriples")


async def _exchange(request: Request) -> Exchange:
    return Exchange(request)


Current = Annotated[Exchange, Depends(_exchange)]

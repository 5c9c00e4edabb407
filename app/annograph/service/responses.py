"""Sending a file that a worker has written, or is still writing."""

from __future__ import annotations

import asyncio
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote

from fastapi import Response
from starlette.requests import ClientDisconnect
from starlette.types import Message, Receive, Scope, Send

from annograph.diagnostics import AnnographError
from annograph.service.exchange import Exchange

if TYPE_CHECKING:
    from annograph.service.workers.converting import Written

_CHUNK_BYTES = 1 << 20
_POLL_SECONDS = 0.02
_MAX_LOSSES_LISTED = 50
VERDICT_HEADERS = ("Annograph-Conforms", "Annograph-Findings", "Annograph-Losses")


class SpoolResponse(Response):
    """With a task that is still `writing`, it follows the file as it grows.

    Should the task fail then, the status has long been sent. The cause is appended and the connection is cut
    without the closing chunk, so that neither a client nor a parser takes the part for the whole.
    """

    def __init__(
        self,
        exchange: Exchange,
        path: Path,
        media_type: str,
        headers: Mapping[str, str] | None = None,
        writing: asyncio.Future[None] | None = None,
    ) -> None:
        self.exchange = exchange
        self.path = path
        self.writing = writing
        self.status_code = 200
        self.media_type = media_type
        self.background = None
        length = {} if writing else {"Content-Length": str(path.stat().st_size)}
        self.init_headers({"Vary": "Accept", **length, **(headers or {})})

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await send({"type": "http.response.start", "status": self.status_code, "headers": self.raw_headers})
        try:
            await (self.exchange.unless_abandoned(self._copy(send)) if self.writing else self._copy(send))
        except AnnographError as error:
            scope["annograph.error"] = error
            await self._send(send, f'\n"<ERROR> the result is incomplete: {error}\n'.encode())
            return
        await send({"type": "http.response.body"})

    async def _copy(self, send: Send) -> None:
        with self.path.open("rb") as file:
            while True:
                finished = self.writing is None or self.writing.done()
                if finished and self.writing:
                    self.writing.result()
                if chunk := file.read(_CHUNK_BYTES):
                    await self._send(send, chunk)
                elif finished:
                    return
                if len(chunk) == _CHUNK_BYTES:
                    await asyncio.sleep(0)
                elif not finished:
                    await asyncio.sleep(_POLL_SECONDS)

    async def _send(self, send: Send, chunk: bytes) -> None:
        message: Message = {"type": "http.response.body", "body": chunk, "more_body": True}
        try:
            async with asyncio.timeout(self.exchange.settings.stall_timeout):
                await send(message)
        except TimeoutError:
            raise ClientDisconnect from None


def verdict_headers(conforms: bool | None, findings: int, losses: Mapping[str, int] = {}) -> dict[str, str]:
    """`conforms` is None for a document that was not validated."""
    listed = [f"{quote(name, safe=':')}={count}" for name, count in losses.items()][:_MAX_LOSSES_LISTED]
    values = ("unknown" if conforms is None else str(conforms).lower(), str(findings), ", ".join(listed))
    return {name: value for name, value in zip(VERDICT_HEADERS, values, strict=True) if value}


def written_response(exchange: Exchange, path: Path, written: Written) -> Response:
    headers = verdict_headers(written.conforms, written.findings, written.losses)
    return SpoolResponse(exchange, path, written.media_type, headers)

"""What clients expect of any route: HEAD, OPTIONS, a last slash forgiven, and a refusal that arrives."""

from __future__ import annotations

import asyncio
import re
from collections.abc import Iterable
from contextlib import suppress

from starlette.datastructures import Headers, MutableHeaders
from starlette.routing import BaseRoute, Match
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_LINGER_SECONDS = 10
# A redirect would name the wrong address behind a proxy. Pages keep theirs, as their links are relative.
_SLASHED = re.compile(r"/(?!docs/)[^/]+/")


class Manners:
    def __init__(self, app: ASGIApp, routes: Iterable[BaseRoute]) -> None:
        self.app = app
        self.routes = list(routes)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return
        if _SLASHED.fullmatch(scope["path"]):
            scope["path"] = scope["path"][:-1]
        if scope["method"] == "HEAD":
            # The server leaves the body out.
            scope["method"] = "GET"
        headers = Headers(scope=scope)
        # Closing a connection with unread data resets it, and a client that still sends loses the answer.
        closes = headers.get("connection", "").lower() == "close" or scope["http_version"] == "1.0"
        unread = closes and "expect" not in headers
        allows = False

        async def receive_noting_end() -> Message:
            nonlocal unread
            message = await receive()
            unread = unread and message.get("more_body", False)
            return message

        async def send_politely(message: Message) -> None:
            nonlocal allows
            if message["type"] == "http.response.start":
                if message["status"] == 405:
                    if allows := scope["method"] == "OPTIONS":
                        message = {**message, "status": 204, "headers": []}
                    MutableHeaders(scope=message)["Allow"] = self._allowed(scope)
            elif allows:
                message = {"type": "http.response.body"}
            elif unread and not message.get("more_body"):
                await send({**message, "more_body": True})
                with suppress(TimeoutError):
                    async with asyncio.timeout(_LINGER_SECONDS):
                        while unread:
                            await receive_noting_end()
                message = {"type": "http.response.body"}
            await send(message)

        await self.app(scope, receive_noting_end, send_politely)

    def _allowed(self, scope: Scope) -> str:
        """The router names only the methods of the first route that has the path."""
        probe = {"type": "http", "path": scope["path"], "root_path": scope.get("root_path", "")}
        methods = [
            method
            for method in ("GET", "POST", "PUT", "DELETE")
            if any(route.matches({**probe, "method": method})[0] is Match.FULL for route in self.routes)
        ]
        return ", ".join([*methods, *["HEAD"] * ("GET" in methods), "OPTIONS"])

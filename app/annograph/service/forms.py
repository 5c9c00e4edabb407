"""Options as clients really send them: as fields of a multipart form, left blank, or as a bare flag."""

from __future__ import annotations

from collections.abc import Callable, Coroutine
from typing import Any
from urllib.parse import urlencode

from fastapi import Request, Response
from fastapi.routing import APIRoute

from annograph.service.exchange import Exchange
from annograph.service.uploads import Upload, is_multipart


def _stated(query: bytes) -> list[bytes]:
    """``to=`` says nothing, and a bare ``strict`` says yes."""
    pairs = (pair.partition(b"=") for pair in query.split(b"&") if pair)
    return [name + b"=" + (value or b"true") for name, equals, value in pairs if value or not equals]


class FormRoute(APIRoute):
    """A route that finds a form's options among its parameters. The URL's come first."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def handle_with_options(request: Request) -> Response:
            pairs = _stated(request.scope["query_string"])
            if request.method in ("POST", "PUT") and is_multipart(request.headers.get("content-type", "")):
                exchange = Exchange(request)
                options = await exchange.convert(Upload.options, await exchange.upload())
                # Of a repeated parameter the last counts.
                pairs = _stated(urlencode(options).encode()) + pairs
            request.scope["query_string"] = b"&".join(pairs)
            return await handle(Request(request.scope, request.receive))

        return handle_with_options

"""``/sparql``: the query operation of the SPARQL 1.1 Protocol."""

from __future__ import annotations

import asyncio
from collections import defaultdict
from collections.abc import Mapping
from typing import Any
from urllib.parse import parse_qsl

from fastapi import APIRouter, Response
from pyoxigraph import NamedNode
from python_multipart.multipart import parse_options_header

from annograph.diagnostics import AnnographError, InputError, LimitError
from annograph.service.exchange import Current, Exchange
from annograph.service.negotiation import GRAPH_TYPES, RDF_TYPES, RESULT_TYPES, TABLE_TYPES, choose
from annograph.service.openapi import FILE, answers
from annograph.service.responses import SpoolResponse
from annograph.service.routes.about import description_response
from annograph.service.workers import querying
from annograph.service.workers.querying import Destination
from annograph.store.sparql import Query, update_refused

router = APIRouter(tags=["sparql"], default_response_class=Response)

Fields = Mapping[str, list[str]]
_FORM, _DIRECT = "application/x-www-form-urlencoded", "application/sparql-query"
# rdflib names its own default graph in every query, and means the endpoint's.
_NO_GRAPH = ("", "urn:x-rdflib:default")
_MAX_FIELDS = 10_000
# A smaller beginning of a result is worth less to a client than a clear error.
_STREAM_FROM_BYTES = 256 * 1024

_ANSWERS = answers("The result.", TABLE_TYPES | GRAPH_TYPES)
_TEXT = {"type": "string", "examples": ["SELECT ?document { ?document a ag:Document } LIMIT 10"]}
_IRIS = {"type": "array", "items": {"type": "string", "format": "iri"}}
_OPTIONS: dict[str, Any] = {
    "default-graph-uri": _IRIS,
    "named-graph-uri": _IRIS,
    "format": {"type": "string", "enum": [*RESULT_TYPES.values(), *RDF_TYPES.values()]},
}
_IN_URL = [{"name": name, "in": "query", "schema": schema} for name, schema in _OPTIONS.items()]
_FORM_SCHEMA = {"type": "object", "required": ["query"], "properties": {"query": _TEXT, **_OPTIONS}}
_BODY = {"required": True, "content": {_FORM: {"schema": _FORM_SCHEMA}, _DIRECT: {"schema": FILE}}}


@router.get(
    "/sparql",
    responses=_ANSWERS,
    openapi_extra={"parameters": [{"name": "query", "in": "query", "schema": _TEXT}, *_IN_URL]},
)
async def query_by_get(exchange: Current) -> Response:
    """Run a query; with none, describe the service. The default graph is the union of all graphs."""
    fields = _fields(exchange.request.scope["query_string"])
    if not fields.keys() & {"query", "update"}:
        return await description_response(exchange, with_service=True)
    return await _answer(exchange, fields)


@router.post("/sparql", responses=_ANSWERS, openapi_extra={"parameters": _IN_URL, "requestBody": _BODY})
async def query_by_post(exchange: Current) -> Response:
    """Run a query that is the body, or the field `query` of a form. An update is refused."""
    stated, options = parse_options_header(exchange.request.headers.get("content-type", "").lower())
    media_type = stated.decode("latin-1")
    if media_type == "application/sparql-update":
        raise update_refused()
    if media_type not in (_FORM, _DIRECT):
        raise InputError(f"a query is posted as {_DIRECT} or as {_FORM}", code="unsupported-type")
    # Some Java clients label every form as Latin-1, and still escape it as UTF-8.
    if media_type == _DIRECT and options.get(b"charset", b"utf-8") not in (b"utf-8", b"utf8", b"us-ascii"):
        raise InputError("a query must be in UTF-8", code="unsupported-type")
    if exchange.request.headers.get("content-encoding", "identity").lower() != "identity":
        raise InputError("a query is posted without a Content-Encoding", code="unsupported-type")
    limit = exchange.settings.max_query_bytes * (3 if media_type == _FORM else 1)
    body = b"".join([chunk async for chunk in exchange.body(limit, "ANNOGRAPH_MAX_QUERY_BYTES")])
    in_url = exchange.request.scope["query_string"]
    fields = _fields(in_url + b"&" + body if media_type == _FORM else in_url)
    if media_type == _DIRECT:
        fields["query"].append(_text(body))
    return await _answer(exchange, fields)


def _text(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        raise InputError("the request is not valid UTF-8", code="bad-request") from None


def _fields(encoded: bytes) -> dict[str, list[str]]:
    fields = defaultdict(list)
    try:
        pairs = parse_qsl(_text(encoded), keep_blank_values=True, errors="strict", max_num_fields=_MAX_FIELDS)
    except ValueError as error:
        raise InputError(f"the parameters cannot be read: {error}", code="bad-request") from None
    for name, value in pairs:
        fields[name].append(value)
    return fields


def _graphs(fields: Fields, name: str) -> tuple[str, ...]:
    try:
        return tuple(
            dict.fromkeys(NamedNode(iri).value for iri in fields.get(name, ()) if iri not in _NO_GRAPH)
        )
    except ValueError as error:
        raise InputError(f"{name} must be an absolute IRI: {error}", code="bad-parameter") from None


def _query(exchange: Exchange, fields: Fields) -> Query:
    if "update" in fields:
        raise update_refused()
    if not (texts := fields.get("query")):
        message = f"the request has no query; send it as the field query, or as a body of the type {_DIRECT}"
        raise InputError(message, code="bad-request")
    if len(texts) > 1:
        raise InputError(f"a request has exactly one query, and this has {len(texts)}", code="bad-request")
    if len(texts[0].encode()) > (limit := exchange.settings.max_query_bytes):
        message = f"the query is larger than the limit of {limit} bytes (ANNOGRAPH_MAX_QUERY_BYTES)"
        raise LimitError(message, code="too-large")
    dataset = _graphs(fields, "default-graph-uri"), _graphs(fields, "named-graph-uri")
    return Query(texts[0].removeprefix("\ufeff"), f"{exchange.public_url}/sparql", *dataset)


def _destination(exchange: Exchange, fields: Fields, offered: Mapping[str, str]) -> Destination | None:
    """The parameter `format` comes before Accept, for links; a format of the other kind is passed over."""
    names = {*fields.get("format", ()), *fields.get("output", ())}
    named = (pair for pair in offered.items() if names.intersection(pair))
    if chosen := next(named, None) or choose(exchange.accept, offered):
        return Destination(exchange.temporary_file(), chosen[1], chosen[0])
    return None


def _size(destination: Destination) -> int:
    try:
        return destination.path.stat().st_size
    except FileNotFoundError:
        return -1


async def _answer(exchange: Exchange, fields: Fields) -> Response:
    settings, pool = exchange.settings, exchange.service.queries
    query = _query(exchange, fields)
    exchange.admit(pool)
    table, graph = (_destination(exchange, fields, offered) for offered in (TABLE_TYPES, GRAPH_TYPES))
    destinations = [destination for destination in (table, graph) if destination]

    def size() -> int:
        return max(map(_size, destinations), default=0)

    def check_size() -> None:
        if size() > settings.max_result_bytes:
            limit = f"{settings.max_result_bytes} bytes (ANNOGRAPH_MAX_RESULT_BYTES)"
            raise AnnographError(f"the result passes the limit of {limit}", code="result-too-large")

    async def evaluate() -> None:
        with exchange.store.snapshot() as view:
            await pool.run(querying.answer, view, query, table, graph, watch=check_size)
        check_size()

    async def hold_back() -> None:
        # Under a time limit this short, streaming would gain nothing and cost the clear error.
        streams = settings.query_timeout > 2 * settings.stream_after
        # HTTP/1.0, which proxies often speak, ends a whole result just as it ends one that was cut off.
        patience = (
            settings.stream_after if streams and exchange.request.scope["http_version"] != "1.0" else None
        )
        while not (await asyncio.wait([writing], timeout=patience))[0] and size() < _STREAM_FROM_BYTES:
            patience = 0.05

    writing = asyncio.ensure_future(evaluate())
    exchange.cleanup.callback(lambda: writing.cancel() or writing.cancelled() or writing.exception())
    await exchange.unless_abandoned(hold_back())
    if finished := writing.done():
        writing.result()
    chosen = max(destinations, key=_size)
    return SpoolResponse(exchange, chosen.path, chosen.media_type, writing=None if finished else writing)

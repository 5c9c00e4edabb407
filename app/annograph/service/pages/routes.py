"""What the page asks for beyond the public routes. All under ``/page`` may change with the page."""

from __future__ import annotations

import json
from dataclasses import asdict

from fastapi import APIRouter, Response

from annograph import queries, resources
from annograph.diagnostics import InputError
from annograph.service.exchange import Current
from annograph.service.negotiation import JSON
from annograph.service.openapi import answers
from annograph.service.pages import contexts, examples, views, vocabulary
from annograph.service.pages.cache import ViewCache
from annograph.service.parameters import Reading
from annograph.service.problems import not_found
from annograph.service.responses import SpoolResponse
from annograph.service.routes.analyses import Options, gather
from annograph.service.uploads import SIDES
from annograph.store.sparql import QUERY_PREFIXES

router = APIRouter(default_response_class=Response)
_private = APIRouter(prefix="/page", include_in_schema=False)
_CACHED_BYTES = 64 * 1024 * 1024
_recent = ViewCache(_CACHED_BYTES)


def _json(value: object) -> Response:
    return Response(json.dumps(value), media_type=JSON)


@router.get("/queries", tags=["sparql"], responses=answers("The queries.", [JSON]))
def shipped_queries() -> Response:
    """The queries that ship with annograph, with `name`, `title`, `description`, `text` and `needs`."""
    return _json([asdict(query) for query in queries.shipped()])


@_private.get("/prefixes")
def prefixes() -> Response:
    return _json(QUERY_PREFIXES)


@_private.get("/vocabulary")
def terms() -> Response:
    return _json(vocabulary.terms())


@_private.get("/examples")
def list_examples() -> Response:
    return _json(examples.listed())


@_private.get("/examples/{name:path}")
def example_file(name: str) -> Response:
    if not any(name in example["files"] for example in examples.listed()):
        raise not_found(f"example {name!r}")
    return Response((resources.EXAMPLES / name).read_bytes(), media_type="application/octet-stream")


@_private.post("/view")
async def view_upload(exchange: Current, recipe: Reading) -> Response:
    upload, path = await exchange.upload(), exchange.temporary_file()
    await exchange.convert(views.of_upload, upload, recipe, path)
    return SpoolResponse(exchange, path, JSON)


@_private.get("/view/{id}")
async def view_stored(exchange: Current, id: str) -> Response:
    if view := _recent.get(exchange.entry(id)):
        return Response(view, media_type=JSON)
    (entry, dump), path = await exchange.dump_document(id), exchange.temporary_file()
    await exchange.convert(views.of_stored, dump, entry, path)
    if path.stat().st_size <= _CACHED_BYTES // 2:
        _recent.put(entry, path.read_bytes())
    return SpoolResponse(exchange, path, JSON)


@_private.post("/comparison")
async def view_comparison(
    exchange: Current, options: Options, gold: str | None = None, test: str | None = None
) -> Response:
    inputs = await gather(exchange, options, zip(SIDES, (gold, test), strict=True))
    await exchange.convert(views.of_comparison, inputs, path := exchange.temporary_file())
    return SpoolResponse(exchange, path, JSON)


@_private.post("/contexts")
async def keywords_in_context(exchange: Current) -> Response:
    """For IRIs, one a line: the stored document that each belongs to, and its words in their context."""
    limit, pool = exchange.settings.max_query_bytes, exchange.service.queries
    body = b"".join([chunk async for chunk in exchange.body(limit, "ANNOGRAPH_MAX_QUERY_BYTES")])
    iris = set(body.decode(errors="replace").split("\n"))
    if len(iris) > contexts.MAX_IRIS:
        raise InputError(f"at most {contexts.MAX_IRIS} IRIs are looked up at once", code="too-large")
    exchange.admit(pool)
    graphs = {iri.partition("#")[0] for iri in iris}
    by_iri = exchange.store.catalogue.by_iri
    with exchange.store.snapshot_with(lambda: [*filter(None, map(by_iri, graphs))]) as (entries, view):
        documents = {entry.iri: (entry.id, entry.title or entry.name or entry.id) for entry in entries}
        return _json(await exchange.unless_abandoned(pool.run(contexts.look_up, view, iris, documents)))


router.include_router(_private)

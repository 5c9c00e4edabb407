"""What the service says about itself: its vocabulary, formats, health, metrics and statistics."""

from __future__ import annotations

import asyncio
import json
from collections.abc import Callable
from functools import cache

import pyoxigraph
from fastapi import APIRouter, Response
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from annograph import resources
from annograph.formats import FORMATS
from annograph.rdf.syntax import SYNTAXES
from annograph.service.description import DESCRIPTION_PREFIXES, describe
from annograph.service.exchange import Current, Exchange
from annograph.service.negotiation import GRAPH_TYPES, JSON, RDF_TYPES, negotiate
from annograph.service.openapi import answers
from annograph.service.parameters import Syntax, rdf_syntax
from annograph.store.sparql import QUERY_PREFIXES
from annograph.version import __version__

router = APIRouter(tags=["about"], default_response_class=Response)
_RDF = answers("RDF, in the syntax that Accept asks for.", RDF_TYPES)


def _translate(turtle: str, syntax: str, prefixes: dict[str, str]) -> bytes:
    triples = pyoxigraph.parse(turtle, SYNTAXES["turtle"])
    return pyoxigraph.serialize(triples, format=SYNTAXES[syntax], prefixes=prefixes) or b""


@cache
def _shipped(read: Callable[[], str], syntax: str) -> bytes:
    """Turtle is sent as it was written, with its comments."""
    return read().encode() if syntax == "turtle" else _translate(read(), syntax, QUERY_PREFIXES)


async def _rdf_response(exchange: Exchange, write: Callable[[str], bytes], to: str | None = None) -> Response:
    syntax = rdf_syntax(to) if to else negotiate(exchange.accept, GRAPH_TYPES)
    content = await asyncio.to_thread(write, syntax)
    return Response(content, headers={"Vary": "Accept"}, media_type=FORMATS[syntax].media_type)


async def description_response(exchange: Exchange, *, with_service: bool) -> Response:
    catalogue, url = exchange.store.catalogue, exchange.public_url
    return await _rdf_response(
        exchange,
        lambda syntax: _translate(
            describe(catalogue, url, with_service=with_service), syntax, DESCRIPTION_PREFIXES
        ),
    )


@router.get("/ontology", responses=_RDF)
async def ontology(exchange: Current, to: Syntax = None) -> Response:
    """The structural ontology, `ag:`."""
    return await _rdf_response(exchange, lambda syntax: _shipped(resources.ontology_turtle, syntax), to)


@router.get("/dcr", responses=_RDF)
async def registry(exchange: Current, to: Syntax = None) -> Response:
    """The data category registry, `dcr:`, with the tagset mappings."""
    return await _rdf_response(exchange, lambda syntax: _shipped(resources.registry_turtle, syntax), to)


@router.get("/shapes", responses=_RDF)
async def shapes(exchange: Current, to: Syntax = None) -> Response:
    """The SHACL shapes that every document is checked against."""
    return await _rdf_response(exchange, lambda syntax: _shipped(resources.shapes_turtle, syntax), to)


@router.get("/.well-known/void", responses=_RDF)
async def statistics(exchange: Current) -> Response:
    """VoID statistics: triples, documents, and annotations by class."""
    return await description_response(exchange, with_service=False)


@router.get("/formats", responses=answers("The formats.", [JSON]))
async def list_formats() -> Response:
    """The formats that are read and written, with their media types and extensions."""
    return Response(json.dumps([format.to_json() for format in FORMATS.values()]), media_type=JSON)


@router.get("/health", responses=answers("The service and its store work.", [JSON]))
async def health(exchange: Current) -> Response:
    """Whether the service is up, and what it needs a token for: `nothing`, `writes` or `everything`."""
    settings = exchange.settings
    token_for = "everything" if settings.protect_reads else "writes" if settings.token else "nothing"
    with exchange.store.snapshot():
        state = {"status": "ok", "version": __version__, "token_for": token_for}
    return Response(json.dumps(state), headers={"Cache-Control": "no-store"}, media_type=JSON)


@router.get("/metrics", responses=answers("Prometheus text.", ["text/plain"]))
async def metrics(exchange: Current) -> Response:
    """Requests, their times, the queues, killed workers and the number of documents."""
    text = await asyncio.to_thread(generate_latest, exchange.request.app.state.metrics.registry)
    return Response(text, media_type=CONTENT_TYPE_LATEST)

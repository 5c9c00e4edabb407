"""``/store``: the SPARQL 1.1 Graph Store Protocol. It reads any graph, and writes only users' own."""

from __future__ import annotations

import json
import uuid
from typing import Annotated
from urllib.parse import quote

from fastapi import APIRouter, Depends, Query, Response
from pyoxigraph import NamedNode

from annograph.diagnostics import InputError
from annograph.formats import FORMATS
from annograph.service.exchange import Current, Exchange
from annograph.service.negotiation import GRAPH_TYPES, JSON, RDF_TYPES, negotiate
from annograph.service.openapi import answers, takes
from annograph.service.parameters import Syntax, rdf_syntax
from annograph.service.problems import not_found
from annograph.service.responses import SpoolResponse
from annograph.service.workers import converting

router = APIRouter(tags=["graph store"], default_response_class=Response)

DEFAULT_GRAPH = "urn:x-annograph:default"
"""What ``?default`` addresses. It has a name so that the union, which queries see, includes it."""

_TAKES_RDF = takes(RDF_TYPES, optional=["file"])
_WRITTEN = answers("A new graph.", [], 201)


async def _addressed(
    exchange: Current,
    graph: Annotated[str | None, Query(description="The graph's IRI.")] = None,
    default: Annotated[str | None, Query(description="If present, the default graph is meant.")] = None,
) -> str | None:
    request = exchange.request
    iris = request.query_params.getlist("graph") + ([] if default is None else [DEFAULT_GRAPH])
    if path := request.path_params.get("path"):
        iris.append(f"{exchange.public_url}/store/" + quote(path, safe="/:@!$&'()*+,;="))
    if len(iris) > 1:
        raise InputError("a request addresses one graph: by graph=, default, or a path", code="bad-parameter")
    try:
        return NamedNode(iris[0]).value if iris else None
    except ValueError as error:
        raise InputError(f"graph must be an absolute IRI: {error}", code="bad-parameter") from None


Addressed = Annotated[str | None, Depends(_addressed)]


def _required(iri: str | None) -> str:
    if iri is None:
        raise InputError("name the graph, as ?graph=IRI or ?default", code="bad-parameter")
    return iri


@router.get("/store/{path:path}", include_in_schema=False)
@router.get("/store", responses=answers("The graph, or the list.", GRAPH_TYPES))
async def get_graph(exchange: Current, iri: Addressed, to: Syntax = None) -> Response:
    """Fetch any graph. With none named, list the graphs that are not documents."""
    catalogue = exchange.store.catalogue
    if iri is None:
        graphs = [{"iri": iri, "triples": triples} for iri, triples in catalogue.graphs().items()]
        return Response(json.dumps({"graphs": graphs}), media_type=JSON)
    syntax = rdf_syntax(to) if to else negotiate(exchange.accept, GRAPH_TYPES)
    with exchange.store.snapshot_with(lambda: catalogue.has_graph(iri) or catalogue.by_iri(iri)) as (
        held,
        view,
    ):
        if not held and iri != DEFAULT_GRAPH:
            raise not_found(f"graph <{iri}>")
        return SpoolResponse(exchange, await exchange.dump(view, iri, syntax), FORMATS[syntax].media_type)


async def _write(exchange: Exchange, iri: str, *, merge: bool) -> Response:
    exchange.store.require_users_graph(iri)
    triples = await exchange.convert(converting.read_graph, await exchange.upload(), iri)
    created = await exchange.service.write(exchange.store.put_graph, iri, triples, merge=merge)
    return Response(status_code=201 if created else 204)


@router.put("/store/{path:path}", include_in_schema=False)
@router.put("/store", status_code=204, openapi_extra=_TAKES_RDF, responses=_WRITTEN)
async def put_graph(exchange: Current, iri: Addressed) -> Response:
    """Create or replace a graph of your own, such as a lexicon."""
    return await _write(exchange, _required(iri), merge=False)


@router.post("/store/{path:path}", include_in_schema=False)
@router.post("/store", status_code=204, openapi_extra=_TAKES_RDF, responses=_WRITTEN)
async def add_to_graph(exchange: Current, iri: Addressed) -> Response:
    """Add triples to a graph of your own. With none named, a new graph is made; Location names it."""
    if iri is not None:
        return await _write(exchange, iri, merge=True)
    iri = f"{exchange.public_url}/store/{uuid.uuid4().hex}"
    response = await _write(exchange, iri, merge=False)
    response.headers["Location"] = iri
    return response


@router.delete("/store/{path:path}", include_in_schema=False)
@router.delete("/store", status_code=204)
async def delete_graph(exchange: Current, iri: Addressed) -> Response:
    """Remove a graph of your own."""
    if not await exchange.service.write(exchange.store.delete_graph, _required(iri)) and iri != DEFAULT_GRAPH:
        raise not_found(f"graph <{iri}>")
    return Response(status_code=204)

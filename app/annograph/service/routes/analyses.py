"""``/merge``, ``/compare`` and ``/timeline``, on uploaded files or stored documents. None stores anything."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Query, Response

from annograph.batch.work import Recipe
from annograph.formats.options import COMPANIONS
from annograph.service.exchange import Current, Exchange
from annograph.service.forms import FormRoute
from annograph.service.negotiation import DOCUMENT_TYPES, JSON
from annograph.service.openapi import answers, takes
from annograph.service.parameters import (
    DependencyFrom,
    From,
    Name,
    Reading,
    To,
    checking_parameters,
    stated_format,
)
from annograph.service.responses import SpoolResponse, written_response
from annograph.service.routes.convert import choose_output
from annograph.service.uploads import SIDE_COMPANIONS, SIDES
from annograph.service.workers import analysing
from annograph.service.workers.analysing import Inputs, Stored

router = APIRouter(tags=["analyses"], default_response_class=Response, route_class=FormRoute)

MAX_STORED_INPUTS = 100
StoredId = Annotated[str | None, Query(description="A stored document's id, in the place of a file.")]


async def _options(format: From = None, dependency_from: DependencyFrom = "auto") -> dict[str, Any]:
    with checking_parameters():
        return Recipe({"format": stated_format(format), "dependency_from": dependency_from}).reading


Options = Annotated[dict[str, Any], Depends(_options)]


def _takes(*fields: str, raw: bool = False, repeated: str | None = None) -> dict[str, Any]:
    """The body is optional, as stored documents can stand in for all files."""
    extra = takes(["application/octet-stream"] if raw else [], optional=[*fields, *COMPANIONS])
    body = extra["requestBody"]
    body["required"] = False
    if repeated:
        properties = body["content"]["multipart/form-data"]["schema"]["properties"]
        properties[repeated] = {"type": "array", "items": properties[repeated]}
    return extra


async def gather(
    exchange: Exchange,
    options: dict[str, Any],
    ids: Iterable[tuple[str, str | None]],
    name: str | None = None,
) -> Inputs:
    """The body, and a dump of each stored document in `ids`, under the field that it stands in for."""
    upload, stored = await exchange.upload(name), []
    for field_name, id in ids:
        if id:
            entry, dump = await exchange.dump_document(id)
            stored.append(Stored(field_name, entry.name or entry.id, dump))
    return Inputs(upload, options, stored)


@router.post(
    "/merge",
    openapi_extra=_takes("file", repeated="file"),
    responses=answers("The merged document.", [*DOCUMENT_TYPES, JSON]),
)
async def merge(
    exchange: Current,
    recipe: Reading,
    to: To = None,
    document: Annotated[
        list[str] | None, Query(max_length=MAX_STORED_INPUTS, description="Ids of stored documents to merge.")
    ] = None,
) -> Response:
    """Put the layers of several files on one text. Repeat the field `file`, for companions too."""
    target, as_json = choose_output(exchange.accept, to)
    options = dict(recipe.reading)
    iri = options.pop("iri", None)
    inputs = await gather(exchange, options, (("file", id) for id in dict.fromkeys(document or ())))
    path = exchange.temporary_file()
    written = await exchange.convert(
        analysing.merge, inputs, replace(recipe, target=target), iri, as_json, path
    )
    return written_response(exchange, path, written)


@router.post(
    "/compare",
    openapi_extra=_takes(*SIDES, "evalb_params", *SIDE_COMPANIONS),
    responses=answers("The scores and the disagreements.", [JSON]),
)
async def compare(
    exchange: Current, options: Options, gold: StoredId = None, test: StoredId = None
) -> Response:
    """Score `test` against `gold`. A companion such as `text` serves both, and `gold_text` one side."""
    inputs = await gather(exchange, options, zip(SIDES, (gold, test), strict=True))
    await exchange.convert(analysing.compare, inputs, path := exchange.temporary_file())
    return SpoolResponse(exchange, path, JSON)


@router.post(
    "/timeline",
    openapi_extra=_takes("file", raw=True),
    responses=answers("The order and the contradictions.", [JSON]),
)
async def timeline(
    exchange: Current,
    options: Options,
    document: StoredId = None,
    during: Annotated[Literal["equals", "included"], Query(description="How DURING is read.")] = "equals",
    name: Name = None,
) -> Response:
    """Order events and times by their temporal links, and list the links that contradict each other."""
    inputs = await gather(exchange, options, [("file", document)], name)
    await exchange.convert(analysing.timeline, inputs, during, path := exchange.temporary_file())
    return SpoolResponse(exchange, path, JSON)

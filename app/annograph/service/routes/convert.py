"""``/convert`` and ``/validate``. Neither stores anything."""

from __future__ import annotations

from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, Query, Response

from annograph.service.exchange import Current
from annograph.service.forms import FormRoute
from annograph.service.negotiation import DOCUMENT_TYPES, JSON, RDF_TYPES, negotiate, preferred
from annograph.service.openapi import TAKES_A_FILE, answers
from annograph.service.parameters import Name, Reading, To, check_target, rdf_syntax
from annograph.service.responses import written_response
from annograph.service.workers import converting

router = APIRouter(tags=["convert"], default_response_class=Response, route_class=FormRoute)
_OUTPUT_TYPES = DOCUMENT_TYPES | {JSON: "json"}


def choose_output(accept: str, to: str | None) -> tuple[str, bool]:
    """The format to write, and whether the client wants it inside JSON."""
    if to:
        return check_target(to), preferred(accept, _OUTPUT_TYPES) == JSON
    chosen = negotiate(accept, _OUTPUT_TYPES)
    return ("turtle", True) if chosen == "json" else (chosen, False)


@router.post("/convert", openapi_extra=TAKES_A_FILE, responses=answers("The converted file.", _OUTPUT_TYPES))
async def convert(exchange: Current, recipe: Reading, to: To = None, name: Name = None) -> Response:
    """Convert a file. With `Accept: application/json` the output comes inside JSON, with the findings."""
    target, as_json = choose_output(exchange.accept, to)
    upload, path = await exchange.upload(name), exchange.temporary_file()
    written = await exchange.convert(
        converting.convert, upload, replace(recipe, target=target), as_json, path
    )
    return written_response(exchange, path, written)


@router.post("/validate", openapi_extra=TAKES_A_FILE, responses=answers("The report.", [JSON, *RDF_TYPES]))
async def validate(
    exchange: Current,
    recipe: Reading,
    to: Annotated[str | None, Query(description="`json`, or an RDF syntax. Else Accept says.")] = None,
    name: Name = None,
) -> Response:
    """Check a file against the SHACL shapes, and against your own in the field `shapes`."""
    chosen = to or negotiate(exchange.accept, {JSON: "json"} | RDF_TYPES)
    syntax = None if chosen.lower() == "json" else rdf_syntax(chosen)
    upload, path = await exchange.upload(name), exchange.temporary_file()
    recipe = replace(recipe, validate=True, strict=False)
    return written_response(
        exchange, path, await exchange.convert(converting.validate, upload, recipe, syntax, path)
    )

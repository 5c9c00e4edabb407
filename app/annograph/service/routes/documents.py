"""``/documents``: convert, validate and store; list, fetch and delete."""

from __future__ import annotations

import asyncio
import json
from collections import Counter
from dataclasses import replace
from typing import Annotated, Any

from fastapi import APIRouter, Path, Query, Response

from annograph.diagnostics import InputError
from annograph.service.exchange import Current, Exchange
from annograph.service.forms import FormRoute
from annograph.service.negotiation import DOCUMENT_TYPES, JSON, negotiate
from annograph.service.openapi import TAKES_A_FILE, answers
from annograph.service.parameters import Name, Reading, Strict, To, check_target
from annograph.service.problems import not_found
from annograph.service.responses import verdict_headers, written_response
from annograph.service.routes import jobs
from annograph.service.workers import converting, unpacking
from annograph.store import ConflictError, Entry, Outcome, Prepared
from annograph.store.change import ID_PATTERN

router = APIRouter(tags=["documents"], default_response_class=Response, route_class=FormRoute)

NewId = Annotated[str, Path(pattern=f"^{ID_PATTERN}$", description="Letters, digits and `._~-`.")]
_CREATED = answers("Stored anew.", [JSON], 201)
_OFFERED = DOCUMENT_TYPES | {JSON: "entry"}


def documents_url(exchange: Exchange) -> str:
    """What a document's id is appended to, for its URL and for a minted IRI."""
    return f"{exchange.public_url}/documents/"


def _describe(entry: Entry, base: str) -> dict[str, Any]:
    return {**entry.to_json(), "url": base + entry.id}


def _summarise(entry: Entry, base: str) -> dict[str, Any]:
    severities: Counter[str] = Counter()
    for finding in entry.findings:
        severities[finding["severity"]] += finding["count"]
    summary = _describe(entry, base) | {
        "violations": severities["violation"],
        "warnings": severities["warning"],
    }
    del summary["findings"]
    return summary


@router.get("/documents", responses=answers("A page of the catalogue.", [JSON]))
async def list_documents(
    exchange: Current,
    q: Annotated[str, Query(max_length=500, description="Words in the id, IRI, file name or title.")] = "",
    format: Annotated[str | None, Query(description="The format that the document came from.")] = None,
    conforms: bool | None = None,
    limit: Annotated[int, Query(ge=0, le=1000)] = 100,
    offset: Annotated[int, Query(ge=0, le=2**53)] = 0,
) -> Response:
    """List the stored documents, newest first."""
    total, entries = await asyncio.to_thread(
        exchange.store.catalogue.page, q, format=format or None, conforms=conforms, limit=limit, offset=offset
    )
    base = documents_url(exchange)
    page = {"total": total, "limit": limit, "offset": offset}
    following = None
    if entries and offset + limit < total:
        following = f"{base[:-1]}?{exchange.request.url.include_query_params(offset=offset + limit).query}"
    listed = [_summarise(entry, base) for entry in entries]
    return Response(json.dumps({**page, "next": following, "documents": listed}), media_type=JSON)


async def _stored_as(exchange: Exchange, offered: Entry) -> Entry | None:
    """The document of which this is the fetched RDF. That lists the triples in another order."""
    held = exchange.store.catalogue.by_iri(offered.iri)
    if held is None or held.counts != offered.counts:
        return None
    held, dump = await exchange.dump_document(held.id)
    return held if await exchange.convert(converting.hash_of_dump, dump) == offered.hash else None


async def _store(exchange: Exchange, document: Prepared, id: str = "") -> Response:
    base = documents_url(exchange)
    document = replace(document, entry=replace(document.entry, id=id))
    (outcome,) = await exchange.service.write(exchange.store.write, [document], base=base, replace=bool(id))
    if outcome.status == "conflict" and not id and (same := await _stored_as(exchange, outcome.entry)):
        outcome = Outcome("unchanged", same)
    if outcome.status == "conflict":
        advice = (
            f"; only PUT /documents/{outcome.entry.id} replaces it" if outcome.entry.id and not id else ""
        )
        conflict = ConflictError(outcome.message + advice, file=document.entry.name)
        conflict.document = outcome.entry.id or None
        raise conflict
    entry = outcome.entry
    headers = {"Location": base + entry.id, **verdict_headers(entry.conforms, len(entry.findings))}
    body = json.dumps({**_describe(entry, base), "status": outcome.status})
    return Response(body, 201 if outcome.status == "created" else 200, headers, JSON)


@router.post(
    "/documents",
    openapi_extra=TAKES_A_FILE,
    responses=_CREATED | answers("Stored before.", [JSON]) | jobs.ACCEPTED,
)
async def add_document(exchange: Current, recipe: Reading, terms: jobs.Terms, name: Name = None) -> Response:
    """Store a file. The same content again changes nothing; other content under a stored IRI gives 409.

    A zip or tar archive becomes a job, as at `/jobs`.
    """
    upload = await exchange.upload(name)
    found = await exchange.convert(unpacking.prepare_or_archive, upload, recipe)
    if isinstance(found, unpacking.Archive):
        with exchange.service.jobs.admit():
            return await jobs.accept(exchange, upload, found, terms)
    if terms != jobs.JobTerms():
        raise InputError("base and replace are for archives; use iri, or PUT", code="bad-parameter")
    return await _store(exchange, found)


@router.put(
    "/documents/{id}",
    openapi_extra=TAKES_A_FILE,
    responses=_CREATED | answers("Replaced or unchanged.", [JSON]),
)
async def put_document(exchange: Current, id: NewId, recipe: Reading, name: Name = None) -> Response:
    """Store a file under this id, in the place of any document that has it."""
    document = await exchange.convert(converting.prepare_upload, await exchange.upload(name), recipe)
    return await _store(exchange, document, id)


@router.get("/documents/{id}", responses=answers("The document, or as JSON its catalogue entry.", _OFFERED))
async def get_document(exchange: Current, id: str, to: To = None, strict: Strict = False) -> Response:
    """Fetch a stored document in any format."""
    page = exchange.service.page
    target = (
        check_target(to)
        if to
        else negotiate(exchange.accept, _OFFERED | ({"text/html": "page"} if page else {}))
    )
    if target == "page" and page:
        return page(exchange.request)
    if target == "entry":
        described = _describe(exchange.entry(id), documents_url(exchange))
        return Response(json.dumps(described), headers={"Vary": "Accept"}, media_type=JSON)
    (entry, dump), path = await exchange.dump_document(id), exchange.temporary_file()
    written = await exchange.convert(converting.export, dump, entry.name, target, strict, path)
    written.conforms, written.findings = entry.conforms, written.findings + len(entry.findings)
    response = written_response(exchange, path, written)
    response.headers["Content-Disposition"] = f'inline; filename="{entry.id}{written.extension}"'
    return response


@router.delete("/documents/{id}", status_code=204)
async def delete_document(exchange: Current, id: str) -> Response:
    """Remove a document and its graph."""
    if not await exchange.service.write(exchange.store.delete, id):
        raise not_found(f"document with the id {id!r}")
    return Response(status_code=204)

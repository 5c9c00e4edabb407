"""``/jobs``: store a whole archive, and follow how that goes."""

from __future__ import annotations

import asyncio
import json
import shutil
from dataclasses import dataclass, replace
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query, Response

from annograph.diagnostics import InputError
from annograph.formats.options import COMPANIONS
from annograph.service.exchange import Current, Exchange
from annograph.service.forms import FormRoute
from annograph.service.jobs import Job
from annograph.service.negotiation import JSON
from annograph.service.openapi import answers, takes
from annograph.service.parameters import Name, Reading, checking_parameters
from annograph.service.problems import not_found
from annograph.service.uploads import Upload
from annograph.service.workers import unpacking

router = APIRouter(tags=["jobs"], default_response_class=Response, route_class=FormRoute)

ACCEPTED = answers("A job for the archive; Location is its status URL.", [JSON], 202)
_TAKES_AN_ARCHIVE = takes(["application/zip", "application/x-tar"], ["file"], [*COMPANIONS, "shapes"])


@dataclass
class JobTerms:
    base: str | None = None
    overwrite: bool = False


async def _terms(
    base: Annotated[str, Query(description="For an archive: name each document this plus its path.")] = "",
    replace: Annotated[bool, Query(description="For an archive: overwrite other content.")] = False,
) -> JobTerms:
    return JobTerms(base or None, replace)


Terms = Annotated[JobTerms, Depends(_terms)]


def _describe(exchange: Exchange, job: Job) -> dict[str, Any]:
    return {"url": f"{exchange.public_url}/jobs/{job.id}", **job.to_json()}


def _answer(body: dict[str, Any], status: int = 200, **headers: str) -> Response:
    return Response(json.dumps(body), status, {"Cache-Control": "no-store", **headers}, JSON)


def _find(exchange: Exchange, id: str) -> Job:
    if job := exchange.service.jobs.known.get(id):
        return job
    raise not_found(f"job with the id {id!r}; after a restart, send the archive again to resume")


async def accept(exchange: Exchange, upload: Upload, archive: unpacking.Archive, terms: JobTerms) -> Response:
    """The archive is unpacked before the answer, so that one past a limit is refused and never queued."""
    with checking_parameters():
        if "iri" in archive.recipe.reading:
            raise InputError("iri names one document; for an archive use base")
        recipe = replace(archive.recipe, base=terms.base)
    documents_url, folder = f"{exchange.public_url}/documents/", exchange.service.spool_path()
    try:
        items = await exchange.convert(
            unpacking.unpack_items, upload.path, folder, archive.name, exchange.settings.max_archive_files
        )
    except BaseException:
        await asyncio.to_thread(shutil.rmtree, folder, ignore_errors=True)
        raise
    job = Job(archive.name, folder, items, recipe, documents_url, terms.overwrite)
    exchange.service.jobs.start(job)
    described = _describe(exchange, job)
    return _answer(described, 202, Location=described["url"])


@router.post("/jobs", status_code=202, openapi_extra=_TAKES_AN_ARCHIVE, responses=ACCEPTED)
async def add_job(exchange: Current, recipe: Reading, terms: Terms, name: Name = None) -> Response:
    """Convert, validate and store each file of a zip or tar archive. What is stored is passed over."""
    with exchange.service.jobs.admit():
        upload = await exchange.upload(name)
        archive = await exchange.convert(unpacking.as_archive, upload, recipe)
        if archive is None:
            message = "a job takes a zip or tar archive; one file goes to /documents"
            raise InputError(message, code="unsupported-type")
        return await accept(exchange, upload, archive, terms)


@router.get("/jobs", responses=answers("The jobs, without their summaries.", [JSON]))
async def list_jobs(exchange: Current) -> Response:
    """List the jobs since the service started, newest first."""
    described = [_describe(exchange, job) for job in reversed(exchange.service.jobs.known.values())]
    for job in described:
        del job["summary"]
    return _answer({"jobs": described})


@router.get("/jobs/{id}", responses=answers("The job's status, progress and summary.", [JSON]))
async def get_job(exchange: Current, id: str) -> Response:
    """Follow a job. It has ended once its status is `done`, `failed` or `cancelled`."""
    return _answer(_describe(exchange, _find(exchange, id)))


@router.delete("/jobs/{id}", responses=answers("The job, which has ended.", [JSON]))
async def cancel_job(exchange: Current, id: str) -> Response:
    """Stop a job. What it has stored stays."""
    job = _find(exchange, id)
    await exchange.service.jobs.cancel(job)
    return _answer(_describe(exchange, job))

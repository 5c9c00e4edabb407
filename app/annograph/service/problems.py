"""Errors as RFC 9457 problem documents."""

from __future__ import annotations

import json
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from annograph.diagnostics import AnnographError

PROBLEM_TYPE = "application/problem+json"

# Any other code is about the content of a file, and gives 422.
_CODES_BY_STATUS = {
    400: ("bad-request", "bad-query", "bad-parameter", "malformed-rdf"),
    401: ("unauthorized",),
    403: (
        "update-refused",
        "service-refused",
        "extension-refused",
        "protected-graph",
        "writes-refused",
        "cross-site-write",
    ),
    404: ("not-found",),
    406: ("not-acceptable",),
    408: ("stalled",),
    409: ("conflict",),
    413: ("too-large",),
    415: ("unsupported-type",),
    421: ("unknown-host",),
    500: ("internal-error", "store-failure", "damaged-data-folder"),
    502: ("store-rejected", "store-access-refused"),
    503: ("busy", "worker-died", "store-unavailable"),
    504: ("timeout",),
    507: ("out-of-memory", "result-too-large", "result-cut-off", "no-room"),
}
STATUS_BY_CODE = {code: status for status, codes in _CODES_BY_STATUS.items() for code in codes}
_HEADERS = {401: {"WWW-Authenticate": 'Bearer realm="annograph"'}, 503: {"Retry-After": "2"}}


def problem(
    error: AnnographError, status: int | None = None, headers: Mapping[str, str] | None = None
) -> Response:
    status = status or STATUS_BY_CODE.get(error.code, 422)
    findings = error.findings
    if status == 422 and error.code != "not-conforming":
        findings = [*findings, error.to_finding()]
    body: dict[str, Any] = {
        "type": "about:blank",
        "title": HTTPStatus(status).phrase,
        "status": status,
        "detail": str(error),
        "code": error.code,
        "file": error.file,
        "line": error.line,
        "column": getattr(error, "column", None),
        "document": getattr(error, "document", None),
        "findings": [finding.to_json() for finding in findings],
    }
    content = json.dumps({name: value for name, value in body.items() if value is not None})
    return Response(content, status, headers or _HEADERS.get(status), PROBLEM_TYPE)


def not_found(what: str) -> AnnographError:
    return AnnographError(f"there is no {what}", code="not-found")


def add_handlers(app: FastAPI) -> None:
    @app.exception_handler(AnnographError)
    async def refusal(request: Request, error: AnnographError) -> Response:
        request.scope["annograph.error"] = error
        return problem(error)

    @app.exception_handler(RequestValidationError)
    async def wrong_parameter(_: Request, error: RequestValidationError) -> Response:
        causes = [f"the parameter {wrong['loc'][-1]} is wrong: {wrong['msg']}" for wrong in error.errors()]
        return problem(AnnographError("; ".join(causes), code="bad-parameter"))

    @app.exception_handler(HTTPException)
    async def no_route(request: Request, error: HTTPException) -> Response:
        code = HTTPStatus(error.status_code).phrase.lower().replace(" ", "-")
        message = f"{request.method} {request.scope['path']}: {error.detail}; /docs lists the routes"
        return problem(AnnographError(message, code=code), error.status_code, error.headers)

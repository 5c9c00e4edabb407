"""The page, ``/docs`` and their files. Nothing is loaded from another host."""

from __future__ import annotations

import hashlib
import re
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from urllib.parse import quote

from fastapi import APIRouter, Request, Response

from annograph.service.negotiation import DOCUMENT_TYPES, JSON, preferred
from annograph.service.problems import not_found

router = APIRouter(include_in_schema=False)

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'"
)
PAGE_POLICY = f"{_POLICY}; img-src 'self'; require-trusted-types-for 'script'; trusted-types 'none'"
# Swagger UI has its icons inside its style sheet.
DOCS_POLICY = f"{_POLICY}; img-src 'self' data:"
_MEDIA_TYPES = {"html": "text/html", "js": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}
_SWAGGER_FILES = ("swagger-ui-bundle.js", "swagger-ui.css")
_OFFERED = DOCUMENT_TYPES | {JSON: "entry", "text/html": "page"}
_WEB = files("annograph.service") / "web"


def _location(name: str) -> Traversable:
    return files("fastapi_swagger.resources") / name if name in _SWAGGER_FILES else _WEB / name


@cache
def _static_names() -> frozenset[str]:
    own = (file.name for file in _WEB.iterdir() if file.name.endswith((".js", ".css", ".svg")))
    return frozenset((*own, *_SWAGGER_FILES))


def _send(request: Request, name: str, policy: str | None = None) -> Response:
    content = _location(name).read_bytes()
    headers = {"ETag": f'"{hashlib.sha256(content).hexdigest()[:20]}"', "Cache-Control": "no-cache"}
    if policy:
        headers |= {"Content-Security-Policy": policy, "Referrer-Policy": "same-origin"}
    unchanged = headers["ETag"] in request.headers.get("if-none-match", "")
    media_type = _MEDIA_TYPES[name.rpartition(".")[2]]
    return Response(None if unchanged else content, 304 if unchanged else 200, headers, media_type)


@router.get("/")
def page(request: Request) -> Response:
    return _send(request, "index.html", PAGE_POLICY)


@router.get("/docs")
def docs(request: Request) -> Response:
    return _send(request, "docs.html", DOCS_POLICY)


@router.get("/static/{name}")
def static_file(request: Request, name: str) -> Response:
    if name not in _static_names():
        raise not_found(f"file {name!r}")
    return _send(request, name)


def opens_document(request: Request) -> bool:
    """Whether this is a browser on its way to a document's IRI."""
    path = request.scope["path"].removeprefix(request.scope.get("root_path", ""))
    is_document = request.method == "GET" and re.fullmatch(r"/documents/[^/]+", path) is not None
    return is_document and preferred(request.headers.get("accept"), _OFFERED) == "text/html"


def redirect_to_page(request: Request) -> Response:
    """For a browser at a document's IRI. It carries the fragment over by itself."""
    id = quote(request.scope["path"].rpartition("/")[2], safe="")
    return Response(status_code=303, headers={"Location": f"../?document={id}", "Vary": "Accept"})

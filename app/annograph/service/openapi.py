"""The parts of the OpenAPI description that FastAPI cannot see, as the routes read their own bodies."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from fastapi import FastAPI

from annograph.formats.options import COMPANIONS
from annograph.service.guards import READING_POSTS
from annograph.service.problems import PROBLEM_TYPE

FILE = {"type": "string", "format": "binary"}
_TEXT, _NUMBER = {"type": "string"}, {"type": "integer"}
_FINDING = {
    "type": "object",
    "required": ["code", "severity", "message", "count"],
    "properties": {
        "code": _TEXT,
        "severity": {"enum": ["violation", "warning", "info"]},
        "message": _TEXT,
        "file": {"type": ["string", "null"]},
        "line": {"type": ["integer", "null"]},
        "node": {"type": ["string", "null"]},
        "count": _NUMBER,
    },
}
_PROBLEM = {
    "type": "object",
    "required": ["type", "title", "status", "detail", "code", "findings"],
    "properties": {
        **dict.fromkeys(("type", "title", "detail", "code", "file"), _TEXT),
        **dict.fromkeys(("status", "line", "column"), _NUMBER),
        "findings": {"type": "array", "items": {"$ref": "#/components/schemas/Finding"}},
    },
}


def answers(
    description: str, media_types: Iterable[str], status: int = 200
) -> dict[int | str, dict[str, Any]]:
    """For a route's `responses`."""
    return {status: {"description": description, "content": {media_type: {} for media_type in media_types}}}


def takes(
    raw_types: Iterable[str] = (), required: Iterable[str] = (), optional: Iterable[str] = ()
) -> dict[str, Any]:
    """For a route's `openapi_extra`: a raw body of these types, or a multipart one with these files."""
    content: dict[str, Any] = {}
    if fields := dict.fromkeys((*required, *optional), FILE):
        schema = {"type": "object", "required": list(required), "properties": fields}
        content["multipart/form-data"] = {"schema": schema}
    content |= {media_type: {"schema": FILE} for media_type in raw_types}
    return {"requestBody": {"required": True, "content": content}}


TAKES_A_FILE = takes(["application/octet-stream"], ["file"], [*COMPANIONS, "shapes"])


def complete(app: FastAPI) -> None:
    """Describe every error as the problem document that it is, and say where the token goes."""
    generate = app.openapi

    def describe() -> dict[str, Any]:
        description = generate()
        components = description.setdefault("components", {})
        schemas = components.setdefault("schemas", {})
        for unused in ("HTTPValidationError", "ValidationError"):
            schemas.pop(unused, None)
        schemas |= {"Finding": _FINDING, "Problem": _PROBLEM}
        components["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
        content = {PROBLEM_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
        for path, operations in description["paths"].items():
            for method, operation in operations.items():
                operation["responses"].pop("422", None)
                operation["responses"]["4XX"] = {"description": "The request is refused.", "content": content}
                operation["responses"]["5XX"] = {"description": "A limit or a fault.", "content": content}
                reads = method == "get" or path in READING_POSTS
                operation["security"] = [{}, {"token": []}] if reads else [{"token": []}, {}]
        return description

    app.openapi = describe  # type: ignore[method-assign]

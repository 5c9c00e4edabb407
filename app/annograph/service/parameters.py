"""The options of reading a file, which several routes share."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any, Literal

from fastapi import Depends, Query

from annograph import formats, writing
from annograph.batch.work import Recipe
from annograph.diagnostics import InputError
from annograph.reading import document_iri

To = Annotated[
    str | None, Query(description="The output format: a name, `name:variant`, or `source`. Else Accept says.")
]
Syntax = Annotated[str | None, Query(description="An RDF syntax. Else Accept says.")]
From = Annotated[
    str | None, Query(alias="from", description="The input format. Else it is detected from content.")
]
DependencyFrom = Annotated[
    Literal["auto", "head", "dependent"], Query(description="What NAF's `dep/@from` is.")
]
Strict = Annotated[bool, Query(description="Refuse a violation, and a conversion that loses annotation.")]
Name = Annotated[str | None, Query(max_length=255, description="The file name of a raw body.")]


@contextmanager
def checking_parameters() -> Iterator[None]:
    """A refusal inside is about the URL and not about the body, so it gives 400."""
    try:
        yield
    except InputError as error:
        raise InputError(error.message, code="bad-parameter") from None


def check_target(to: str) -> str:
    if to.strip().lower() == "source":
        return "source"
    with checking_parameters():
        writing.parse_target(to)
    return to


def rdf_syntax(to: str) -> str:
    with checking_parameters():
        if not (format := formats.lookup(to)).is_rdf:
            raise InputError(f"this is written only as RDF, and not as {format.name}")
    return format.name


def stated_format(format: str | None) -> str | None:
    return None if format == "auto" else format


async def _recipe(
    format: From = None,
    iri: Annotated[str | None, Query(description="The document's IRI.")] = None,
    strict: Strict = False,
    validate: Annotated[bool, Query(description="Validate with SHACL.")] = True,
    engine: Annotated[Literal["native", "pyshacl"], Query(description="The SHACL engine.")] = "native",
    derive: Annotated[
        list[str] | None, Query(description="Derived layers to add: any of dependencies, gorn, time.")
    ] = None,
    dependency_from: DependencyFrom = "auto",
) -> Recipe:
    with checking_parameters():
        reading: dict[str, Any] = {"dependency_from": dependency_from}
        if stated_format(format):
            reading["format"] = format
        if iri:
            reading["iri"] = document_iri(iri)
        return Recipe(reading, derive=",".join(derive or ()), validate=validate, engine=engine, strict=strict)


Reading = Annotated[Recipe, Depends(_recipe)]

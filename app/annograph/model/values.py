"""Vocabulary names and the property values that are not plain Python ones.

A name is spelled as in Turtle: ``ag:Token`` in a known namespace, ``<https://example.org/x>`` outside.
"""

from __future__ import annotations

import math
import re
from typing import NamedTuple
from urllib.parse import quote

PREFIXES = {
    "ag": "https://w3id.org/annograph/ontology#",
    "dcr": "https://w3id.org/annograph/dcr#",
    "nif": "http://persistence.uni-leipzig.org/nlp2rdf/ontologies/nif-core#",
    "dcterms": "http://purl.org/dc/terms/",
    "itsrdf": "http://www.w3.org/2005/11/its/rdf#",
    "prov": "http://www.w3.org/ns/prov#",
    "time": "http://www.w3.org/2006/time#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
}
_PREFIX_OF = {namespace: prefix for prefix, namespace in PREFIXES.items()}
_SPLIT = re.compile(r"(.*[#/])([A-Za-z][A-Za-z0-9_-]*)")
_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+:")
_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|\\^`\x7f-\x9f]|%(?![0-9A-Fa-f]{2})')
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)


class Iri(str):
    """A resource outside the document, such as ``Iri("dcr:Noun")``. Users' text goes through `Iri.parse`."""

    __slots__ = ()

    @staticmethod
    def parse(stated: str) -> Iri | None:
        """The resource that `stated` names, if it is an absolute IRI once stray characters are escaped."""
        absolute = absolute_iri(stated)
        return Iri(compact(absolute)) if absolute else None


class Literal(NamedTuple):
    """A literal with a datatype or language that Python's own types do not express."""

    lexical: str
    datatype: str = "xsd:string"
    language: str | None = None


def expand(name: str) -> str:
    if name.startswith("<"):
        return name[1:-1]
    prefix, _, local = name.partition(":")
    return PREFIXES[prefix] + local


def compact(iri: str) -> str:
    parts = _SPLIT.fullmatch(iri)
    prefix = _PREFIX_OF.get(parts[1]) if parts else None
    return f"{prefix}:{parts[2]}" if parts and prefix else f"<{iri}>"


def absolute_iri(stated: str) -> str | None:
    """`stated` as a valid absolute IRI, or None."""
    stated = stated.strip()
    if not _SCHEME.match(stated):
        return None
    from pyoxigraph import NamedNode

    escaped = _NOT_IN_IRI.sub(lambda found: quote(found[0], safe=""), stated)
    try:
        return NamedNode(escaped).value
    except ValueError:
        return None


def whole_number(stated: str) -> int | str:
    """An integer where `stated` spells one plainly, else `stated` itself, so that nothing is lost."""
    digits = stated.removeprefix("-")
    if digits.isascii() and digits.isdecimal() and len(digits) < 19 and str(number := int(stated)) == stated:
        return number
    return stated


def real_number(stated: str) -> float | str:
    """A float where `stated` spells a finite one, else `stated` itself."""
    if _NUMBER.fullmatch(stated) and math.isfinite(number := float(stated)):
        return number
    return stated

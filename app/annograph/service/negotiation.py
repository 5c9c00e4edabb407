"""Choosing a format by the Accept header."""

from __future__ import annotations

from collections.abc import Mapping

from annograph.diagnostics import InputError
from annograph.formats.table import ANNOTATION_FORMATS, RDF_FORMATS

JSON = "application/json"

# Each table maps media types to formats. Among equally welcome types the earlier wins.
RDF_TYPES = {format.media_type: format.name for format in RDF_FORMATS}
_OLDER_RDF_TYPES = {
    "application/x-turtle": "turtle",
    "application/turtle": "turtle",
    "text/n3": "turtle",
    "text/plain": "ntriples",
}
GRAPH_TYPES = RDF_TYPES | _OLDER_RDF_TYPES | {JSON: "jsonld"}
DOCUMENT_TYPES = RDF_TYPES | {f.media_type: f.name for f in ANNOTATION_FORMATS} | _OLDER_RDF_TYPES
RESULT_TYPES = {
    "application/sparql-results+json": "json",
    "application/sparql-results+xml": "xml",
    "text/csv": "csv",
    "text/tab-separated-values": "tsv",
}
TABLE_TYPES = RESULT_TYPES | {JSON: "json", "application/xml": "xml", "text/xml": "xml"}
_ANY_XML = {"application/xml": "rdfxml", "text/xml": "rdfxml"}


def format_of_type(media_type: str) -> str | None:
    """The RDF syntax that a request's Content-Type names."""
    return (GRAPH_TYPES | _ANY_XML).get(media_type)


def _weights(accept: str) -> dict[str, float]:
    weights: dict[str, float] = {}
    for item in accept.lower().split(",")[:100]:
        media_range, *parameters = (piece.strip() for piece in item.split(";"))
        stated = next((parameter[2:] for parameter in parameters if parameter.startswith("q=")), "1")
        try:
            weight = float(stated)
        except ValueError:
            weight = 1
        weights.setdefault("*/*" if media_range == "*" else media_range, weight)
    return weights


def preferred(accept: str | None, offered: Mapping[str, str]) -> str | None:
    """The type that the client likes best: by weight, then by how exactly and how early it is named."""
    weights = _weights(accept if accept and accept.strip() else "*/*")
    order = list(weights)
    ranks: dict[str, tuple[float, int, int]] = {}
    for media_type in offered:
        for vagueness, media_range in enumerate((media_type, media_type.partition("/")[0] + "/*", "*/*")):
            if media_range in weights:
                if weights[media_range] > 0:
                    ranks[media_type] = (-weights[media_range], vagueness, order.index(media_range))
                break
    return min(ranks, key=ranks.__getitem__, default=None)


def choose(accept: str | None, offered: Mapping[str, str]) -> tuple[str, str] | None:
    """The media type and its format. Plain XML is the last resort, as every browser names it."""
    if media_type := preferred(accept, offered):
        return media_type, offered[media_type]
    if "rdfxml" in offered.values() and preferred(accept, _ANY_XML):
        return "application/rdf+xml", "rdfxml"
    return None


def negotiate(accept: str | None, offered: Mapping[str, str]) -> str:
    """The format of the preferred type, or a refusal that lists the types."""
    if chosen := choose(accept, offered):
        return chosen[1]
    raise InputError(f"none of the accepted types is offered: {', '.join(offered)}", code="not-acceptable")

"""From a `Document` to bytes in any format, with an account of what the format could not hold."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from annograph import formats
from annograph.diagnostics import Finding, Findings, InputError, LossError
from annograph.formats import Format, WriteContext
from annograph.model import Document
from annograph.text.source import Input, open_source

# These only hold or stand in for other nodes, and are no loss in themselves.
_BOOKKEEPING = frozenset(
    {"ag:Layer", "ag:MissingAnnotation", "ag:Slot", "ag:Member", "ag:CharacterBlock", "ag:Stem"}
)


class Output(NamedTuple):
    data: bytes
    format: Format
    findings: list[Finding]
    losses: dict[str, int]
    """How many annotations of each class, or values of each property, were left out."""


def resolve_target(document: Document, name: str) -> tuple[Format, str | None]:
    """The format and variant that ``naf``, ``timeml:draft2`` or ``source`` asks for."""
    if name.strip().lower() != "source":
        return parse_target(name)
    if document.format not in formats.FORMATS:
        message = "the document did not come from one annotation format; name the format to write"
        raise InputError(message, code="no-source-format", file=document.name)
    return formats.FORMATS[document.format], document.dialect


def parse_target(name: str) -> tuple[Format, str | None]:
    format_name, _, variant = name.strip().lower().partition(":")
    format = formats.lookup(format_name)
    if variant and variant not in format.variants:
        known = f"its variants are {', '.join(format.variants)}" if format.variants else "it has none"
        raise InputError(f"unknown variant {variant!r} of {format.name}; {known}", code="unknown-format")
    return format, variant or None


def write(
    document: Document,
    target: str = "turtle",
    *,
    strict: bool = False,
    dialect: Input | None = None,
    turtle: str | None = None,
) -> Output:
    """Pass the document's `turtle` if it is at hand already."""
    format, variant = resolve_target(document, target)
    if format.is_rdf:
        from annograph.rdf.serialize import serialize

        return Output(serialize(document, format.name, turtle), format, [], {})
    context = WriteContext(format.name, variant, findings=Findings(document.name))
    context.dialect = None if dialect is None else open_source(dialect)
    data = _run_writer(document, format, context).encode()
    losses = _losses(document, format, context)
    for name, count in losses.items():
        message = f"{format.name} output leaves out {count} of {name}"
        context.findings.report("warning", "conversion-loss", message, kind=name)
    if strict and losses:
        listed = ", ".join(f"{count} of {name}" for name, count in losses.items())
        raise LossError(f"{format.name} cannot hold {listed}", file=document.name, findings=context.findings)
    return Output(data, format, list(context.findings), losses)


def _run_writer(document: Document, format: Format, context: WriteContext) -> str:
    try:
        return format.writer(document, context)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        # RDF that was edited by hand can hold names, characters and cycles that no reader would produce.
        message = f"the document cannot be written as {format.name}: {error}"
        raise InputError(message, code="unwritable-document", file=document.name) from error


def _losses(document: Document, format: Format, context: WriteContext) -> dict[str, int]:
    """A node counts under each of its classes: a tagged leaf is a token, a term and a constituent."""
    lost = context.lost_properties.copy()
    kinds = Counter((node.types, node in context.written) for node in document.nodes.values())
    foreign = _foreign_classes(document, format)
    for (types, is_written), count in kinds.items():
        if not is_written and _BOOKKEEPING.isdisjoint(types):
            own = [name for name in types if name.startswith("ag:")]
            lost.update(dict.fromkeys(own or types[:1] or ["rdfs:Resource"], count))
        elif is_written and foreign and not format.holds.isdisjoint(types):
            lost.update(dict.fromkeys(foreign.intersection(types), count))
    return dict(sorted((+lost).items()))


def _foreign_classes(document: Document, format: Format) -> frozenset[str]:
    """The classes that other formats hold and this one does not. A round trip has none."""
    if document.format == format.name:
        return frozenset()
    held = (other.holds for other in formats.FORMATS.values() if not other.is_rdf)
    return frozenset().union(*held) - format.holds

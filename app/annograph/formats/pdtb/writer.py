"""From discourse relations to any variant of PDTB."""

from __future__ import annotations

from annograph.formats import FORMATS, WriteContext
from annograph.formats.pdtb import senses
from annograph.formats.pdtb.block_formatter import format_block
from annograph.formats.pdtb.gathering import Gatherer, imply_site
from annograph.formats.pdtb.pipe import format_row
from annograph.formats.pdtb.record import (
    CONNECTIVE,
    GORN,
    PARTS,
    POLARITY,
    QUOTE,
    RELATION,
    SENSES,
    SORT_SPANS,
    SOURCE,
    SPANS,
    TYPE,
    UNKNOWN_TYPE,
    Record,
)
from annograph.model import Document, Node

_VARIANTS = FORMATS["pdtb"].variants
# What corpora put in a field that says nothing.
_FILLERS = ("_", "Null")


def write(document: Document, context: WriteContext) -> str:
    relations = document.of_type("ag:DiscourseRelation")
    if not relations:
        message = "the document has no discourse relations, so the PDTB file is empty"
        context.findings.report("warning", "nothing-to-write", message)
        return ""
    origins = {relation.layer: _origin(document, relation.layer) for relation in relations}
    variant = context.variant if context.variant in _VARIANTS else origins[relations[0].layer] or "pipe3"
    gatherer = Gatherer(document, context, variant)
    chunks = []
    for node in document.nodes.values():
        if node.layer not in origins:
            continue
        is_native = origins[node.layer] == variant
        if node.is_a("ag:DiscourseRelation"):
            chunks.append(_relation(node, gatherer, is_native))
        elif is_native and node.is_a("ag:Structure") and (text := node.string("ag:text")):
            # After a relation of PDTB 1.0, a line would be read as part of it.
            chunks.append(f"{'_' * 56}\n{text}" if variant == "block1" and chunks else text)
            context.wrote(node)
    if document.format == "pdtb":
        _claim_companions(document, context, set(origins))
    return "\n".join(chunks) + "\n"


def _origin(document: Document, layer: Node | None) -> str | None:
    """The variant that a layer was read from. A merged document keeps it with each input."""
    dialect = ((layer and layer.link("ag:fromInput")) or document.root).string("ag:dialect")
    return dialect if dialect in _VARIANTS else None


def _relation(relation: Node, gatherer: Gatherer, is_native: bool) -> str:
    variant, context = gatherer.variant, gatherer.context
    record, nodes = gatherer.gather(relation)
    if is_native:
        shared_width = relation.layer.integer("ag:columnCount") if relation.layer else None
        record.width = relation.integer("ag:columnCount") or shared_width
    else:
        _translate(record, variant, context)
    if variant.startswith("pipe"):
        text = format_row(record, variant)
    else:
        if not is_native and record.has("arg2", SPANS) and not _knows_addresses(record):
            message = (
                "the block formats expect Gorn addresses, and some selections have none; "
                "give the trees and use --derive gorn to fill them in"
            )
            context.findings.report("warning", "no-gorn-addresses", message, node=relation.id)
        text = format_block(record, variant, complete=not is_native)
    _account(record, nodes, gatherer)
    return text


def _knows_addresses(record: Record) -> bool:
    return record.has("arg2", GORN) or ("arg2", GORN) in record.implied


def _translate(record: Record, variant: str, context: WriteContext) -> None:
    """Put the values of one release in the terms of another."""
    if not any(map(str.isalnum, record.type)):
        record.put(RELATION, TYPE, UNKNOWN_TYPE)
    for name in SENSES:
        category = senses.sense_category(record.values.get((RELATION, name), ""))
        if category and category == senses.type_category(record.type):
            del record.values[RELATION, name]
        elif category and (label := senses.sense_label(category, variant)):
            record.put(RELATION, name, label)
            if senses.sense_category(label) != category and _holds_sense(record, name, variant):
                context.lose("ag:category")
    unmarked, foreign = ("Pos", "Null") if variant == "block1" else ("Null", "Pos")
    for part in (RELATION, "arg1", "arg2"):
        if record.values.get((part, POLARITY)) == foreign:
            record.put(part, POLARITY, unmarked)
        if record.values.get((part, SOURCE)) == "Null":
            del record.values[part, SOURCE]
    if record.type == "explicit" and (words := record.implied.get((RELATION, QUOTE))) and variant != "pipe3":
        record.implied[RELATION, CONNECTIVE] = " ".join(words.lower().split())
    imply_site(record, variant)


def _holds_sense(record: Record, name: str, variant: str) -> bool:
    return variant != "block1" or (record.type != "explicit" and name.endswith("a"))


def _account(record: Record, nodes: dict[str, Node], gatherer: Gatherer) -> None:
    """Formatting took what it wrote out of the record. The rest is lost."""
    context = gatherer.context
    unwritten = {part for part, name in record.values if name == SPANS and part in PARTS}
    for (part, name), value in record.values.items():
        restated = name == SORT_SPANS or value in _FILLERS or value == record.implied.get((part, name))
        if part not in unwritten and not restated:
            context.lose(name)
    unwritten_extras = set(record.extras)
    for part, node in nodes.items():
        if part in unwritten:
            continue
        context.wrote(node)
        for feature, (name, value) in zip(node.links("ag:feature"), node.features(), strict=True):
            if (part, name, value) not in unwritten_extras:
                context.wrote(feature)
        if gatherer.variant != "pipe3" and (derived := gatherer.derived.get(node)):
            context.wrote(derived, *(derived.layer.links("prov:wasGeneratedBy") if derived.layer else ()))


def _claim_companions(document: Document, context: WriteContext, own: set[Node | None]) -> None:
    """The trees came from a file of their own, and stay there."""
    for node in document.nodes.values():
        if node.layer and node.layer not in own and not node.layer.is_a("ag:DerivedLayer"):
            context.wrote(node, *node.links("ag:feature"))

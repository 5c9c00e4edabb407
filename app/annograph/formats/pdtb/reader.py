"""From any variant of PDTB to discourse relations with their arguments."""

from __future__ import annotations

from collections import Counter

from annograph.formats import ReadOptions
from annograph.formats.pdtb import is_block
from annograph.formats.pdtb.block_parser import parse_block
from annograph.formats.pdtb.linking import Linker
from annograph.formats.pdtb.pipe import parse_pipe
from annograph.formats.pdtb.record import (
    OFFSET,
    PARTS,
    RELATION,
    SENSES,
    SENTENCE,
    TYPE,
    UNREAD_LINE,
    Record,
    Stray,
)
from annograph.formats.pdtb.senses import sense_category, type_category
from annograph.model import Document, Node
from annograph.model.values import whole_number
from annograph.text.source import Source


def read(source: Source, document: Document, options: ReadOptions) -> None:
    variant, entries = parse_block(source.text) if is_block(source.text) else parse_pipe(source.text)
    records = [entry for entry in entries if isinstance(entry, Record)]
    if not records:
        message = "no PDTB relation: neither a header such as ____Explicit____ nor a row such as Explicit|..."
        raise source.error(message, 1, "no-annotation")
    linker = Linker(document, options, records, variant)
    width = Counter(record.width for record in records).most_common(1)[0][0]
    document.root.set("ag:dialect", variant)
    layer = document.add_layer("discourse")
    layer.set("ag:columnCount", width)
    for entry in entries:
        if isinstance(entry, Stray):
            _add_stray(document, layer, entry)
            continue
        nodes = _add_nodes(document, layer, entry)
        for node in nodes.values():
            linker.link(node)
        relation = nodes[RELATION]
        _categorize(document, relation)
        if entry.width != width:
            relation.set("ag:columnCount", entry.width)
            message = f"this row has {entry.width} columns where most have {width}"
            document.findings.report("warning", "column-count", message, line=entry.line, node=relation.id)


def _add_stray(document: Document, layer: Node, stray: Stray) -> None:
    if not stray.text.strip():
        return
    name = "comment" if stray.is_comment else UNREAD_LINE
    node = document.add(("ag:Structure",), layer, {"ag:name": name}, kind="line", line=stray.line)
    node.set("ag:text", stray.text)
    if not stray.is_comment:
        _report_unread(document, node, stray.text)


def _report_unread(document: Document, node: Node, text: str) -> None:
    message = f"the line {text[:60]!r} is no field of a relation, and is kept as text"
    document.findings.report("warning", "unread-line", message, line=node.line, node=node.id)


def _add_nodes(document: Document, layer: Node, record: Record) -> dict[str, Node]:
    """The relation and each of its parts that the file says anything about."""
    stated = {part for part, _ in record.values} | {part for part, _, _ in record.extras}
    stated |= {PARTS[part].owner for part in stated if part in PARTS}
    nodes = {RELATION: document.add(("ag:DiscourseRelation",), layer, kind=RELATION, line=record.line)}
    for name, part in PARTS.items():
        if name in stated:
            line = record.lines.get(name, nodes[part.owner].line)
            nodes[name] = document.add((part.class_name,), layer, kind=name, line=line)
            nodes[part.owner].set(part.link, nodes[name])
    for (owner, name), value in record.values.items():
        nodes[owner].set(name, whole_number(value) if name in (OFFSET, SENTENCE) else value)
    for owner, name, value in record.extras:
        if name != UNREAD_LINE:
            document.add_feature(nodes[owner], name, value)
        elif value.strip():
            document.add_feature(nodes[owner], name, value.strip())
            _report_unread(document, nodes[owner], value.strip())
    return nodes


def _categorize(document: Document, relation: Node) -> None:
    categories = [type_category(relation.string(TYPE) or "")]
    for name in SENSES:
        if (label := relation.string(name)) and label.strip("_ "):
            categories.append(sense_category(label))
            if categories[-1] is None:
                message = f"the sense {label[:80]!r} is in no PDTB tagset, so it has no category"
                document.findings.report(
                    "warning", "unknown-sense", message, line=relation.line, node=relation.id
                )
    for category in dict.fromkeys(categories):
        relation.add("ag:category", category)

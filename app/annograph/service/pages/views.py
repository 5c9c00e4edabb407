"""A document as the page draws it. These run in a conversion worker, and write JSON to a file."""

from __future__ import annotations

import json
from collections.abc import Iterable
from itertools import accumulate
from pathlib import Path
from typing import Any

from annograph.analysis.texts import collate
from annograph.analysis.timeline import timeline
from annograph.batch.work import Examined, Recipe
from annograph.diagnostics import Finding, InputError
from annograph.formats import FORMATS
from annograph.model import Document, Iri, Node, Value
from annograph.model.node import spell
from annograph.reading import collector_paused
from annograph.service.pages.contexts import PLACING_LINKS
from annograph.service.pages.figures import Numbers
from annograph.service.pages.layers import layer_views
from annograph.service.pages.passages import passage_starts
from annograph.service.uploads import Upload
from annograph.service.workers.analysing import Inputs, compare_sides
from annograph.service.workers.converting import examine, load_dump
from annograph.store import Entry


def document_view(
    document: Document, findings: Iterable[dict[str, Any]] = (), conforms: bool | None = None
) -> dict[str, Any]:
    """Nodes are referred to by their place in `nodes`, where the document is 0. Offsets count code points.

    A node is its id, its layer, its spans, its shape and its values. A shape holds what many nodes share: the
    classes, and the property of each value.
    """
    nodes = [document.root, *document.nodes.values()]
    numbers = {node: number for number, node in enumerate(nodes)}
    shapes: dict[tuple[tuple[str, ...], tuple[str, ...]], int] = {}
    rows = []
    for node in nodes:
        names, values = [], []
        for name, held in node.properties.items():
            for value in held if isinstance(held, list) else (held,):
                names.append(name)
                values.append(_value(value, numbers))
        shape = shapes.setdefault((node.types, tuple(names)), len(shapes))
        rows.append((node.id, node.layer and numbers[node.layer], node.spans, shape, values))
    starts = passage_starts(document)
    format = FORMATS.get(document.format or "")
    return {
        "iri": document.iri,
        "name": document.name,
        "format": format and format.title,
        "text": document.text,
        "conforms": conforms,
        "findings": list(findings),
        "shapes": list(shapes),
        "nodes": rows,
        "placing_links": PLACING_LINKS,
        "passages": starts,
        "layers": layer_views(document, starts, numbers),
        "timeline": timeline(document).to_json() if document.of_type("ag:TemporalLink") else None,
    }


def _value(value: Value, numbers: Numbers) -> int | str | list[str]:
    """A node is a number, an outside resource a list of its name, and a literal a string."""
    if isinstance(value, Node):
        return numbers[value]
    return [value] if isinstance(value, Iri) else spell(value)


def _write(view: dict[str, Any], target: Path) -> None:
    target.write_text(json.dumps(view, separators=(",", ":")))


def _placed(document: Document, findings: list[Finding]) -> list[dict[str, Any]]:
    """A finding that names only a line leads to the first annotation there, if possible an anchored one."""
    nodes = sorted(document.nodes.values(), key=lambda node: (bool(node.spans), -node.position))
    by_line = {node.line: node.id for node in nodes if node.line}
    return [
        finding.to_json() | {"node": finding.node or by_line.get(finding.line or 0)}
        if finding.file == document.name
        else finding.to_json()
        for finding in findings
    ]


def of_upload(upload: Upload, recipe: Recipe, target: Path) -> None:
    def produce(examined: Examined, _: Recipe) -> None:
        findings = _placed(examined.document, examined.findings)
        conforms = examined.report.conforms if examined.report else None
        _write(document_view(examined.document, findings, conforms), target)

    examine(upload, recipe, produce)


def of_stored(dump: Path, entry: Entry, target: Path) -> None:
    with collector_paused():
        _write(document_view(load_dump(dump, entry.name), entry.findings, entry.conforms), target)


def of_comparison(inputs: Inputs, target: Path) -> None:
    """Both documents, with the test's passages cut where the gold's are if their texts are the same."""
    with collector_paused():
        gold, test, comparison = compare_sides(inputs)
        views = {"gold": document_view(gold), "test": document_view(test)}
        try:
            collation = collate(gold, test)
            starts = map(collation.offset, views["gold"]["passages"][1:])
            views["test"]["passages"] = list(accumulate(starts, max, initial=0))
        except InputError:
            pass  # Only the trees were compared, one by one, and so the passages pair up.
        _write({"comparison": comparison.to_json(), **views}, target)

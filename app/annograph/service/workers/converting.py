"""What the conversion workers are asked to do. Large outputs go to a file, which the service sends."""

from __future__ import annotations

import json
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pyoxigraph

from annograph import formats, writing
from annograph.batch.inputs import Item
from annograph.batch.work import Examined, Produce, Recipe, process
from annograph.diagnostics import AnnographError, Finding, InputError
from annograph.formats.options import COMPANIONS
from annograph.model import Document
from annograph.rdf.load import load
from annograph.rdf.syntax import SYNTAXES, detect_syntax, parse_quads
from annograph.reading import collector_paused
from annograph.service.negotiation import JSON, format_of_type
from annograph.service.uploads import Part, Upload
from annograph.store.prepared import Prepared, prepare, produce_prepared

_UNSTATED_TYPES = ("", "application/octet-stream", "application/x-www-form-urlencoded", "text/plain")


@dataclass
class Written:
    """What the headers say about a file that a worker wrote."""

    media_type: str
    conforms: bool | None
    findings: int
    losses: dict[str, int]
    extension: str = ""


def examine(upload: Upload, recipe: Recipe, produce: Produce) -> Any:
    """Read, derive and validate the upload as the command line would, and return what `produce` makes."""
    sources = upload.sources(["file"], [*COMPANIONS, "shapes"])
    main, shapes = sources.pop("file"), sources.pop("shapes", None)
    recipe = replace(recipe, reading=recipe.reading | sources, shapes=shapes)
    outcome = process(Item(main.name or "", "", main, companions={}), recipe, produce)
    if outcome.status == "done":
        return outcome.product
    if outcome.status == "refused" and outcome.conforms is False:
        first = next(finding for finding in outcome.findings if finding.severity == "violation")
        cause = replace(first, code="not-conforming", message=f"refused as strict asks: {first.message}")
        findings = outcome.findings
    else:
        *findings, cause = outcome.findings
    raise AnnographError(
        cause.message, code=cause.code, file=cause.file or None, line=cause.line, findings=findings
    )


def prepare_upload(upload: Upload, recipe: Recipe) -> Prepared:
    prepared: Prepared = examine(upload, recipe, produce_prepared)
    return prepared


def convert(upload: Upload, recipe: Recipe, as_json: bool, target: Path) -> Written:
    def produce(examined: Examined, recipe: Recipe) -> Written:
        output = examined.output(recipe)
        return write_output(examined.document, output, examined.conforms, examined.findings, as_json, target)

    written: Written = examine(upload, recipe, produce)
    return written


def write_output(
    document: Document,
    output: writing.Output,
    conforms: bool | None,
    findings: list[Finding],
    as_json: bool,
    target: Path,
) -> Written:
    """Write the output bare, or inside JSON with what is known about it."""
    findings = [*findings, *output.findings]
    if not as_json:
        target.write_bytes(output.data)
        format = output.format
        return Written(format.media_type, conforms, len(findings), output.losses, format.extensions[0])
    layers = Counter(node.layer for node in document.nodes.values())
    envelope = {
        "output": output.data.decode(),
        "conforms": conforms,
        "findings": [finding.to_json() for finding in findings],
        "losses": output.losses,
        "iri": document.iri,
        "from": document.format,
        "to": output.format.name,
        "layers": [
            {"id": layer.id, "name": layer.string("ag:name"), "count": layers[layer]}
            for layer in document.layers
        ],
    }
    target.write_text(json.dumps(envelope))
    return Written(JSON, conforms, len(findings), output.losses)


def validate(upload: Upload, recipe: Recipe, syntax: str | None, target: Path) -> Written:
    """Write the report in an RDF syntax, or with none as JSON."""
    report = examine(upload, recipe, lambda examined, _: examined.report)
    target.write_bytes(report.serialize(syntax) if syntax else json.dumps(report.to_json()).encode())
    media_type = formats.FORMATS[syntax].media_type if syntax else JSON
    return Written(media_type, report.conforms, len(report.findings), {})


def load_dump(dump: Path, name: str | None = None) -> Document:
    """The document in a file from `Exchange.dump_document`."""
    with collector_paused():
        return load(pyoxigraph.parse(path=dump, format=SYNTAXES["ntriples"], lenient=True), name=name)


def hash_of_dump(dump: Path) -> str:
    return prepare(load_dump(dump)).entry.hash


def export(dump: Path, name: str | None, to: str, strict: bool, target: Path) -> Written:
    """Write a stored document in any format."""
    with collector_paused():
        document = load_dump(dump, name)
        return write_output(document, writing.write(document, to, strict=strict), None, [], False, target)


def read_graph(upload: Upload, iri: str) -> bytes:
    """The triples of all parts of a user's upload, checked, as N-Triples."""
    parts = upload.all_parts()
    texts = [_ntriples(part, iri) for part in parts]
    if len(parts) > 1:
        # A label that two files share names two blank nodes.
        syntax = SYNTAXES["ntriples"]
        parsed = (pyoxigraph.parse(text, syntax, rename_blank_nodes=True) for text in texts)
        texts = [pyoxigraph.serialize(quads, format=syntax) or b"" for quads in parsed]
    return b"".join(texts)


def _ntriples(part: Part, iri: str) -> bytes:
    source = part.source()
    media_type = part.content_type.partition(";")[0].strip().lower()
    syntax = (
        detect_syntax(source) or "turtle" if media_type in _UNSTATED_TYPES else format_of_type(media_type)
    )
    if syntax not in SYNTAXES:
        known = ", ".join(formats.FORMATS[name].media_type for name in SYNTAXES)
        raise InputError(f"a graph cannot be read from {media_type}; send {known}", code="unsupported-type")

    def triple(quad: pyoxigraph.Quad) -> pyoxigraph.Triple:
        if quad.graph_name not in own:
            raise source.error(f"the RDF names the graph {quad.graph_name}; send one graph at a time")
        return quad.triple

    own = (pyoxigraph.DefaultGraph(), pyoxigraph.NamedNode(iri))
    triples = map(triple, parse_quads(source, syntax, iri))
    return pyoxigraph.serialize(triples, format=SYNTAXES["ntriples"]) or b""

"""SHACL validation on the native engine or on pySHACL, led back to the source file."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING

from annograph import resources
from annograph.diagnostics import Findings, InputError, Severity
from annograph.model import Document, Node
from annograph.model.node import spell
from annograph.model.values import expand
from annograph.rdf.chains import refuse_long_chains
from annograph.rdf.emit import to_turtle
from annograph.rdf.report import Report, Result
from annograph.reading import collector_paused
from annograph.text.source import Input, Source, open_source

if TYPE_CHECKING:
    import shacl

ENGINES = ("native", "pyshacl")
_SEVERITIES: dict[str, Severity] = {"Warning": "warning", "Info": "info"}
_NESTED_CLASS = re.compile(r"\[ sh:class (ag:\w+) \]")
_TYPE = expand("rdf:type")
_SINGLE_STEP = re.compile(r"<[^<>]*>")


def severity_named(name: str) -> Severity:
    return _SEVERITIES.get(name, "violation")


def validate(
    document: Document, *, engine: str = "native", shapes: Input | None = None, turtle: str | None = None
) -> Report:
    """Check against annograph's shapes and the user's `shapes`. Pass `turtle` if it is at hand already."""
    if engine not in ENGINES:
        raise InputError(
            f"unknown engine {engine!r}; the engines are {', '.join(ENGINES)}", code="unknown-engine"
        )
    refuse_long_chains(document)
    turtle = turtle or to_turtle(document)
    results = run_native(turtle) if engine == "native" else []
    if document.scheme_shapes:
        results += _run_scheme(turtle, document.scheme_shapes, engine)
    if engine == "pyshacl" or shapes is not None:
        from annograph.rdf.reference_engine import run_pyshacl

        if engine == "pyshacl":
            results += run_pyshacl(turtle)
        if shapes is not None:
            results += run_pyshacl(turtle, open_source(shapes))
    return build_report(document, results)


def _compile(shapes: str) -> shacl.Shapes:
    """Under sh:or and sh:not the engine lists all instances of a class anew for each value: quadratic work.

    A document states no subclasses, so asking for the value's own type gives the same answer.
    """
    import shacl

    return shacl.Shapes.from_turtle(_NESTED_CLASS.sub(rf"[ sh:path <{_TYPE}> ; sh:hasValue \1 ]", shapes))


@cache
def _native_shapes() -> shacl.Shapes:
    return _compile(resources.shapes_turtle())


def _run_scheme(turtle: str, shapes: str, engine: str) -> list[Result]:
    if engine == "native":
        return run_native(turtle, _compile(shapes))
    from annograph.rdf.reference_engine import run_pyshacl

    return run_pyshacl(turtle, Source(shapes))


def run_native(turtle: str, shapes: shacl.Shapes | None = None) -> list[Result]:
    return [
        Result(
            severity_named(result.severity),
            result.message or result.component,
            result.focus_node,
            result.path if result.path and _SINGLE_STEP.fullmatch(result.path) else None,
            result.value,
            result.component_iri,
            result.root_shape if result.root_shape and result.root_shape.startswith("<") else None,
        )
        for result in (shapes or _native_shapes()).validate_turtle(turtle).results
    ]


@collector_paused()
def build_report(document: Document, results: list[Result]) -> Report:
    anchored = _by_anchor(document) if any("#char=" in result.focus for result in results) else {}
    for result in results:
        _trace(document, result, anchored)
    results.sort(key=lambda r: (r.severity != "violation", r.line or 0, r.focus, r.message, r.value or ""))
    others = [replace(finding) for finding in document.findings]
    if document.of_type("ag:TemporalLink"):
        # A contradiction can run through any number of links, which is beyond SHACL Core.
        from annograph.analysis.timeline import contradiction_findings

        others += contradiction_findings(document)
    findings = Findings(document.name, others)
    for result in results:
        code, kind = _code(result), result.message
        findings.report(
            result.severity,
            code,
            result.description,
            line=result.line,
            node=result.node,
            file=result.file,
            kind=kind,
        )
    return Report(results, findings, others)


def _code(result: Result) -> str:
    """``shape:dependency`` for a result of ``DependencyShape``."""
    name = re.split(r"[#/:]", (result.shape or "").strip("<>"))[-1].removesuffix("Shape")
    return "shape:" + (re.sub(r"(?<=[a-z])(?=[A-Z])", "-", name).lower() or "unnamed")


def _node(document: Document, term: str | None) -> Node | None:
    prefix = f"<{document.iri}#"
    return document.nodes.get(term[len(prefix) : -1]) if term and term.startswith(prefix) else None


def _by_anchor(document: Document) -> dict[str, Node]:
    """The first annotation on each string, by the string's IRI, and on each end offset past the text."""
    anchored: dict[str, Node] = {}
    for node in document.nodes.values():
        for begin, end in node.spans:
            anchored.setdefault(f"<{document.iri}#char={begin},{end}>", node)
            if end > len(document.text):
                anchored.setdefault(f'"{end}"', node)
    return anchored


def _trace(document: Document, result: Result, anchored: dict[str, Node]) -> None:
    result.file = document.name
    subject = result.focus.strip("<>").removeprefix(document.iri) or "the document"
    node = _node(document, result.focus)
    if not node and "#char=" in result.focus:
        node = anchored.get((result.value or "").partition("^^")[0]) or anchored.get(result.focus)
    if node:
        owner = node.link("ag:partOf")
        result.file = document.layer_files.get(node.layer or node, document.name)
        result.node, result.source_id, result.line = (
            node.id,
            node.source_id,
            node.line or (owner.line if owner else None),
        )
        subject = f"{node.types[0].removeprefix('ag:') if node.types else ''} {spell(node)}".strip()
        if words := document.text_of(node):
            subject += f" {_shortened(words)!r}"
    result.description = f"{subject}: {result.message}"
    if result.value and result.value != result.focus:
        result.description += f" Found: {_describe_value(document, result.value)}"


def _describe_value(document: Document, term: str) -> str:
    if node := _node(document, term):
        if node.is_a("ag:Feature"):
            return f"{node.string('ag:name')} = {_shortened(node.string('ag:value') or '')!r}"
        what = "defined nowhere" if node.is_a("ag:MissingAnnotation") else " ".join(node.types[:1])
        return f"{spell(node)} ({what})"
    return _shortened(term[: term.rindex('"') + 1] if term.startswith('"') else term)


def _shortened(text: str) -> str:
    return text if len(text) <= 60 else text[:57] + "..."

"""The outcome of validation, for people, as JSON and as a SHACL report."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from json.encoder import encode_basestring as quoted
from typing import Any

from annograph.diagnostics import Finding, Findings, InputError, Severity
from annograph.text.source import encodable

SH = "http://www.w3.org/ns/shacl#"


@dataclass(slots=True)
class Result:
    """One SHACL result, led back to the source. Terms are spelled as in N-Triples."""

    severity: Severity
    message: str
    focus: str
    path: str | None
    """None where the constraint has no path, or one of several steps."""
    value: str | None
    component: str
    shape: str | None
    """The nearest shape that has an IRI."""
    file: str | None = None
    line: int | None = None
    source_id: str | None = None
    node: str | None = None
    description: str = ""
    """The message with the annotation and the value that it is about."""


@dataclass
class Report:
    """SHACL's `results`, and `findings`: those results folded, after what the reader found."""

    results: list[Result]
    findings: Findings
    other_findings: Sequence[Finding] = ()
    """The findings that did not come from SHACL."""

    @property
    def conforms(self) -> bool:
        """No violation was found. Warnings do not count."""
        return not any(self.findings.violations())

    def to_json(self) -> dict[str, Any]:
        return {
            "file": self.findings.file,
            "conforms": self.conforms,
            "findings": [finding.to_json() for finding in self.findings],
            "results": [asdict(result) for result in self.results],
        }

    def serialize(self, format: str = "turtle") -> bytes:
        """The `sh:ValidationReport` in an RDF syntax. As in `conforms`, warnings leave it conforming."""
        import pyoxigraph

        from annograph import formats
        from annograph.model.values import PREFIXES
        from annograph.rdf.syntax import SYNTAXES

        syntax = formats.lookup(format).name
        if syntax not in SYNTAXES:
            raise InputError(f"a validation report cannot be written as {syntax}", code="unknown-format")
        results = [_result_turtle(result) for result in self.results]
        results += [_finding_turtle(finding) for finding in self.other_findings]
        turtle = (
            f"@prefix sh: <{SH}> . @prefix ag: <{PREFIXES['ag']}> .\n"
            f"_:report a sh:ValidationReport ; sh:conforms {str(self.conforms).lower()} .\n"
            + "".join(f"_:report sh:result _:result{number} .\n" for number in range(len(results)))
            + "".join(
                f"_:result{number} a sh:ValidationResult ; {text} .\n" for number, text in enumerate(results)
            )
        )
        triples = pyoxigraph.parse(turtle, pyoxigraph.RdfFormat.TURTLE)
        return pyoxigraph.serialize(triples, format=SYNTAXES[syntax], prefixes={"sh": SH, **PREFIXES}) or b""


def _properties(
    severity: str, message: str, file: str | None, line: int | None, terms: dict[str, str | None]
) -> str:
    terms = {
        "sh:resultSeverity": f"sh:{severity.title()}",
        "sh:resultMessage": quoted(message),
        "ag:sourceFile": file and quoted(encodable(file)),
        "ag:sourceLine": str(line) if line else None,
    } | terms
    return " ; ".join(f"{name} {term}" for name, term in terms.items() if term)


def _result_turtle(result: Result) -> str:
    terms = {
        "sh:focusNode": result.focus,
        "sh:resultPath": result.path,
        "sh:value": result.value,
        "sh:sourceConstraintComponent": f"<{result.component}>",
        "sh:sourceShape": result.shape,
        "ag:sourceId": result.source_id and quoted(result.source_id),
    }
    return _properties(result.severity, result.message, result.file, result.line, terms)


def _finding_turtle(finding: Finding) -> str:
    terms: dict[str, str | None] = {"ag:findingCode": quoted(finding.code)}
    return _properties(finding.severity, finding.message, finding.file, finding.line, terms)

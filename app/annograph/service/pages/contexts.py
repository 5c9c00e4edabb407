"""Keyword-in-context lines for a page of query results, in a few queries whatever its size."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from pyoxigraph import NamedNode, QuerySolutions

from annograph.model import Span
from annograph.model.values import compact
from annograph.store.sparql import Query
from annograph.store.view import View

MAX_IRIS = 2000
PLACING_LINKS = (
    *("ag:dependent", "ag:head", "ag:source", "ag:target", "ag:mention", "ag:arg1", "ag:arg2"),
    *("ag:opinionExpression", "ag:opinionTarget", "ag:instanceOf", "ag:annotates", "ag:region", "ag:covers"),
)
"""An annotation without an anchor lies where these lead."""

_CONTEXT, _LONGEST_KEYWORD, _MOST_RUNS, _STEPS = 60, 160, 4, 3
_STRETCH = re.compile(r"char=([0-9]{1,15}),([0-9]{1,15})")
_SPACES = re.compile(r"\s+")
_WANTED = ", ".join(("rdf:type", "ag:label", "ag:anchor", *PLACING_LINKS))

Facts = dict[str, dict[str, list[str]]]


def look_up(view: View, iris: Collection[str], documents: Mapping[str, tuple[str, str]]) -> dict[str, Any]:
    """`documents` gives the id and the name of each stored document, by its IRI. Other IRIs are left out."""
    iris = [iri for iri in iris if iri.partition("#")[0] in documents and _is_valid(iri)]
    facts = _facts(view, iris)
    texts = dict(_select(view, "?s ?text", documents, "?s ag:context ?c . ?c nif:isString ?text"))
    found = {}
    for iri in iris:
        graph, _, fragment = iri.partition("#")
        id, name = documents[graph]
        about = facts.get(iri, {})
        found[iri] = {
            "document": id,
            "name": name,
            "fragment": fragment,
            "classes": sorted(map(compact, about.get("rdf:type", ()))),
            "label": next(iter(about.get("ag:label", ())), None),
            "line": _line(texts.get(graph, ""), _spans(iri, facts, _STEPS)),
        }
    return found


def _is_valid(iri: str) -> bool:
    try:
        return bool(NamedNode(iri))
    except ValueError:
        return False


def _select(view: View, variables: str, subjects: Collection[str], pattern: str) -> Iterator[Any]:
    if subjects:
        values = " ".join(str(NamedNode(iri)) for iri in subjects)
        rows = view.query(Query(f"SELECT {variables} {{ VALUES ?s {{ {values} }} {pattern} }}"))
        assert isinstance(rows, QuerySolutions)
        yield from (tuple(term.value for term in row) for row in rows)


def _facts(view: View, iris: Collection[str]) -> Facts:
    facts: Facts = {}
    for _ in range(_STEPS):
        facts |= {iri: defaultdict(list) for iri in iris}
        for subject, predicate, value in _select(
            view, "?s ?p ?o", iris, f"?s ?p ?o FILTER (?p IN ({_WANTED}))"
        ):
            facts[subject][compact(predicate)].append(value)
        iris = {target for iri in iris for target in _followed(iri, facts) if target not in facts}
    return facts


def _followed(iri: str, facts: Facts) -> list[str]:
    about = facts.get(iri, {})
    if "ag:anchor" in about:
        return sorted(about["ag:anchor"])
    inside = iri.partition("#")[0] + "#"
    targets = (target for name in PLACING_LINKS for target in sorted(about.get(name, ())))
    return [target for target in targets if target.startswith(inside) and _is_valid(target)][:50]


def _spans(iri: str, facts: Facts, steps: int) -> set[Span]:
    if stretch := _STRETCH.fullmatch(iri.partition("#")[2]):
        return {(int(stretch[1]), int(stretch[2]))}
    return {span for target in _followed(iri, facts) if steps for span in _spans(target, facts, steps - 1)}


def _shortened(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[: length // 2]} … {text[-length // 2 :]}"


def _line(text: str, spans: set[Span]) -> list[str] | None:
    """Context and keyword by turns, with context at both ends."""
    runs: list[Span] = []
    for begin, end in sorted(span for span in spans if span[0] < span[1] <= len(text)):
        if runs and begin <= runs[-1][1]:
            runs[-1] = (runs[-1][0], max(end, runs[-1][1]))
        else:
            runs.append((begin, end))
    if not runs:
        return None
    position, pieces = max(runs[0][0] - _CONTEXT, 0), []
    for begin, end in runs[:_MOST_RUNS]:
        pieces += [_shortened(text[position:begin], _CONTEXT), _shortened(text[begin:end], _LONGEST_KEYWORD)]
        position = end
    pieces.append(text[position : position + _CONTEXT].rstrip())
    if runs[0][0] > _CONTEXT:
        pieces[0] = "…" + pieces[0]
    if position + _CONTEXT < len(text):
        pieces[-1] += "…"
    return [_SPACES.sub(" ", piece) for piece in pieces]

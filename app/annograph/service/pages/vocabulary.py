"""The ontology and the registry, for browsing."""

from __future__ import annotations

from collections import defaultdict
from functools import cache
from typing import Any

from pyoxigraph import Literal, NamedNode, RdfFormat, parse

from annograph import resources
from annograph.model.values import compact, expand
from annograph.registry import TAGSET_NAMESPACE

_OWL = "http://www.w3.org/2002/07/owl#"
_TYPE, _LABEL, _COMMENT = (expand(name) for name in ("rdf:type", "rdfs:label", "rdfs:comment"))
_BROADER = (expand("rdfs:subClassOf"), expand("rdfs:subPropertyOf"))

Statements = dict[str, list[str]]


@cache
def _statements() -> dict[str, Statements]:
    about: dict[str, Statements] = defaultdict(lambda: defaultdict(list))
    for subject, predicate, value, _ in parse(
        resources.ontology_turtle() + "\n" + resources.registry_turtle(), RdfFormat.TURTLE
    ):
        if isinstance(subject, NamedNode) and isinstance(value, NamedNode | Literal):
            about[subject.value][predicate.value].append(value.value)
    return dict(about)


def _first(iri: str, predicate: str) -> str:
    return next(iter(_statements().get(iri, {}).get(predicate, ())), "")


def _term(iri: str, statements: Statements) -> dict[str, Any]:
    name = compact(iri)
    prefix = name.partition(":")[0] + ":"
    is_class = _OWL + "Class" in statements.get(_TYPE, ())
    broader = [value for predicate in _BROADER for value in statements.get(predicate, ())]
    parents = [compact(value) for value in broader if compact(value).startswith(prefix)]
    return {
        "name": name,
        "iri": iri,
        "kind": "property" if not is_class else "class" if prefix == "ag:" else "category",
        "label": _first(iri, _LABEL),
        "comment": _first(iri, _COMMENT),
        "parents": parents,
        "tags": [
            [_first(predicate, _LABEL) or predicate.removeprefix(TAGSET_NAMESPACE), tags]
            for predicate, tags in statements.items()
            if predicate.startswith(TAGSET_NAMESPACE)
        ],
        "links": [
            [predicate.rpartition("#")[2], value]
            for predicate, values in statements.items()
            if predicate not in (_TYPE, _LABEL, _COMMENT) and not predicate.startswith(TAGSET_NAMESPACE)
            for value in values
            if compact(value) not in parents
        ],
    }


@cache
def terms() -> list[dict[str, Any]]:
    """Every class, property and category, in the order of the files."""
    own = (expand("ag:"), expand("dcr:"))
    return [_term(iri, about) for iri, about in _statements().items() if iri.startswith(own)]

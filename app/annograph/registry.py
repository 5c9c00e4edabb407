"""The data category registry and the tagset mappings, as read from ``ontology/``.

A mapping is a statement such as ``dcr:CommonNoun tagset:penn-pos "NN", "NNS"``. The first statement about
a tag says how it is read, and a category's first tag is the one written for it.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

from pyoxigraph import Literal, NamedNode, RdfFormat, parse

from annograph import resources
from annograph.model.values import Iri, compact, expand

TAGSET_NAMESPACE = "https://w3id.org/annograph/tagset#"


class Tagset:
    """One or more tagsets, tried in order."""

    def __init__(self, pairs: Iterable[tuple[Iri, str]]) -> None:
        self._categories: dict[str, Iri] = {}
        self._any_case: dict[str, Iri] = {}
        self._tags: dict[str, str] = {}
        for category, tag in pairs:
            self._categories.setdefault(tag, category)
            # One letter changes its meaning with its case: NAF's A is an adverb, WordNet's a an adjective.
            if len(tag) > 1:
                self._any_case.setdefault(tag.casefold(), category)
            self._tags.setdefault(category, tag)

    def __contains__(self, tag: str) -> bool:
        """Whether the tag belongs here just as it is spelled."""
        return tag in self._categories

    def category(self, tag: str) -> Iri | None:
        """The tag's category, in any letter case unless it is one letter. An unknown tag has none."""
        return self._categories.get(tag) or self._any_case.get(tag.casefold())

    def tag(self, categories: Iterable[str]) -> str | None:
        """The tag for the first of the categories that has one, or for its nearest ancestor that does."""
        return next((self._tags[a] for c in categories for a in ancestors(c) if a in self._tags), None)


@cache
def _mappings(name: str) -> list[tuple[Iri, str]]:
    predicate = NamedNode(TAGSET_NAMESPACE + name)
    return [
        (Iri(compact(quad.subject.value)), quad.object.value)
        for quad in parse(path=resources.ONTOLOGY / f"tagset-{name}.ttl", format=RdfFormat.TURTLE)
        if quad.predicate == predicate
        and isinstance(quad.subject, NamedNode)
        and isinstance(quad.object, Literal)
    ]


@cache
def tagset(*names: str) -> Tagset:
    """The mappings in ``ontology/tagset-NAME.ttl``; where two tagsets share a tag, the earlier wins."""
    return Tagset(pair for name in names for pair in _mappings(name))


@cache
def _parents() -> dict[str, list[str]]:
    subclass_of = NamedNode(expand("rdfs:subClassOf"))
    parents: dict[str, list[str]] = {}
    for path in sorted(resources.ONTOLOGY.glob("dcr-*.ttl")):
        for subject, predicate, parent, _ in parse(path=path, format=RdfFormat.TURTLE):
            if predicate == subclass_of and (name := compact(parent.value)).startswith("dcr:"):
                parents.setdefault(compact(subject.value), []).append(name)
    return parents


@cache
def ancestors(category: str) -> tuple[str, ...]:
    """The category itself, then those above it in the registry, nearest first."""
    found = [category]
    for current in found:
        found.extend(parent for parent in _parents().get(current, ()) if parent not in found)
    return tuple(found)


def is_under(categories: Iterable[str], general: str) -> bool:
    """Whether one of the categories is `general` or lies beneath it."""
    return any(general in ancestors(category) for category in categories)

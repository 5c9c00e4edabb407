"""A project's categories beneath those of the registry, and the tags that stand for them."""

from __future__ import annotations

import re
from functools import cache

from pyoxigraph import NamedNode, RdfFormat, parse

from annograph import registry, resources, tags
from annograph.model import Iri, Node
from annograph.model.trees import split_label
from annograph.model.values import compact, expand
from annograph.scheme.statements import Statements, short_name

_OWL_CLASS = "http://www.w3.org/2002/07/owl#Class"
VOCABULARY_SETTINGS = ("ag:tag", "ag:appliesTo")
# A tag such as N can mean one thing on a word and another on a phrase.
_USUAL_CLASSES = {
    "dcr:PartOfSpeech": ("ag:Term", "ag:Token", "ag:Constituent"),
    "dcr:PhraseType": ("ag:Constituent", "ag:Chunk"),
    "dcr:GrammaticalRelation": ("ag:Dependency", "ag:RootRelation"),
    "dcr:FunctionTag": ("ag:Dependency",),
    "dcr:EntityType": ("ag:Entity",),
    "dcr:SemanticRole": ("ag:Role",),
}
_FUNCTION_TAG = re.compile(r"(?<=-)[^-=\d][^-=]*")
_FUNCTION_ROOTS = frozenset({"dcr:GrammaticalRelation", "dcr:FunctionTag", "dcr:SemanticRole"})


@cache
def declared(pattern: str, *class_iris: str) -> frozenset[str]:
    """The terms of one type in the ontology's files."""
    wanted = {NamedNode(iri) for iri in class_iris}
    return frozenset(
        compact(quad.subject.value)
        for path in resources.ONTOLOGY.glob(pattern)
        for quad in parse(path=path, format=RdfFormat.TURTLE)
        if quad.object in wanted and isinstance(quad.subject, NamedNode)
    )


def registry_categories() -> frozenset[str]:
    return declared("dcr-*.ttl", expand("rdfs:Class"), _OWL_CLASS)


def annotation_classes() -> frozenset[str]:
    return declared("ag-*.ttl", _OWL_CLASS)


class Vocabulary:
    def __init__(self, statements: Statements) -> None:
        self._statements = statements
        self.parents = {Iri(own): self._own_parents(own) for own in statements.having("rdfs:subClassOf")}
        self._lineages: dict[str, tuple[Iri, ...]] = {}
        for own in self.parents:
            for parent in self.parents[own]:
                self.require_category(parent)
            if not any(category.startswith("dcr:") for category in self.lineage(own)):
                raise statements.error(f"{short_name(own)} lies beneath no category of the registry", own)
        self.categories: dict[str, list[Iri]] = {}
        self.tags: dict[str, str] = {}
        self._classes: dict[str, frozenset[str]] = {}
        for subject in statements.having(*VOCABULARY_SETTINGS):
            self._read_tags(self.require_category(subject))

    def _own_parents(self, own: str) -> list[Iri]:
        if own.startswith(("dcr:", "ag:", "_:")):
            message = f"{short_name(own)} cannot be given a parent: a new category needs an IRI of your own"
            raise self._statements.error(message, own)
        return self._statements.resources(own, "rdfs:subClassOf")

    def require_category(self, name: str) -> Iri:
        if name.startswith("dcr:") and name not in registry_categories():
            raise self._statements.unknown("category of the registry", name, registry_categories())
        if not name.startswith("dcr:") and name not in self.parents:
            message = f"{short_name(name)} is no category: put it beneath one with rdfs:subClassOf"
            raise self._statements.error(message, name)
        return Iri(name)

    def require_class(self, name: str) -> str:
        if name not in annotation_classes():
            raise self._statements.unknown("class of annotation", name, annotation_classes())
        return name

    def _read_tags(self, category: Iri) -> None:
        stated = [self.require_class(name) for name in self._statements.resources(category, "ag:appliesTo")]
        usual = [name for above in self.lineage(category) for name in _USUAL_CLASSES.get(above, ())]
        self._classes[category] = frozenset(stated or (usual and [*usual, "ag:Structure", "ag:Annotation"]))
        for tag in self._statements.strings(category, "ag:tag"):
            for rival in self.categories.get(tag, ()):
                is_same_kind = self.lineage(rival)[-1] == self.lineage(category)[-1]
                if is_same_kind and self._classes[rival] == self._classes[category]:
                    message = (
                        f"the tag {tag!r} stands for both {short_name(rival)} and {short_name(category)}"
                    )
                    raise self._statements.error(message, f'"{tag}"')
            self.categories.setdefault(tag, []).append(category)
            self.tags.setdefault(category, tag)

    def lineage(self, category: str) -> tuple[Iri, ...]:
        """The category, the project's own above it, and then the registry's, nearest first."""
        if category not in self._lineages:
            own = dict.fromkeys(found := [Iri(category)])
            for current in found:
                if category in self.parents.get(current, ()):
                    raise self._statements.error(f"{short_name(category)} lies beneath itself", category)
                fresh = [parent for parent in self.parents.get(current, ()) if parent not in own]
                own |= dict.fromkeys(fresh)
                found += fresh
            above = [Iri(name) for nearest in found for name in registry.ancestors(nearest)[1:]]
            self._lineages[category] = tuple(dict.fromkeys([*found, *above]))
        return self._lineages[category]

    def stated_with(self, category: Iri) -> list[Iri]:
        """What an annotation of this category is given, so that queries find it from any level above."""
        own = [name for name in self.lineage(category) if name in self.parents]
        nearest = [parent for name in own for parent in self.parents[name] if parent not in self.parents]
        # A term has one part of speech from the registry.
        is_word_class = "dcr:PartOfSpeech" in self.lineage(category)
        return list(dict.fromkeys([*(nearest[:1] if is_word_class else nearest), category, *own]))

    def category(self, tag: str, node: Node) -> Iri | None:
        """What the tag means as the label of this node."""
        fitting = [
            c
            for c in self.categories.get(tag, ())
            if not self._classes[c] or self._classes[c] & {*node.types}
        ]
        is_word = node.is_a("ag:Term")
        return min(fitting, key=lambda c: ("dcr:PartOfSpeech" in self.lineage(c)) != is_word, default=None)

    def word_tags(self) -> dict[str, bool]:
        """For each tag of a word class or a phrase type, whether it is only a word's."""
        tops = {tag: {self.lineage(c)[-1] for c in found} for tag, found in self.categories.items()}
        kinds = {"dcr:PartOfSpeech", "dcr:PhraseType"}
        return {tag: "dcr:PhraseType" not in top for tag, top in tops.items() if top & kinds}

    def function(self, tag: str) -> Iri | None:
        """What the tag means as the function of a phrase."""
        return next((c for c in self.categories.get(tag, ()) if self.is_function(c)), None)

    def is_function(self, category: str) -> bool:
        return not _FUNCTION_ROOTS.isdisjoint(self.lineage(category))

    def _tag(self, categories: list[Iri]) -> str | None:
        return next((self.tags[a] for c in categories for a in self.lineage(c) if a in self.tags), None)

    def translate_function(self, tag: str) -> str:
        known = registry.tagset("penn-function").category(tag) or tags.relation(tag)
        return (known and not self.function(tag) and self._tag([known])) or tag

    def translate(self, node: Node) -> str | None:
        """A node's label in the project's tags, as far as it has tags for the node's categories."""
        label = node.string("ag:label") or ""
        if not node.is_a("ag:Constituent") or node.is_a("ag:Term"):
            return label if self.category(label, node) in node.categories() else self._tag(node.categories())
        base = split_label(label).base
        kinds = [category for category in node.categories() if not self.is_function(category)]
        functions = _FUNCTION_TAG.sub(lambda found: self.translate_function(found[0]), label[len(base) :])
        return (base if self.category(base, node) in kinds else self._tag(kinds) or base) + functions

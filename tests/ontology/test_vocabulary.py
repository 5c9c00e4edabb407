"""The ontology and the registry are complete in themselves, and their links lead somewhere."""

import re
from collections import Counter
from functools import cache

import pyoxigraph
import pytest
from rdflib import namespace

from annograph import registry, resources
from annograph.model.values import PREFIXES, compact
from tests.ontology.samples import EXAMPLE_FILES, read, small_real_files
from tests.support import CORPUS, TURTLE, needs_corpus, select

OWN = "https://w3id.org/annograph/"
POWLA = "http://purl.org/powla/powla.owl#"
# Read in POWLA 1.0's powla.owl, of which the corpus has no copy.
POWLA_TERMS = {"Node", "Relation", "hasParent"}
LICENCE = "https://opensource.org/license/mit"
# rdflib lists the terms of these.
W3C = [getattr(namespace, name) for name in ("RDF", "RDFS", "OWL", "XSD", "SH", "SKOS", "PROV", "DCTERMS")]
TAGSETS = sorted(path.stem.removeprefix("tagset-") for path in resources.ONTOLOGY.glob("tagset-*.ttl"))


@cache
def statements():
    """A list, not a graph, so that what two files both state shows twice."""
    turtle = resources.ontology_turtle() + resources.registry_turtle()
    return list(pyoxigraph.parse(turtle, TURTLE))


def iris(quads):
    return {term.value for quad in quads for term in quad.triple if isinstance(term, pyoxigraph.NamedNode)}


def subjects(predicate):
    return Counter(q.subject.value for q in statements() if compact(q.predicate.value) == predicate)


def shape_iris():
    found = iris(pyoxigraph.parse(resources.shapes_turtle(), TURTLE))
    return {iri for iri in found if not iri.startswith(OWN + "shapes#")}


def outside_iris():
    """Those of the ontology and the shapes, and those that the code writes."""
    code = "".join(path.read_text() for path in resources.ONTOLOGY.parent.glob("app/**/*.py"))
    written = re.findall(r"\b(nif|prov|dcterms|itsrdf|time):(\w+)", code)
    found = iris(statements()) | shape_iris() | {PREFIXES[prefix] + name for prefix, name in written}
    return {iri for iri in found if not iri.startswith(OWN) and iri != LICENCE}


@pytest.mark.parametrize("predicate", ["rdfs:label", "rdfs:comment"])
def test_every_term_has_one(predicate):
    stated = subjects(predicate)
    own = {iri for iri in iris(statements()) | shape_iris() if iri.startswith(OWN)}
    assert {iri: stated[iri] for iri in own if stated[iri] != 1} == {}


def test_every_term_has_a_type():
    assert set(subjects("rdfs:label")) - set(subjects("rdf:type")) == set()


def test_registry_is_a_forest():
    """Else a query along rdfs:subClassOf* could count an annotation twice, or never end at a root."""
    edges = [
        (compact(q.subject.value), compact(q.object.value))
        for q in statements()
        if compact(q.predicate.value) == "rdfs:subClassOf" and q.object.value.startswith(PREFIXES["dcr"])
    ]
    assert [child for child, count in Counter(child for child, _ in edges).items() if count > 1] == []
    assert [child for child, parent in edges if child in registry.ancestors(parent)] == []


@pytest.mark.parametrize("name", TAGSETS)
def test_tagset_maps_into_the_registry(name):
    quads = list(pyoxigraph.parse(path=resources.ONTOLOGY / f"tagset-{name}.ttl", format=TURTLE))
    tagset = registry.TAGSET_NAMESPACE + name
    about_it = {compact(q.object.value) for q in quads if q.subject.value == tagset}
    assert {"ag:Tagset", "ag:tag"} <= about_it
    categories = {q.subject.value for q in quads if q.predicate.value == tagset}
    assert categories
    assert categories <= {iri for iri in subjects("rdfs:label") if iri.startswith(PREFIXES["dcr"])}


def test_terms_of_w3c_vocabularies_and_powla_exist():
    for iri in outside_iris():
        if iri.startswith(POWLA):
            assert iri.removeprefix(POWLA) in POWLA_TERMS
        for vocabulary in W3C:
            if iri.startswith(str(vocabulary)):
                assert iri in vocabulary


@needs_corpus
def test_terms_of_other_vocabularies_exist():
    defined = set()
    files = ("olia.owl", "olia-top.owl", "discourse.PDTB.owl", "time.ttl", "its-rdf.ttl", "nif-core-2.0.ttl")
    for name in files:
        syntax = TURTLE if name.endswith(".ttl") else pyoxigraph.RdfFormat.RDF_XML
        quads = pyoxigraph.parse(path=CORPUS / "vocab" / name, format=syntax, base_iri="urn:x:", lenient=True)
        defined |= {quad.subject.value for quad in quads if compact(quad.predicate.value) == "rdf:type"}
    checked_above = (POWLA, *map(str, W3C))
    assert {iri for iri in outside_iris() if not iri.startswith(checked_above)} - defined == set()


@pytest.mark.parametrize("path", EXAMPLE_FILES + small_real_files(1, 60_000))
def test_domains_and_ranges_hold(path):
    query = """SELECT DISTINCT ?property ?class {
        { ?property rdfs:domain ?class . ?node ?property [] }
        UNION { ?property rdfs:range ?class . [] ?property ?node }
        FILTER (?class != rdfs:Class)
        FILTER IF(isLiteral(?node), datatype(?node) != ?class, NOT EXISTS { ?node a/rdfs:subClassOf* ?class })
    }"""
    assert select(read(path), query) == []


def test_temporal_relations_name_their_owl_time_property():
    stated = {
        compact(q.subject.value): compact(q.object.value).removeprefix("time:interval")
        for q in statements()
        if compact(q.predicate.value) == "ag:intervalRelation"
    }
    expected = {
        "Before": "BEFORE",
        "After": "AFTER",
        "Meets": "IBEFORE",
        "MetBy": "IAFTER",
        "Contains": "INCLUDES",
        "During": "IS_INCLUDED",
        "Starts": "BEGINS",
        "StartedBy": "BEGUN_BY",
        "Finishes": "ENDS",
        "FinishedBy": "ENDED_BY",
        "Equals": "SIMULTANEOUS IDENTITY DURING DURING_INV",
    }
    category = registry.tagset("timeml-tlink").category
    assert stated == {category(tag): name for name, tags in expected.items() for tag in tags.split()}

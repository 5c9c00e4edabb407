"""What the tests of every format share."""

import codecs
import csv
import gzip
import os
import re
from collections import Counter
from functools import cache
from pathlib import Path

import pyoxigraph
import pytest

import annograph
from annograph import resources
from annograph.model.values import PREFIXES, compact
from annograph.rdf.load import load

REPOSITORY = Path(__file__).parent.parent
EXAMPLES = REPOSITORY / "examples"
CORPUS = Path(os.environ["ANNOGRAPH_CORPUS"]).resolve() if os.environ.get("ANNOGRAPH_CORPUS") else None
TURTLE = pyoxigraph.RdfFormat.TURTLE

needs_corpus = pytest.mark.skipif(CORPUS is None, reason="ANNOGRAPH_CORPUS is not set")


def corpus_files(*patterns):
    """Parameters for `pytest.mark.parametrize`: the corpus files that match, such as ``"naf/*"``."""
    if CORPUS is None:
        return [pytest.param(None, marks=needs_corpus)]
    paths = sorted(path for pattern in patterns for path in CORPUS.glob(pattern))
    assert paths, f"no corpus file matches {patterns}"
    return [pytest.param(path, id=path.name) for path in paths]


def expected_counts(path):
    """The independently counted annotations of a corpus file, by class."""
    with (CORPUS / "expected.tsv").open() as table:
        rows = csv.DictReader(table, delimiter="\t")
        return {row["class"]: int(row["count"]) for row in rows if CORPUS / row["file"] == path}


def triples(document):
    return set(document.serialize("ntriples").decode().split("\n")) - {""}


def class_counts(document):
    """Resources by class, counted in the RDF."""
    quads = pyoxigraph.parse(document.serialize("turtle"), TURTLE)
    return Counter(compact(q.object.value) for q in quads if q.predicate.value == PREFIXES["rdf"] + "type")


@cache
def _vocabulary():
    return list(pyoxigraph.parse(resources.ontology_turtle() + resources.registry_turtle(), TURTLE))


def select(document, query):
    """Rows of strings from SPARQL over the document and the ontology. ``<#t1>`` names an annotation."""
    store = pyoxigraph.Store()
    store.extend(_vocabulary())
    store.load(document.serialize("turtle"), TURTLE)
    result = store.query(query, prefixes=PREFIXES, base_iri=document.iri)
    if isinstance(result, pyoxigraph.QueryBoolean):
        return bool(result)
    return [tuple(_plain(document, term) for term in row) for row in result]


def _plain(document, term):
    if isinstance(term, pyoxigraph.NamedNode):
        return (
            term.value.removeprefix(document.iri)
            if term.value.startswith(document.iri)
            else compact(term.value)
        )
    return term and term.value


def assert_triples(document, turtle):
    """Every triple of the Turtle, in which ``<#t1>`` names an annotation, is in the document's RDF."""
    header = "".join(f"@prefix {prefix}: <{namespace}> ." for prefix, namespace in PREFIXES.items())
    expected = {f"{quad} ." for quad in pyoxigraph.parse(header + turtle, TURTLE, base_iri=document.iri)}
    assert expected
    assert expected - triples(document) == set()


def undeclared_terms(document):
    """The ``ag:`` and ``dcr:`` terms in the document's RDF that the ontology does not declare."""
    declared = {
        compact(quad.subject.value) for quad in _vocabulary() if quad.predicate.value.endswith("#label")
    }
    used = {
        name for node in (document.root, *document.nodes.values()) for name in (*node.types, *node.properties)
    }
    used |= {
        value
        for node in document.nodes.values()
        for name in node.properties
        for value in node.values(name)
        if isinstance(value, annograph.model.Iri)
    }
    return {name for name in used if re.match("(ag|dcr):", name)} - declared


def through_rdf(document):
    return annograph.read(document.serialize("ntriples"))


def through_store(document):
    """The document after Oxigraph has canonicalised its literals and forgotten their order."""
    store = pyoxigraph.Store()
    store.load(document.serialize("turtle"), TURTLE)
    return load(store)


def codes(findings):
    return {finding.code for finding in findings}


def saved_variants(text):
    """The same content as people save it, by name."""
    undeclared = re.sub(r"\A<\?xml.*?\?>", "", text)
    variants = {
        "bom": codecs.BOM_UTF8 + text.encode(),
        "utf-16": text.encode("utf-16"),
        "utf-16-be without bom": text.encode("utf-16-be"),
        "crlf": text.replace("\n", "\r\n").encode(),
        "trailing blank lines": (text + "\n\n\n").encode(),
        "gzip": gzip.compress(text.encode(), mtime=0),
    }
    if undeclared.encode("cp1252", "ignore").decode("cp1252") == undeclared:
        variants["windows-1252"] = undeclared.encode("cp1252")
    return variants

"""The text is NIF as the NIF project's own checks and pynif understand it."""

from functools import cache

import pyoxigraph
import pytest
from pynif import NIFCollection

from annograph.model import Document
from annograph.model.values import PREFIXES
from tests.ontology.samples import EXAMPLE_FILES, read, small_real_files
from tests.support import CORPUS, TURTLE, needs_corpus

FILES = EXAMPLE_FILES + small_real_files(2, 30_000)


@cache
def checks():
    quads = pyoxigraph.parse(path=CORPUS / "vocab/nif-rdfunit-tests.ttl", format=TURTLE)
    return {q.subject.value: q.object.value for q in quads if q.predicate.value.endswith("#sparqlWhere")}


def failed_checks(turtle):
    store = pyoxigraph.Store()
    store.load(path=CORPUS / "vocab/nif-core-2.0.ttl", format=TURTLE, base_iri="urn:x:")
    store.load(turtle, TURTLE, base_iri="urn:x:")
    return [name for name, where in checks().items() if store.query(f"ASK {where}", prefixes=PREFIXES)]


def with_token(text, span):
    document = Document("urn:x:d", text)
    document.add(("ag:Token",), None, id="w1", spans=(span,))
    return document


@needs_corpus
def test_checks_tell_good_nif_from_bad():
    assert failed_checks((CORPUS / "vocab/nif-erroneous-model.ttl").read_bytes())
    good = with_token("Gulls cry.", (0, 5)).serialize("turtle")
    assert failed_checks(good) == []
    assert failed_checks(good.replace(b'anchorOf "Gulls"', b'anchorOf "Terns"'))


@needs_corpus
@pytest.mark.parametrize("path", FILES)
def test_checks_find_no_error(path):
    assert failed_checks(read(path).serialize("turtle")) == []


@needs_corpus
@pytest.mark.parametrize(("text", "span"), [("Ahoy", (0, 4)), ("\U0001f6a2 ahoy", (2, 6)), ("Ahoy", (2, 2))])
def test_checks_find_no_error_in_odd_strings(text, span):
    assert failed_checks(with_token(text, span).serialize("turtle")) == []


@pytest.mark.parametrize("path", FILES)
def test_pynif_reads_the_text_and_its_strings(path):
    document = read(path)
    contexts = NIFCollection.loads(document.serialize("turtle").decode()).contexts
    assert [context.mention for context in contexts] == ([document.text] if document.text else [])
    read_back = {(p.beginIndex, p.endIndex, p.mention) for context in contexts for p in context.phrases}
    spans = {span for node in document.nodes.values() for span in node.spans}
    assert read_back == {(begin, end, document.text[begin:end]) for begin, end in spans}

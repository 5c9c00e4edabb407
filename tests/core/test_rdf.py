import pytest
import rdflib
from hypothesis import given
from hypothesis import strategies as st
from rdflib.compare import isomorphic

import annograph
from annograph.formats import RDF_FORMATS
from annograph.model import Document, Iri, Literal
from tests.support import codes, through_store, triples

SYNTAXES = [format.name for format in RDF_FORMATS]
RDFLIB_NAMES = {"ntriples": "nt", "rdfxml": "xml", "jsonld": "json-ld"}
AWKWARD = st.text(st.sampled_from("a Z9\"'\\<>{}#%/=;:&\n\r\t.é😀\u2028"), min_size=1, max_size=12)
VALUES = st.one_of(
    AWKWARD,
    st.booleans(),
    st.integers(-(10**17), 10**17),
    st.floats(allow_nan=False, allow_infinity=False).filter(bool),
    st.just(Literal("2019-05-03", "xsd:date")),
    st.just(Iri("dcr:Noun")),
)


def small_document(text='Zoë said "hi" 😀', ids=("w 1", "w1"), value=0.25):
    document = Document("https://example.org/doc", text)
    layer = document.add_layer("text")
    for id in ids:
        document.add(("ag:Token",), layer, {"ag:form": id, "ag:value": value}, id=id, spans=((0, 1),))
    return document


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_rdflib_reads_the_same_graph_from_every_syntax(syntax):
    document = small_document()
    dataset = rdflib.Dataset()
    dataset.parse(data=document.serialize(syntax), format=RDFLIB_NAMES.get(syntax, syntax))
    (graph,) = (graph for graph in dataset.graphs() if len(graph))
    assert isomorphic(graph, document.to_rdflib())
    assert (str(graph.identifier) == document.iri) == (syntax in ("trig", "nquads"))
    assert (rdflib.URIRef("https://example.org/doc#w%201"), None, rdflib.Literal("w 1")) in graph


@given(AWKWARD, st.lists(AWKWARD, min_size=1, max_size=4), VALUES)
def test_any_text_id_and_value_comes_back_from_every_syntax_and_the_store(text, ids, value):
    document = small_document(text, ids, value)
    for again in (through_store(document), *(annograph.read(document.serialize(s)) for s in SYNTAXES)):
        assert again.text == text
        assert [token.source_id for token in again.of_type("ag:Token")] == ids
        assert again.of_type("ag:Token")[0].get("ag:value") == value
        assert triples(again) == triples(document)


def test_a_repeated_id_gets_a_suffix_and_a_warning():
    document = small_document(ids=("f1", "f1", "f1"))
    assert [token.id for token in document.of_type("ag:Token")] == ["f1", "f1;2", "f1;3"]
    assert [(finding.code, finding.count) for finding in document.findings] == [("duplicate-id", 2)]


def test_an_anchor_that_contradicts_the_text_is_a_violation():
    edited = small_document().serialize().replace(b'nif:anchorOf "Z"', b'nif:anchorOf "Q"')
    report = annograph.read(edited).validate()
    assert not report.conforms
    assert "broken-anchor" in codes(report.findings)


def test_one_of_several_documents_is_chosen_by_iri():
    first, second = small_document("one"), small_document("two")
    second.iri = "https://example.org/second"
    both = first.serialize("nquads") + second.serialize("nquads")
    assert annograph.read(both, iri=second.iri).text == "two"
    with pytest.raises(annograph.InputError, match="holds 2 documents"):
        annograph.read(both)


def test_statements_about_other_things_are_reported():
    data = small_document().serialize() + b'<https://example.org/other> rdfs:label "x" .'
    assert codes(annograph.read(data).findings) == {"foreign-statements"}


@pytest.mark.parametrize(
    "data",
    [b'{"a":' * 5000, b"<urn:a> <urn:b> " + b"<<( <urn:a> <urn:b> " * 5000],
    ids=["json", "triple terms"],
)
def test_deep_rdf_is_refused(data):
    with pytest.raises(annograph.LimitError):
        annograph.read(data)


def test_malformed_rdf_names_its_line():
    with pytest.raises(annograph.InputError) as refusal:
        annograph.read(b"@prefix a: <urn:a> .\n\na:b a:c .")
    assert (refusal.value.code, refusal.value.line) == ("malformed-rdf", 3)


def test_xml_refuses_a_character_that_it_cannot_hold():
    with pytest.raises(annograph.InputError, match=r"U\+000C"):
        small_document("page\fbreak").serialize("rdfxml")


@pytest.mark.parametrize("iri", ["relative/path", "https://example.org/a#b", ""])
def test_a_documents_iri_must_be_absolute_and_whole(iri):
    with pytest.raises(annograph.InputError, match="absolute IRI"):
        annograph.read(small_document().serialize(), iri=iri)


def test_stray_characters_in_an_iri_are_escaped():
    document = annograph.read(small_document().serialize(), iri="https://example.org/a b>c")
    assert document.iri == "https://example.org/a%20b%3Ec"

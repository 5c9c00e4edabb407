import pytest
from hypothesis import given
from hypothesis import strategies as st

import annograph
from annograph.diagnostics import InputError
from annograph.formats.conllu import detect
from annograph.text.source import decode
from tests.conllu.table import SAMPLE, table
from tests.support import EXAMPLES, assert_triples, codes, saved_variants, select, triples, undeclared_terms

PAIR = table("1 Gulls gull NOUN _ _ 2 nsubj _ _\n2 dive dive VERB _ _ 0 root _ _")


def read(text, /, **options):
    return annograph.read(text.encode(), iri="urn:x:d", **options)


def test_words_arcs_and_text():
    document = read(SAMPLE)
    assert document.text == "Ada won't row, Bo sail.\ndu Cap Horn"
    assert_triples(
        document,
        """
        <#a> a ag:Sentence ; ag:anchor <#char=0,23> .
        <#paragraph=1> a ag:Paragraph ; ag:anchor <#char=0,35> .
        <#a/1> a ag:Token, ag:Term ; ag:lemma "Ada" ; ag:label "PROPN" ; ag:fineLabel "NNP" ;
            ag:category dcr:ProperNoun ; ag:sentence <#a> ; ag:next <#a/2-3> .
        <#a/dep=1> a ag:Dependency ; ag:head <#a/4> ; ag:dependent <#a/1> ; ag:category dcr:NominalSubject .
        <#a/root=1> a ag:RootRelation ; ag:dependent <#a/4> .
        <#a/2-3> a ag:Token ; ag:anchor <#char=4,9> .
        <#a/3> a ag:Term ; ag:covers <#a/2-3> ; ag:anchor <#char=6,9> .
        <#b/2> ag:form "le" ; ag:anchor <#char=24,26> .
        <#a/6.1> a ag:EmptyElement ; ag:lemma "will" .
        <#a/enhanced=7> a ag:EnhancedDependency ; ag:head <#a/4> ; ag:dependent <#a/6.1> ;
            ag:label "conj:and:then" ; ag:category dcr:Conjunct .
        """,
    )
    assert not document.validate().findings
    assert not undeclared_terms(document)


def test_features_can_be_queried():
    document = read(SAMPLE)
    query = 'SELECT ?w {{ ?w ag:feature [ a ag:{} ; ag:name "{}" ; ag:value "{}" ] }} ORDER BY ?w'
    assert select(document, query.format("MorphologicalFeature", "Number", "Sing")) == [("#a/1",), ("#a/6",)]
    assert select(document, query.format("MiscFeature", "Gloss", "a=b")) == [("#a/4",), ("#a/7",)]
    assert select(document, query.format("CommentFeature", "sent_id", "b")) == [("#b",)]


def test_the_example_is_sound():
    document = annograph.read(EXAMPLES / "harbour.conllu")
    assert document.text == (EXAMPLES / "harbour.txt").read_text().rstrip()
    assert not document.root.get("ag:textRebuilt")
    assert not document.validate().findings


def test_spaces_at_line_ends_are_layout():
    assert triples(read(SAMPLE.replace("\n", " \n"))) == triples(read(SAMPLE))


def test_a_given_text_is_used():
    document = read(PAIR, text=b"  Gulls\n dive")
    assert [token.spans for token in document.of_type("ag:Token")] == [((2, 7),), ((9, 13),)]


def test_a_text_comment_that_lacks_a_token_is_kept_but_not_used():
    document = read("# text = Boats sink\n" + PAIR)
    assert (document.text, codes(document.findings)) == ("Gulls dive", {"text-mismatch"})
    assert document.of_type("ag:Sentence")[0].features() == [("text", "Boats sink")]


@pytest.mark.parametrize(
    ("text", "code", "line"),
    [
        (PAIR.replace("\t", " "), "spaces-for-tabs", 1),
        (PAIR.replace("root\t_\t_", "root"), "wrong-column-count", 2),
        (PAIR.replace("gull\t", "\t"), "empty-column", 1),
        (PAIR.replace("\n2", "\n<<<<<<<\n2"), "unreadable-line", 2),
        (PAIR.rstrip() + "\n" + PAIR, "missing-blank-line", 3),
        (PAIR.replace("0\troot", "1\tacl"), "dependency-cycle", 1),
        (PAIR.replace("nsubj\t_", "nsubj\tsubject"), "unreadable-deps", 1),
        (PAIR.replace("2\t", "3\t"), "id-out-of-order", 2),
        (table("1-9 Gullsdive _ _ _ _ _ _ _ _").strip() + "\n" + PAIR, "broken-range", 1),
    ],
)
def test_a_fault_is_named_and_costs_no_word(text, code, line):
    document = read(text + PAIR)
    assert [(finding.code, finding.line) for finding in document.findings] == [(code, line)]
    assert len(document.of_type("ag:Term")) == text.count("NOUN") + text.count("VERB") + 2


@pytest.mark.parametrize("columns", ["9\tnsubj\t_", "2\tnsubj\t9:nsubj"])
def test_a_dangling_head_is_a_violation_and_is_written_back(columns):
    text = PAIR.replace("2\tnsubj\t_", columns)
    assert not read(text).validate().conforms
    assert read(text).serialize("conllu").decode() == text


@given(
    st.lists(st.tuples(st.integers(0, len(SAMPLE)), st.integers(0, 9), st.text("\t\n #-.|:=_19", max_size=4)))
)
def test_damage_gives_findings_or_a_refusal(edits):
    text = SAMPLE
    for place, length, inserted in edits:
        text = text[:place] + inserted + text[place + length :]
    try:
        document = read(text, format="conllu")
    except InputError as error:
        assert error.code in ("no-rows", "empty-input")
    else:
        assert document.serialize("conllu")
        assert document.serialize("ntriples")


@pytest.mark.parametrize("word", ["Åda", "𝔄da"])
def test_files_as_people_save_them(word):
    text = SAMPLE.replace("Ada", word)
    for name, data in saved_variants(text).items():
        assert triples(annograph.read(data)) == triples(annograph.read(text.encode())), name


@pytest.mark.parametrize("text", ["1\tBuy rope\n2\tTar the hull\n", "# A heading\n\n1. Prose follows.\n"])
def test_other_numbered_lines_are_not_claimed(text):
    assert detect(decode(text.encode())) is None

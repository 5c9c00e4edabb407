import pytest
from hypothesis import given
from hypothesis import strategies as st

import annograph
from annograph.formats.timeml import detect
from annograph.text.source import decode
from tests.support import (
    EXAMPLES,
    assert_triples,
    codes,
    saved_variants,
    select,
    triples,
    undeclared_terms,
)
from tests.timeml.samples import LOOSE, SAMPLES, VERSION_121, read


def test_version_121():
    document = read(VERSION_121)
    assert document.validate().findings == []
    assert_triples(
        document,
        """<> ag:creationTime <#t0> .
        <#t0> ag:timeValue "2020-03-04T09:30:00"^^xsd:dateTime ; ag:documentFunction "CREATION_TIME" .
        <#t1> ag:isTemporalFunction true ; ag:anchorTime <#t0> ; ag:partOf <#sentence/s1> .
        <#t2> ag:modifier "START" .
        <#t3> ag:category dcr:TimeSet ; ag:quantifier "EVERY" ; ag:frequency "2X" .
        <#t4> ag:beginPoint <#t1> ; ag:endPoint <#t2> ; ag:timeValue "P1D"^^xsd:duration .
        <#e1> a ag:Event ; ag:stem "row" ; ag:tense "PAST" ; ag:polarity "POS", "NEG" .
        <#ei2> a ag:EventInstance ; ag:instanceOf <#e1> ; ag:polarity "NEG" .
        <#e3> ag:tense "INFINITIVE" ; ag:modality "to" ; ag:cardinality "1" ; ag:partOfSpeech "VERB" .
        <#l1> ag:source <#e1> ; ag:sourceInstance <#ei1> ; ag:target <#t1> ; ag:signal <#s1> .
        <#l2> ag:source <#e1> ; ag:sourceInstance <#ei2> .
        <#l3> ag:target <#e2> ; ag:targetInstance <#ei3> ; ag:distance <#t4> .
        <#l4> a ag:SubordinationLink ; ag:target <#e3> ; ag:category dcr:ModalSubordination .
        <#l5> a ag:AspectualLink ; ag:target <#e1> ; ag:category dcr:Reinitiates .
        <#confidence=1> ag:rates <#l3> .
        <#sentence/s2> a ag:Sentence .
        <#entity=1> a ag:Entity ; ag:label "PERSON" ; ag:category dcr:Person .""",
    )


@pytest.mark.parametrize(("other", "is_loop"), [("ei1", True), ("ei2", False)])
def test_a_link_between_two_instances_of_an_event_is_no_loop(other, is_loop):
    link = f'<TLINK eventInstanceID="ei1" relatedToEventInstance="{other}" relType="BEFORE"/></TimeML>'
    findings = read(VERSION_121.replace("</TimeML>", link)).validate().findings
    assert any("to itself" in finding.message for finding in findings) == is_loop


def test_links_and_letter_case_as_corpora_write_them():
    document = read(LOOSE)
    assert codes(document.findings) == {"duplicate-id", "rival-attributes"}
    assert_triples(
        document,
        """<> ag:creationTime <#t0> .
        <#t0> ag:category dcr:Date ; ag:firstDay "1999-02-15"^^xsd:date .
        <#token/w1> a ag:Token, ag:Term ; ag:form "Nets" ; ag:lemma "net" ; ag:label "NNS" .
        <#e1> a ag:Event ; ag:category dcr:Occurrence ; ag:tense "PAST" .
        <#e3> ag:tense "PAST" ; ag:polarity "POS" .
        <#link=1> ag:source <#e1> ; ag:target <#t0> ; ag:category dcr:Overlap .
        <#link=2> ag:source <#e1> ; ag:target <#e2> ; ag:targetInstance <#ei2> .
        <#link=3> ag:source <#e3> ; ag:sourceInstance <#ei3> .""",
    )
    assert select(
        document, "SELECT ?id { <#link=3> ag:target [ a ag:MissingAnnotation ; ag:value ?id ] }"
    ) == [("e9",)]


@pytest.mark.parametrize("dialect", SAMPLES)
def test_any_way_of_saving_gives_the_same_graph(dialect):
    clean = read(SAMPLES[dialect])
    assert clean.dialect == dialect
    assert undeclared_terms(clean) == set()
    for name, data in saved_variants(SAMPLES[dialect]).items():
        assert triples(annograph.read(data, name="wrong.naf")) == triples(clean), name


@pytest.mark.parametrize("text", ["🌊 <EVENT eid=1>𝒔ank</EVENT>", '<x>🌊 <EVENT eid="e1">𝒔ank</EVENT></x>'])
def test_offsets_count_code_points(text):
    assert read(text).of_type("ag:Event")[0].spans == ((2, 6),)


@pytest.mark.parametrize("outside", [("<TimeML>", "</TimeML>"), ("a <EVENT eid=1>b</EVENT>", "")])
def test_deep_nesting_is_refused(outside):
    with pytest.raises(annograph.InputError) as refusal:
        read(("<b>" * 3000 + "x" + "</b>" * 3000).join(outside))
    assert refusal.value.code == "too-deep"


@pytest.mark.parametrize(
    ("text", "is_timeml"),
    [
        ('<corpus><text><TIMEX3 type="DATE" tid="t1">May</TIMEX3></text></corpus>', True),
        ('<s>It <EVENT eid="e1">fell</EVENT>.</s>\n<s>Yes.</s>', True),
        ("Long before any tag. " * 5000 + "<SIGNAL sid=1>in</SIGNAL>", True),
        ("<DOA>03-27-96</DOA> Nothing more.", True),
        ("An EVENT has an eid = 1 where a < b.", False),
        ('<log><event id="1">start</event><link href="x"/></log>', False),
        ('<NAF><timex3 id="t1"/><tlink from="a" to="b" relType="BEFORE"/></NAF>', False),
        ("# was = <EVENT eid=1>Go</EVENT>\n1\tGo\tgo\tVERB\t_\t_\t0\troot\t_\t_\n", False),
    ],
    ids=range(8),
)
def test_detection(text, is_timeml):
    assert (detect(decode(text.encode())) == "timeml") == is_timeml
    assert not is_timeml or read(text).format == "timeml"


def test_text_without_tags_is_refused():
    with pytest.raises(annograph.InputError, match="no TimeML tags"):
        read("Just words.", format="timeml")


@pytest.mark.parametrize("name", ["harbour.tml", "ferry-draft2.tml"])
def test_examples_have_no_finding(name):
    assert annograph.read(EXAMPLES / name).validate().findings == []


def test_the_example_has_the_common_text():
    assert annograph.read(EXAMPLES / "harbour.tml").text.startswith((EXAMPLES / "harbour.txt").read_text())


INSERTS = ["", "<", ">", "/", '"', "=", "&", " ", "</EVENT>", "<EVENT eid=1>", "<!--", "9", "e1", "&#0;"]


@pytest.mark.parametrize("dialect", SAMPLES)
@given(edits=st.lists(st.tuples(st.floats(0, 1), st.integers(0, 9), st.sampled_from(INSERTS)), max_size=5))
def test_damage_gives_findings_or_a_refusal(dialect, edits):
    text = SAMPLES[dialect]
    for place, length, insert in edits:
        at = int(place * len(text))
        text = text[:at] + insert + text[at + length :]
    try:
        document = read(text, format="timeml")
    except annograph.InputError as refusal:
        assert refusal.line
        return
    assert all(0 <= b < e <= len(document.text) for node in document.nodes.values() for b, e in node.spans)
    for target in ("ntriples", "source", "timeml:1.2.1", "timeml:draft2"):
        assert document.serialize(target)

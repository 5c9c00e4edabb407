import pytest

import annograph
from annograph.formats.timeml import values
from tests.support import assert_triples, class_counts, codes, select
from tests.timeml.samples import DRAFT2, STAG, read

WORDS = "SELECT ?w { ?x a ag:Event ; ag:anchor/nif:anchorOf ?w ; ag:position ?p } ORDER BY ?p"


def test_inline_relations_become_links():
    rows = select(
        read(STAG),
        """SELECT ?s ?r ?t ?signal { ?l a ag:TemporalLink ; ag:source ?s ; ag:category ?r ; ag:target ?t ;
        ag:position ?p OPTIONAL { ?l ag:signal ?signal } } ORDER BY ?p""",
    )
    assert rows == [
        ("#event/1", "dcr:Before", "#time/1", None),
        ("#event/2", "dcr:ImmediatelyBefore", "#event/1", None),
        ("#event/2", "dcr:IsIncluded", "#event/3", "#signal/1"),
        ("#event/3", "dcr:IsIncluded", "#time/2", "#signal/2"),
        ("#event/3", "dcr:Identity", "#event/4", None),
        ("#state/1", "dcr:Includes", "#event/4", "#signal/3"),
        ("#time/3", "dcr:After", "#event/4", "#signal/3"),
    ]


def test_anchors_leave_out_the_line_breaks_inside_tags():
    document = read(STAG)
    assert select(document, WORDS) == [("flooded",), ("broke",), ("storm",), ("gale",)]
    assert document.findings == []
    assert_triples(
        document,
        """<> ag:creationTime <#time/1> ; ag:dialect "stag" .
        <#time/1> a ag:TimeExpression ; ag:timeValue "1996-03-27"^^xsd:date .
        <#time/2> ag:value "1996-02" ; ag:timeValue "1996-02"^^xsd:gYearMonth ; ag:category dcr:Date .
        <#time/3> ag:category dcr:ComplexTime .
        <#event/1> ag:tense "PAST" ; ag:aspect "PERFECTIVE" ; ag:category dcr:Occurrence .
        <#event/4> ag:tense "null" ; ag:aspect "null" ; ag:partOf <#time/3> .""",
    )


def test_links_phases_durations_and_confidences():
    document = read(DRAFT2)
    assert document.validate().findings == []
    assert "Smith & Sons said" in document.text
    assert "depth < 2 m" in document.text
    assert_triples(
        document,
        """<> ag:creationTime <#time/1> ; ag:dialect "draft2" .
        <#event/1> ag:argumentEvent <#event/2> .
        <#event/2> ag:phase "INITIATION" ; ag:argumentEvent <#event/3> .
        <#state/1> a ag:State ; ag:category dcr:State .
        <#duration/1> a ag:TimeExpression ; ag:category dcr:Duration ; ag:timeValue "P21D"^^xsd:duration .
        <#time/1> ag:timeValue "2001-06-14"^^xsd:date .
        <#link=1> ag:source <#event/2> ; ag:target <#time/1> ; ag:distance <#duration/1> ; ag:label "BEFORE" .
        <#link=2> ag:source <#state/1> ; ag:signal <#signal/2> ; ag:magnitude 1 .
        <#link=3> ag:source <#time/1> ; ag:target <#event/3> .
        <#confidence=1> ag:rates <#duration/1> ; ag:confidence 0.4 .
        <#confidence=2> ag:rates <#event/1> ; ag:ratedAttribute "tense" ; ag:confidence 0.9 .""",
    )


def test_temporal_functions():
    document = read(
        "<DOA tid=t1>1 June 2019</DOA> <SIGNAL sid=1>next</SIGNAL>"
        "<TIMEX3 tid=2 type=DATE valueFromFunction=tf2>year</TIMEX3>"
        "<coerceTo tfid=tf1 argumentID=t1 value=YEAR/>"
        "<successor tfid=tf2 signalID=1 argumentID=tf1 value=1/><middleOf tfid=tf3 argumentID=tf2/>"
    )
    assert_triples(
        document,
        """<#time/2> ag:valueFromFunction <#tf2> .
        <#tf1> a ag:TemporalFunction ; ag:name "coerceTo" ; ag:functionArgument <#t1> ; ag:value "YEAR" .
        <#tf2> ag:name "successor" ; ag:functionArgument <#tf1> ; ag:value 1 ; ag:signal <#signal/1> .
        <#tf3> a ag:TemporalFunction ; ag:name "middleOf" .""",
    )


@pytest.mark.parametrize(
    ("stated", "value"),
    [
        ("1987", "1987"),
        ("091987", "1987-09"),
        ("05091987", "1987-09-05"),
        ("09251987", "1987-09-25"),
        ("19870925", "1987-09-25"),
        ("AUT1987", "1987-FA"),
        ("131987", "131987"),
        ("Monday", "Monday"),
    ],
)
def test_cal_date(stated, value):
    document = read(f"on <TIMEX tid=1 type=DATE calDate={stated}>that day</TIMEX>")
    assert document.nodes["time/1"].get("ag:value") == value
    assert ("date-order" in codes(document.findings)) == (value == "1987-09-25")
    assert f"calDate={stated}>".encode() in document.serialize("source")


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("27031996", ("1996-03-27", None)),
        ("March 27, 1996", ("1996-03-27", None)),
        ("27/03/1996", ("1996-03-27", None)),
        ("04-05-02", ("2002-04-05", "2002-05-04")),
        ("04.05.2002", ("2002-05-04", "2002-04-05")),
        ("DDMMYYYY", (None, None)),
    ],
)
def test_date_of_article(text, days):
    assert values.date_of_article(text) == days


@pytest.mark.parametrize(
    ("broken", "code", "words"),
    [
        ("<EVENT eid=1>rose", "unclosed-tag", []),
        ("<EVENT eid=1 rose</EVENT>", "malformed-tag", [("rose",)]),
        ("<EVENT eid=1 PAST>rose</EVENT>", "malformed-tag", [("rose",)]),
        ("<EVENT eid=1>rose</EVENT", "malformed-tag", [("rose",)]),
        ("<EVENT eid=1>rose</EVENT></SIGNAL>", "stray-end-tag", [("rose",)]),
    ],
)
def test_a_broken_tag_costs_no_other(broken, code, words):
    document = read(
        f"The tide\n{broken} and <EVENT eid=2>fell</EVENT>.<LINK eventID=1 relatedToEvent=2 relType=BEFORE>"
    )
    assert [(finding.code, finding.line) for finding in document.findings] == [(code, 2)]
    assert select(document, WORDS) == [*words, ("fell",)]
    assert document.text.split() == ["The", "tide", "rose", "and", "fell."]
    assert document.validate().conforms


def test_many_unclosed_tags_are_not_deep_nesting():
    document = read("x " + "".join(f"<SIGNAL sid={number}>in " for number in range(1000)))
    assert class_counts(document)["ag:Signal"] == 1000


def test_passages_that_repeat_their_ids_keep_their_own_references():
    passage = "It <EVENT eid=1 phase=INITIATION argEvent=2>began</EVENT> to <EVENT eid=2>rain</EVENT>.\n"
    document = read(passage * 2)
    assert codes(document.findings) == {"duplicate-id"}
    assert_triples(
        document, "<#event/1> ag:argumentEvent <#event/2> . <#event/1;2> ag:argumentEvent <#event/2;2> ."
    )


def test_a_number_is_not_looked_up_among_other_kinds():
    document = read("It <EVENT eid=1>rained</EVENT><LINK eventID=1 relatedToTime=1 relType=BEFORE/>")
    assert document.nodes["link=1"].link("ag:target").is_a("ag:MissingAnnotation")
    assert not document.validate().conforms


def test_draft_2_as_well_formed_xml():
    document = read(
        '<doc>It <EVENT eid="1">fell</EVENT><LINK eventID="1" relatedToTime="1"/><DOA tid="1"/></doc>'
    )
    assert_triples(document, '<> ag:dialect "draft2-quoted" . <#link=1> ag:target <#time/1> .')


def test_draft_2_inside_a_root_is_read_with_a_warning():
    document = read("<DOC>\nIt <EVENT eid=1>fell</EVENT>\n</DOC>")
    assert [(finding.code, finding.line) for finding in document.findings] == [("not-xml", 2)]
    assert select(document, WORDS) == [("fell",)]


@pytest.mark.parametrize(
    "text",
    [
        '<TimeML>\nIt <EVENT eid="e1">fell</TimeML>',
        '<TimeML>\nIt <EVENT eid="e1">fell</EVENT>',
        "<TimeML>\nIt <EVENT eid=e1>fell</EVENT></TimeML>",
        '<DOC>\nA & B <EVENT eid="e1">fell</EVENT></DOC>',
        '<?xml version="1.0"?><TimeML>\nIt <EVENT eid=1>fell</EVENT></TimeML>',
    ],
)
def test_malformed_xml_is_refused_with_its_line(text):
    with pytest.raises(annograph.InputError) as refusal:
        read(text)
    assert (refusal.value.code, refusal.value.line) == ("malformed-xml", 2)


@pytest.mark.parametrize(
    ("stated", "value"), [("940815", "1994-08-15"), ("081594", "1994-08-15"), ("081994", "1994-08")]
)
def test_a_date_of_six_digits(stated, value):
    document = annograph.read(f"<DOA tid=1>{stated}</DOA>".encode())
    assert document.root.link("ag:creationTime").get("ag:value") == value

from xml.sax.saxutils import escape, quoteattr

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

import annograph
from annograph.model import Document, Iri
from annograph.writing import write
from tests.support import EXAMPLES, assert_triples, class_counts, through_rdf, through_store
from tests.timeml.samples import DRAFT2, SAMPLES, STAG, VERSION_121, content, read, xml_content


@pytest.mark.parametrize("trip", [through_rdf, through_store])
@pytest.mark.parametrize("target", ["source", "timeml"])
@pytest.mark.parametrize("dialect", SAMPLES)
def test_round_trip(dialect, target, trip):
    output = write(trip(read(SAMPLES[dialect])), target, strict=True)
    assert content(output.data) == content(SAMPLES[dialect].encode())
    assert output.findings == []


def test_doctype_and_namespaces_come_back():
    text = '<!DOCTYPE d SYSTEM "d.dtd">\n<d xmlns="urn:a" xmlns:b="urn:b"><b:p b:n="1" xml:lang="en">'
    text += '<EVENT eid="e1">x</EVENT></b:p></d>\n'
    assert through_rdf(read(text)).serialize("source").decode().endswith(text)


def edited(text, old, new):
    graph = read(text, iri="urn:x:d").serialize("ntriples").decode()
    assert old in graph
    return read(graph.replace(old, new)).serialize("source").decode()


@pytest.mark.parametrize(
    ("text", "old", "new", "expected"),
    [
        (VERSION_121, '"PRESENT"', '"FUTURE"', 'eiid="ei3" eventID="e2" tense="FUTURE"'),
        (VERSION_121, '"row"', r'"a\"<&\n"', 'stem="a&quot;&lt;&amp;&#10;"'),
        (VERSION_121, "#target> <urn:x:d#e3>", "#target> <urn:x:d#e1>", 'subordinatedEventInstance="ei1"'),
        (VERSION_121, "#target> <urn:x:d#t2>", "#target> <urn:x:d#t0>", 'ID="ei2" relatedToTime="t0"'),
        (DRAFT2, '"2001-06-14"', '"2001-07"', "calDate=072001>"),
        (DRAFT2, '"INITIATION"', '"a b/"', 'phase="a b/"'),
        (STAG, '"IBEFORE"', '"AFTER"', "relatedToEvent=1 eventRelType=AFTER"),
        (STAG, "#target> <urn:x:d#time/1>", "#target> <urn:x:d#event/3>", "<LINK eventID=1 relatedToEvent=3"),
        (STAG, '"1996-03-27"', '"1996-03-28"', "<DOA tid=1 calDate=28031996>"),
    ],
    ids=range(9),
)
def test_an_edit_in_the_rdf_shows_in_the_file(text, old, new, expected):
    assert expected in edited(text, old, new)


def test_a_link_added_to_the_graph_goes_at_the_end():
    document = read(VERSION_121)
    ends = {"ag:source": document.nodes["t0"], "ag:target": document.nodes["t1"], "ag:label": "AFTER"}
    document.add(("ag:TemporalLink",), None, ends)
    last = etree.fromstring(document.serialize("source"))[-1]
    assert (last.tag, last.attrib) == ("TLINK", {"timeID": "t0", "relatedToTime": "t1", "relType": "AFTER"})


NAMES = ["EVENT", "event", "TIMEX3", "TIMEX", "SIGNAL", "s", "TEXT", "MAKEINSTANCE", "TLINK", "LINK", "DOA"]
KEYS = (
    "eid eiid tid sid eventID eventInstanceID relatedToTime relatedToEvent from relType TENSE value calDate x"
)
VALUES = st.sampled_from(["e1", "ei1", "t1", "1", "2", "", "PAST", "BEFORE", "051999", 'a "<&\n', "é/;="])
TEXTS = st.text(" \n\ta<&>é🌊", max_size=4).map(escape)


def element(name, attributes, children):
    stated = "".join(f" {key}={quoteattr(value)}" for key, value in attributes.items())
    return f"<{name}{stated}>{''.join(children)}</{name}>"


ATTRIBUTES = st.dictionaries(st.sampled_from(KEYS.split()), VALUES, max_size=5)
MARKUP = st.recursive(
    TEXTS,
    lambda inner: st.builds(element, st.sampled_from(NAMES), ATTRIBUTES, st.lists(inner, max_size=3)),
    max_leaves=8,
)


@given(st.lists(MARKUP, min_size=3, max_size=8))
def test_generated_xml_round_trips(children):
    data = element("TimeML", {}, children).encode()
    output = write(through_rdf(annograph.read(data)), "source", strict=True)
    assert xml_content(output.data) == xml_content(data)


@given(
    st.lists(st.tuples(st.sampled_from(["a", " b c\n", "\né "]), st.integers(0, 5)), min_size=1, max_size=6)
)
def test_generated_draft_2_round_trips(words):
    text = "".join(
        f"x <EVENT eid={n} relatedToEvent{n or ''}={other} eventRel{n or ''}Type=AFTER>{word}</EVENT>"
        f"<LINK eventID={other} relatedToEvent={n} relType=ID/>\n"
        for n, (word, other) in enumerate(words)
    )
    assert content(through_store(read(text)).serialize("source", strict=True)) == content(text.encode())


def test_stag_as_draft_2_has_link_elements():
    output = write(read(STAG), "timeml:draft2", strict=True).data.decode()
    assert "<LINK eventID=2 signalID=1 relatedToEvent=3 relType=IS_INCLUDED/>" in output
    assert output.count("<LINK ") == 7
    assert "RelType" not in output


def test_a_host_without_an_id_gets_one_for_its_link():
    text = "It <EVENT relatedToEvent=1 eventRelType=AFTER>fell</EVENT> and <EVENT eid=1>rose</EVENT>"
    again = annograph.read(read(text).serialize("timeml:draft2"))
    assert again.text_of(again.of_type("ag:TemporalLink")[0].link("ag:source")) == "fell"


def test_draft_2_as_121():
    output = write(read(DRAFT2), "timeml:1.2.1")
    assert output.losses == {"ag:magnitude": 1}
    root = etree.fromstring(output.data)
    assert root.xpath("EVENT[@class='STATE']/text()") == ["shut"]
    assert root.xpath("TIMEX3[@functionInDocument='CREATION_TIME']/@value") == ["2001-06-14"]
    assert root.xpath("TIMEX3[@tid = ../TLINK/@magnitude]/@value") == ["P3W"]
    assert_triples(
        annograph.read(output.data),
        """<#l1> a ag:SubordinationLink ; ag:source <#e1> ; ag:target <#e2> ; ag:label "EVIDENTIAL" .
        <#l2> a ag:AspectualLink ; ag:source <#e2> ; ag:target <#e3> ; ag:label "INITIATES" .""",
    )


def test_121_as_draft_2():
    output = write(annograph.read(EXAMPLES / "harbour.tml"), "timeml:draft2")
    text = output.data.decode()
    assert "<EVENT eid=1 class=OCCURRENCE tense=PAST aspect=NONE>sold</EVENT>" in text
    assert "<TIMEX tid=1 type=DATE calDate=03052019>3 May 2019</TIMEX>" in text
    assert "<LINK eventID=1 signalID=1 relatedToTime=1 relType=IS_INCLUDED/>" in text
    assert output.losses == {"ag:partOfSpeech": 3, "ag:stem": 3}
    again = annograph.read(output.data)
    assert again.root.link("ag:creationTime").get("ag:value") == "2019-06-01"
    assert again.validate().findings == []


def test_phases_survive_the_way_there_and_back():
    text = annograph.read(read(DRAFT2).serialize("timeml:1.2.1")).serialize("timeml:draft2").decode()
    assert "phase=INITIATION argEvent=3>began" in text
    assert "argEvent=2>said" in text
    assert "value=3w>three weeks</DURATION>" in text


def test_annotations_that_timeml_cannot_hold_as_they_are():
    document = Document("urn:x:d", "She gave it up the day of the race.")
    layer, other = document.add_layer("events"), document.add_layer("predicates")

    def add(name, id, *spans, layer=layer, **properties):
        properties = {f"ag:{key}": value for key, value in properties.items()}
        return document.add((f"ag:{name}",), layer, properties, id=id, spans=spans)

    gave = add("Event", "7", (4, 8), (12, 14), category=Iri("dcr:IntensionalAction"), polarity="false")
    add("Event", "a b", (30, 34), tense="SOON")
    race = add("Predicate", "pr1", (30, 34), layer=other)
    day = add("TimeExpression", "tmx3", (15, 34), value="2019-05-03T10:00:00+02:00")
    add("TemporalLink", "x", source=gave, target=day, label="is_included")
    add("TemporalLink", "x2", source=race, target=gave, category=Iri("dcr:Identity"))
    add("TemporalLink", "x3", source=race, target=day, label="VAGUE")
    add("TemporalLink", "x4", source=race, target=document.missing("gone"), label="BEFORE")
    output = write(document, "timeml")
    assert output.losses == {"ag:TemporalLink": 2, "ag:anchor": 2, "ag:tense": 1, "ag:value": 1}
    again = annograph.read(output.data)
    assert again.text.startswith(document.text)
    assert class_counts(again)["ag:Event"] == 2
    assert_triples(
        again,
        """<#e7> ag:anchor <#char=4,8> ; ag:label "I_ACTION" ; ag:polarity "NEG" .
        <#t3> ag:anchor <#char=15,29> ; ag:label "TIME" ; ag:value "2019-05-03T10:00:00" .
        <#l1> ag:source <#e7> ; ag:target <#t3> ; ag:label "IS_INCLUDED" .
        <#l2> ag:source <#e1> ; ag:target <#e7> ; ag:label "IDENTITY" .""",
    )

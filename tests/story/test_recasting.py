"""Writing Story Workbench from other formats."""

import pytest

import annograph
from annograph.analysis.merge import merge
from annograph.writing import write
from tests.story.content import descs, payloads
from tests.story.samples import full
from tests.support import EXAMPLES, corpus_files

NAF = """<NAF version="v3" xml:lang="en"><raw>Gulls left Port Ell today.</raw>
<text><wf id="w1" sent="1" offset="0" length="5">Gulls</wf>
<wf id="w2" sent="1" offset="6" length="4">left</wf>
<wf id="w3" sent="1" offset="11" length="4">Port</wf><wf id="w4" sent="1" offset="16" length="3">Ell</wf>
<wf id="w5" sent="1" offset="20" length="5">today</wf></text>
<terms><term id="t1" lemma="gull" pos="N" morphofeat="NNS"><span><target id="w1"/></span><externalReferences>
<externalRef resource="WordNet-3.0" reference="eng-30-00000123-n"/></externalReferences></term>
<term id="t2" lemma="leave" pos="V"><span><target id="w2"/></span></term>
<term id="t3" lemma="Port Ell" pos="R"><span><target id="w3"/><target id="w4"/></span></term></terms>
<deps><dep from="t2" to="t1" rfunc="nsubj"/></deps>
<entities><entity id="e1" type="LOCATION"><references><span><target id="t3"/></span></references></entity>
</entities>
<constituency><tree><nt id="n1" label="S"/><nt id="n2" label="NP"/><nt id="n3" label="NNS"/>
<nt id="n4" label="VBD"/><t id="l1"><span><target id="t1"/></span></t>
<t id="l2"><span><target id="t2"/></span></t>
<edge from="n2" to="n1"/><edge from="n3" to="n2"/><edge from="l1" to="n3"/><edge from="n4" to="n1"/>
<edge from="l2" to="n4"/></tree></constituency>
<coreferences><coref id="c1"><span><target id="t1"/></span></coref></coreferences>
<srl><predicate id="p1"><externalReferences><externalRef resource="PropBank" reference="leave.01"/>
</externalReferences><span><target id="t2"/></span>
<role id="r1" semRole="A0"><span><target id="t1"/></span></role>
<role id="r2" semRole="A1"><span><target id="t3"/></span></role></predicate></srl>
<timeExpressions><timex3 id="x1" type="DATE" value="2019-06-01"><span><target id="w5"/></span></timex3>
</timeExpressions><temporalRelations>
<tlink id="k1" from="p1" to="x1" fromType="event" toType="timex" relType="IS_INCLUDED"/>
</temporalRelations></NAF>"""
TIMEML = """<TimeML>It had not <EVENT eid="e1" class="OCCURRENCE">rained</EVENT>
<SIGNAL sid="s1">before</SIGNAL>
<TIMEX3 tid="t1" type="DATE" value="2019" mod="MID">mid 2019</TIMEX3>.
<MAKEINSTANCE eiid="ei1" eventID="e1" tense="PAST" aspect="PERFECTIVE" polarity="NEG" pos="VERB"/>
<TLINK eventInstanceID="ei1" relatedToTime="t1" signalID="s1" relType="BEFORE"/></TimeML>"""


def recast(source):
    output = write(annograph.read(source.encode()), "story")
    assert annograph.read(output.data).validate().findings == []
    return output


def by_id(data, kind):
    """A layer's payloads by id."""
    return {desc.get("id"): desc.text for desc in descs(data, kind)}


def test_from_naf():
    data, _, _, losses = recast(NAF)
    assert by_id(data, "token") == {"2": "Gulls", "3": "left", "4": "Port", "5": "Ell", "6": "today"}
    assert by_id(data, "colloc") == {"7": "4,5"}
    assert by_id(data, "pos") == {"9": "2 NNS", "10": "3 VB", "11": "7 NNP"}
    assert payloads(data, "stem") == ["9 gull", "10 leave", "11 Port_Ell"]
    assert payloads(data, "sense") == ["WID-00000123-N-??-gull,,2,9,12"]
    assert payloads(data, "parse") == ["(ROOT (S (NP (NNS Gulls_2)) (VBD left_3)))"]
    assert payloads(data, "semroles") == ["1 user leave.01 ----- 0:1-ARG0-"]
    assert payloads(data, "tag") == ["LOCATION|4~5"]
    [mention], [event], [time] = (by_id(data, kind) for kind in ("refexp", "event", "timex3"))
    assert payloads(data, "coref") == [f"Gulls|{mention}"]
    assert payloads(data, "timelink") == [f"TEMPORAL|IS_INCLUDED|{event}|{time}|"]
    # The second role lies outside the tree, and a time expression has no field for its value.
    assert losses == {"ag:Dependency": 1, "ag:Role": 1, "ag:value": 1}


def test_from_timeml():
    data = recast(TIMEML).data
    assert payloads(data, "event") == ["OCCURRENCE|5|5|VERB|PAST|PERFECT|false||1||"]
    assert payloads(data, "timex3") == ["DATE|MID|7~8|NONE||"]
    assert payloads(data, "timelink") == ["TEMPORAL|BEFORE|10|11|6"]


def test_from_brackets_without_traces():
    output = recast("( (S (NP-SBJ (-NONE- *)) (VP (VB Row) (-LRB- -LRB-) (RB hard) (-RRB- -RRB-))))")
    expected = "(ROOT (S (VP (VB Row_2) (-LRB- -LRB-_3) (RB hard_4) (-RRB- -RRB-_5))))"
    assert payloads(output.data, "parse") == [expected]
    assert output.losses == {"ag:Constituent": 2, "ag:EmptyElement": 1}


def test_from_conllu_with_tags_translated():
    rows = (
        "1\t\U0001f6a2\tship\tNOUN\t_\t_\t2\tnsubj\t_\t_\n2\tfährt\tfahren\tVERB\tVVFIN\t_\t0\troot\t_\t_\n\n"
    )
    data = recast(rows).data
    assert payloads(data, "pos") == ["2 NN", "3 VB"]
    assert [(desc.get("off"), desc.get("len")) for desc in descs(data, "token")] == [("0", "2"), ("3", "5")]
    with pytest.raises(annograph.LossError, match="ag:Dependency"):
        annograph.read(rows.encode()).serialize("story", strict=True)


def test_the_workbenchs_own_layers_survive_recasting():
    document = full().read()
    document.root.set("ag:sourceFormat", None)
    again = annograph.read(document.serialize("story"))
    assert again.validate().findings == []

    def summary(of, class_name):
        return [(node.get("ag:label"), node.spans) for node in of.of_type(class_name)]

    for name in (
        *(
            "Token",
            "TextRegion",
            "Multiword",
            "Term",
            "Sense",
            "Predicate",
            "Role",
            "Mention",
            "Event",
            "Cue",
        ),
        *(
            "ReferentProperty",
            "NarrativeFunction",
            "Archetype",
            "Valence",
            "Participant",
            "TaggedSpan",
            "Timing",
        ),
    ):
        expected = summary(document, "ag:" + name)
        if name == "Sense":
            # The last sense is on a token that has no term.
            expected.pop()
        assert summary(again, "ag:" + name) == expected


@pytest.mark.parametrize("path", corpus_files("naf/k*", "timeml/tb11_wsj*", "conllu/gum_*"))
def test_real_files_read_back_sound(path):
    document = annograph.read(path)
    again = annograph.read(document.serialize("story"))
    assert again.text == document.text
    assert again.findings == []
    assert again.validate().conforms


def test_rival_layers_of_a_merge_are_written_once():
    example = EXAMPLES / "harbour.sty"
    data = merge([annograph.read(example), annograph.read(EXAMPLES / "harbour.tml")]).serialize("story")
    for kind in ("token", "pos", "parse", "semroles", "event", "coref"):
        assert len(descs(data, kind)) == len(descs(example.read_bytes(), kind))
    links = payloads(data, "timelink")
    assert len(links) == len(set(links)) > 3
    assert annograph.read(data).validate().findings == []

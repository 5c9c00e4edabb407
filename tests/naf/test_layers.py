"""Each layer's triples. `read` also takes every file here through a store and back."""

import pytest

import annograph
from tests.naf.files import TERMS, anchored, naf, read, span
from tests.support import EXAMPLES, assert_triples, codes, select


@pytest.mark.parametrize("name", ["harbour.naf", "review.kaf"])
def test_example_has_no_finding(name):
    document = read((EXAMPLES / name).read_text())
    assert document.format == name[-3:]
    assert list(document.validate().findings) == []


def test_header():
    header = """<nafHeader>
      <fileDesc title="Gulls" author="Harbour office" creationtime="2019-06-01" filename="g.pdf" pages="2"/>
      <public publicId="g1" uri="https://example.org/gull news#top"/>
      <linguisticProcessors layer="terms">
        <lp name="tagger" version="2" beginTimestamp="2019-06-02T10:00:00CEST" timestamp="now"
            endTimestamp="2019-06-02T10:00:01.50+0200"><lpDependency name="model" type="model"/></lp>
      </linguisticProcessors></nafHeader>"""
    document = read(naf(header=header))
    assert document.iri == "https://example.org/gull%20news%23top"
    assert_triples(
        document,
        """<> dcterms:title "Gulls" ; dcterms:creator "Harbour office" ; dcterms:language "en" ;
            dcterms:created "2019-06-01"^^xsd:date ; dcterms:identifier "g1" ; ag:pageCount 2 ;
            ag:uri "https://example.org/gull news#top" ; ag:dialect "v3" .
        <#lp=1> a ag:Processor ; ag:name "tagger" ; ag:timestamp "now" ; prov:used <#lpDependency=1> ;
            prov:startedAtTime "2019-06-02T10:00:00+02:00"^^xsd:dateTime ;
            prov:endedAtTime "2019-06-02T10:00:01.5+02:00"^^xsd:dateTime .""",
    )
    assert select(document, "SELECT ?n { <#t1> ag:layer/prov:wasGeneratedBy/ag:name ?n }") == [("tagger",)]


def test_relative_uri_does_not_name_the_document():
    document = read(naf(header='<nafHeader><public uri="2019/gulls.xml"/></nafHeader>'))
    assert document.iri.startswith("urn:annograph:")


def test_words():
    assert_triples(
        read(naf()),
        """<#w1> a ag:Token ; ag:form "Gulls" ; ag:anchor <#char=0,5> ; ag:next <#w2> ;
            ag:sentence <#sent/1> .
        <#sent/1> a ag:Sentence ; ag:anchor <#char=0,30> .
        <#t1> a ag:Term ; ag:covers <#w1> ; ag:anchor <#char=0,5> ; ag:lemma "gulls" ; ag:label "N" ;
            ag:category dcr:CommonNoun ; ag:sentence <#sent/1> .""",
    )


def test_term_with_sentiment_components_and_nested_references():
    terms = f"""<terms><term id="t1" head="t1.2" type="open" morphofeat="NNS" case="acc">
      <sentiment polarity="positive"/>{span("w3", "w4")}
      <component id="t1.1" lemma="small" pos="G"/><component id="t1.2" pos="N">{span("w4")}</component>
      <externalReferences>
        <externalRef resource="WordNet-3.0" reference="boat.n.02" confidence="1.2E-4"/>
        <externalRef resource="WordNet-3.0" reference="boat.n.01" confidence="0.80">
          <externalRef reftype="SubClassOf" reference="Vessel"/></externalRef>
      </externalReferences></term></terms>"""
    document = read(naf(terms=terms))
    assert_triples(
        document,
        """<#t1> ag:anchor <#char=12,23> ; ag:head <#t1.2> ; ag:component <#t1.1>, <#t1.2> ; ag:case "acc" ;
            ag:sentiment <#sentiment=1> ; ag:externalReference <#externalRef=1>, <#externalRef=2> .
        <#t1.2> a ag:Component ; ag:anchor <#char=18,23> ; ag:category dcr:CommonNoun .
        <#externalRef=2> ag:confidence 0.8 ; ag:externalReference <#externalRef=3> .
        <#externalRef=3> ag:value "Vessel" ; ag:kind "SubClassOf" .""",
    )
    assert select(document, "SELECT ?v { <#t1> ag:sense [ a ag:Sense ; ag:value ?v ] }") == [("boat.n.01",)]


def test_multiword_subtoken_and_text_unit():
    text = """<text><wf id="w1" offset="0" length="5">Gulls
      <subtoken id="w1.1" offset="0" length="4">Gull</subtoken></wf>
      <wf id="w2" offset="12" length="5">small</wf></text>"""
    terms = f"""<terms><term id="t1" component_of="mw1">{span("w1.1")}</term>
      <term id="t2">{span("w2")}</term></terms>"""
    layers = f"""<multiwords><mw id="mw1" type="idiom"><component id="c1">{span("t1")}</component>
      <component id="c2">{span("t2")}</component></mw></multiwords>
      <tunits><tunit id="u1" type="head" offset="6" length="11"/></tunits>"""
    document = read(naf(layers, text=text, terms=terms))
    assert_triples(document, '<#t1> ag:componentOf <#mw1> . <#w1.1> a ag:Subtoken ; ag:form "Gull" .')
    assert anchored(document, "mw1") == ["Gull", "small"]
    assert anchored(document, "u1") == ["chase small"]


def test_topics_markables_and_chunks():
    layers = f"""<topics><topic method="svm" confidence="0.5" uri="urn:x:birds">birds</topic></topics>
      <markables><mark id="m1" source="lexicon">{span("w3", "w4")}</mark></markables>
      <chunks><chunk id="c1" head="t4" phrase="NP">{span("t3", "t4")}</chunk></chunks>"""
    assert_triples(
        read(naf(layers)),
        """<#topic=1> a ag:Topic ; ag:label "birds" ; ag:method "svm" ; ag:confidence 0.5 .
        <#m1> a ag:Markable ; ag:covers <#w3>, <#w4> ; ag:origin "lexicon" .
        <#c1> a ag:Chunk ; ag:head <#t4> ; ag:category dcr:NounPhrase ; ag:anchor <#char=12,23> .""",
    )


def deps(*arcs):
    return naf(
        "<deps>" + "".join(f'<dep from="t{a}" to="t{b}" rfunc="{f}"/>' for a, b, f in arcs) + "</deps>"
    )


@pytest.mark.parametrize(
    ("arcs", "option", "warns"),
    [
        ([(2, 1, "subj"), (2, 4, "dobj"), (4, 3, "mod")], "auto", False),
        ([(1, 2, "subj"), (4, 2, "dobj"), (3, 4, "mod")], "auto", True),
        ([(1, 2, "x"), (4, 2, "y"), (5, 2, "z")], "auto", True),
        ([(1, 2, "subj"), (4, 2, "subj"), (2, 5, "how"), (2, 6, "punct"), (4, 3, "mod")], "auto", True),
        ([(1, 2, "subj")], "dependent", False),
        ([(2, 1, "x"), (3, 1, "y"), (4, 1, "z")], "head", False),
    ],
)
def test_the_verb_is_the_head(arcs, option, warns):
    document = read(deps(*arcs), dependency_from=option)
    assert_triples(document, "<#dep=1> a ag:Dependency ; ag:head <#t2> ; ag:dependent <#t1> .")
    assert codes(document.findings) == ({"dependencies-reversed"} if warns else set())
    assert select(document, "ASK { ?d ag:dependent <#t2> }") is False


def test_constituency():
    tree = f"""<constituency><tree type="gold"><nt id="s" label="S"/><nt id="n" label="NNS"/>
      <nt id="v" label="VP"/><t id="l1">{span("t1")}</t><t id="l2">{span("t2")}</t><t id="l3">{span("t4")}</t>
      <edge id="e1" from="n" to="s"/><edge from="l1" to="n"/><edge id="e3" from="v" to="s" head="yes"/>
      <edge from="l2" to="v"/><edge from="l3" to="v"/></tree></constituency>"""
    assert_triples(
        read(naf(tree)),
        """<#s> a ag:Constituent ; ag:sentence <#sent/1> ; ag:anchor <#char=0,11>, <#char=18,23> .
        <#v> ag:parent <#s> ; ag:index 1 ; ag:isHead true ; ag:edgeId "e3" ; ag:category dcr:VerbPhrase .
        <#l1> a ag:Terminal ; ag:parent <#n> ; ag:index 0 ; ag:covers <#t1> .""",
    )


def test_trees_that_each_number_their_nodes_anew():
    one = '<tree><nt id="n" label="NN"/><t id="l">{}</t><edge from="l" to="n"/></tree>'
    document = read(naf(f"<constituency>{one.format(span('t1'))}{one.format(span('t4'))}</constituency>"))
    assert (anchored(document, "n"), anchored(document, "n;2")) == (["Gulls"], ["boats"])


def test_entity_links_to_its_best_candidate():
    layers = f"""<entities><entity id="e1" type="ORG"><references>{span("t1")}</references>
      <externalReferences><externalRef reference="https://example.org/bird" confidence="0.2"/>
      <externalRef reference="https://example.org/the &lt;club&gt;" confidence="0.7"/></externalReferences>
      </entity><entity id="e2" type="MISC">{span("t3")}{span("t5")}</entity></entities>"""
    document = read(naf(layers))
    assert select(document, "SELECT ?e ?i { ?e itsrdf:taIdentRef ?i }") == [
        ("#e1", "<https://example.org/the%20%3Cclub%3E>")
    ]
    assert_triples(document, "<#e2> ag:mention <#span=1>, <#span=2> ; ag:covers <#t3>, <#t5> .")


def test_coreference_roles_and_time():
    layers = f"""<coreferences><coref id="co1" type="event">{span("t2")}</coref>
      <coref id="co2"><span><target id="t3"/><target id="t4" head="yes"/></span></coref></coreferences>
      <temporalRelations><tlink id="l1" from="co1" to="x" fromType="event" toType="timex" relType="BEFORE"/>
      <predicateAnchor anchorTime="x">{span("pr1")}</predicateAnchor></temporalRelations>
      <srl><predicate id="pr1" confidence="100%">{span("t2")}<role id="x" semRole="A0">{span("t1")}</role>
      </predicate></srl>
      <timeExpressions><timex3 id="x" type="DATE" value="2019-06-01" functionInDocument="CREATION_TIME"/>
      <timex3 id="y" type="SET" quant="EVERY" temporalFunction="false" anchorTimeID="x">{span("w5")}</timex3>
      </timeExpressions><causalRelations><clink id="c1" from="pr1" to="co1"/></causalRelations>"""
    assert_triples(
        read(naf(layers)),
        """<#co1> a ag:Event, ag:Coreference ; ag:anchor <#char=6,11> ; ag:mention <#span=1> .
        <#span=2> a ag:Mention ; ag:head <#t4> ; ag:anchor <#char=12,23> .
        <#pr1> a ag:Predicate ; ag:role <#x> ; ag:confidence "100%" . <#x> a ag:Role ; ag:label "A0" .
        <> ag:creationTime <#x;2> . <#x;2> ag:timeValue "2019-06-01"^^xsd:date .
        <#y> ag:anchorTime <#x;2> ; ag:isTemporalFunction false ; ag:quantifier "EVERY" .
        <#l1> a ag:TemporalLink ; ag:source <#co1> ; ag:target <#x;2> ; ag:category dcr:Before .
        <#predicateAnchor=1> ag:covers <#pr1> ; ag:anchorTime <#x;2> .
        <#c1> a ag:CausalLink ; ag:source <#pr1> ; ag:target <#co1> .""",
    )


def test_opinion_attribution_emotion_and_factuality():
    layers = f"""<opinions><opinion id="o1"><opinion_holder type="SW">{span("t1")}</opinion_holder>
      <opinion_target/><opinion_expression polarity="negative">{span("t3")}</opinion_expression></opinion>
      </opinions><attribution><statement id="a1"><statement_target>{span("t3", "t4")}</statement_target>
      <statement_source>{span("t1")}</statement_source><statement_cue>{span("t2")}</statement_cue></statement>
      </attribution><emotions><emotion id="em1"><emoVal value="joy"/>{span("t2")}</emotion></emotions>
      <factualities><factuality id="f1">{span("t2")}<factVal value="CT+" resource="factbank"/></factuality>
      </factualities><factualitylayer><factvalue id="w2" prediction="CT-"/></factualitylayer>"""
    assert_triples(
        read(naf(layers)),
        """<#o1> a ag:Opinion ; ag:opinionHolder <#opinion_holder=1> ; ag:anchor <#char=12,17> .
        <#opinion_expression=1> ag:polarity "negative" .
        <#a1> a ag:Statement ; ag:statementCue <#statement_cue=1> ; ag:anchor <#char=12,23> .
        <#em1> a ag:Emotion ; ag:emotionValue <#emoVal=1> ; ag:anchor <#char=6,11> .
        <#f1> ag:factualityValue <#factVal=1> . <#factVal=1> ag:value "CT+" ; ag:resource "factbank" .
        <#factvalue=1> ag:covers <#w2> ; ag:value "CT-" ; ag:anchor <#char=6,11> .""",
    )


def test_kaf_layers_are_read_whatever_format_is_asked_for():
    file = f"""<KAF><kafHeader/><text><wf wid="w1">Gulls</wf><wf id="w2">cry</wf></text>
      <terms><term tid="t1">{span("w1")}</term><term tid="t2">{span("w2")}</term></terms>
      <deps><dep from_term="t2" to_term="t1" rfunc="subj"/></deps>
      <chunks><chunk cid="c1" head="t1" phrase="NP"><span><target tid="t1"/></span></chunk></chunks>
      <features><properties><property fpid="p1"><references>{span("t1")}</references></property></properties>
      <categories><category cid="k1"><references>{span("t2")}</references></category></categories></features>
      <relations><relation rid="r1" from="p1" to="k1"/></relations>
      <events><event eid="e1" span="t2" class="OCCURRENCE" tense="PRESENT">
      <roles><role cid="c1" role="agent"/></roles></event></events>
      <quantifiers><quantifier qid="q1">{span("t1")}</quantifier></quantifiers></KAF>"""
    assert_triples(
        read(file, format="naf"),
        """<> ag:sourceFormat "kaf" . <#dep=1> ag:head <#t2> ; ag:dependent <#t1> .
        <#c1> ag:covers <#t1> . <#p1> a ag:OpinionProperty . <#r1> ag:source <#p1> ; ag:target <#k1> .
        <#e1> a ag:Event ; ag:anchor <#char=6,9> ; ag:tense "PRESENT" ; ag:role <#role=1> .
        <#role=1> ag:label "agent" ; ag:anchor <#char=0,5> . <#q1> a ag:Quantifier .""",
    )


def test_unknown_layer_is_structure_and_its_spans_are_anchors():
    layers = f"""<verse metre="free"><line id="v1" n="1">{span("t1", "t2")}</line></verse>
      <formats><page>a <b>bold</b> <text size="9">word</text> here</page></formats>"""
    document = read(naf(layers))
    assert_triples(document, '<#v1> a ag:Structure ; ag:name "line" ; ag:anchor <#char=0,11> .')
    assert select(document, 'SELECT ?t { [] ag:name "text" ; ag:text ?t }') == [("word",)]


def test_a_broken_reference_costs_that_annotation_alone():
    document = read(naf(f'<entities><entity id="e1">{span("t3", "t9", "t4")}</entity></entities>'))
    assert anchored(document, "e1") == ["small boats"]
    violations = [finding for finding in document.validate().findings if finding.severity == "violation"]
    assert [(finding.node, "t9" in finding.message) for finding in violations] == [("e1", True)]


def test_layers_above_a_term_with_an_irregular_span_are_anchored():
    terms = TERMS.replace(span("w3"), span("w4", "w3"))
    document = read(naf(f'<entities><entity id="e1">{span("t3")}</entity></entities>', terms=terms))
    assert anchored(document, "e1") == ["small boats"]


def test_another_root_is_refused():
    with pytest.raises(annograph.InputError, match="root element is <html>"):
        annograph.read(b"<html/>", format="naf")


def test_attributes_as_the_specification_spells_them():
    senses = (
        '<externalRef resource="WN" reference="a" confidence="0.6"/>'
        '<externalRef resource="WN" reference="b" conf="0.4" CONFIDENCE="1"/>'
    )
    inside = f'<sentiment Polarity="negative"/>{span("w1")}<externalReferences>{senses}</externalReferences>'
    document = read(
        naf(
            text='<text><wf id="w1" sent="1" offset="0" lenght="5">Gulls</wf></text>',
            terms=f'<terms><term id="t1">{inside}</term></terms>',
        )
    )
    term = document.nodes["t1"]
    assert [sense.get("ag:value") for sense in term.links("ag:sense")] == ["a"]
    assert term.link("ag:sentiment").get("ag:polarity") == "negative"
    assert not document.nodes["w1"].links("ag:feature")


def test_times_that_nest_or_begin_at_a_term():
    inner = f'<timex3 id="tmx2" type="SET">{span("w5")}</timex3>'
    outer = f'<timex3 id="tmx1" type="DURATION" beginPoint="t2">{span("w4", "w5")}{inner}</timex3>'
    document = read(naf(f"<timeExpressions>{outer}</timeExpressions>"))
    assert [time.id for time in document.of_type("ag:TimeExpression")] == ["tmx1", "tmx2"]
    assert document.validate().conforms


def test_times_in_the_layer_of_early_kaf():
    document = read(naf(f'<timexs><timex3 texid="x1" type="SET">{span("w5")}</timex3></timexs>'))
    assert document.nodes["x1"].is_a("ag:TimeExpression")
    assert anchored(document, "x1") == ["daily"]


def test_a_processor_of_named_entities_is_their_provenance():
    header = '<linguisticProcessors layer="namedEntities"><lp name="finder"/></linguisticProcessors>'
    entity = f'<entity id="e1" type="misc"><references>{span("t1")}</references></entity>'
    document = read(naf(f"<entities>{entity}</entities>", header=f"<nafHeader>{header}</nafHeader>"))
    assert document.nodes["e1"].layer.link("prov:wasGeneratedBy").get("ag:name") == "finder"


def test_elements_as_some_opener_tools_name_them():
    header = '<linguisticProcessor layer="term"><lp name="tagger"/></linguisticProcessor>'
    link = '<externalReferences><externalReference reference="https://example.org/g"/></externalReferences>'
    entity = f'<entity id="e1" type="misc"><references>{span("t1")}</references>{link}</entity>'
    document = read(naf(f"<entities>{entity}</entities>", header=f"<nafHeader>{header}</nafHeader>"))
    assert document.nodes["t1"].layer.link("prov:wasGeneratedBy").get("ag:name") == "tagger"
    assert document.nodes["e1"].link("ag:externalReference").get("ag:value") == "https://example.org/g"
    assert not document.of_type("ag:Structure")

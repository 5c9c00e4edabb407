"""A small file in each XCES form, and a comparison of XML that does not use our readers."""

import re

from lxml import etree

import annograph
from annograph.model import Node
from tests.support import through_rdf, through_store

TEXT = "Gulls chased her over the café roof, dropping a crab beside it."
WORDS = "<s1><w1>Ana</w1><w2>hopes</w2><w3>to</w3><w4>visit</w4><w5>Oslo</w5></s1>"


def pointer(start, length):
    return f'xlink:href="xptr(substring(/p/s[1]/text(),{start},{length}))"'


POINTERS = f"""<struct id="s0" type="S">
  <struct id="s1" type="NP" {pointer(1, 5)} rel ="SBJ">
    <feat name="agreement"><feat name="number" value="plural"/><feat name="person">3</feat></feat>
  </struct>
  <struct id="s2" type="VP" {pointer(7, 6)}/>
  <struct id="s3" type="NP" {pointer(14, 3)} initial="obj" note="checked"/>
  <struct id="s4" type="PP" {pointer(18, 4)} rel="DIR"><struct id="s5" type="NP" {pointer(23, 13)}/></struct>
  <struct id="s6" type="S" rel="ADV">
    <struct id="s7" ref="s1" type="NP" rel="SBJ"/>
    <struct id="s8" type="VP" {pointer(38, 8)}>
      <struct id="s9" type="NP" {pointer(47, 6)}/>
      <struct id="s10" type="PP" {pointer(53, 6)}><struct id="s11" type="NP" {pointer(61, 2)}/></struct>
    </struct>
  </struct>
</struct>
"""
RELATIONS = """<struct rel="subj" head="w2" dependent="w1"/>
<struct rel="xcomp" head="w2" dependent="w4" introducer="w3"/>
<struct rel="dobj" head="w4" dependent="w5" initial="obj"/>
"""
TARGETS = """<struct id="s0" type="S">
  <struct id="s1" type="NP" target="w1" rel="SBJ" head="s2"/>
  <struct id="s2" type="VP" target="w2"/>
  <struct id="s3" type="S">
    <struct id="s4" ref="s1" rel="SBJ" head="s6"/>
    <struct id="s5" type="VP" target="w3">
      <struct id="s6" type="VP" target="w4"><struct id="s7" type="NP" target="w5"/></struct>
    </struct>
  </struct>
</struct>
"""
FLAT = """<?xml version="1.0" encoding="UTF-8"?>
<cesAna xmlns="http://www.xces.org/schema/2003" version="1.0">
  <struct type="s" from="0" to="63"/>
  <struct id="t2" type="tok" from="6" to="12"><feat name="msd" value="VBD"/>
    <feat name="base" value="chase"/></struct>
  <struct id="t1" type="tok" from="0" to="5"><feat name="base" value="gull"/>
    <feat name="affix" value="s"/></struct>
  <struct id="e" type="location" from="26" to="30"/>
  <struct id="c" type="nchunk" from="22" to="35"><feat name="id" value="7"/>
    <feat name="matches" value="[8]"/></struct>
  <struct id="it" type="PRN" from="60" to="62"><feat name="id" value="8"/>
    <feat name="" value="café"/></struct>
  <struct id="gap" type="pause" from="36" to="36"/>
</cesAna>
"""
GRAF = """<graph xmlns="http://www.xces.org/ns/GrAF/1.0/">
  <graphHeader><labelsDecl><labelUsage label="tok" occurs="2"/></labelsDecl></graphHeader>
  <region xml:id="r1" anchors="0 5"/><region xml:id="r2" anchors="6 12"/>
  <region xml:id="r3" anchors="26 30"/><region xml:id="r4" anchors="48 52"/>
  <node xml:id="n2"><link targets="r2"/></node>
  <a xml:id="a2" label="tok" ref="n2" as="anc"><fs><f name="base" value="chase"/>
    <f name="msd">VBD</f></fs></a>
  <node xml:id="n1"><link targets="r1"/></node>
  <a xml:id="a1" label="tok" ref="n1"><fs><f name="agr"><fs><f name="num" value="pl é"/></fs></f></fs></a>
  <node xml:id="n3"><link targets="r4 r3"/></node><a xml:id="a3" label="idiom" ref="n3"><fs type="x"/></a>
  <node xml:id="n4" root="true"/><a xml:id="a4" label="S" ref="n4"/>
  <node xml:id="n5"><link targets="r3"/><link targets="r4"/></node>
  <edge xml:id="e1" from="n4" to="n2"/><edge xml:id="e2" from="n4" to="n1"/>
  <edge xml:id="e3" from="n2" to="n1"/><a xml:id="a5" label="nsubj" ref="e3"/>
</graph>
"""
CCL = """<!DOCTYPE chunkList SYSTEM "ccl.dtd">
<chunkList><chunk id="p"><sentence id="s">
  <tok id="t1"><orth>Nowy</orth><lex><base>nów</base><ctag>subst:pl</ctag></lex>
    <lex disamb="1"><base>nowy</base><ctag>adj:sg</ctag></lex><ann chan="nam_loc_gpe_city">1</ann></tok>
  <tok id="t2"><orth>Port</orth><lex disamb="1"><ctag>subst:sg</ctag><base>port</base></lex>
    <ann chan="nam_loc_gpe_city" head="1">1</ann><ann chan="chunk_np">0</ann><prop key="sense">2</prop></tok>
  <ns/><tok id="t3"><orth>.</orth></tok>
</sentence></chunk></chunkList>
"""
CESDOC = """<!DOCTYPE cesDoc [<!ENTITY cafe "café">]>
<cesDoc><cesHeader><p>About it</p></cesHeader><text><body><p id="p"><s id="s">
  <t id="t1" word="The" tag="DT" lemma="the"/><t id="t2" word="&cafe;" tag="NN" lemma="&cafe;" case="nom"/>
</s></p></body></text></cesDoc>
"""
RUNNING = """<cesDoc><cesHeader><title>Boats</title></cesHeader><text><body><p id="p"><s id="s1"> We met \
<name id="n" type="person">Ana</name><pb/> at the <w id="w" lemma="café">café</w>.</s>\
<s id="s2">
  <hi>Yes</hi></s></p>\
</body></text></cesDoc>
"""
SAMPLES = {
    "pointers": (POINTERS, TEXT),
    "relations": (RELATIONS, WORDS),
    "targets": (TARGETS, WORDS),
    "flat": (FLAT, TEXT),
    "graf": (GRAF, TEXT),
    "ccl": (CCL, None),
    "cesdoc": (CESDOC, None),
    "running": (RUNNING, None),
}


def read(xml, text=None, **options):
    companions = {name: value.encode() for name, value in {"text": text, **options}.items() if value}
    return annograph.read(xml.encode(), **companions)


def content(xml):
    """Elements, attributes and text, without layout. A bare run of structs gets a root."""
    start = re.search(r"<\w", xml).start()
    prolog = re.sub(r"<\?xml.*?\?>", "", xml[:start])
    wrapped = f'{prolog}<r xmlns:xlink="http://www.w3.org/1999/xlink">{xml[start:]}</r>'
    root = etree.fromstring(wrapped, etree.XMLParser(collect_ids=False, resolve_entities="internal"))

    def walk(element):
        children = [walk(child) for child in element if isinstance(child.tag, str)]
        return (
            element.tag,
            dict(element.attrib),
            (element.text or "").strip(),
            (element.tail or "").strip(),
            children,
        )

    return walk(root)


def assert_round_trip(xml, document, trips=(through_rdf, through_store), **options):
    for trip in trips:
        assert content(trip(document).serialize("source", strict=True, **options).decode()) == content(xml)


def summary(document):
    """Each node by its classes, anchors and properties, with links by what they lead to."""

    def plain(value):
        return repr((sorted(value.types), value.spans) if isinstance(value, Node) else value)

    stated = [node for node in document.nodes.values() if not node.is_a("ag:Layer")]
    return sorted(
        repr([plain(n), sorted((name, plain(v)) for name in n.properties for v in n.values(name))])
        for n in stated
    )

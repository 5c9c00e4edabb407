from itertools import product

import pytest

import annograph
from tests.scheme.files import EXAMPLE, turtle
from tests.support import EXAMPLES, assert_triples, codes, select, through_rdf
from tests.xces.samples import assert_round_trip, content, summary

VOCABULARY = 'dcr:NounPhrase ag:tag "SN" . dcr:CommonNoun ag:tag "NC" . dcr:Subject ag:tag "sujet" .'
STYLES = ("ElementName", "TypedElement", "ElementContent")
NAMES = 'ag:rootName "doc" ; ag:structName "n" ; ag:featName "f"'
SPELLINGS = {
    "ag:categoryStyle ag:ElementName": """
        <doc><SN id="a" rel="sujet"><f name="g" value="m"/><NC id="b">port</NC></SN></doc>""",
    'ag:featureStyle ag:ElementName ; ag:renames [ ag:skeletonName "type" ; ag:projectName "cat" ]': """
        <doc><n id="a" cat="SN" rel="sujet"><g>m</g><n id="b" cat="NC">port</n></n></doc>""",
    "ag:categoryStyle ag:ElementContent ; ag:featureStyle ag:ElementContent": """
        <doc><n id="a" rel="sujet"><cat>SN</cat><f name="g">m</f><n id="b"><cat>NC</cat>port</n></n></doc>""",
    'ag:featureGroup "fs" ; ag:structGroup "kids"': """
        <n id="a" type="SN" rel="sujet"><fs><f name="g" value="m"/></fs><kids>
          <n id="b" type="NC">port</n></kids></n>""",
}


def dialect(settings, vocabulary=VOCABULARY):
    return turtle(f"my:d a ag:Dialect ; {settings} . {vocabulary}")


@pytest.mark.parametrize(("settings", "xml"), SPELLINGS.items())
def test_every_spelling_means_the_same_and_comes_back(settings, xml):
    specification = dialect(f"{NAMES} ; {settings}")
    document = annograph.read(xml.encode(), dialect=specification)
    assert_triples(
        document,
        """<#a> a ag:Constituent ; ag:label "SN" ; ag:category dcr:NounPhrase, dcr:Subject ;
            ag:anchor <#char=0,4> .
           <#b> a ag:Term ; ag:form "port" ; ag:category dcr:CommonNoun ; ag:parent <#a> .""",
    )
    assert document.nodes["a"].features() == [("g", "m")]
    assert_round_trip(xml, document, dialect=specification)


def test_the_worked_example_comes_back_and_enters_the_plain_skeleton():
    document = annograph.read(EXAMPLE / "port.xml", dialect=EXAMPLE / "dialect.ttl")
    assert_round_trip((EXAMPLE / "port.xml").read_text("utf-8"), document, dialect=EXAMPLE / "dialect.ttl")
    plain = document.serialize("xces")
    assert b'<struct id="n1" type="SN" rel="sujet">' in plain and "dialect-not-given" in codes(
        document.findings
    )
    assert annograph.read(plain).text == "Le capitaine vend la barque\nMaria la répare"


@pytest.mark.parametrize(("categories", "features"), list(product(STYLES, STYLES)))
def test_another_format_goes_through_any_style_unchanged(categories, features):
    settings = f"""{NAMES} ; ag:categoryStyle ag:{categories} ; ag:featureStyle ag:{features} ;
        ag:featureGroup "fs" ; ag:relationGroup "rels" ; ag:structGroup "kids" """
    specification = dialect(settings, "")
    document = annograph.read(b"(S (NP-SBJ-1 (PRP$ Her) (NN boat)) (VP (VBD sank) (NP (-NONE- *-1))) (. .))")
    written = document.serialize("xces", dialect=specification, strict=True)
    back = annograph.read(written, dialect=specification)
    assert summary(back) == summary(document)
    assert content(through_rdf(back).serialize("source", dialect=specification).decode()) == content(
        written.decode()
    )


def test_tags_are_written_in_the_vocabulary_of_the_dialect():
    specification = EXAMPLE / "dialect.ttl"
    written = annograph.read(EXAMPLES / "harbour.xml", dialect=specification).serialize(
        "xces", dialect=specification
    )
    assert b'<SN fonction="sujet">' in written and b"<NP>" not in written and b"<liens>" in written
    query = """SELECT ?label ?w { ?d a ag:Dependency ; ag:label ?label ; ag:category dcr:Subject ;
        ag:dependent/ag:form ?w } ORDER BY ?w"""
    back = annograph.read(written, dialect=specification)
    assert select(back, query) == [("sujet", "She"), ("sujet", "captain"), ("sujet", "hull")]
    assert select(back, 'ASK { ?x ag:label "SN" ; ag:category dcr:NounPhrase }') and back.validate().conforms


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ('ag:rootNmae "x"', "did you mean ag:rootName"),
        ("ag:categoryStyle ag:Attribute", "not a known style"),
        ('ag:structName "a b"', "must be an XML name"),
        ('ag:structName "x" ; ag:featName "x"', "two meanings"),
        ('ag:renames [ ag:skeletonName "rel" ]', "needs an ag:skeletonName and an ag:projectName"),
        ('ag:renames [ ag:skeletonName "colour" ; ag:projectName "c" ]', "not a known attribute"),
        ('ag:renames [ ag:skeletonName "rel" ; ag:projectName "id" ]', "two meanings"),
        ("ag:categoryStyle ag:ElementName ; ag:featureStyle ag:ElementName", "ag:featureGroup"),
        ('ag:rootName "a" . my:e ag:rootName "b"', "describes 2"),
    ],
)
def test_a_faulty_dialect_is_refused(settings, message):
    with pytest.raises(annograph.InputError, match=message) as refusal:
        annograph.read(b"<doc/>", dialect=dialect(settings))
    assert refusal.value.code == "bad-dialect"


def test_xml_that_is_not_in_the_dialect_is_refused():
    with pytest.raises(annograph.InputError, match="is not XCES"):
        annograph.read(b"<html><p>x</p></html>", dialect=dialect(NAMES))

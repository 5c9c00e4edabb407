"""Irregular, generated and damaged files come back as they were, and edits in the RDF show."""

import contextlib
import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

import annograph
from tests.naf.comparison import assert_same_content
from tests.naf.files import naf, read, span
from tests.support import EXAMPLES

HARBOUR = (EXAMPLES / "harbour.naf").read_bytes()
REFERENCE = '<externalReferences><externalRef reference="a"/></externalReferences>'


@pytest.mark.parametrize(
    "inside",
    [
        span("t4", "t3"),
        span("t3", "t3"),
        span(),
        span("t1") + span("t1"),
        '<span primary="yes" x="1"><target id="t1" head="no" y="2"/><target/><odd/></span>',
        "<references/><externalReferences/>",
        f"<references>{span('t1')}<odd/></references>{span('t2')}",
        REFERENCE + REFERENCE + span("t1") + REFERENCE,
        REFERENCE + span("t1") + REFERENCE,
        '<externalReferences n="1"><externalRef/><externalReference/></externalReferences>',
        'before<span>in<target id="t1">x</target>after</span>behind',
    ],
)
@pytest.mark.parametrize(("layer", "tag"), [("entities", "entity"), ("coreferences", "coref"), ("new", "x")])
def test_irregular_content(layer, tag, inside):
    assert read(naf(f'<{layer}><{tag} id="a b/é;=">{inside}</{tag}></{layer}>')).format == "naf"


def test_irregular_edges():
    tree = f"""<constituency><tree><edge from="l" to="a" head="no" weight="2"/><nt id="a" label="NN"/>
      <edge from="a" to="b"/><t id="l">{span("t1")}</t><edge from="a" to="b"/><nt id="b" label="NP"/>
      <edge id="e" from="a" to="gone"/><edge to="b"/><edge from="b" to="a"/>
      <note/></tree><tree/></constituency>"""
    assert len(read(naf(tree)).of_type("ag:Edge")) == 4


def test_namespaces_and_layer_order():
    file = f"""<naf xmlns="urn:x:naf" xmlns:dc="urn:x:dc" dc:a="1"><terms><term id="t1">{span("w1")}</term>
      </terms><dc:notes><dc:note dc:by="x"/></dc:notes><text><wf id="w1">a</wf></text><kafHeader/></naf>"""
    assert read(file).nodes["t1"].spans == ((0, 1),)


def edited(old, new):
    triples = annograph.read(HARBOUR).serialize("ntriples").decode()
    assert triples.count(old) == 1
    return etree.fromstring(annograph.read(triples.replace(old, new).encode()).serialize("source"))


@pytest.mark.parametrize(
    ("old", "new", "path", "expected"),
    [
        ('#lemma> "captain"', '#lemma> "skipper"', "//term[@id='t2']/@lemma", "skipper"),
        ('#form> "old"', '#form> "odd"', "//wf[@id='w5']/text()", "odd"),
        ('"At the harbour"', '"At sea"', "//fileDesc/@title", "At sea"),
        ("T09:30:00+02:00", "T11:00:00Z", "//lp/@timestamp", "2019-06-02T11:00:00Z"),
        ("covers> <https://example.org/harbour/naf#w2>", "covers> <https://example.org/harbour/naf#w1>",
         "//term[@id='t2']//@id", "w1"),
        ("<http://dbpedia.org/resource/Hull_(watercraft)>", "<urn:x:hull>",
         "//mark//@reference", "urn:x:hull"),
    ],
)  # fmt: skip
def test_an_edit_in_the_rdf_shows_in_the_file(old, new, path, expected):
    assert edited(old, new).xpath(path)[-1] == expected


def test_naf_to_kaf_and_back():
    kaf = annograph.read(HARBOUR).serialize("kaf", strict=True)
    root = etree.fromstring(kaf)
    assert (root.tag, root[0].tag) == ("KAF", "kafHeader")
    assert root.xpath("(//wf/@wid)[1] | (//term/@tid)[1] | (//entity/@eid)[1]") == ["w1", "t1", "e1"]
    assert_same_content(annograph.read(kaf).serialize("naf", strict=True), HARBOUR)


NAMES = [
    "id",
    "wid",
    "from",
    "to",
    "head",
    "offset",
    "length",
    "sent",
    "para",
    "confidence",
    "type",
    "fromType",
    "timestamp",
    "reltype",
    "odd",
]
VALUES = [
    "",
    "w1",
    "t2",
    "t3",
    "nter2",
    "ter1",
    "tmx1",
    "yes",
    "0",
    "7",
    "-1",
    "1e9",
    'a "b"\t<🐦>',
    "2019-13-01",
]
TAGS = [
    "span",
    "target",
    "references",
    "externalReferences",
    "externalRef",
    "role",
    "wf",
    "edge",
    "nt",
    "t",
    "text",
    "raw",
    "terms",
    "lp",
    "odd",
]
PLACE = st.integers(0, 10**6)
CHANGES = st.one_of(
    st.tuples(st.just("set"), PLACE, st.sampled_from(NAMES), st.sampled_from(VALUES)),
    st.tuples(st.just("unset"), PLACE, PLACE, st.none()),
    st.tuples(st.sampled_from(["move", "copy", "remove"]), PLACE, PLACE, PLACE),
    st.tuples(st.just("rename"), PLACE, st.sampled_from(TAGS), st.none()),
    st.tuples(st.sampled_from(["text", "tail"]), PLACE, st.sampled_from(VALUES), st.none()),
)


def apply(root, action, place, first, second):
    elements = list(root.iter())[1:]
    element = elements[place % len(elements)]
    if action == "set":
        element.set(first, second)
    elif action == "unset" and element.attrib:
        del element.attrib[element.keys()[first % len(element.attrib)]]
    elif action == "rename":
        element.tag = first
    elif action in ("text", "tail"):
        setattr(element, action, first)
    elif action == "remove":
        element.getparent().remove(element)
    elif action in ("move", "copy"):
        parent = elements[first % len(elements)].getparent()
        if action == "copy" or element not in [parent, *parent.iterancestors()]:
            parent.insert(second % (len(parent) + 1), copy.deepcopy(element) if action == "copy" else element)


@settings(max_examples=25)
@given(st.lists(CHANGES, min_size=4, max_size=25))
def test_any_well_formed_rearrangement_round_trips_and_converts(changes):
    root = etree.fromstring(HARBOUR)
    for change in changes:
        apply(root, *change)
    document = read(etree.tostring(root, encoding="unicode"))
    document.root.set("ag:sourceFormat", None)
    assert annograph.read(document.serialize("naf")).format == "naf"


@given(st.integers(0, len(HARBOUR)), st.integers(0, 40), st.binary(max_size=3))
def test_damaged_bytes_give_findings_or_a_refusal(start, length, inserted):
    with contextlib.suppress(annograph.InputError):
        document = annograph.read(HARBOUR[:start] + inserted + HARBOUR[start + length :], format="naf")
        assert annograph.read(document.serialize("turtle")).nodes.keys() == document.nodes.keys()

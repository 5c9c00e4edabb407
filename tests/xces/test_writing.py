from xml.sax.saxutils import quoteattr

import pytest
from hypothesis import given
from hypothesis import strategies as st

import annograph
from tests.support import (
    EXAMPLES,
    class_counts,
    codes,
    corpus_files,
    expected_counts,
    through_rdf,
    undeclared_terms,
)
from tests.xces.samples import SAMPLES, TEXT, assert_round_trip, content, read, summary

BRACKETS = """( (S (NP-SBJ-1 Ana) (VP hopes) (S (NP-SBJ *-1) (VP to (VP visit (NP the far north)))) .) )
(ROOT (S (NP-SBJ=2 (PRP$ Her) (NN boat)) (VP (VBD sank) (NP (-NONE- *T*))) (-LRB- -LRB-)))
"""


@pytest.mark.parametrize("name", SAMPLES)
def test_each_form_comes_back(name):
    xml, text = SAMPLES[name]
    assert_round_trip(xml, read(xml, text))


@pytest.mark.parametrize(
    ("name", "old", "attribute"),
    [("flat", "chase", 'value="hunt"'), ("graf", "chase", 'value="hunt"'), ("ccl", "nowy", "<base>hunt<"),
     ("ccl", "port", "<base>hunt<"), ("cesdoc", "the", 'lemma="hunt"')],
)  # fmt: skip
def test_a_lemma_changed_in_the_rdf_is_changed_in_the_file(name, old, attribute):
    turtle = read(*SAMPLES[name]).serialize().replace(f'ag:lemma "{old}"'.encode(), b'ag:lemma "hunt"')
    written = annograph.read(turtle).serialize("source").decode()
    assert attribute in written and f'"{old}"' not in written and f">{old}<" not in written


def test_a_link_changed_in_the_rdf_is_changed_in_the_file():
    document = through_rdf(read(*SAMPLES["graf"]))
    document.nodes["n3"].set("ag:region", document.nodes["r1"])
    assert b'<node xml:id="n3">\n    <link targets="r1"/>' in document.serialize("source")


@pytest.mark.parametrize("path", corpus_files("xces/*.xml", "xces/*.hdr"))
def test_corpus(path):
    if not path.stat().st_size:
        with pytest.raises(annograph.InputError, match="empty"):
            annograph.read(path)
        return
    document = annograph.read(path)
    assert expected_counts(path).items() <= class_counts(document).items()
    assert codes(document.validate().findings.violations()) == (
        {"text-mismatch"} if "a1e1" in path.name else set()
    )
    assert undeclared_terms(document) == set()
    assert_round_trip(path.read_text(encoding="utf-8"), document, [through_rdf])


def test_brackets_come_back_through_the_skeleton():
    brackets = annograph.read(BRACKETS.encode())
    skeleton = brackets.serialize("xces", strict=True)
    assert b'type="NP" rel="SBJ"' in skeleton
    written = annograph.read(skeleton).serialize("ptb").decode()
    assert "".join(written.split()) == "".join(BRACKETS.split())


FOREIGN = sorted(path for path in EXAMPLES.glob("*.*") if path.suffix not in (".txt", ".xml", ".md"))


@pytest.mark.parametrize("path", FOREIGN, ids=lambda path: path.name)
def test_the_skeleton_holds_all_of_any_format(path):
    document = annograph.read(path)
    skeleton = document.serialize("xces", strict=True)
    back = annograph.read(skeleton)
    assert (back.text, summary(back)) == (document.text, summary(document))
    assert back.validate().conforms
    assert_round_trip(skeleton.decode(), back, [through_rdf])


def test_names_in_a_pivot_stay_text():
    xml = """<cesAna type="annograph"><text>a</text><struct class="x&gt;; foo:Bar Token" from="0" to="9">
        <feat name="ag:x ; a b" value="1"/><feat name="ag:position" value="z"/>
        <feat name="ag:value" value="v" datatype="a b" lang="x y"/></struct></cesAna>"""
    document = through_rdf(read(xml))
    (token,) = document.of_type("ag:Token")
    assert token.features() == [("ag:x ; a b", "1"), ("ag:position", "z")] and token.get("ag:value") == "v"


values = st.sampled_from(
    ["NP", "tok", "s", "NN", "a", "b", "a b", "w1", "", "<é🐟>", "coref", "person", "base"]
)
offsets = st.sampled_from([{}, {"from": "0", "to": "5"}, {"from": "6", "to": "16"}, {"from": "3"}])


def element(name, attributes, children):
    spelled = " ".join(f"{key}={quoteattr(value)}" for key, value in attributes.items())
    return f"<{name} {spelled}>{''.join(children)}</{name}>"


def elements(name, attributes, children, more=None):
    stated = st.dictionaries(st.sampled_from(attributes), values, max_size=4)
    stated = st.builds(dict.__or__, stated, more) if more is not None else stated
    return st.builds(element, st.just(name), stated, st.lists(children, max_size=3))


feats = st.recursive(st.just(""), lambda inner: elements("feat", ["name", "value", "x"], inner), max_leaves=2)
ATTRIBUTES = ["id", "type", "rel", "head", "dependent", "introducer", "initial", "ref", "target", "other"]
structs = st.recursive(feats, lambda inner: elements("struct", ATTRIBUTES, inner, offsets), max_leaves=8)


@given(elements("struct", ATTRIBUTES, structs, offsets), structs, st.sampled_from([None, TEXT]))
def test_generated_skeletons_come_back(first, second, text):
    xml = f"<cesAna>{first}{second}</cesAna>"
    assert_round_trip(xml, read(xml, text), [through_rdf])


@given(st.sampled_from(sorted(SAMPLES)), st.data())
def test_damage_gives_findings_or_a_refusal(name, data):
    xml, text = SAMPLES[name]
    pieces = xml.split('"')
    for _ in range(data.draw(st.integers(1, 3))):
        place = data.draw(st.integers(0, len(pieces) - 1))
        pieces[place] = data.draw(st.sampled_from([*pieces[place % 2 :: 2], "", "-1"]))
    damaged = '"'.join(pieces)
    try:
        document = read(damaged, text)
    except annograph.InputError:
        return
    document.validate()
    assert content(through_rdf(document).serialize("source").decode()) == content(damaged)

import pytest
from hypothesis import given
from hypothesis import strategies as st

import annograph
from tests.support import (
    EXAMPLES,
    assert_triples,
    codes,
    saved_variants,
    select,
    through_rdf,
    through_store,
    triples,
    undeclared_terms,
)

LAST = "subj (hope,Zoë,_) xcomp(hope,visit,to)\nsubj(visit,Zoë)\ndobj(visit,Oslo,_)\n"
FIRST = LAST.replace("hope,visit,to", "to,hope,visit")
ALL = """% checked twice
Nets were mended by Ana, Bo and Cy.
ncsubj(mend, net, obj)
arg_mod(by, mend, Ana, subj)
conj(and, Ana, Bo, Cy)
ncmod(_, "a, (b)", ",", _, extra)

% tokens = It leaks
ncsubj(leak+s:2_VBZ, it:1_PRP, _)
"""
STANFORD = "nsubj(costs-2, It-1)\nroot(ROOT-0, costs-2)\nobj(costs-2, 3,000-3)\npunct(costs-2, ,-4)\n"
RASP = "(|ncsubj| |mend+ed:3_VVN| |net+s:1_NN2| _)\n(|passive| |mend+ed:3_VVN|)\n"
RELATIONS = """SELECT ?label ?head ?dependent ?introducer { ?d a ag:Dependency ; ag:label ?label ;
    ag:position ?n ;
    ag:head/ag:lemma ?head ;
        ag:dependent/ag:lemma ?dependent OPTIONAL { ?d ag:introducer/ag:lemma ?introducer }
} ORDER BY ?n"""


def read(content, text=None, **options):
    return annograph.read(content.encode(), text=text and text.encode(), **options)


def squeezed(content):
    return "".join(content.split())


@pytest.mark.parametrize("content", [LAST, FIRST])
def test_both_argument_orders_mean_the_same(content):
    document = read(content)
    assert select(document, RELATIONS) == [
        ("subj", "hope", "Zoë", None),
        ("xcomp", "hope", "visit", "to"),
        ("subj", "visit", "Zoë", None),
        ("dobj", "visit", "Oslo", None),
    ]
    assert len(document.of_type("ag:Term")) == 5
    assert codes(document.findings) == {"missing-text"} and document.validate().conforms
    for name, data in saved_variants(content).items():
        assert triples(annograph.read(data)) == triples(document), name


def test_an_order_without_evidence_is_reported():
    document = read("iobj(nach, fahren, Kiel)")
    assert "argument-order-assumed" in codes(document.findings)
    assert select(document, RELATIONS) == [("iobj", "fahren", "Kiel", "nach")]


def test_a_text_anchors_the_lemmas():
    document = read(LAST, "🐟 Zoë hopes to visit Oslo.")
    assert document.validate().findings == []
    query = "SELECT ?w { ?d ag:category/rdfs:subClassOf* dcr:Subject ; ag:head/ag:anchor/nif:anchorOf ?w }"
    assert sorted(select(document, query)) == [("hopes",), ("visit",)]


def test_a_word_that_is_not_certain_gets_no_anchor():
    document = read("The cat saw the dog.\ndetmod(_, cat, the)\nncsubj(see, cat, _)")
    assert [term.get("ag:lemma") for term in document.of_type("ag:Term") if not term.spans] == ["the", "see"]
    assert [(finding.code, finding.count) for finding in document.findings] == [("word-not-located", 2)]
    assert "text-mismatch" in codes(read("a(b, c)\n\na(d, e)", "Only one line").findings)


def test_initial_relations_conjuncts_and_word_parts():
    document = read(ALL)
    assert select(document, RELATIONS)[1:4] == [
        ("arg_mod", "mend", "Ana", "by"),
        ("conj", "Ana", "Bo", "and"),
        ("conj", "Ana", "Cy", "and"),
    ]
    assert_triples(document, '<#relation=1> ag:initialRelation "obj" ; ag:category dcr:NominalSubject .')
    query = 'SELECT ?w { ?t ag:lemma "leak" ; ag:category dcr:ThirdSingularVerb ; ag:anchor/nif:anchorOf ?w }'
    assert select(document, query) == [("leaks",)]


def test_stanford_notation():
    document = read(STANFORD)
    assert [token.get("ag:form") for token in document.of_type("ag:Token")] == ["It", "costs", "3,000", ","]
    assert len(document.of_type("ag:RootRelation")) == 1


@pytest.mark.parametrize("content", [LAST, FIRST, ALL, STANFORD, RASP, (EXAMPLES / "harbour.gr").read_text()])
def test_round_trip(content):
    document = read(content)
    assert document.format == "gr" and undeclared_terms(document) == set()
    assert squeezed(through_store(document).serialize("source", strict=True).decode()) == squeezed(content)


def test_a_changed_lemma_shows_in_the_file():
    turtle = read(LAST).serialize().replace(b'ag:lemma "visit"', b'ag:lemma "see"')
    assert b"xcomp(hope, see, to)" in annograph.read(turtle).serialize("source")


def test_a_broken_line_costs_itself():
    content = "subj(hope, Ana)\ndobj(visit, Oslo\nsubj(visit, Ana)\n"
    document = read(content)
    assert [(f.code, f.line) for f in document.findings.violations()] == [("malformed-relation", 2)]
    assert len(document.of_type("ag:Dependency")) == 2
    assert document.serialize("source").decode() == content


@pytest.mark.parametrize("prose", ["We met (Ana, Bo) there.", "One.\nTwo.\nThree.\nprint(a, b)\n"])
def test_prose_is_not_claimed(prose):
    with pytest.raises(annograph.InputError, match="unknown format"):
        read(prose)


def test_from_another_format_the_relations_keep_their_words():
    assert annograph.read(EXAMPLES / "harbour.gr").validate().findings == []
    source = annograph.read(EXAMPLES / "harbour.xml")
    written = source.serialize("gr")
    assert b"ncsubj(repair, she, _)" in written
    query = """SELECT ?h ?d { ?r a ag:Dependency ; ag:position ?n ; ag:head/ag:form ?h ;
        ag:dependent/ag:form ?d }
        ORDER BY ?n"""
    back = annograph.read(written)
    assert select(back, query) == select(source, query)
    assert back.validate().findings == []


words = st.sampled_from(
    ["a", "b:2", "to", "é🐟", '"x,y"', '"(":1_X', "go+ed:3_VBD", "_", "F-16", "two words"]
)
relations = st.builds(
    lambda label, arguments: f"{label}({', '.join(arguments)})",
    st.sampled_from(["subj", "xcomp", "conj", "arg_mod", "own"]),
    st.lists(words, min_size=2, max_size=5),
)


@given(st.lists(st.lists(relations, min_size=1, max_size=4).map("\n".join), min_size=1, max_size=3))
def test_generated_files_come_back(sentences):
    content = "\n\n".join(sentences) + "\n"
    assert through_rdf(read(content)).serialize("source", strict=True).decode() == content


@given(st.sampled_from([ALL, STANFORD, RASP]), st.integers(0, 200), st.text('(),"|_:-0 \n%', max_size=3))
def test_damage_gives_findings_or_a_refusal(content, place, noise):
    try:
        document = read(content[:place] + noise + content[place + 2 :], format="gr")
    except annograph.InputError:
        return
    document.validate()
    again = annograph.read(document.serialize("source"), format="gr")
    assert len(again.of_type("ag:Dependency")) == len(document.of_type("ag:Dependency"))


def test_the_sentence_comment_may_be_spaced_in_any_way():
    document = read("%text\xa0=  Zoe\u0308 swims.\nncsubj(swim, Zoe\u0308:1, _)")
    assert [token.get("ag:form") for token in document.of_type("ag:Token")] == ["Zoe\u0308", "swims", "."]


def test_many_relations_on_one_line():
    assert len(read("subj(swim, Ana, _) " * 100).of_type("ag:Dependency")) == 100

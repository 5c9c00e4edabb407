import pytest
from hypothesis import given
from hypothesis import strategies as st

import annograph
from annograph.diagnostics import InputError, LimitError
from annograph.formats.ptb import detect
from annograph.model.trees import trees
from annograph.text.source import decode
from tests.ptb.brackets import TREES, WRAPPERS
from tests.support import EXAMPLES, assert_triples, codes, saved_variants, select, triples, undeclared_terms

TRACED = """( (S (NP-SBJ-1 (NNS Gulls))
     (VP (VBD tried)
         (S (NP-SBJ (-NONE- *-1)) (VP (TO to) (VP (VB land)))))
     (. .)))
"""


def read(text, /, **options):
    return annograph.read(text.encode(), iri="urn:x:d", **options)


def values(document, class_name, name="ag:form"):
    return [node.string(name) for node in document.of_type(class_name)]


def test_a_tagged_leaf_is_token_term_and_constituent():
    document = read(TRACED)
    assert document.text == "Gulls tried to land ."
    assert_triples(
        document,
        """
        <> ag:textRebuilt true .
        <#tree=1> a ag:Sentence ; ag:anchor <#char=0,21> .
        <#node=1> a ag:Constituent ; ag:sentence <#tree=1> .
        <#node=3> ag:label "NP-SBJ-1" ; ag:category dcr:NounPhrase, dcr:Subject ;
            ag:parent <#node=2> ; ag:index 0 .
        <#word=1> a ag:Token, ag:Term, ag:Constituent ; ag:form "Gulls" ; ag:label "NNS" ;
            ag:category dcr:CommonNoun ; ag:parent <#node=3> ; ag:anchor <#char=0,5> ; ag:next <#word=2> .
        <#empty=1> a ag:EmptyElement ; ag:form "*-1" ; ag:antecedent <#node=3> .
        """,
    )
    assert trees(document)[0].top.label == "S"
    assert not document.validate().findings


def test_the_example_is_anchored_on_its_text():
    document = annograph.read(EXAMPLES / "harbour.ptb")
    assert document.text == (EXAMPLES / "harbour.txt").read_text()
    assert not document.validate().findings
    assert not undeclared_terms(document)


def test_trees_without_a_part_of_speech_level():
    document = read(
        "((S (NP-SBJ-1 Ada) (VP rowed (PP to (NP the far shore)) (S (NP-SBJ *-1) (VP singing))) .))"
    )
    assert values(document, "ag:Token") == ["Ada", "rowed", "to", "the", "far", "shore", "singing", "."]
    assert not document.of_type("ag:Term")
    assert select(document, "SELECT ?t { ?e ag:antecedent/ag:anchor/nif:anchorOf ?t }") == [("Ada",)]


def test_both_kinds_of_index():
    document = read("(S (NP-1 (NN a)) (NP-SBJ=1-3 (NN b)) (NP (-NONE- *-3)))")
    assert_triples(document, "<#node=3> ag:parallelTo <#node=2> . <#empty=1> ag:antecedent <#node=3> .")
    assert not undeclared_terms(document)


def test_an_index_counts_within_its_own_tree():
    document = read("(S (NP-1 (NN a)))\n(S (NN b)\n (NP (-NONE- *T*-1)))")
    assert [finding.line for finding in document.validate().findings if finding.severity == "violation"] == [
        3
    ]
    assert values(document, "ag:EmptyElement") == ["*T*-1"]


@pytest.mark.parametrize(
    ("text", "words", "empty"),
    [
        ("(S (FW *skipa) (SYM *) (CD 0) (-NONE- 0))", ["*skipa", "*", "0"], ["0"]),
        ("(S (NN 1\\/2) (NN f-LRB-x-RRB-))", ["1\\/2", "f-LRB-x-RRB-"], []),
        (
            "(IP (NP-SBJ *pro*) (C 0) (CONJ *) (NUM 0) (VB fer) (N sjór))",
            ["0", "fer", "sjór"],
            ["*pro*", "0", "*"],
        ),
        ("(S (NP (NN (oar))) (VP (VBD (broke))))", ["oar", "broke"], []),
        ("(S (NP (NN) (NN oar)) ( (VBD broke)))", ["oar", "broke"], []),
        ("(S\n\xa0\xa0(NP (CD 1\xa0000))\n\xa0\xa0(VP (VBD sank)))", ["1\xa0000", "sank"], []),
        ("(S (-LRB- () (NN oar) (-RRB- )))", ["(", "oar", ")"], []),
        ("(S (NNP Cape Horn) (VBD loomed) (RB ahead))", ["Cape Horn", "loomed", "ahead"], []),
        ("( (S (CODE <p>) (NN oar)) (ID log,1))", ["oar"], []),
        ("(O (SN el barco) (SV lleva (SN sal)))", ["el", "barco", "lleva", "sal"], []),
        ("*x* Copyright (C) *x*\n# a remark\n(S (NN oar))", ["oar"], []),
        ("(S\n(NP (NN oar))\n(VP\n(VBD broke))\n)", ["oar", "broke"], []),
    ],
)
def test_kinds_of_leaf(text, words, empty):
    document = read(text)
    assert (values(document, "ag:Token"), values(document, "ag:EmptyElement")) == (words, empty)
    assert len(document.of_type("ag:Sentence")) == 1
    assert not document.validate().findings
    assert not undeclared_terms(document)


@pytest.mark.parametrize(
    "text",
    [
        "(S (N-N skipin-skip) (VBDI sukku-sökkva) (, ---))",
        "(S (N-N skipin skip) (VBDI sukku sökkva) (, - -))",
    ],
)
def test_lemmas_in_leaves(text):
    document = read(text)
    assert document.text == "skipin sukku -"
    assert values(document, "ag:Term", "ag:lemma") == ["skip", "sökkva", "-"]


def test_a_partial_parse_on_one_line_is_one_sentence():
    document = read("(S (NN a))\n(NP (NN b)) (VBD c)\n(S (NN d))\n")
    assert [document.text_of(node) for node in document.of_type("ag:Sentence")] == ["a", "b c", "d"]


def test_leaves_are_aligned_to_a_raw_text():
    raw = b'.START \n\nS "1/2" (ok)\n'
    document = read("(S (NN S) (`` ``) (CD 1\\/2) ('' '') (-LRB- -LRB-) (JJ ok) (-RRB- -RRB-))", text=raw)
    assert document.text == raw.decode()
    assert [token.spans[0][0] for token in document.of_type("ag:Token")] == [9, 11, 12, 15, 17, 18, 20]
    assert not document.findings


def test_a_word_that_the_text_lacks_has_no_anchor():
    document = read(TRACED, text=b"Gulls tried land.")
    assert codes(document.findings) == {"unaligned-words"}
    assert [bool(token.spans) for token in document.of_type("ag:Token")] == [True, True, False, True, True]


def test_an_unrelated_text_is_not_used():
    document = read(TRACED, text=b"A shopping list: rope, tar, nails")
    assert codes(document.findings) == {"text-mismatch"}
    assert document.text == "Gulls tried to land ."


@given(TREES, WRAPPERS, st.sampled_from(["\n", "\n\n"]), st.data())
def test_one_bracket_more_or_less_costs_no_other_tree(generated, wrapper, gap, data):
    sound = [wrapper.format(tree) for tree in generated]
    index = data.draw(st.integers(0, len(sound) - 1))
    tree = sound[index]
    place = data.draw(st.sampled_from([n for n, mark in enumerate(tree) if mark == ")"]))
    damaged = tree[:place] + data.draw(st.sampled_from([" ", "))"])) + tree[place + 1 :]
    document = read(gap.join([*sound[:index], damaged, *sound[index + 1 :]]), format="ptb")
    assert [finding.line for finding in document.findings.violations()] == [1 + index * len(gap)]
    found, expected = (
        [[(node.label, node.word) for node in tree.walk()] for tree in trees(source)]
        for source in (document, read(gap.join(sound)))
    )
    assert found[:index] + found[index + 1 :] == expected[:index] + expected[index + 1 :]


def test_faults_that_cancel_out_are_both_found():
    document = read("( (S (NN a))\n( (S (NN b)))\n( (S (NN c))))\n")
    assert [(f.code, f.line) for f in document.findings] == [("unclosed-tree", 1), ("surplus-bracket", 3)]
    assert document.text == "a\nb\nc"


@pytest.mark.parametrize("text", ["(S (NN a)\n" * 300, "( (S (NN a))) " * 150 + "( (S (NN a)) " * 150])
def test_unclosed_trees_do_not_pile_up(text):
    assert len(read(text).of_type("ag:Sentence")) == 300


def test_text_between_trees_is_kept():
    document = read("sentence one\n(S (NP (NN a)))\n")
    assert codes(document.findings) == {"text-outside-tree"}
    assert values(document, "ag:Sentence", "ag:comment") == ["sentence one"]


@given(
    st.lists(st.tuples(st.integers(0, len(TRACED)), st.integers(0, 9), st.text("()\n *-=1#X", max_size=4)))
)
def test_damage_gives_findings_or_a_refusal(edits):
    text = TRACED * 2
    for place, length, inserted in edits:
        text = text[:place] + inserted + text[place + length :]
    try:
        document = read(text, format="ptb")
    except InputError as error:
        assert error.code in ("no-trees", "empty-input")
    else:
        assert values(read(document.serialize("ptb").decode(), format="ptb"), "ag:Sentence")


def test_deep_nesting_is_refused():
    with pytest.raises(LimitError, match="nested deeper"):
        read("(S " * 5000 + "(NN a)" + ")" * 5000)


@pytest.mark.parametrize("word", ["Möwen", "𝔊ulls"])
def test_files_as_people_save_them(word):
    text = TRACED.replace("Gulls", word)
    for name, data in saved_variants(text).items():
        assert triples(annograph.read(data)) == triples(annograph.read(text.encode())), name


@pytest.mark.parametrize(
    "text",
    [
        "(See the notes below.) The tide was out.",
        "(ncsubj sail boat _)\n(dobj sail sea)",
        "Plain (very) prose.",
    ],
)
def test_other_text_in_brackets_is_not_claimed(text):
    assert detect(decode(text.encode())) is None


def test_an_index_may_follow_an_underscore():
    document = annograph.read(b"(SBAR (WHNP_2 (WP who)) (S (NP (-NONE- *T*-2)) (VP (VBD rowed))))")
    (trace,) = document.of_type("ag:EmptyElement")
    assert trace.link("ag:antecedent").get("ag:label") == "WHNP_2"
    assert trace.link("ag:antecedent").categories()


def test_a_bare_nought_is_silent_where_words_have_lemmas():
    document = annograph.read(b"(IP (PRO hann-hann) (VB 0) (NUM 0-0) (N a-a) (N b-b) (N c-c))")
    assert document.text == "hann 0 a b c"
    assert [node.get("ag:label") for node in document.of_type("ag:EmptyElement")] == ["VB"]

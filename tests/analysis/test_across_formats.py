"""One analysis in two formats scores as equal."""

import annograph
from annograph.analysis.compare import compare
from annograph.analysis.derive import derive

WORDS = b"<s1><w1>Ada</w1><w2>hopes</w2><w3>to</w3><w4>sail</w4></s1>"
RELATIONS = b"""<struct rel="subj" head="w2" dependent="w1"/>
<struct rel="xcomp" head="w2" dependent="w4" introducer="w3"/>"""
PHRASES = b"""<struct id="a" type="S"><struct id="b" type="NP" target="w1" rel="SBJ" head="c"/>
<struct id="c" type="VP" target="w2"/><struct type="S"><struct ref="b" rel="SBJ" head="d"/>
<struct type="VP" target="w3"><struct id="d" type="VP" target="w4"/></struct></struct></struct>"""


def test_a_tree_that_states_a_few_relations_still_has_the_rest_derived():
    gold, test = (annograph.read(source, text=WORDS) for source in (RELATIONS, PHRASES))
    assert compare(gold, test).scores["dependencies"]["las"] == 1


def test_a_trace_with_only_a_function_takes_the_type_of_its_antecedent():
    document = annograph.read(PHRASES, text=WORDS)
    assert b"(NP-SBJ (-NONE- *-1))" in document.serialize("ptb")
    derive(document, "dependencies")
    assert b"subj(sail, Ada, _)" in document.serialize("gr")


def test_relations_without_a_text_are_scored_on_the_words_of_the_tree():
    tree = annograph.read(b"((S (NP-SBJ Ada) (VP sails (NP boats)) .))")
    relations = annograph.read(b"subj(sail,Ada,_)\ndobj(sail,boat,_)")
    assert compare(relations, tree).scores["dependencies"]["las"] == 1


def test_a_tag_agrees_with_either_tag_of_a_conllu_word():
    tree = annograph.read(b"(VP (TO to) (VB sail))")
    scores = compare(tree, annograph.read(tree.serialize("conllu"))).scores
    assert scores["spans"]["ag:Term"]["labelled"]["f1"] == 1


def test_a_time_without_words_is_known_by_its_value():
    template = """<TimeML><TIMEX3 tid="{0}" type="DATE" value="2019"/>
    She <EVENT eid="e1" class="STATE">sailed</EVENT>
    <TLINK eventID="e1" relatedToTime="{0}" relType="BEFORE"/></TimeML>"""
    gold, test = (annograph.read(template.format(name).encode()) for name in ("t1", "t9"))
    assert compare(gold, test).scores["temporal"]["f1"] == 1


def test_the_words_of_a_contraction_match_though_naf_puts_both_on_one_token():
    rows = [
        "1-2 I'm _ _ _ _ _ _",
        "1 I I PRON _ _ 3 nsubj",
        "2 'm be AUX _ _ 3 cop",
        "3 wet wet ADJ _ _ 0 root",
    ]
    gold = annograph.read("\n".join("\t".join([*row.split(), "_", "_"]) for row in rows).encode())
    test = annograph.read(gold.serialize("naf"))
    for pair in ((gold, test), (test, gold)):
        assert compare(*pair).scores["dependencies"]["las"] == 1
    assert gold.serialize("gr").startswith(b"% tokens = I 'm wet")

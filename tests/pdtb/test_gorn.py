"""One fixture for each rule of deriving Gorn addresses."""

import re

from annograph.analysis.derive.gorn import derive_gorn
from tests.pdtb.samples import PIPE3, TEXT, read, row
from tests.support import CORPUS, codes, needs_corpus, select, triples, undeclared_terms

COLUMNS = {"Conn": 1, "Sup1": 13, "Arg1": 14, "Arg2": 20, "Sup2": 26}


def addresses(document):
    derive_gorn(document)
    return {n.get("ag:label"): n.get("ag:gornAddress") for n in document.of_type("ag:GornSelection")}


def derived(text, tree, **selections):
    """Each selection is given by its words, with a slash between spans."""
    cells = {0: "Explicit" if "Conn" in selections else "Implicit"}
    for name, words in selections.items():
        spans = (f"{text.index(part)}..{text.index(part) + len(part)}" for part in words.split("/"))
        cells[COLUMNS[name]] = ";".join(spans)
    return addresses(read(row(34, cells), text, tree))


@needs_corpus
def test_worked_example_of_the_specification():
    example = (CORPUS.parent / "specs" / "pdtb-1.0.txt").read_text().partition("RAW:\n")[2]
    text, tree = re.match(r"(.*)\nPTB:\n((?s:.*?))\nPDTB:", example).groups()
    tree = tree.replace("when)", "when))").replace("(..)", "(. .)")
    cells = {COLUMNS[name]: spans for name, spans in re.findall(r"(\w+): (\d+\.\.\d+)", example)}
    assert addresses(read(row(34, {0: "Explicit"} | cells), text, tree)) == {
        "Conn": "0,1,4,0",
        "Arg1": "0,0;0,1,0;0,1,1;0,1,2;0,1,3;0,2",
        "Arg2": "0,1,4,1",
    }


def test_stretching_takes_punctuation_and_traces_but_leaves_no_clause():
    tree = """((S (NP (NNS Gulls)) (VP (VBP cry) (, ,)
        (SBAR (WHADVP-1 (WRB where)) (S (NP (NNS boats)) (VP (VBP land) (ADVP (-NONE- *T*-1)))))) (. .)))"""
    found = derived("Gulls cry, where boats land.", tree, Conn="where", Arg1="Gulls cry", Arg2="boats land")
    assert found == {"Conn": "0,1,2,0", "Arg1": "0,0;0,1,0;0,1,1;0,2", "Arg2": "0,1,2,1"}


def test_stretching_enters_no_clause():
    tree = """((S (NP-1 (PRP We)) (VP (VBD left)
        (S (NP (-NONE- *-1)) (VP (TO to) (VP (VB fish))))) (. .)))"""
    found = derived("We left to fish.", tree, Arg1="We left", Arg2="to fish")
    assert found == {"Arg1": "0,0;0,1,0", "Arg2": "0,1,1;0,2"}


def test_a_whole_sentence_is_its_root_and_takes_nothing_from_the_next():
    tree = "((NP (NN Fog) (. .))) ((FRAG (`` ``) (NN Rain) ('' '')))"
    assert derived('Fog. "Rain"', tree, Arg1="Fog", Arg2="Rain") == {"Arg1": "0", "Arg2": "1"}


def test_a_prepositional_phrase_or_parenthesis_is_a_clause_only_with_one_inside():
    def second_argument(label, inner):
        tree = f"((S (NP (PRP We)) (VP (VBD left) ({label} (IN after) ({inner} (VBG eating)))) (. .)))"
        return derived("We left after eating.", tree, Conn="after", Arg1="We left", Arg2="eating")["Arg2"]

    assert second_argument("PP-TMP", "S-NOM") == second_argument("PRN", "S") == "0,1,1,1"
    assert second_argument("PP-TMP", "NP") == "0,1,1,1;0,2"


def test_sibling_inclusion_does_not_cross_a_conjunction():
    def joined_by(tag):
        tree = f"""((S (S (NP (NN Fog)) (VP (VBD came))) (, ,) ({tag} so)
            (S (NP (PRP we)) (VP (VBD left))) (ADVP (RB early)) (. .)))"""
        return derived("Fog came, so we left early.", tree, Conn="so", Arg1="Fog came", Arg2="we left")

    assert joined_by("RB") == {"Conn": "0,2", "Arg1": "0,0;0,1;0,5", "Arg2": "0,3"}
    assert joined_by("CC") == {"Conn": "0,2", "Arg1": "0,0;0,1", "Arg2": "0,3;0,5"}


def test_a_conjunction_as_connective_takes_no_punctuation():
    tree = "((NP (NN Sun))) ((S (: --) (CC But) (NP (NN fog)) (VP (VBD came)) (. .)))"
    found = derived("Sun -- But fog came.", tree, Conn="But", Arg1="Sun", Arg2="fog came")
    assert found == {"Conn": "1,1", "Arg1": "0", "Arg2": "1,2;1,3;1,4"}


def test_siblings_go_to_the_first_argument_that_has_them_and_not_to_two():
    tree = """((S (NP (NN Fog)) (VP (VBD came)) (ADVP (RB then)) (S (NP (PRP we)) (VP (VBD left)))
        (ADVP (RB early)) (NP (-NONE- *U*)) (ADVP (RB today)) (. .)))"""
    found = derived("Fog came then we left early today.", tree, Arg1="Fog came", Arg2="we left", Sup2="today")
    assert found == {"Arg1": "0,0;0,1", "Arg2": "0,3", "Sup2": "0,5;0,6;0,7"}
    found = derived("Fog came then we left early today.", tree, Arg1="we left", Arg2="Fog came")
    assert found == {"Arg1": "0,3;0,5;0,7", "Arg2": "0,0;0,1"}


def test_each_span_of_a_list_is_stretched():
    tree = "((S (NP (NN Fog)) (, ,) (ADVP (RB however)) (, ,) (VP (VBD came)) (. .))) ((NP (NN Sun)))"
    found = derived("Fog, however, came. Sun", tree, Conn="however", Arg1="Sun", Arg2="Fog/came")
    assert found == {"Conn": "0,2", "Arg1": "1", "Arg2": "0,0;0,1;0,3;0,4;0,5"}


def test_a_sign_that_is_tagged_as_a_word_is_no_punctuation():
    tree = "((S (NP (NNS Prices)) (VP (VBD rose) (NP (CD 5) (NN %))))) ((NP (NN Sun)))"
    assert (
        derived("Prices rose 5%\nSun", tree, Arg1="Prices rose 5", Arg2="Sun")["Arg1"] == "0,0;0,1,0;0,1,1,0"
    )


def test_the_result_is_a_derived_layer_that_leaves_the_source_alone():
    document = read(PIPE3)
    before = triples(document)
    derive_gorn(document)
    once = triples(document)
    derive_gorn(document)
    assert before < once == triples(document)
    assert not any("#arg" in triple.split()[0] for triple in once - before)
    query = """SELECT ?label { ?g prov:wasDerivedFrom <#arg2=1> ; ag:covers/ag:label ?label ;
        ag:layer [ a ag:DerivedLayer ; prov:wasGeneratedBy ?run ] }"""
    assert select(document, query) == [("S",)]
    assert list(document.validate().findings) == []
    assert undeclared_terms(document) == set()


def test_what_is_lacking_is_named():
    for document, cause in [(read(PIPE3, trees=None), "no trees"), (read(PIPE3, text=None), "no anchors")]:
        assert addresses(document) == {}
        assert any(f.code == "cannot-derive" and cause in f.message for f in document.findings)


def test_words_that_no_tree_has_get_no_address():
    document = read(row(34, {0: "EntRel", 14: "0..4", 20: "108..117"}), TEXT, "((NP (NNP Ines)))")
    assert addresses(document) == {"Arg1": "0"}
    assert "selection-without-tree" in codes(document.findings)

"""Tags of different schemes meet in the same categories, and none is guessed."""

import doctest
import re

import pytest

from annograph import registry, tags
from tests.support import REPOSITORY, corpus_files

PENN = """CC CD DT EX FW IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$
RB RBR RBS RP SYM TO UH VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB"""
UD = "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X"


def under(category, general):
    return category is not None and registry.is_under([category], f"dcr:{general}")


@pytest.mark.parametrize(
    ("general", "labels"),
    [
        ("Noun", "N R NN NNS NNP NOUN PROPN noun name"),
        ("CommonNoun", "N NN NNS NOUN nns"),
        ("ProperNoun", "R NNP NNPS PROPN name name#SPEC(deeleigen)"),
        ("Verb", "V VB VBD VBZ MD VERB AUX verb VBD(aux)"),
        ("AuxiliaryVerb", "AUX MD VBD(aux)"),
        ("Adjective", "G JJ JJR ADJ adj"),
        ("Adverb", "A RB WRB ADV adv"),
        ("Adposition", "P IN ADP prep"),
        ("Determiner", "D DT DET det"),
        ("Pronoun", "Q PRP PRP$ PRON pron"),
        ("Conjunction", "C CC CCONJ SCONJ CONJ vg"),
        ("Punctuation", ". , -LRB- `` PUNCT punct"),
        ("Symbol", "SYM $ #"),
    ],
)
def test_parts_of_speech_meet(general, labels):
    assert [label for label in labels.split() if not under(tags.part_of_speech(label), general)] == []


@pytest.mark.parametrize(
    ("label", "fine_label", "expected"),
    [
        ("VERB", "VBD", "dcr:PastTenseVerb"),
        ("noun", "N(soort,ev,basis)", "dcr:CommonNoun"),
        ("noun", "N(eigen,ev)", "dcr:ProperNoun"),
        ("O", "MD", "dcr:ModalVerb"),
        ("O.Z", None, "dcr:OtherWord"),
        ("O", "unheard", "dcr:OtherWord"),
        ("SCONJ", "IN", "dcr:SubordinatingConjunction"),
        ("PROPN", "NN", "dcr:ProperNoun"),
        (None, "NNS", "dcr:CommonNoun"),
        ("_", "R", None),
        ("a", None, None),
        ("Noun", None, "dcr:Noun"),
        ("", "", None),
    ],
)
def test_finer_tag_counts_where_it_agrees(label, fine_label, expected):
    assert tags.part_of_speech(label, fine_label) == expected


def test_letters_in_trees_are_not_read_as_naf():
    assert [tags.word_tag(letter) for letter in "APRGQ"] == [None] * 5


@pytest.mark.parametrize(("name", "labels"), [("penn-pos", PENN), ("ud-pos", UD)])
def test_tagset_is_whole_and_writes_its_own_tags(name, labels):
    tagset = registry.tagset(name)
    written = {label: tagset.tag([tagset.category(label)]) for label in labels.split()}
    assert {label: tag for label, tag in written.items() if tag != label} == (
        {"NNS": "NN", "NNPS": "NNP"} if name == "penn-pos" else {}
    )


@pytest.mark.parametrize(
    ("category", "expected"),
    [
        ("Noun", "N NN NOUN"),
        ("Verb", "V VB VERB"),
        ("PastTenseAuxiliary", "V VBD AUX"),
        ("Pronoun", "O PRP PRON"),
        ("Preposition", "P IN ADP"),
        ("Comma", "O , PUNCT"),
        ("PartOfSpeech", "O XX X"),
    ],
)
def test_general_categories_can_be_written(category, expected):
    names = ("naf-pos", "penn-pos", "ud-pos")
    assert [registry.tagset(name).tag([f"dcr:{category}"]) for name in names] == expected.split()


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ("NP-SBJ=1-3", "NounPhrase Subject"),
        ("PP-LOC-PRD", "PrepositionalPhrase LocativeModifier PredicativeComplement"),
        ("np", "NounPhrase"),
        ("NP-OB1;*x*", "NounPhrase DirectObject"),
        ("ZP-TMP", "TemporalModifier"),
        ("ADVP|PRT", ""),
        ("-NONE-", ""),
    ],
)
def test_phrase(label, expected):
    assert tags.phrase(label) == tuple(f"dcr:{name}" for name in expected.split())


@pytest.mark.parametrize(
    ("general", "labels"),
    [
        ("Subject", "nsubj nsubj:pass nsubj:outer csubj nsubjpass SBJ GAP-SBJ subj ncsubj hd/su suj"),
        ("Object", "obj iobj dobj OBJ obj2 hd/obj1 hd/obj2 cd"),
        ("Modifier", "amod nmod:in:loc acl:relcl NMOD TMP hd/mod ncmod prep_in"),
        ("Dependent", "dep punct conj_and P case crd/cnj"),
    ],
)
def test_relations_meet(general, labels):
    assert [label for label in labels.split() if not under(tags.relation(label), general)] == []


@pytest.mark.parametrize("label", ["pobj", "PMOD", "obl", "obl:arg"])
def test_what_a_preposition_introduces_is_no_object(label):
    assert under(tags.relation(label), "Dependent")
    assert not under(tags.relation(label), "Object")


@pytest.mark.parametrize(
    ("parent", "children"),
    [
        ("dependent", "mod arg_mod arg aux conj"),
        ("mod", "ncmod xmod cmod detmod"),
        ("arg", "subj comp"),
        ("subj", "ncsubj xsubj csubj"),
        ("comp", "obj clausal"),
        ("obj", "dobj obj2 iobj"),
        ("clausal", "xcomp ccomp"),
    ],
)
def test_hierarchy_of_carroll_and_briscoe(parent, children):
    category = registry.tagset("gr-dependency").category
    assert {registry.ancestors(category(child))[1] for child in children.split()} == {category(parent)}


def test_a_layer_tells_which_scheme_a_label_is_from():
    assert tags.relation_reader(["suj", "cc"])("cc") == "dcr:Adverbial"
    assert tags.relation_reader(["nsubj", "cc"])("cc") == "dcr:Coordinator"
    assert tags.relation_reader(["ncsubj", "iobj"])("iobj") == "dcr:PrepositionalObject"
    assert tags.relation_reader(["nsubj", "iobj"])("iobj") == "dcr:IndirectObject"


@pytest.mark.parametrize("label", ["", "_", "how", "x/y", "unheard:subj"])
def test_unknown_relation_gets_no_category(label):
    assert tags.relation(label) is None


@pytest.mark.parametrize(
    ("expected", "labels"),
    [
        ("dcr:Arg0", "A0 ARG0 Arg0 arg0 R-A0 ARG0-"),
        ("dcr:Arg2", "C-A2 ARG2-LOC"),
        ("dcr:TemporalRole", "AM-TMP ArgM-TMP ARGM-TMP R-AM-TMP"),
        ("dcr:ModifierRole", "argM AM-XYZ"),
        (None, "# A9 R-"),
    ],
)
def test_spellings_of_roles(expected, labels):
    assert {tags.role(label) for label in labels.split()} == {expected}


@pytest.mark.parametrize("path", corpus_files("conllu/gum_*"))
def test_every_tag_of_a_real_treebank_is_known(path):
    rows = [line.split("\t") for line in path.read_text().splitlines() if line.partition("\t")[0].isdecimal()]
    assert rows
    assert {row[3] for row in rows if not tags.part_of_speech(row[3])} == set()
    assert {row[7] for row in rows if not tags.relation(row[7])} == set()


MANUAL = REPOSITORY / "docs/categories.md"


def test_python_example_in_the_manual():
    failed, attempted = doctest.testfile(str(MANUAL), module_relative=False)
    assert (failed, attempted > 0) == (0, True)


def test_table_of_relations_in_the_manual():
    schemes = [registry.tagset(f"{name}-dependency") for name in ("gr", "ud", "stanford", "conll", "alpino")]
    rows = re.findall(r"^\| ((?:\. )*)`([A-Z]\w+)` \|(.*)\|$", MANUAL.read_text(), re.MULTILINE)
    assert rows
    for dots, name, cells in rows:
        assert registry.ancestors(f"dcr:{name}").index("dcr:Dependent") == dots.count(".")
        for scheme, cell in zip(schemes, cells.split("|"), strict=True):
            assert not cell.strip() or scheme.category(cell.strip(" `")) == f"dcr:{name}"

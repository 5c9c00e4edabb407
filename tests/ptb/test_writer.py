import re

import pytest
from hypothesis import given
from nltk import Tree

import annograph
from annograph.diagnostics import LossError
from annograph.writing import write
from tests.ptb.brackets import TREES, WRAPPERS, symbols
from tests.support import (
    EXAMPLES,
    codes,
    corpus_files,
    expected_counts,
    through_rdf,
    through_store,
    undeclared_terms,
)


def written(document):
    return document.serialize("ptb").decode()


def assert_round_trip(text, carry=through_store):
    output = write(carry(annograph.read(text.encode())), "source")
    assert symbols(output.data.decode()) == symbols(text)
    assert not output.losses


@given(TREES, WRAPPERS)
def test_generated_trees_round_trip(generated, wrapper):
    assert_round_trip("\n".join(map(wrapper.format, generated)))


@pytest.mark.parametrize(
    "text",
    [
        "((S (NP-SBJ-1 Ada) (VP rowed (S (NP-SBJ *-1) (VP singing))) .))",
        "(S (NP (NN (oar))) (VP (VBD (broke))) (NP (NN)) ( (RB off)))",
        "(S (NNS oars oar) (VBD broke break))",
        "( (IP (N-N skipin-skip) (VBDI sukku-sökkva) (CODE <p>)) (ID log,1))",
        "# first (of two)\n(S (NN a))\n(NP (NN b)) (VBD c)\n(S (-LRB- () (NN d))\n; the end",
        "(())\n(S (NN a))",
    ],
)
def test_unusual_files_round_trip(text):
    assert_round_trip(text)


@pytest.mark.parametrize("path", corpus_files("ptb/*"))
def test_corpus_file_has_its_counts_and_round_trips(path):
    document = annograph.read(path)
    for class_name, count in expected_counts(path).items():
        assert len(document.of_type(class_name)) == count
    assert not undeclared_terms(document)
    output = write(through_rdf(document), "source")
    expected, found = symbols(path.read_text()), symbols(output.data.decode())
    if expected.count("(") != expected.count(")"):
        assert "surplus-bracket" in codes(document.findings)
        expected, found = ([symbol for symbol in side if symbol != ")"] for side in (expected, found))
    assert found == expected
    assert not output.losses


def test_edits_in_the_rdf_show_in_the_file():
    document = annograph.read(b"(S (NP-1 (NN oar)) (NP (NNS nets)) (NP (-NONE- *-1)))")
    turtle = document.serialize("turtle").decode()
    turtle = turtle.replace('"NN"', '"NNP"').replace("ag:antecedent <#node=2>", "ag:antecedent <#node=3>")
    edited = written(annograph.read(turtle.encode()))
    assert symbols(edited) == symbols("(S (NP-1 (NNP oar)) (NP-2 (NNS nets)) (NP (-NONE- *-2)))")


def test_words_without_trees_get_a_flat_one_in_penn_tags():
    rows = [
        "1\t(\t(\tPUNCT",
        "2\tCape Horn\tCape Horn\tPROPN",
        "3-4\tdu\t_\t_",
        "3\tde\tde\tADP",
        "4\tle\tle\tDET",
        "5\t\\\t_\t_",
    ]
    document = annograph.read("".join(row + "\t_" * 6 + "\n" for row in rows).encode())
    assert Tree.fromstring(written(document)).pos() == [
        ("-LRB-", "-LRB-"),
        ("Cape_Horn", "NNP"),
        ("de", "IN"),
        ("le", "DT"),
        ("\\", "XX"),
    ]
    with pytest.raises(LossError, match="4 of ag:lemma"):
        document.serialize("ptb", strict=True)


OTHER_EXAMPLES = [path for path in sorted(EXAMPLES.glob("harbour.*")) if path.suffix not in (".txt", ".ptb")]


@pytest.mark.parametrize("path", OTHER_EXAMPLES, ids=lambda path: path.name)
def test_every_example_gives_trees_over_the_same_words(path):
    text = written(annograph.read(path))
    assert re.search("captain sold the old boat", " ".join(Tree.fromstring(f"(FILE {text})").leaves()))
    assert annograph.read(text.encode()).validate().conforms


@pytest.mark.parametrize("path", corpus_files("naf/nwr_example.naf", "story/story1.sty", "conllu/gum_bio*"))
def test_other_formats_give_trees_that_nltk_reads(path):
    text = written(annograph.read(path))
    back = annograph.read(text.encode())
    assert [token.string("ag:form") for token in back.of_type("ag:Token")] == Tree.fromstring(
        f"(FILE {text})"
    ).leaves()
    assert back.validate().conforms

import json
from collections import Counter

import pytest
from hypothesis import given
from nltk import Tree

import annograph
from annograph.analysis.grammar import grammar
from annograph.cli import main
from tests.ptb.brackets import TREES
from tests.support import EXAMPLES, corpus_files


def assert_agrees_with_nltk(text):
    forest = Tree.fromstring(f"(FILE {text})")
    rules = (rule for tree in forest for rule in tree.productions() if rule.lhs().symbol())
    expected = Counter(str(rule) for rule in rules)
    assert {str(rule): count for rule, count in grammar([annograph.read(text.encode())]).items()} == expected


@given(TREES)
def test_generated_trees(generated):
    assert_agrees_with_nltk("\n".join(generated))


def test_words_among_phrases_and_words_that_look_like_labels():
    assert_agrees_with_nltk("( (S (NP the NP) (VP rows (NP NP)) (NP (NP it))))")


@pytest.mark.parametrize("path", corpus_files("ptb/gum_*", "ptb/masc_[AH]*"))
def test_corpus_files(path):
    assert_agrees_with_nltk(path.read_text())


def test_the_command_adds_up_its_inputs(capsys):
    path = str(EXAMPLES / "harbour.ptb")
    assert main(["grammar", path, "--no-lexical", "--no-functions"]) == 0
    assert capsys.readouterr().out.splitlines()[:2] == ["2\tNP -> DT NN", "2\tNP -> PRP"]
    assert main(["grammar", path, str(EXAMPLES / "harbour.naf"), "--json", "--jobs", "1"]) == 0
    rules = json.loads(capsys.readouterr().out)["rules"]
    assert {"rule": "NN -> 'boat'", "left": "NN", "right": ["boat"], "terminals": [0], "count": 2} in rules


def test_the_command_refuses_input_without_trees(capsys):
    assert main(["grammar", str(EXAMPLES / "harbour.conllu")]) == 2
    assert "no constituent trees" in capsys.readouterr().err

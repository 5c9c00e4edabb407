import random

import pytest
from tieval.evaluate.metrics import temporal_awareness, temporal_precision, temporal_recall
from tieval.links import TLink

import annograph
from annograph.analysis.compare import compare
from tests.analysis.timeml_links import linked, true_links
from tests.support import CORPUS, EXAMPLES, codes, corpus_files, needs_corpus

GOLD_TREE = (
    b"(S (NP (DT The) (NN pilot)) (VP (VBD saw) (NP (NP (NNS gulls)) (PP (IN with) (NP (NNS lamps))))) (. .))"
)
TEST_TREE = (
    b"(ROOT (S (NP-SBJ (DT The) (NN pilot)) "
    b"(VP (VBD saw) (NP (NNS gulls)) (PP (IN with) (NP (NNS lamps))) (. .))))"
)


def compared(gold, test, **options):
    return compare(annograph.read(gold), annograph.read(test), **options)


def conllu(*rows):
    lines = (
        "\t".join([str(n), form, "_", tag, "_", "_", str(head), label, "_", "_"])
        for n, (form, tag, head, label) in enumerate(rows, 1)
    )
    return "\n".join(lines).encode() + b"\n\n"


def test_brackets_ignore_punctuation_function_tags_and_the_root():
    comparison = compared(GOLD_TREE, TEST_TREE)
    brackets = comparison.scores["brackets"]
    assert (brackets["precision"], brackets["recall"]) == (1, pytest.approx(6 / 7))
    (disagreement,) = comparison.disagreements
    assert (disagreement.text, disagreement.gold.label, disagreement.test) == ("gulls with lamps", "NP", None)


def test_evalb_counts_the_punctuation_that_its_parameters_keep():
    brackets = compared(GOLD_TREE, TEST_TREE, evalb_params=b"LABELED 1\nDELETE_LABEL ROOT\n").scores[
        "brackets"
    ]
    assert (brackets["matched"], brackets["gold"], brackets["test"]) == (5, 7, 6)


def test_evalb_counts_a_quote_that_only_one_side_deletes():
    gold, test = b"(NP (NNS ships) (POS ') (NNS bells))", b"(NP (NNS ships) ('' ') (NNS bells))"
    deleting = b"DELETE_LABEL ''\n"
    assert compared(gold, test, evalb_params=deleting).scores["brackets"]["sentences"]["error"] == 1
    quoting = deleting + b"QUOTE_LABEL ''\nQUOTE_LABEL POS\n"
    assert compared(gold, test, evalb_params=quoting).scores["brackets"]["f1"] == 1


def test_an_unknown_evalb_parameter_is_refused_at_its_line():
    with pytest.raises(annograph.InputError, match=r"line 2: 'LABELLED 1'"):
        compared(GOLD_TREE, TEST_TREE, evalb_params=b"# comment\nLABELLED 1\n")


@needs_corpus
def test_evalbs_sample_scores_as_evalb_does():
    folder = CORPUS / "evalb"
    scores = compared(folder / "sample.gld", folder / "sample.tst", evalb_params=folder / "sample.prm").scores
    percentages = [
        round(100 * scores["brackets"][name], 2)
        for name in ("recall", "precision", "tagging_accuracy", "complete_match")
    ]
    assert percentages == [87.76, 90.53, 98.15, 52.94]
    assert scores["brackets"]["sentences"] == {"valid": 17, "error": 5, "skipped": 2}
    assert scores["brackets"]["crossing"] == 1


def test_a_general_label_earns_credit_at_its_level():
    gold = conllu(
        ("Gulls", "NOUN", 2, "nsubj"),
        ("eat", "VERB", 0, "root"),
        ("raw", "ADJ", 4, "amod"),
        ("fish", "NOUN", 2, "obj"),
        (".", "PUNCT", 2, "punct"),
    )
    test = conllu(
        ("Gulls", "NOUN", 2, "subj"),
        ("eat", "VERB", 0, "root"),
        ("raw", "ADJ", 2, "amod"),
        ("fish", "NOUN", 2, "obj"),
        (".", "PUNCT", 4, "punct"),
    )
    scores = compared(gold, test).scores["dependencies"]
    assert (scores["uas"], scores["las"], scores["las_hierarchical"]) == (3 / 4, 2 / 4, 3 / 4)
    assert (scores["levels"]["3"], scores["levels"]["4"]) == (3 / 4, 2 / 4)


def test_dependencies_are_derived_for_a_side_that_has_only_trees():
    comparison = compared(EXAMPLES / "harbour.conllu", EXAMPLES / "harbour.ptb")
    assert comparison.scores["dependencies"]["uas"] > 0.8
    assert "dependencies-derived" in codes(comparison.findings)


def test_spans_are_scored_by_class_across_formats():
    spans = compared(EXAMPLES / "harbour.tml", EXAMPLES / "harbour.sty").scores["spans"]
    assert spans["ag:Event"]["labelled"]["f1"] == 1
    assert "ag:Token" not in spans


def test_different_texts_are_refused():
    with pytest.raises(annograph.InputError, match=r"offset 4.*pilot.*cook"):
        compared(GOLD_TREE, GOLD_TREE.replace(b"pilot", b"cook"))


@pytest.mark.parametrize("seed", range(25))
def test_temporal_awareness_is_tievals(seed):
    chance = random.Random(seed)
    truth = true_links(chance, 7, 24)
    gold = truth[:12]
    test = truth[8:] if seed % 2 else true_links(chance, 7, 14)
    scores = compare(linked(gold, 7), linked(test, 7)).scores["temporal"]
    gold, test = ({TLink(f"x{s}", f"x{t}", relation) for s, relation, t in links} for links in (gold, test))
    right, predicted = temporal_precision(test, gold)
    found, annotated = temporal_recall(test, gold)
    assert (scores["precision"], scores["recall"]) == pytest.approx((right / predicted, found / annotated))
    assert scores["awareness"] == pytest.approx(temporal_awareness(test, gold))


@pytest.mark.parametrize(
    "path",
    corpus_files(
        "naf/y3_en_gm.naf",
        "story/story4.sty",
        "pdtb/gum_bio_byron.pipe",
        "timeml/tb11_wsj_0679.tml",
        "conllu/gum_bio_byron.conllu",
    ),
)
def test_a_file_agrees_with_itself(path):
    comparison = compared(path, path)
    assert comparison.scores["spans"]
    assert comparison.disagreements == []

"""The data that the page draws."""

import json
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import annograph
from annograph.model import Document
from annograph.service.pages import examples, vocabulary
from annograph.service.pages.passages import LONGEST_PASSAGE, passage_starts
from annograph.service.pages.views import document_view
from tests.support import EXAMPLES, corpus_files


def layer(view, class_name):
    (found,) = (one for one in view["layers"] if one["class"] == class_name)
    return found


def marked(view, class_name):
    return [
        (" … ".join(view["text"][begin:end] for begin, end in view["nodes"][at][2]), label)
        for at, _, label, _ in layer(view, class_name)["marks"]
    ]


def test_arcs_are_those_of_the_file():
    text = (EXAMPLES / "harbour.conllu").read_text()
    sentences = [
        [line.split("\t") for line in block.splitlines() if line[0] != "#"]
        for block in text.strip().split("\n\n")
    ]
    figures = layer(document_view(annograph.read(text.encode())), "ag:Dependency")["arcs"]
    for rows, figure in zip(sentences, figures, strict=True):
        assert [word[1:] for word in figure["words"]] == [[row[1], row[3]] for row in rows]
        assert {tuple(arc[1:]) for arc in figure["arcs"]} == {
            (int(r[6]) - 1, int(r[0]) - 1, r[7]) for r in rows
        }


def test_a_tree_keeps_its_traces_and_loses_its_outer_bracket():
    view = document_view(annograph.read(b"( (S (NP-SBJ (-NONE- *)) (VP (VB Row))))"))
    (figure,) = layer(view, "ag:Constituent")["trees"]
    assert [row[1:] for row in figure["rows"]] == [
        [-1, "S", None, False],
        [0, "NP-SBJ", None, False],
        [1, "-NONE-", "*", True],
        [0, "VP", None, False],
        [3, "VB", "Row", False],
    ]


def test_chains_and_discourse_arguments_are_marked_as_sets():
    chains = marked(document_view(annograph.read(EXAMPLES / "harbour.naf")), "ag:Coreference")
    assert {("Maria", "1 Maria"), ("She", "1 Maria"), ("it", "2 the old boat")} <= set(chains)
    relations = marked(document_view(annograph.read(EXAMPLES / "harbour.pipe")), "ag:DiscourseRelation")
    assert [label for _, label in relations] == [
        "1 Arg1",
        "1 Arg2 · Precedence",
        "2 Reason",
        "2 Arg1",
        "2 Arg2",
    ]


@given(st.lists(st.sampled_from(["Row. ", "\n\n", " ", "😀", "x" * 900, "word " * 200]), max_size=12))
def test_passages_cover_any_text_in_short_pieces(pieces):
    text = "".join(pieces)
    starts = passage_starts(Document(text=text))
    assert starts[0] == 0 and starts == sorted(set(starts))
    passages = [text[begin:end].strip() for begin, end in pairwise([*starts, len(text)])]
    assert all(0 < len(passage) <= LONGEST_PASSAGE for passage in passages) or not text.strip()


def test_every_annotation_example_is_offered():
    offered = {name for example in examples.listed() for name in example["files"]}
    assert offered == {path.name for path in EXAMPLES.iterdir() if path.is_file()}


def test_the_vocabulary_has_a_definition_and_a_known_parent_for_each_term():
    terms = {term["name"]: term for term in vocabulary.terms()}
    assert [terms[name]["kind"] for name in ("ag:Token", "ag:lemma", "dcr:Noun")] == [
        "class",
        "property",
        "category",
    ]
    assert all(term["comment"] and set(term["parents"]) <= terms.keys() for term in terms.values())


@pytest.mark.parametrize(
    "path",
    corpus_files(
        "naf/v3*", "naf/opener_e*", "story/story1.sty", "timeml/tb11*", "pdtb/gum_bio*.pipe", "xces/*067*.xml"
    ),
)
def test_every_dependency_and_anchored_annotation_of_a_real_file_can_be_shown(path):
    document = annograph.read(path)
    view = json.loads(json.dumps(document_view(document)))
    nodes = [document.root, *document.nodes.values()]
    arcs = [arc[0] for one in view["layers"] for figure in one.get("arcs", ()) for arc in figure["arcs"]]
    assert {nodes[number] for number in arcs} >= set(document.of_type("ag:Dependency"))
    shown = {nodes[mark[0]].spans for one in view["layers"] for mark in one.get("marks", ())}
    in_trees = {"ag:Constituent", "ag:Terminal"}
    assert shown >= {
        node.spans for node in nodes if node.layer and node.spans and in_trees.isdisjoint(node.types)
    }

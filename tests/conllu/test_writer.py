import conllu
import pytest
from hypothesis import given
from hypothesis import strategies as st

import annograph
from annograph.analysis.derive import derive
from annograph.model import Document, Iri
from annograph.writing import write
from tests.conllu.table import SAMPLE, table
from tests.support import (
    EXAMPLES,
    corpus_files,
    expected_counts,
    through_rdf,
    through_store,
    undeclared_terms,
)

_FORMS = st.sampled_from(["gull", "Cape Horn", "_", "#", '"', "𝔘rn", "0.80", "007"])
_ITEMS = st.lists(st.sampled_from(["A=1", "B=2", "A=3", "C", "D=", "SpaceAfter=No"]), max_size=4)
_FEATURES = _ITEMS.map(lambda items: "|".join(items) or "_")
_ROWS = st.tuples(
    _FORMS, _FORMS, st.sampled_from(["NOUN", "_", "Q"]), _FEATURES, st.integers(0, 5), _FEATURES
)
_COMMENTS = st.lists(
    st.sampled_from(["# text = gull", "# newdoc", "#x=", "# a = b = c", "# sent_id = s 1"]), max_size=3
)


def assert_round_trip(text):
    output = write(through_store(annograph.read(text.encode())), "source")
    assert output.data.decode() == text
    assert not output.losses


def rows(document, *columns):
    return [
        tuple(word[name] for name in columns)
        for s in conllu.parse(document.serialize("conllu").decode())
        for word in s
    ]


@pytest.mark.parametrize(
    "text",
    [
        SAMPLE,
        SAMPLE + "# the end\n\n",
        table("1-1 a _ _ _ _ _ _ _ _\n1 a a X _ _ 0 root _ _"),
        table("1 Gulls gull N NNS _ 2 SBJ 2 SBJ\n2 dive dive V VBP _ 0 ROOT 0 ROOT"),
        table("1 Gulls gull N NNS _ 2 SBJ\n2 dive dive V VBP _ 0 ROOT"),
        table("# global.columns = FORM UPOS NE\nAda PROPN B-PER\nrows VERB _"),
    ],
)
def test_round_trip(text):
    assert_round_trip(text)


@given(st.lists(st.tuples(_COMMENTS, st.lists(_ROWS, min_size=1, max_size=4)), min_size=1, max_size=3))
def test_generated_files_round_trip(sentences):
    lines = []
    for comments, words in sentences:
        lines += comments
        for id, (form, lemma, tag, features, head, misc) in enumerate(words, 1):
            lines.append(
                f"{id}\t{form}\t{lemma}\t{tag}\t_\t{features}\t{head}\tobl:x\t{head}:obl|0:root\t{misc}"
            )
        lines.append("")
    assert_round_trip("\n".join(lines) + "\n")


@pytest.mark.parametrize("path", corpus_files("conllu/*"))
def test_corpus_file_has_its_counts_and_round_trips(path):
    document = annograph.read(path)
    assert not document.findings
    for class_name, count in expected_counts(path).items():
        assert len(document.of_type(class_name)) == count
    assert not undeclared_terms(document)
    output = write(through_rdf(document), "source")
    assert output.data.rstrip().split(b"\n") == path.read_bytes().rstrip().split(b"\n")
    assert not output.losses


def test_edits_in_the_rdf_show_in_the_file():
    turtle = annograph.read(SAMPLE.encode()).serialize("turtle").decode()
    turtle = turtle.replace('ag:lemma "row"', 'ag:lemma "pad\\tdle"').replace(
        "ag:head <#b/3>", "ag:head <#b/2>", 1
    )
    found = rows(annograph.read(turtle.encode()), "form", "lemma", "head")
    assert ("row", "pad dle", 0) in found
    assert ("de", "de", 2) in found


def test_brackets_without_dependencies_give_words_alone():
    document = annograph.read(b"(S (-LRB- -LRB-) (NNS Gulls) (VBP dive))", text=b"(Gulls dive")
    assert rows(document, "form", "upos", "xpos", "head", "misc") == [
        ("(", "PUNCT", "-LRB-", None, {"SpaceAfter": "No"}),
        ("Gulls", "NOUN", "NNS", None, None),
        ("dive", "VERB", "VBP", None, None),
    ]


def test_derived_dependencies_give_the_examples_tree():
    document = annograph.read(EXAMPLES / "harbour.ptb")
    derive(document, "dependencies")
    gold = conllu.parse((EXAMPLES / "harbour.conllu").read_text())
    assert rows(document, "form", "head") == [(word["form"], word["head"]) for s in gold for word in s]
    assert rows(document, "deprel")[-8:] == [(word["deprel"],) for word in gold[1]]
    assert document.serialize("conllu").startswith(b"# dependencies = derived")


def test_terms_over_several_tokens_with_several_heads_or_none():
    document = Document("urn:x:d", "Cape Horn rose loomed oh")
    layer = document.add_layer("any")
    spans = [(0, 4), (5, 9), (10, 14), (15, 21), (22, 24)]
    tokens = [document.add(("ag:Token",), layer, spans=(span,)) for span in spans]
    name = {"ag:covers": tokens[:2], "ag:category": Iri("dcr:ProperNoun")}
    cape = document.add(("ag:Term",), layer, name, spans=((0, 9),))
    subject = {"ag:label": "su", "ag:category": Iri("dcr:Subject"), "ag:dependent": cape}
    for arc in (
        subject | {"ag:head": tokens[2]},
        subject | {"ag:head": tokens[3]},
        {"ag:label": "My Own", "ag:head": tokens[2], "ag:dependent": tokens[3]},
        {"ag:label": "acl", "ag:head": cape, "ag:dependent": tokens[2]},
    ):
        document.add(("ag:Dependency",), layer, arc)
    assert rows(document, "upos", "head", "deprel", "deps") == [
        ("PROPN", 3, "nsubj", [("nsubj", 3), ("nsubj", 4)]),
        ("PROPN", 1, "flat", [("flat", 1)]),
        ("_", 0, "root", [("root", 0), ("acl", 1)]),
        ("_", 3, "dep:myown", [("dep:myown", 3)]),
        ("_", 3, "dep", [("dep", 3)]),
    ]
    assert not write(document, "conllu").losses


def assert_accepted(path):
    data = annograph.read(path).serialize("conllu")
    for sentence in conllu.parse(data.decode()):
        heads = [word["head"] for word in sentence if isinstance(word["id"], int)]
        assert heads.count(0) == 1 or set(heads) == {None}
    back = annograph.read(data)
    assert back.of_type("ag:Token")
    assert not back.validate().findings


@pytest.mark.parametrize(
    "path", [p for p in sorted(EXAMPLES.glob("harbour.*")) if p.suffix != ".txt"], ids=lambda path: path.name
)
def test_every_example_is_accepted(path):
    assert_accepted(path)


@pytest.mark.parametrize("path", corpus_files("naf/nwr_example.naf", "story/story1.sty", "ptb/masc_A1*"))
def test_other_formats_are_accepted(path):
    assert_accepted(path)

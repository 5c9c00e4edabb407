"""Round trips, and edits made in the RDF."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import annograph
from annograph.writing import write
from tests.story.content import content, descs, payloads
from tests.story.samples import Story, full, parsed
from tests.support import EXAMPLES, through_rdf, through_store


def assert_round_trip(xml):
    document = annograph.read(xml.encode())
    assert content(through_store(document).serialize("source", strict=True)) == content(xml)


def edited(old, new):
    ntriples = full().read().serialize("ntriples").decode()
    old, new = (text.replace("ag:", "https://w3id.org/annograph/ontology#") for text in (old, new))
    assert old in ntriples
    return annograph.read(ntriples.replace(old, new).encode()).serialize("source")


@pytest.mark.parametrize("xml", [full().xml, (EXAMPLES / "harbour.sty").read_text()], ids=["full", "example"])
def test_round_trip(xml):
    assert_round_trip(xml)


def test_what_the_format_does_not_define_round_trips():
    story = Story().raw('<extra a="1">one <b>two</b> three</extra>')
    story.raw(
        '<rep id="org.example.own" by="x"><desc id="30" len="3" off="18" sure="no">a<b/></desc><note/></rep>'
    )
    story.raw(
        '<metaRep id="org.example.meta"><metaDesc descID="30" repID="other" n="1">?</metaDesc></metaRep>'
    )
    story.layer("parsing.stem", (31, 11, 11, "11 read"), (32, 11, 11, "11 rede"))
    assert_round_trip(story.xml.replace(">twice<", "> twice<"))


def test_no_payload_is_kept_as_text():
    ntriples = full().read().serialize("ntriples").decode()
    assert [piece for piece in ("5~6", "|VERB|", "(NNP", "0:1", "50,52", "22 VB") if piece in ntriples] == []


@pytest.mark.parametrize(
    ("old", "new", "kind", "payload"),
    [
        ('<ag:lemma> "do"', '<ag:lemma> "done"', "stem", "31 done"),
        ('#30> <ag:label> "NNP"', '#30> <ag:label> "NN"', "pos", "1 NN"),
        (
            "#63> <ag:source> <urn:x:story#61>",
            "#63> <ag:source> <urn:x:story#60>",
            "timelink",
            "TEMPORAL|IS_INCLUDED|60|62|13",
        ),
        ("#51> <ag:covers> <urn:x:story#5>", "#51> <ag:covers> <urn:x:story#4>", "refexp", "4,6"),
        (
            "#role=1> <ag:covers> <urn:x:story#constituent=2>",
            "#role=1> <ag:covers> <urn:x:story#constituent=3>",
            "semroles",
            "3 user look.05 i---a 0:0-ARG0- 4:1-ARG1- 2:0-ARGM-NEG 6:1-rel-",
        ),
    ],
)
def test_edits_in_the_rdf_show(old, new, kind, payload):
    assert payload in payloads(edited(old, new), kind)


def test_an_edited_form_shows_in_the_tree():
    assert "(NNP Una_1)" in payloads(edited('<ag:form> "Ina"', '<ag:form> "Una"'), "parse")[0]


def test_lemmas_can_be_added_and_removed():
    document = through_rdf(full().read())
    document.nodes["30"].set("ag:lemma", "Ina")
    document.nodes["31"].set("ag:lemma", None)
    stems = descs(document.serialize("story"), "stem")
    assert [(stem.get("id"), stem.text) for stem in stems] == [
        ("36", "32 look up"),
        ("37", "11 read"),
        ("501", "30 Ina"),
    ]


def test_a_first_lemma_makes_a_stem_layer():
    document = Story().layer("parsing.pos", (30, 11, 11, "11 VBZ")).read()
    document.nodes["30"].set("ag:lemma", "read")
    assert annograph.read(document.serialize("story")).nodes["30"].get("ag:lemma") == "read"


def joined(items, separators):
    pairs = st.lists(st.tuples(st.sampled_from(separators), items), min_size=1, max_size=5)
    return pairs.map(lambda found: "".join(separator + item for separator, item in found)[1:])


ID_LISTS = joined(st.integers(1, 19).map(str), "~,")
POINTERS = joined(st.builds("{}:{}".format, st.integers(0, 9), st.integers(0, 4)), ",*")
WORDS = st.lists(st.text("ab_1<&|,é\U0001f6a2", min_size=1, max_size=3), min_size=1, max_size=6)


@given(ID_LISTS, ID_LISTS, POINTERS, st.sampled_from(["ARG0-", "ARG1", "ARGM-TMP", "R-ARG0-", "ARG2-out-of"]))
def test_generated_lists_and_pointers_round_trip(first, second, pointers, label):
    story = (
        parsed().layer("discourse.rep.refexp", (50, 1, 2, first)).layer("parsing.colloc", (51, 1, 3, second))
    )
    story.layer("semantics.rep.event", (60, 2, 2, f"STATE|{first}|{second}|VERB|PAST|NONE|true|{second}|1||"))
    assert_round_trip(
        story.layer("semantics.semroles", (70, 1, 4, f"3 user a.01 ----- {pointers}-{label}")).xml
    )


@given(WORDS, st.sampled_from([" ", "\n", "  \n"]), st.booleans())
def test_generated_texts_round_trip(words, gap, stripped):
    story = Story(gap.join(words), " ".join(words))
    leaves = " ".join(f"(NN {word}_{id})" for id, word in enumerate(words, 1))
    story.layer("parsing.parse", (40, 1, len(words), f"(ROOT (NP {leaves}))"))
    xml = story.xml.replace("  \n", "\n") if stripped else story.xml
    document = annograph.read(xml.encode())
    assert [document.text_of(token) for token in document.of_type("ag:Token")] == words
    assert_round_trip(xml)


def test_a_role_whose_constituents_were_deleted_is_the_only_loss():
    document = full().read()
    document.nodes["46"].link("ag:role").set("ag:covers", None)
    output = write(document, "source")
    assert b">3 user look.05 i---a 4:1-ARG1- 2:0-ARGM-NEG 6:1-rel-<" in output.data
    assert output.losses == {"ag:Role": 1}

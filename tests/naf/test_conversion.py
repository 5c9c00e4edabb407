"""NAF from other formats, judged by the NAF 3 DTD and by KafNafParserPy."""

import io

import pytest
from KafNafParserPy import KafNafParser
from lxml import etree

import annograph
from annograph.analysis.merge import merge
from annograph.writing import write
from tests.story.samples import full
from tests.support import CORPUS, EXAMPLES, corpus_files

BRACKETS = (
    b"( (S (NP-SBJ-1 (NNS Gulls)) (VP (VBP try) (S (NP-SBJ (-NONE- *-1)) (VP (TO to) (VB land)))) (. .)))"
)
CONLLU = b"""# text = Gulls don't cry
1\tGulls\tgull\tNOUN\t_\t_\t4\tnsubj\t_\t_
2-3\tdon't\t_\t_\t_\t_\t_\t_\t_\t_
2\tdo\tdo\tAUX\t_\t_\t4\taux\t_\t_
3\tn't\tnot\tPART\t_\t_\t4\tadvmod\t_\t_
4\tcry\tcry\tVERB\t_\t_\t0\troot\t_\t_

"""


def parsed(data):
    return KafNafParser(io.BytesIO(data))


def test_from_brackets_without_the_trace():
    output = write(annograph.read(BRACKETS), "naf")
    naf = parsed(output.data)
    assert [(t.get_pos(), t.get_morphofeat()) for t in naf.get_terms()][:2] == [("N", "NNS"), ("V", "VBP")]
    (tree,) = naf.get_trees()
    labels = [node.get_label() for node in tree.get_non_terminals()]
    assert labels[labels.index("S") :] == ["S", "NP-SBJ-1", "NNS", "VP", "VBP", "S", "VP", "TO", "VB", "."]
    assert output.losses == {"ag:Constituent": 2, "ag:EmptyElement": 1}


def test_from_conllu_with_a_contraction():
    naf = parsed(annograph.read(CONLLU).serialize("naf", strict=True))
    terms = {term.get_id(): (term.get_lemma(), term.get_span().get_span_ids()) for term in naf.get_terms()}
    assert list(terms.values()) == [("gull", ["w1"]), ("do", ["w2"]), ("not", ["w2"]), ("cry", ["w3"])]
    arcs = [(terms[d.get_from()][0], terms[d.get_to()][0], d.get_function()) for d in naf.get_dependencies()]
    assert arcs == [("cry", "gull", "nsubj"), ("cry", "do", "aux"), ("cry", "not", "advmod")]


def test_from_timeml_events_are_coreference_sets():
    output = write(annograph.read(EXAMPLES / "harbour.tml"), "naf")
    document = annograph.read(output.data)
    links = {
        (
            document.text_of(link.link("ag:source")),
            link.get("ag:label"),
            document.text_of(link.link("ag:target")),
        )
        for link in document.of_type("ag:TemporalLink")
    }
    assert ("sold", "BEFORE", "repaired") in links
    assert document.root.link("ag:creationTime").get("ag:value") == "2019-06-01"
    assert b'<externalRef resource="TimeML" reftype="tense" reference="PAST"/>' in output.data


def test_from_kaf_what_the_dtd_lacks_is_reported():
    document = annograph.read(EXAMPLES / "review.kaf")
    output = write(document, "naf")
    assert output.losses == {"ag:OpinionProperty": 1}
    (opinion,) = parsed(output.data).get_opinions()
    assert opinion.get_expression().get_span().get_span_ids() == ["t4", "t5"]
    with pytest.raises(annograph.LossError):
        document.serialize("naf", strict=True)


def test_naf_without_its_layout_keeps_every_annotation():
    document = annograph.read(EXAMPLES / "harbour.naf")
    for layer in document.layers:
        layer.set("ag:sourceFormat", "naf")
    written = etree.fromstring(document.serialize("naf", strict=True))
    original = etree.parse(EXAMPLES / "harbour.naf")
    assert sorted(element.tag for element in written.iter()) == sorted(e.tag for e in original.iter())


def test_merged_documents_have_one_set_of_words_and_unique_ids():
    merged = merge([annograph.read(EXAMPLES / name) for name in ("harbour.naf", "harbour.tml")])
    output = write(merged, "naf")
    root = etree.fromstring(output.data)
    ids = root.xpath("//*[not(self::target)]/@id")
    assert len(ids) == len(set(ids))
    assert set(root.xpath("//target/@id | //@from | //@to")) <= set(ids)
    assert (len(root.xpath("//wf")), len(root.xpath("//predicate"))) == (21, 3)
    assert "ag:TemporalLink" in output.losses
    assert annograph.read(output.data).validate().conforms


def test_to_kaf_from_another_format():
    kaf = parsed(annograph.read(CONLLU).serialize("kaf"))
    assert (kaf.get_type(), [token.get_id() for token in kaf.get_tokens()]) == ("KAF", ["w1", "w2", "w3"])


def small(parameters, count):
    return sorted(parameters, key=lambda p: p.values[0] and p.values[0].stat().st_size)[:count]


@pytest.mark.parametrize(
    "path",
    small(corpus_files("naf/*.kaf"), 8)
    + small(corpus_files("story/*.sty"), 1)
    + small(corpus_files("timeml/aq*.tml"), 3)
    + small(corpus_files("ptb/*.mrg"), 3)
    + small(corpus_files("conllu/*.conllu"), 2),
)
def test_real_files_give_valid_naf(path):
    data = annograph.read(path).serialize("naf")
    dtd = etree.DTD(CORPUS / "schemas/naf_v3.dtd")
    assert dtd.validate(etree.fromstring(data)), dtd.error_log
    document = annograph.read(data)
    assert len(list(parsed(data).get_tokens())) == len(document.of_type("ag:Token")) > 0
    assert document.validate().conforms


def test_a_story_keeps_its_event_details_and_synsets():
    output = write(full().read(), "naf")
    root = etree.fromstring(output.data)
    event = root.find("coreferences/coref[@type='event']")
    details = {ref.get("reftype"): ref.get("reference") for ref in event.iter("externalRef")}
    assert details.items() >= {"class": "OCCURRENCE", "tense": "PAST", "modality": "did"}.items()
    assert root.xpath("//externalRef[@reference='eng-30-00000456-v']/*/@reference") == [
        "WID-00000456-V-01-read"
    ]
    assert "ag:tense" not in output.losses
    assert output.losses["ag:name"] == 2

import pytest

import annograph
from annograph.analysis.derive.gorn import derive_gorn
from annograph.analysis.merge import merge
from annograph.writing import write
from tests.pdtb.samples import (
    BLOCK1,
    BLOCK2,
    EXPLICIT_2,
    EXPLICIT_3,
    IMPLICIT_3,
    PIPE2,
    PIPE3,
    SAMPLES,
    TEXT,
    TREES,
    content_lines,
    read,
    row,
)
from tests.support import codes, through_store


def cells(document, target):
    return [line.split("|") for line in write(document, target).data.decode().splitlines()]


def outline(document):
    return [
        (relation.get("ag:label"), relation.spans, *(relation.link(f"ag:arg{n}").spans for n in (1, 2)))
        for relation in document.of_type("ag:DiscourseRelation")
    ]


@pytest.mark.parametrize(("text", "trees"), [(TEXT, TREES), (TEXT, None), (None, TREES), (None, None)])
@pytest.mark.parametrize("variant", SAMPLES)
def test_round_trip_with_and_without_companions(variant, text, trees):
    output = write(through_store(read(SAMPLES[variant], text, trees)), "source", strict=True)
    assert output.data.decode() == SAMPLES[variant]


ODD_FILES = {
    "stray lines": "type|spans\n" + PIPE3 + "# done\n",
    "uneven rows": row(34, EXPLICIT_3) + row(27, IMPLICIT_3) + row(41, IMPLICIT_3 | {39: "x"}) + "NoRel|\n",
    "broken spans": row(34, IMPLICIT_3 | {14: "58..64; 0..4;9..3;x;7..7;100..999"}),
    "bar in a quotation": row(48, EXPLICIT_2 | {24: "the f|rry sank"}),
    "no quotation": row(48, EXPLICIT_2 | {24: ""}),
    "both connective columns": row(48, EXPLICIT_2 | {9: "yet"}),
    "dangling address": row(48, EXPLICIT_2 | {23: "0,1,1,0;8,8"}),
    "comments": "# checked\n" + BLOCK1.replace("0,0;0,1,0;0,2\n", "0,0;0,1,0;0,2\n# unsure\n"),
    "unread line": BLOCK2.replace("Neg, Indet\n", "Neg, Indet\nsee above\n"),
    "lost header": BLOCK1.replace("____EntRel____\n", ""),
}


@pytest.mark.parametrize("name", ODD_FILES)
def test_odd_files_round_trip(name):
    output = write(through_store(read(ODD_FILES[name])), "source", strict=True)
    assert content_lines(output.data.decode()) == content_lines(ODD_FILES[name])


def test_edits_in_the_rdf_show_in_the_file():
    graph = read(PIPE2).serialize("turtle").decode()
    graph = graph.replace('"Contingency.Cause.Result"', '"Contingency.Cause.Reason"')
    graph = graph.replace("ag:anchor <#char=10,24>", "ag:anchor <#char=14,24>")
    document = annograph.read(graph.encode())
    document.nodes["arg2=1"].set("ag:covers", document.nodes["arg2=2"].link("ag:covers"))
    first, second = cells(document, "source")
    assert (first[22], first[24], first[33]) == ("14..24", "ferry sank", "2")
    assert second[11] == "Contingency.Cause.Reason"


def test_an_edited_anchor_overrules_the_stated_list():
    document = read(row(34, IMPLICIT_3 | {14: "58..64;0..4"}))
    document.nodes["arg1=1"].spans = ((0, 4),)
    assert cells(document, "source")[0][14] == "0..4"


def test_categories_stand_in_for_labels():
    document = read(row(34, IMPLICIT_3))
    for name in ("ag:label", "ag:sense1a"):
        document.nodes["relation=1"].set(name, None)
    assert document.serialize("pdtb").decode() == row(34, IMPLICIT_3)


@pytest.mark.parametrize("target", SAMPLES)
@pytest.mark.parametrize("origin", SAMPLES)
def test_every_variant_converts_to_every_other(origin, target):
    document = read(SAMPLES[origin])
    again = read(document.serialize(f"pdtb:{target}").decode())
    assert again.dialect == target
    assert outline(again) == outline(document)
    assert list(again.validate().findings) == []


def test_senses_are_put_in_the_terms_of_the_target():
    assert cells(read(PIPE3), "pdtb:pipe2")[0][11] == "Comparison.Concession.Expectation"
    assert cells(read(PIPE2), "pdtb:pipe3")[0][8] == "Comparison.Concession.Arg1-as-denier"
    assert cells(read(BLOCK1), "pdtb:pipe3")[1][8] == "Contingency.Cause.Result"
    assert "so\nConsequence\n" in read(PIPE3).serialize("pdtb:block1").decode()


def test_a_coarser_sense_is_a_loss():
    output = write(read(row(34, IMPLICIT_3 | {8: "Contingency.Purpose.Arg2-as-goal"})), "pdtb:pipe2")
    assert output.data.decode().split("|")[11] == "Contingency"
    assert output.losses == {"ag:category": 1}


def test_what_a_variant_has_no_field_for_is_counted():
    assert write(read(BLOCK2), "pdtb:pipe2").losses == {}
    assert write(read(row(48, EXPLICIT_2)), "pdtb:block1").losses == {
        "ag:AttributionPhrase": 1,
        "ag:attributionType": 1,
        "ag:determinacy": 1,
        "ag:fileNumber": 1,
        "ag:sectionNumber": 1,
        "ag:sense1a": 1,
    }


def test_derived_addresses_fill_empty_fields():
    document = read(PIPE3)
    assert "no-gorn-addresses" in codes(write(document, "pdtb:block2").findings)
    derive_gorn(document)
    explicit, implicit = cells(document, "pdtb:pipe2")
    assert (explicit[4], explicit[33]) == (EXPLICIT_2[4], EXPLICIT_2[33])
    assert (implicit[7], implicit[23], implicit[33]) == ("2", "1", "2")
    assert "no-gorn-addresses" not in codes(write(document, "pdtb:block2").findings)


def test_a_document_without_relations_says_so():
    output = write(annograph.read(TREES.encode()), "pdtb")
    assert output.data == b""
    assert {"nothing-to-write", "conversion-loss"} == codes(output.findings)


def test_a_merged_document_is_written_in_its_variant_with_offsets_in_the_merged_text():
    trees = annograph.read(TREES.encode(), text=TEXT.encode())
    indented = row(27, IMPLICIT_3 | {8: "Cause.Result", 14: "52..67", 20: "69..92"})
    merged = through_store(merge([trees, read(indented, "   " + TEXT, None)]))
    (written,) = cells(merged, "pdtb")
    begin, end = map(int, written[14].split(".."))
    assert (len(written), written[8], merged.text[begin:end]) == (27, "Cause.Result", "The café closed")
    derive_gorn(merged)
    (written,) = cells(merged, "pdtb:pipe2")
    assert (written[23], written[33]) == ("1", "2")

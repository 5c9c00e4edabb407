import gzip
import json
import shutil
import subprocess
import sys

import pytest
import rdflib

from annograph.formats import FORMATS
from tests.cli.running import annograph, tree
from tests.support import EXAMPLES

NAF = EXAMPLES / "harbour.naf"
DANGLING = b"""<NAF version="v3">
<text><wf id="w1" sent="1" offset="0" length="4">Tide</wf></text>
<terms><term id="t1" lemma="tide" pos="N"><span><target id="w1"/></span></term></terms>
<deps>
<dep from="t9" to="t1" rfunc="subj"/>
</deps></NAF>"""
OWN_SHAPES = """
@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix ag: <https://w3id.org/annograph/ontology#> .
<urn:x:ShortLemmaShape> sh:targetClass ag:Term ;
    sh:property [ sh:path ag:lemma ; sh:maxLength 6 ; sh:message "The lemma is too long." ] .
"""


def test_turtle_goes_to_standard_output_and_is_the_same_from_standard_input():
    from_file = annograph("convert", NAF, "--iri", "urn:x:d")
    assert (from_file.returncode, from_file.stderr) == (0, "")
    graph = rdflib.Graph().parse(data=from_file.stdout, format="turtle")
    assert (None, rdflib.URIRef("https://w3id.org/annograph/ontology#lemma"), rdflib.Literal("sell")) in graph
    assert annograph("convert", "-", "--iri", "urn:x:d", stdin=NAF.read_bytes()).stdout == from_file.stdout


def test_the_output_files_extension_chooses_the_format(tmp_path):
    annograph("convert", NAF, "-o", tmp_path / "new" / "out.nt.gz")
    written = gzip.decompress((tmp_path / "new" / "out.nt.gz").read_bytes())
    assert written == annograph("convert", NAF, "--to", "ntriples").stdout


def test_a_defective_file_converts_and_strict_refuses_it(tmp_path):
    lenient = annograph("convert", "-", stdin=DANGLING)
    assert lenient.returncode == 0
    assert "<stdin>:5: violation" in lenient.stderr and "t9" in lenient.stderr
    assert annograph("convert", "-", "--strict", "-o", tmp_path / "out.ttl", stdin=DANGLING).returncode == 1
    assert list(tmp_path.iterdir()) == []


def test_a_loss_is_reported_and_strict_refuses_it():
    lenient = annograph("convert", NAF, "--to", "ptb")
    assert (lenient.returncode, "of ag:Entity" in lenient.stderr) == (0, True)
    strict = annograph("convert", NAF, "--to", "ptb", "--strict")
    assert (strict.returncode, strict.stdout) == (1, b"")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"<NAF>\n<text>\n</NAF>", "in.naf:3: malformed XML"),
        (b"", "empty"),
        (b"Plain prose.", "unknown format"),
    ],
)
def test_unreadable_input_exits_2_and_leaves_the_old_output(tmp_path, content, cause):
    (tmp_path / "in.naf").write_bytes(content)
    (tmp_path / "out.ttl").write_text("old")
    result = annograph("convert", "in.naf", "-o", "out.ttl", cwd=tmp_path)
    assert (result.returncode, cause in result.stderr) == (2, True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.naf", "out.ttl"]
    assert (tmp_path / "out.ttl").read_text() == "old"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["no-such-file.naf"], "No such file"),
        ([NAF, "--to", "yaml"], "unknown format 'yaml'"),
        ([NAF, "--derive", "mood"], "unknown derivation"),
        ([NAF, "--iri", "urn:x:a", "--base", "urn:x:"], "not both"),
        ([NAF, EXAMPLES / "harbour.tml", "--iri", "urn:x:a"], "--base"),
        ([NAF, EXAMPLES / "harbour.tml", "--to", "rdfxml"], "-o FOLDER"),
        ([NAF, "--colour"], "--colour"),
    ],
)
def test_wrong_usage_exits_2(arguments, cause):
    result = annograph("convert", *arguments)
    assert (result.returncode, result.stdout, cause in result.stderr) == (2, b"", True)


def test_a_files_name_cannot_steer_the_terminal(tmp_path):
    result = annograph("convert", tmp_path / "red\x1b[31m.naf")
    assert "\x1b" not in result.stderr and r"red\x1b[31m" in result.stderr


@pytest.mark.parametrize("engine", ["native", "pyshacl"])
def test_validation_leads_back_to_the_line(engine):
    result = annograph("validate", "-", "--json", "--engine", engine, stdin=DANGLING)
    report = json.loads(result.stdout)
    assert (result.returncode, report["conforms"]) == (1, False)
    assert [(r["file"], r["line"]) for r in report["results"] if r["severity"] == "violation"] == [
        ("<stdin>", 5)
    ]


def test_a_users_shapes_are_run(tmp_path):
    (tmp_path / "own.ttl").write_text(OWN_SHAPES)
    assert annograph("validate", NAF).stdout.endswith(b": conforms\n")
    result = annograph("validate", NAF, "--shapes", tmp_path / "own.ttl", "--all")
    assert result.returncode == 1
    assert "'captain': The lemma is too long." in result.stderr and "'because'" in result.stderr


def test_formats_lists_every_format():
    assert [row["name"] for row in json.loads(annograph("formats", "--json").stdout)] == list(FORMATS)
    assert b"Story Workbench" in annograph("formats").stdout


def test_trees_that_a_discourse_file_brings_are_merged_once(tmp_path):
    for ending in ("ptb", "conllu", "pipe", "txt"):
        shutil.copy(EXAMPLES / f"harbour.{ending}", tmp_path / f"a.{ending}")
    assert annograph("merge", "a.ptb", "a.conllu", "a.pipe", "-o", "a.ttl", cwd=tmp_path).returncode == 0
    query = 'SELECT ?f { ?t a ag:Token ; ag:form "boat" ; ag:layer/ag:sourceFormat ?f } ORDER BY ?f'
    assert annograph("query", query, "a.ttl", cwd=tmp_path).stdout.split() == [b"f", b"conllu", b"ptb"]


def test_merge_refuses_another_text():
    result = annograph("merge", NAF, "-", stdin=tree(1).encode())
    assert (result.returncode, "the texts are not the same" in result.stderr) == (2, True)


def test_compare_prints_a_table_or_json():
    files = (EXAMPLES / "harbour.conllu", EXAMPLES / "harbour.ptb")
    assert b"dependencies, UAS" in annograph("compare", *files).stdout
    assert 0.8 < json.loads(annograph("compare", *files, "--json").stdout)["dependencies"]["uas"] <= 1


def test_timeline_shows_the_links_of_a_contradiction():
    sound = (EXAMPLES / "harbour.tml").read_bytes()
    timeml = sound.replace(b'relatedToTime="t0"', b'relatedToEventInstance="ei1"')
    assert b"l4: 'repaired' (e2) BEFORE 'sold' (e1)" in annograph("timeline", "-", stdin=timeml).stdout
    (conflict,) = json.loads(annograph("timeline", "-", "--json", stdin=timeml).stdout)["conflicts"]
    assert [link["id"] for link in conflict["links"]] == ["l2", "l4"]


def test_conversion_imports_nothing_heavy():
    script = "import sys, annograph.cli as c; c.main(sys.argv[1:]); print(*sys.modules, file=sys.stderr)"
    result = subprocess.run([sys.executable, "-c", script, "convert", NAF], capture_output=True, text=True)
    modules = set(result.stderr.split())
    assert "annograph.formats.naf.reader" in modules
    assert modules.isdisjoint({"rdflib", "pyshacl", "fastapi", "pydantic", "rich", "multiprocessing"})

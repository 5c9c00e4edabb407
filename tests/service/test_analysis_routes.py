"""``/merge``, ``/compare`` and ``/timeline``. They must answer as the command line does."""

import json
import subprocess

import pytest

import annograph
from tests.service.server import ANNOGRAPH, Server, problem
from tests.support import CORPUS, EXAMPLES, needs_corpus
from tests.web.samples import CONTRADICTION

JSON = {"Accept": "application/json"}


def part(field, name, folder=EXAMPLES):
    return field, (name, (folder / name).read_bytes())


def command(*arguments):
    return subprocess.run([*ANNOGRAPH, *arguments], cwd=EXAMPLES, capture_output=True, check=True).stdout


def put(server, id, name):
    server.http.put(f"/documents/{id}", files=[part("file", name)]).raise_for_status()


def test_merge_finds_companions_by_stem_or_by_field(server):
    names = ("harbour.conllu", "harbour.pipe", "harbour.ptb")
    expected = command("merge", *names, "--iri", "urn:x:all", "--to", "ntriples")
    by_stem = [part("file", name) for name in (*names, "harbour.txt")]
    by_field = [*by_stem[:2], part("trees", "harbour.ptb"), part("text", "harbour.txt")]
    response = server.http.post("/merge?iri=urn:x:all&to=ntriples", files=by_stem)
    assert (response.content, response.headers["annograph-conforms"]) == (expected, "true")
    merged = annograph.read(server.http.post("/merge", files=by_field).content)
    assert len(merged.of_type("ag:DiscourseRelation")) == 2
    assert len(merged.of_type("ag:Constituent")) == len(annograph.read(expected).of_type("ag:Constituent"))
    assert server.http.get("/documents").json()["total"] == 0


def test_merge_takes_stored_documents_and_derives(server):
    put(server, "times", "harbour.tml")
    url = "/merge?document=times&derive=dependencies"
    answer = server.http.post(url, files=[part("file", "harbour.ptb")], headers=JSON).json()
    merged = annograph.read(answer["output"].encode())
    assert answer["conforms"] and merged.of_type("ag:TemporalLink") and merged.of_type("ag:Dependency")


def test_merge_refuses_other_texts_and_under_strict_a_violation(server):
    other = ("file", ("other.ptb", "(S (DT The) (NN captain) (VBD sank))"))
    refusal = problem(server.http.post("/merge", files=[part("file", "harbour.conllu"), other]), 422)
    assert refusal["code"] == "different-texts" and "other.ptb" in refusal["detail"]
    broken = [("file", ("gate.tml", CONTRADICTION.replace('Instance="ei2"', 'Instance="ei9"')))]
    assert server.http.post("/merge", files=broken).headers["annograph-conforms"] == "false"
    problem(server.http.post("/merge?strict=true", files=broken), 422, "not-conforming")


def test_compare_answers_as_the_command_line_for_files_and_stored_documents(server):
    expected = json.loads(command("compare", "harbour.conllu", "harbour.ptb", "--json"))
    test = [part("test", "harbour.ptb"), part("test_text", "harbour.txt")]
    assert server.http.post("/compare", files=[part("gold", "harbour.conllu"), *test]).json() == expected
    put(server, "a", "harbour.conllu")
    assert server.http.post("/compare?gold=a", files=test).json()["dependencies"] == expected["dependencies"]
    same = server.http.post("/compare?gold=a&test=a").json()
    assert (same["dependencies"]["las"], same["disagreements"]) == (1, [])


@needs_corpus
def test_compare_scores_the_evalb_sample_as_evalb_does(server):
    names = {"gold": "sample.gld", "test": "sample.tst", "evalb_params": "sample.prm"}
    files = [part(field, name, CORPUS / "evalb") for field, name in names.items()]
    brackets = server.http.post("/compare", files=files).json()["brackets"]
    assert (round(100 * brackets["recall"], 2), round(100 * brackets["precision"], 2)) == (87.76, 90.53)


def test_timeline_takes_a_file_a_raw_body_or_a_stored_document(server):
    expected = json.loads(command("timeline", "harbour.tml", "--json"))
    assert server.http.post("/timeline", files=[part("file", "harbour.tml")]).json() == expected
    put(server, "times", "harbour.tml")
    stored = server.http.post("/timeline?document=times").json()
    assert [one["text"] for one in stored["order"]] == [one["text"] for one in expected["order"]]
    answer = server.http.post("/timeline", content=CONTRADICTION).json()
    assert not answer["consistent"]
    assert [{link["id"] for link in one["links"]} for one in answer["conflicts"]] == [{"l1", "l2"}]


TREE = ("a.ptb", "(S (NN boat))")


@pytest.mark.parametrize(
    ("url", "files", "status", "cause"),
    [
        ("/merge", None, 400, "field file"),
        ("/merge?to=nothing", [("file", TREE)], 400, "unknown format"),
        ("/merge?document=none", None, 404, "none"),
        ("/merge", [("file", TREE), ("text", ("a.txt", "boat")), ("text", ("b.txt", "boat"))], 400, "stem"),
        ("/compare", [("gold", TREE)], 400, "field test"),
        ("/compare", [("gold", TREE), ("gold", TREE), ("test", TREE)], 400, "has 2"),
        ("/compare", [("gold", TREE), ("tset", TREE)], 400, "tset"),
        ("/compare?from=nothing", [("gold", TREE), ("test", TREE)], 400, "unknown format"),
        ("/compare", [("gold", TREE), ("test", ("b.ptb", ""))], 422, "b.ptb: the file is empty"),
        ("/timeline", None, 400, "?document=ID"),
        ("/timeline?during=sometimes", [("file", TREE)], 400, "during"),
        ("/timeline", [("file", ("notes.txt", "Only prose."))], 422, "notes.txt"),
    ],
)
def test_a_wrong_request_is_told_its_cause(server, url, files, status, cause):
    assert cause in problem(server.http.post(url, files=files), status)["detail"]


def test_the_limits_hold_and_no_token_is_needed_to_analyse(tmp_path):
    with Server(tmp_path, token="t", max_upload_bytes=2000, max_depth=20) as server:
        deep = ("deep.ptb", "(S " * 30 + "(NN boat)" + ")" * 30)
        for url, fields in (("/merge", ["file"]), ("/compare", ["gold", "test"]), ("/timeline", ["file"])):
            assert server.http.post(url, files=[(field, TREE) for field in fields]).status_code == 200
            problem(server.http.post(url, files=[(field, deep) for field in fields]), 422, "too-deep")
            problem(server.http.post(url, content=b"x" * 3000), 413)


def test_the_routes_are_described(server):
    paths = server.http.get("/openapi.json").json()["paths"]
    forms = {url: paths[url]["post"]["requestBody"]["content"] for url in ("/merge", "/compare", "/timeline")}
    fields = {url: form["multipart/form-data"]["schema"]["properties"] for url, form in forms.items()}
    assert fields["/merge"]["file"]["type"] == "array"
    assert {"gold", "test", "evalb_params"} <= fields["/compare"].keys() and "file" in fields["/timeline"]

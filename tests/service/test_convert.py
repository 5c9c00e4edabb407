import gzip
import subprocess

import pytest
import rdflib
from hypothesis import given
from hypothesis import strategies as st

import annograph
from annograph.formats import FORMATS
from annograph.service.negotiation import DOCUMENT_TYPES, preferred
from annograph.service.uploads import Upload
from tests.service.server import problem
from tests.store.documents import DEFECTIVE, conllu
from tests.support import EXAMPLES, codes

NAF = EXAMPLES / "harbour.naf"
AS_JSON = {"Accept": "application/json"}
RDF_FORMATS = [format for format in FORMATS.values() if format.is_rdf]
NO_BOATS = b"""@prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix ag: <https://w3id.org/annograph/ontology#> .
<urn:x:NoBoatsShape> sh:targetClass ag:Term ; sh:property [ sh:path ag:lemma ; sh:pattern "^[^b]" ] ."""


@pytest.mark.parametrize("format", [*RDF_FORMATS, FORMATS["conllu"]], ids=lambda format: format.name)
def test_the_output_is_the_librarys_by_parameter_and_by_accept(server, format):
    expected = annograph.read(conllu(), iri="urn:x:d").serialize(format.name)
    by_name = server.http.post(f"/convert?iri=urn:x:d&to={format.name}", content=conllu())
    by_type = server.http.post(
        "/convert?iri=urn:x:d", content=conllu(), headers={"Accept": format.media_type}
    )
    for response in (by_name, by_type):
        assert response.content == expected
        assert response.headers["content-type"].partition(";")[0] == format.media_type
        assert (response.headers["annograph-conforms"], response.headers["annograph-findings"]) == (
            "true",
            "0",
        )
    assert server.http.get("/documents").json()["total"] == 0


@pytest.mark.parametrize(
    "how", [["--data-binary", f"@{NAF}"], ["-F", f"file=@{NAF}"], ["-F", f"file=<{NAF}"]]
)
def test_curl_posts_a_file_in_each_of_its_ways(server, how):
    command = ["curl", "--silent", "--fail", "--noproxy", "*", *how, f"{server.url}/convert"]
    assert subprocess.run(command, capture_output=True, check=True).stdout == annograph.read(NAF).serialize()


def test_a_gzipped_request_and_a_gzipped_file_are_unpacked(server):
    expected = annograph.read(conllu()).serialize()
    form = server.http.build_request("POST", "/convert", files={"file": conllu()})
    headers = {"Content-Encoding": "gzip", "Content-Type": form.headers["content-type"]}
    assert (
        server.http.post("/convert", content=gzip.compress(form.read()), headers=headers).content == expected
    )
    assert server.http.post("/convert", content=gzip.compress(conllu())).content == expected
    problem(server.http.post("/convert", content=conllu(), headers=headers), 422, "damaged-gzip")
    problem(server.http.post("/convert", content=conllu(), headers={"Content-Encoding": "br"}), 415)


def test_companions_come_as_fields_and_never_from_the_services_disk(server):
    paths = {"file": "harbour.pipe", "text": "harbour.txt", "trees": "harbour.ptb"}
    files = {field: (EXAMPLES / name).read_bytes() for field, name in paths.items()}
    expected = annograph.read(files["file"], text=files["text"], trees=files["trees"]).serialize()
    assert server.http.post("/convert", files=files).content == expected
    alone = server.http.post("/convert", files={"file": (str(EXAMPLES / "harbour.pipe"), files["file"])})
    assert "captain" in expected.decode() and "captain" not in alone.text


def test_a_scheme_and_a_dialect_are_fields(server):
    names = {"file": "port.xml", "scheme": "scheme.ttl", "dialect": "dialect.ttl"}
    files = {field: (EXAMPLES / "scheme" / name).read_bytes() for field, name in names.items()}
    document = annograph.read(files["file"], scheme=files["scheme"], dialect=files["dialect"])
    assert server.http.post("/convert", files=files).content == document.serialize()
    written = server.http.post("/convert?to=xces", files=files)
    assert written.content == document.serialize("xces", dialect=files["dialect"])


def test_a_defective_file_converts_with_its_findings_unless_strict(server):
    answer = server.http.post("/convert?name=bad.conllu", content=DEFECTIVE, headers=AS_JSON)
    assert answer.headers["annograph-conforms"] == "false"
    body = answer.json()
    assert body["conforms"] is False and body["output"] == annograph.read(DEFECTIVE).serialize().decode()
    assert {(f["severity"], f["file"]) for f in body["findings"]} >= {("violation", "bad.conllu")}
    refusal = problem(server.http.post("/convert?strict=1&name=bad.conllu", content=DEFECTIVE), 422)
    assert (refusal["code"], refusal["findings"]) == ("not-conforming", body["findings"])
    unchecked = server.http.post("/convert?validate=false", content=conllu())
    assert unchecked.headers["annograph-conforms"] == "unknown"


def test_losses_are_reported_and_refused_when_strict(server):
    lossy = server.http.post("/convert?to=conllu", content=NAF.read_bytes())
    entities = NAF.read_text().count("<entity ")
    assert f"ag:Entity={entities}" in lossy.headers["annograph-losses"].split(", ")
    problem(
        server.http.post("/convert?to=conllu&strict=true", content=NAF.read_bytes()), 422, "conversion-loss"
    )


def test_source_variants_and_derivations_can_be_asked_for(server):
    assert server.http.post("/convert?to=source", content=conllu()).content == conllu()
    timeml = (EXAMPLES / "harbour.tml").read_bytes()
    expected = annograph.read(timeml).serialize("timeml:draft2")
    assert server.http.post("/convert?to=timeml:draft2", content=timeml).content == expected
    tree = b"(S (NP (NNS boats)) (VP (VBP leak)))"
    assert "ag:Dependency" not in server.http.post("/convert", content=tree).text
    assert "ag:Dependency" in server.http.post("/convert?derive=gorn,dependencies", content=tree).text


@pytest.mark.parametrize("engine", ["native", "pyshacl"])
def test_the_report_comes_as_json_or_rdf_with_the_users_shapes(server, engine):
    files = {"file": conllu(), "shapes": NO_BOATS}
    report = server.http.post(f"/validate?engine={engine}", files=files).json()
    assert not report["conforms"] and len(report["results"]) == 2
    assert [finding["code"] for finding in report["findings"]] == ["shape:no-boats"]
    turtle = server.http.post("/validate", content=conllu(), headers={"Accept": "text/turtle"}).text
    assert [
        value.toPython() for value in rdflib.Graph().parse(data=turtle).objects(None, rdflib.SH.conforms)
    ] == [True]


@pytest.mark.parametrize(
    ("content", "code", "line"),
    [
        (b"", "empty-input", None),
        (b"<NAF>\n<text>\n</NAF>", "malformed-xml", 3),
        (b"Just some words.", "unknown-format", 1),
        (b"a\nb\x00\x01", "binary-input", 2),
        (b"(A " * 300 + b"x" + b")" * 300, "too-deep", 1),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
@pytest.mark.parametrize("route", ["/convert", "/validate", "/documents"])
def test_unreadable_input_names_its_cause_and_line(server, route, content, code, line):
    refusal = problem(server.http.post(route, content=content), 422, code)
    assert refusal.get("line") == line
    assert codes(annograph.Finding(**finding) for finding in refusal["findings"]) == {code}
    assert server.http.get("/documents").json()["total"] == 0


@pytest.mark.parametrize(
    "option", ["to=pdf", "to=naf:9", "from=pdf", "iri=a:b%23c", "strict=maybe", "derive=x", "engine=x"]
)
def test_a_wrong_parameter_gives_400(server, option):
    problem(server.http.post(f"/convert?{option}", content=conllu()), 400, "bad-parameter")


def test_a_wrong_form_or_accept_is_explained(server):
    post = server.http.post
    assert "lacks the field file" in problem(post("/convert", files={"text": b"x"}), 400)["detail"]
    assert (
        "unknown field 'txt'"
        in problem(post("/convert", files={"file": conllu(), "txt": b"boats"}), 400)["detail"]
    )
    assert (
        "more than once" in problem(post("/convert", files=[("file", b"a"), ("file", b"b")]), 400)["detail"]
    )
    form = server.http.build_request("POST", "/convert", files={"file": conllu()})
    cut = post("/convert", content=form.read()[:-50], headers={"Content-Type": form.headers["content-type"]})
    assert "closing boundary" in problem(cut, 400)["detail"]
    assert (
        "text/turtle" in problem(post("/convert", content=conllu(), headers={"Accept": "a/b"}), 406)["detail"]
    )


@pytest.mark.parametrize(
    ("accept", "expected"),
    [
        ("", "text/turtle"),
        ("text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8", "text/turtle"),
        ("text/turtle;q=0.5, Application/LD+JSON", "application/ld+json"),
        ("*/*, text/turtle;q=0", "application/n-triples"),
        ("application/trig, application/n-quads", "application/trig"),
        ("text/html, image/gif, *; q=.2", "text/turtle"),
        ("image/*", None),
    ],
)
def test_accept_is_weighed(accept, expected):
    assert preferred(accept, DOCUMENT_TYPES) == expected


@given(
    st.lists(
        st.binary(max_size=60).map(lambda data: b"-" + data) | st.just(b"\r\n--b\r\n--"),
        min_size=1,
        max_size=4,
    )
)
def test_multipart_content_arrives_unchanged(tmp_path, contents):
    head = b'--bb\r\nContent-Disposition: form-data; name="file"; filename="\xc3\xbc.naf"\r\n\r\n'
    (tmp_path / "body").write_bytes(
        b"".join(head + content + b"\r\n" for content in contents) + b"--bb--\r\n"
    )
    parts = Upload(tmp_path / "body", "Multipart/Form-Data; boundary=bb").parts()
    assert [(part.file_name, part.data) for part in parts] == [("ü.naf", content) for content in contents]


def test_the_vocabulary_and_the_formats_are_served(server):
    known = {"/ontology": "ontology#Token", "/dcr": "dcr#Noun", "/shapes": "ontology#Dependency"}
    for route, term in known.items():
        turtle = rdflib.Graph().parse(data=server.http.get(route).text)
        ntriples = server.http.get(route, headers={"Accept": "application/n-triples"}).text
        assert len(turtle) == len(set(ntriples.splitlines())) and f"{term}>" in ntriples
    assert [format["name"] for format in server.http.get("/formats").json()] == list(FORMATS)
    problem(server.http.get("/nowhere"), 404, "not-found")

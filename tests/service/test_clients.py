"""The ordinary things that HTTP clients do."""

import io
import socket
import urllib.request
import zipfile
from urllib.error import HTTPError
from urllib.parse import quote

import pytest
import rdflib

import annograph
from tests.service.server import Server, problem, wait_until
from tests.store.documents import DEFECTIVE, conllu
from tests.support import EXAMPLES


def test_options_may_be_fields_of_the_form(server):
    post, files = server.http.post, {"file": conllu()}
    fields = {"to": "ntriples", "iri": "urn:x:é", "from": "", "submit": "Convert"}
    document = annograph.read(conllu(), iri="urn:x:é")
    assert post("/convert", files=files, data=fields).content == document.serialize("ntriples")
    assert post("/convert?to=turtle", files=files, data=fields).content == document.serialize("turtle")
    assert post("/documents", files=files, data=fields).json()["iri"] == "urn:x:é"
    problem(post("/documents", files={"file": DEFECTIVE}, data={"strict": "on"}), 422, "not-conforming")
    problem(post("/convert", files=files, data={"to": "pdf"}), 400, "bad-parameter")
    assert "'txt'" in problem(post("/convert", files=files, data={"txt": "boats\nleak"}), 400)["detail"]


def test_an_archive_takes_its_options_from_the_form_too(server):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("a.conllu", conllu())
    job = server.http.post("/documents", files={"file": packed.getvalue()}, data={"base": "urn:x:"})
    wait_until(lambda: server.http.get(job.headers["location"]).json()["status"] == "done")
    assert server.rows("SELECT ?d { ?d a ag:Document }") == [("urn:x:a",)]


def test_a_blank_parameter_says_nothing_and_a_bare_flag_says_yes(server):
    for options in ("from=&to=&iri=&strict=", "from=auto&unheard=of"):
        answer = server.http.post(f"/convert?{options}", content=DEFECTIVE)
        assert answer.content == annograph.read(DEFECTIVE).serialize()
    problem(server.http.post("/convert?strict", content=DEFECTIVE), 422, "not-conforming")


@pytest.mark.parametrize(
    ("saved", "stated"),
    [("iso-8859-2", "ISO-8859-2"), ("utf-8", "ISO-8859-1"), ("utf-8", "utf-16"), ("utf-8", "no-such")],
)
def test_a_charset_is_heeded_unless_the_file_is_utf8(server, saved, stated):
    content, media_type = conllu("łódź").decode().encode(saved), f"text/plain; charset={stated}"
    raw = server.http.post("/convert?to=source", content=content, headers={"Content-Type": media_type})
    in_form = server.http.post("/convert?to=source", files={"file": ("a", content, media_type)})
    assert raw.content == in_form.content == conllu("łódź")


@pytest.mark.parametrize("stated", ["ptb", "timeml", "conllu", "story", "turtle"])
def test_a_wrongly_stated_format_is_refused(server, stated):
    answer = server.http.post(f"/documents?from={stated}", content=(EXAMPLES / "harbour.naf").read_bytes())
    assert answer.status_code in (400, 422) and "line" in answer.json()


def test_fetched_rdf_is_the_same_content_until_it_is_edited(server):
    url = server.http.post("/documents", content=conllu()).headers["location"]
    fetched = server.http.get(url).content
    assert server.http.post("/documents", content=fetched).json()["status"] == "unchanged"
    edited = fetched.replace(b'"boat"', b'"ship"')
    problem(server.http.post("/documents", content=edited), 409, "conflict")
    assert server.http.put(url, content=edited).json()["status"] == "replaced"
    assert server.http.get(url, params={"to": "source"}).content == conllu("ship")


def test_a_document_that_was_stored_unchecked_takes_a_later_verdict(server):
    assert server.http.post("/documents?validate=false", content=conllu()).json()["conforms"] is None
    again = server.http.post("/documents", content=conllu())
    assert (again.status_code, again.headers["annograph-conforms"]) == (200, "true")
    assert [
        entry["conforms"] for entry in server.http.get("/documents?conforms=true").json()["documents"]
    ] == [True]


def test_a_remote_context_is_refused_in_plain_words(server, mock):
    answer = server.http.post("/convert", json={"@context": mock.url, "@id": "urn:x:d"})
    assert "never fetched" in problem(answer, 400)["detail"] and not mock.requests


def test_a_last_slash_is_forgiven_and_the_methods_of_a_path_are_told(server):
    assert server.http.post("/documents/", content=conllu()).status_code == 201
    assert server.http.post("/sparql/", data={"query": "ASK { ?t ag:lemma 'boat' }"}).json()["boolean"]
    options, refused = server.http.options("/sparql"), server.http.patch("/documents/a")
    assert (options.status_code, options.headers["allow"]) == (204, "GET, POST, HEAD, OPTIONS")
    problem(refused, 405)
    assert refused.headers["allow"] == "GET, PUT, DELETE, HEAD, OPTIONS"


def test_plain_xml_and_links_choose_a_format(server):
    xml = {"Accept": "text/xml"}
    converted = server.http.post("/convert", content=conllu(), headers=xml)
    for answer in (converted, server.query("DESCRIBE ag:Token", headers=xml)):
        assert rdflib.Graph().parse(data=answer.content, format="xml")
    assert "<boolean>true</boolean>" in server.query("ASK {}", headers=xml).text
    assert server.http.get("/sparql?output=csv&query=" + quote("SELECT (1 AS ?n) {}")).text == "n\r\n1\r\n"
    assert server.http.get("/shapes?to=jsonld").headers["content-type"] == "application/ld+json"
    problem(server.http.get("/shapes?to=naf"), 400, "bad-parameter")


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    settings = {"max_upload_bytes": 1000, "max_result_bytes": 3_000_000, "stream_after": 0.001}
    with Server(
        tmp_path_factory.mktemp("clients"), token="t", cors_origins="https://a.example", **settings
    ) as it:
        yield it


@pytest.mark.parametrize(("route", "status"), [("/convert", 413), ("/documents", 401)])
def test_a_client_that_sends_all_before_it_reads_gets_its_refusal(guarded, route, status):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(HTTPError) as refusal:
        direct.open(guarded.url + route, b" " * 20_000_000)
    with refusal.value as answer:
        assert answer.status == status


def test_over_http_1_0_a_stopped_query_is_an_error_and_never_a_short_result(guarded):
    query = quote("SELECT ?a { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i FILTER(SHA512(STR(?i)) < '1') }")
    with socket.create_connection(("127.0.0.1", guarded.port)) as connection:
        connection.sendall(f"GET /sparql?query={query} HTTP/1.0\r\n\r\n".encode())
        with connection.makefile("rb") as answer:
            assert answer.readline().split()[1] == b"507"


def test_an_allowed_origin_may_send_its_own_headers(guarded):
    asks = {"Access-Control-Request-Method": "POST", "Access-Control-Request-Headers": "x-requested-with"}
    for origin, status in (("https://a.example", 200), ("https://b.example", 400)):
        assert guarded.http.options("/sparql", headers={"Origin": origin, **asks}).status_code == status

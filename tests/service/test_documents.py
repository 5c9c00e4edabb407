import subprocess

import pytest
import rdflib
from rdflib.plugins.stores.sparqlstore import SPARQLStore
from SPARQLWrapper import JSON, POST, XML, SPARQLWrapper

import annograph
from tests.service.server import Server, problem
from tests.store.documents import DEFECTIVE, LEMMAS, conllu
from tests.support import EXAMPLES, corpus_files, expected_counts, triples

AG = rdflib.Namespace("https://w3id.org/annograph/ontology#")
AS_JSON = {"Accept": "application/json"}


def test_a_minted_iri_dereferences_to_the_document(server):
    created = server.http.post("/documents", files={"file": ("ü.conllu", conllu())})
    entry, location = created.json(), created.headers["location"]
    assert (created.status_code, entry["iri"]) == (201, location)
    assert location == f"{server.url}/documents/{entry['id']}"
    assert (entry["name"], entry["conforms"], entry["counts"]["ag:Term"]) == ("ü.conllu", True, 2)
    graph = rdflib.Graph().parse(location)
    assert list(graph.subjects(rdflib.RDF.type, AG.Document)) == [rdflib.URIRef(location)]
    assert len(graph) == entry["triples"]
    assert server.http.get(location, params={"to": "source"}).content == conllu()
    assert server.http.get(location, headers={"Accept": "text/x-conllu"}).content == conllu()
    assert {**server.http.get(location, headers=AS_JSON).json(), "status": "created"} == entry
    head = server.http.head(location)
    assert (head.content, int(head.headers["content-length"])) == (
        b"",
        len(server.http.get(location).content),
    )


@pytest.mark.parametrize("name", ["harbour.naf", "harbour.tml", "harbour.ptb", "review.kaf"])
def test_a_stored_document_gives_the_triples_of_its_file(server, name):
    content = (EXAMPLES / name).read_bytes()
    location = server.http.post("/documents?iri=urn:x:d", content=content).headers["location"]
    document = annograph.read(content, iri="urn:x:d")
    assert set(server.http.get(location, params={"to": "ntriples"}).text.splitlines()) == triples(document)
    assert server.http.get(location, params={"to": "source"}).content == document.serialize("source")


def test_the_same_content_is_a_no_op_and_only_put_replaces(server):
    post = server.http.post
    first = post("/documents?iri=urn:x:d", content=conllu("boat"))
    location = first.headers["location"]
    again = post("/documents?iri=urn:x:d", content=conllu("boat").replace(b"\n", b"\r\n"))
    assert (again.status_code, again.headers["location"], again.json()["status"]) == (
        200,
        location,
        "unchanged",
    )
    conflict = problem(post("/documents?iri=urn:x:d", content=conllu("ship")), 409, "conflict")
    assert f"PUT /documents/{first.json()['id']}" in conflict["detail"]
    problem(server.http.put("/documents/other?iri=urn:x:d", content=conllu("ship")), 409)
    problem(server.http.put(location, content=b"<NAF"), 422)
    assert server.rows(LEMMAS) == [("boat", "2")]
    replaced = server.http.put(location, content=conllu("ship"))
    assert (replaced.status_code, replaced.json()["iri"]) == (200, "urn:x:d")
    assert server.rows(LEMMAS) == [("ship", "2")]


def test_put_creates_under_the_chosen_id_and_delete_removes(server):
    created = server.http.put("/documents/wsj_0001.v2", content=conllu())
    assert (created.status_code, created.json()["iri"]) == (201, f"{server.url}/documents/wsj_0001.v2")
    assert server.http.delete("/documents/wsj_0001.v2").status_code == 204
    problem(server.http.delete("/documents/wsj_0001.v2"), 404)
    problem(server.http.get("/documents/wsj_0001.v2"), 404)
    assert server.rows(LEMMAS) == []
    for id in ("a%20b", "a%3E", "a%0A", ".hidden", "x" * 201):
        problem(server.http.put(f"/documents/{id}", content=conllu()), 400, "bad-parameter")


def test_a_defective_file_is_stored_with_its_findings_unless_strict(server):
    problem(server.http.post("/documents?strict=true", content=DEFECTIVE), 422, "not-conforming")
    assert server.rows(LEMMAS) == []
    stored = server.http.post("/documents", content=DEFECTIVE)
    assert (stored.status_code, stored.json()["conforms"]) == (201, False)
    assert server.http.get(stored.headers["location"]).headers["annograph-conforms"] == "false"
    server.http.post("/documents", content=conllu("ship"))
    (listed,) = server.http.get("/documents?conforms=false").json()["documents"]
    assert listed["id"] == stored.json()["id"] and listed["violations"] > 0


def test_the_list_is_paged_and_searched(server):
    for number in range(5):
        server.http.post(
            f"/documents?name={'odd' if number % 2 else 'even'}{number}", content=conllu(f"w{number}")
        )
    names, url = [], "/documents?q=EVEN&limit=2"
    while url:
        page = server.http.get(url).json()
        assert page["total"] == 3
        names.append([document["name"] for document in page["documents"]])
        url = page["next"]
    assert names == [["even4", "even2"], ["even0"]]


def test_iris_are_minted_under_the_public_url(tmp_path):
    with Server(tmp_path, public_url="https://corpora.example/lab/") as server:
        stored = server.http.post("/documents", content=conllu(), headers={"Host": "corpora.example"})
        assert stored.json()["iri"] == f"https://corpora.example/lab/documents/{stored.json()['id']}"
        assert stored.headers["location"] == stored.json()["iri"]


def post_restart_and_count(folder, path, tokens):
    count = f"SELECT (COUNT(*) AS ?n) {{ ?token a <{AG.Token}> }}"
    with Server(folder) as server:
        curl = ["curl", "--silent", "--fail", "--noproxy", "*", "--data-binary", f"@{path}"]
        subprocess.run([*curl, f"{server.url}/documents"], check=True, capture_output=True)
        assert server.stop() == 0
        server.start()
        wrapper = SPARQLWrapper(f"{server.url}/sparql", returnFormat=JSON)
        wrapper.setQuery(count)
        assert wrapper.queryAndConvert()["results"]["bindings"][0]["n"]["value"] == str(tokens)
        wrapper.setMethod(POST)
        wrapper.setReturnFormat(XML)
        wrapper.setQuery(f"CONSTRUCT WHERE {{ ?token a <{AG.Token}> }}")
        assert len(wrapper.queryAndConvert()) == tokens
        for identifier in (None, rdflib.graph.DATASET_DEFAULT_GRAPH_ID):
            graph = rdflib.Graph(SPARQLStore(f"{server.url}/sparql"), identifier)
            assert [row.n.toPython() for row in graph.query(count)] == [tokens]
            assert len(list(graph.subjects(rdflib.RDF.type, AG.Token))) == tokens


def test_curl_posts_and_after_a_restart_sparqlwrapper_and_rdflib_query(tmp_path):
    path = EXAMPLES / "harbour.naf"
    post_restart_and_count(tmp_path, path, path.read_text().count("<wf "))


@pytest.mark.parametrize("path", corpus_files("naf/srlpost_en.naf"))
def test_the_same_with_a_real_file(tmp_path, path):
    post_restart_and_count(tmp_path, path, expected_counts(path)["ag:Token"])

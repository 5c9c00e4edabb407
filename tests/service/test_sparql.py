import csv
import io

import pytest
import rdflib
from rdflib.namespace import VOID
from rdflib.query import Result

from annograph.service.negotiation import RDF_TYPES
from tests.service.server import problem
from tests.store.documents import LEMMAS, conllu

SD = rdflib.Namespace("http://www.w3.org/ns/sparql-service-description#")
TURTLE = {"Content-Type": "text/turtle"}
AWKWARD = 'bo"at, <ö> & 𝄞'


@pytest.mark.parametrize("format", ["json", "xml", "csv", "tsv"])
def test_each_result_format_is_read_by_rdflib(server, format):
    server.http.post("/documents", content=conllu(AWKWARD))
    media_type = {"csv": "text/csv", "tsv": "text/tab-separated-values"}.get(format)
    media_type = media_type or f"application/sparql-results+{format}"
    by_accept = server.http.get(
        "/sparql", params={"query": LEMMAS}, headers={"Accept": f"{media_type}, */*;q=0.1"}
    )
    assert by_accept.headers["content-type"].partition(";")[0] == media_type
    rows = Result.parse(io.BytesIO(by_accept.content), format=format)
    assert [tuple(map(str, row)) for row in rows] == [(AWKWARD, "2")]
    assert server.http.get("/sparql", params={"query": LEMMAS, "format": format}).content == by_accept.content


@pytest.mark.parametrize("media_type", RDF_TYPES)
def test_a_graph_comes_in_each_syntax(server, media_type):
    server.http.post("/documents", content=conllu(AWKWARD))
    answer = server.query("CONSTRUCT WHERE { ?t ag:lemma ?l }", headers={"Accept": media_type})
    assert answer.headers["content-type"].partition(";")[0] == media_type
    dataset = rdflib.Dataset()
    dataset.parse(data=answer.content, format=media_type)
    assert [str(quad[2]) for quad in dataset.quads()] == [AWKWARD] * 2


def test_the_three_ways_of_asking_agree_and_take_a_dataset(server):
    for lemma in ("boat", "ship"):
        server.http.post(f"/documents?iri=urn:x:{lemma}", content=conllu(lemma))
    dataset, accept = {"default-graph-uri": "urn:x:ship"}, {"Accept": "text/csv"}
    direct = {"Content-Type": "application/sparql-query; charset=UTF-8", **accept}
    for answer in (
        server.http.get("/sparql", params={"query": LEMMAS, **dataset}, headers=accept),
        server.http.post("/sparql", data={"query": LEMMAS, **dataset}, headers=accept),
        server.http.post("/sparql", params=dataset, content=LEMMAS, headers=direct),
    ):
        assert list(csv.reader(io.StringIO(answer.text))) == [["lemma", "n"], ["ship", "2"]]
    assert server.rows("SELECT DISTINCT ?g { GRAPH ?g {} }", params={"named-graph-uri": "urn:x:boat"}) == [
        ("urn:x:boat",)
    ]


def test_a_bad_query_is_told_its_place(server):
    refusal = problem(server.query("SELECT ?s {\n  ?s ?p ?o .\n  FILTER(?s = ) }"), 400, "bad-query")
    assert refusal["line"] == 3 and refusal["column"] > 10
    assert "prefix foaf: is not declared" in problem(server.query("ASK { ?s foaf:name ?o }"), 400)["detail"]
    assert "urn:x:f" in problem(server.query("SELECT (<urn:x:f>(1) AS ?x) {}"), 400)["detail"]
    problem(server.query(""), 400, "bad-query")
    problem(server.http.get("/sparql?query=ASK%7B%7D%FF"), 400, "bad-request")
    problem(server.query("ASK {}", params={"default-graph-uri": "no iri"}), 400, "bad-parameter")
    problem(server.query("ASK {}", headers={"Accept": "text/turtle"}), 406)


@pytest.mark.parametrize(
    "text", ["ASK " + "{" * 5000 + "}" * 5000, "ASK { FILTER(" + "1+" * 200_000 + "1) }"], ids=len
)
def test_a_query_that_would_overflow_the_stack_is_refused(server, text):
    problem(server.query(text), 422, "too-deep")
    assert server.rows("ASK {}")


def test_an_update_gets_403_with_the_reason(server):
    update = "PREFIX x: <urn:x:> # select\nINSERT DATA { x:s x:p x:o }"
    for refused in (
        server.http.post("/sparql", data={"update": update}),
        server.http.get("/sparql", params={"update": update}),
        server.http.post("/sparql", content=update, headers={"Content-Type": "application/sparql-update"}),
        server.query(update),
    ):
        assert "stays validated" in problem(refused, 403, "update-refused")["detail"]
    assert not server.rows("ASK { <urn:x:s> ?p ?o }")


def test_the_description_and_the_statistics_agree_with_the_store(server):
    server.http.post("/documents", content=conllu("boat", 3))
    server.http.put("/store?graph=urn:x:g", content="<a:s> <a:p> 1, 2, 1 .", headers=TURTLE)
    endpoint = rdflib.URIRef(f"{server.url}/sparql")
    described = rdflib.Graph().parse(endpoint)
    assert {(SD.endpoint, endpoint), (SD.feature, SD.UnionDefaultGraph)} <= set(
        described.predicate_objects(endpoint)
    )
    statistics = rdflib.Graph().parse(f"{server.url}/.well-known/void")
    assert [(str(n),) for n in statistics.objects(None, VOID.triples)] == server.rows(
        "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"
    )
    counted = dict(server.rows("SELECT ?c (COUNT(*) AS ?n) { ?s a ?c } GROUP BY ?c"))
    partitions = {
        str(c): str(statistics.value(p, VOID.entities)) for p, c in statistics.subject_objects(VOID["class"])
    }
    assert len(partitions) > 4 and partitions.items() <= counted.items()


def test_a_users_graph_joins_the_documents(server):
    server.http.post("/documents?iri=urn:x:d", content=conllu("boat"))
    lexicon = '[] <urn:x:word> "boat" ; <urn:x:gloss> "vessel" .'
    assert server.http.put("/store?graph=urn:x:lexicon", content=lexicon).status_code == 201
    joined = "SELECT DISTINCT ?gloss { ?t ag:lemma ?l . [] <urn:x:word> ?l ; <urn:x:gloss> ?gloss }"
    assert server.rows(joined) == [("vessel",)]
    problem(
        server.http.put("/store?graph=urn:x:lexicon", content="<a> <b> <c> .\n<a> .", headers=TURTLE), 400
    )
    assert server.rows(joined) == [("vessel",)]
    problem(server.http.post("/documents?iri=urn:x:lexicon", content=conllu()), 409)


def test_blank_nodes_of_separate_files_stay_apart(server):
    part = ("file", ("a.nt", "_:a <urn:x:p> <urn:x:o> .", "application/n-triples"))
    for _ in range(2):
        server.http.post("/store?default", files=[part, part]).raise_for_status()
    assert len(server.rows("SELECT DISTINCT ?s { ?s <urn:x:p> ?o }")) == 4


def test_the_graph_store_reads_but_never_writes_documents_and_the_ontology(server):
    triples = server.http.post("/documents?iri=urn:x:d", content=conllu()).json()["triples"]
    assert len(rdflib.Graph().parse(f"{server.url}/store?graph=urn:x:d")) == triples
    for graph in ("urn:x:d", "https://w3id.org/annograph/ontology", "https://w3id.org/annograph/dcr"):
        for method in ("PUT", "POST", "DELETE"):
            refused = server.http.request(
                method, "/store", params={"graph": graph}, content="<a:s> <a:p> 1 ."
            )
            problem(refused, 403, "protected-graph")
    smuggled = "<urn:x:d> { <a:s> <a:p> 1 }"
    problem(
        server.http.put(
            "/store?graph=urn:x:g", content=smuggled, headers={"Content-Type": "application/trig"}
        ),
        422,
    )
    problem(server.http.put("/store?graph=urn:x:g", content="x", headers={"Content-Type": "image/png"}), 415)
    problem(server.http.put("/store", content=""), 400)
    assert not server.rows("ASK { <a:s> ?p ?o }")

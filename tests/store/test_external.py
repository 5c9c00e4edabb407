"""The external store on a real Virtuoso. One module, so that a run starts few of them."""

import io
import random
import re
import shutil
import subprocess
import sys
import threading
import time
from collections import Counter

import pyoxigraph
import pytest

import annograph
from annograph import queries
from annograph.diagnostics import AnnographError
from annograph.rdf.load import load
from annograph.store import ConflictError, StoreError, open_store, prepare
from annograph.store.catalogue import Update
from annograph.store.external import store as external
from annograph.store.external.client import Client
from annograph.store.sparql import Query
from annograph.store.vocabulary import VOCABULARY_GRAPHS
from tests.service.archives import corpus, ended, zipped
from tests.service.mock import listening
from tests.service.server import ANNOGRAPH, Server, environment, problem
from tests.store.contract import NTRIPLES, StoreContract
from tests.store.documents import LEMMAS, conllu, lemma_counts, prepared, rows
from tests.store.virtuoso import PASSWORD, ROW_LIMIT, USER, Virtuoso, needs_virtuoso
from tests.support import EXAMPLES, REPOSITORY, triples

pytestmark = needs_virtuoso

XSD = "http://www.w3.org/2001/XMLSchema#"
SYSTEM_GRAPH = "http://www.openlinksw.com/schemas/virtrdf#"
ANNOTATED = sorted(path for path in EXAMPLES.glob("*.*") if path.suffix != ".txt")


@pytest.fixture(scope="module")
def virtuoso(tmp_path_factory):
    with Virtuoso(tmp_path_factory.mktemp("virtuoso")) as virtuoso:
        virtuoso.empty_folder = tmp_path_factory.mktemp("data")
        open_store(virtuoso.empty_folder, url=virtuoso.url).close()
        virtuoso.lasting = virtuoso.graphs()
        yield virtuoso


@pytest.fixture
def data(virtuoso, tmp_path):
    """A data folder with no documents. Its vocabulary is on the server already, which saves time."""
    yield shutil.copytree(virtuoso.empty_folder, tmp_path / "data")
    for graph in virtuoso.graphs() - virtuoso.lasting:
        virtuoso.send(update=f"CLEAR GRAPH <{graph}>")


@pytest.fixture
def reopen(virtuoso, data):
    return lambda: open_store(data, url=virtuoso.url)


@pytest.fixture
def store(reopen):
    with reopen() as store:
        yield store


@pytest.fixture
def view(store):
    with store.snapshot() as view:
        yield view


@pytest.fixture(params=["naming its own graphs", "naming the other graphs"])
def either_dataset(request, monkeypatch):
    if "other" in request.param:
        monkeypatch.setattr(external, "LISTED_GRAPHS", 0)


class TestVirtuoso(StoreContract):
    pass


def dumped(view, graph):
    target = io.BytesIO()
    view.dump(graph, target, NTRIPLES)
    return target.getvalue()


def numbers(count):
    return "".join(f'<urn:x:s{n}> <urn:x:p> "{n}" .\n' for n in range(count)).encode()


def refusal(view, text):
    with pytest.raises(AnnographError) as caught:
        view.query(Query(text))
    return caught.value.code


@pytest.mark.parametrize("path", ANNOTATED, ids=lambda path: path.name)
def test_a_document_returns_to_its_source(store, view, path):
    document = annograph.read(path)
    store.write([prepare(document)])
    back = load(pyoxigraph.parse(dumped(view, document.iri), NTRIPLES))
    assert triples(back) == triples(document)
    assert back.serialize("source") == document.serialize("source")


def test_the_shipped_queries_answer_as_on_the_embedded_store(either_dataset, store, view, tmp_path):
    def answers(view, query):
        # Each engine is free to choose its own sample.
        end = -1 if re.search(r"SAMPLE\(\S+\) AS \?\w+\)\nWHERE", query.text) else None
        return Counter(row[:end] for row in rows(view, query.text))

    documents = [prepare(annograph.read(path, iri=f"urn:x:{path.name}")) for path in ANNOTATED]
    store.write(documents)
    with open_store(tmp_path / "embedded") as embedded:
        embedded.write(documents)
        with embedded.snapshot() as reference:
            expected = {query.name: answers(reference, query) for query in queries.shipped()}
    assert {query.name: answers(view, query) for query in queries.shipped()} == expected


def test_the_class_hierarchy_follows_users_graphs(store, view):
    under = "SELECT ?t { ?t a/rdfs:subClassOf* %s }"
    store.put_graph("urn:x:things", b"<urn:x:t> a <urn:x:Yawl> .\n")
    assert rows(view, under % "<urn:x:Yawl>") == [("urn:x:t",)]
    cycle = b"<urn:x:Yawl> rdfs:subClassOf <urn:x:Boat> .\n"
    cycle += b"<urn:x:Boat> rdfs:subClassOf dcr:Noun, <urn:x:Yawl> .\n"
    store.put_graph("urn:x:classes", cycle)
    assert rows(view, under % "dcr:Noun") == [("urn:x:t",)]
    assert (
        len(rows(view, "SELECT * { GRAPH <urn:x:classes> { <urn:x:Boat> rdfs:subClassOf* dcr:Noun } }")) == 1
    )
    store.delete_graph("urn:x:classes")
    assert rows(view, under % "dcr:Noun") == []


def test_strings_and_dates_compare_as_the_standard_says(store, view):
    values = (
        b'<urn:x:s> <urn:x:p> "a", "b", "c" ; <urn:x:q> "2019-05-03"^^xsd:date, "2019-06-03"^^xsd:date .\n'
    )
    store.put_graph("urn:x:g", values)
    assert rows(view, 'SELECT ?o { ?s <urn:x:p> ?o FILTER(?o <= "b") } ORDER BY ?o') == [("a",), ("b",)]
    assert rows(view, 'SELECT ?o { ?s <urn:x:q> ?o FILTER("2019-05-31"^^xsd:date >= ?o) }') == [
        ("2019-05-03",)
    ]


def test_literals_that_virtuoso_would_change_come_back(store, view):
    typed = {
        "boolean": ["true", "false", "maybe"],
        "double": ["0.12345678901234568", "0.12345678901234569", "1e-300"],
        "decimal": ["0.7142857142857143", "0.5"],
        "integer": ["-7", "abc", "123456789012345678901234567890"],
        "duration": ["P1Y2DT3H", "P3D", "PT72H"],
        "date": ["2019-05-03", "2019-05-03+02:00", "2019-02-30", "-0044-03-15", "1582-10-10", "0800-12-25"],
        "dateTime": ["2019-05-03T10:00:00", "2019-05-03T24:00:00Z", "2019-05-03T10:00:00.123456789Z"],
        "gYear": ["2019", "0000"],
        "time": ["10:00:00"],
    }
    objects = [
        pyoxigraph.Literal(value, datatype=pyoxigraph.NamedNode(XSD + name))
        for name, values in typed.items()
        for value in values
    ]
    objects += map(pyoxigraph.Literal, ["", "𝔘😀 ü\u2028\x01\r\n\t\\", f'"1"^^<{XSD}int> .', "é😀 " * 20_000])
    sent = {f"<urn:x:ü😀> <urn:x:p> {term} ." for term in objects}
    lines = sorted(f"{line}\n".encode() for line in sent)
    store.put_graph("urn:x:g", b"".join(lines[::2]))
    store.put_graph("urn:x:g", b"".join(lines[1::2]), merge=True)
    assert {f"{quad} ." for quad in pyoxigraph.parse(dumped(view, "urn:x:g"), NTRIPLES)} == sent
    assert rows(view, 'SELECT ?o { ?s <urn:x:p> ?o, "P3D"^^xsd:duration FILTER(STR(?o) = "P1Y2DT3H") }') == [
        ("P1Y2DT3H",)
    ]
    assert rows(view, "SELECT ?o { ?s <urn:x:p> ?o FILTER(DATATYPE(?o) = xsd:boolean) } ORDER BY ?o") == [
        ("false",),
        ("true",),
    ]
    store.put_graph("urn:x:g", numbers(1))
    assert dumped(view, "urn:x:g") == numbers(1)


def test_a_graph_larger_than_an_upload_and_than_the_row_limit_comes_back(store, view, monkeypatch):
    monkeypatch.setattr(external, "UPLOAD_BYTES", 10_000)
    sent = b"_:a <urn:x:q> <urn:x:first> .\n" + numbers(ROW_LIMIT * 3) + b"_:a <urn:x:q> <urn:x:last> .\n"
    store.put_graph("urn:x:g", sent)
    lines = set(dumped(view, "urn:x:g").splitlines())
    assert len(lines) == ROW_LIMIT * 3 + 2
    assert lines > set(numbers(ROW_LIMIT * 3).splitlines())
    assert rows(view, "ASK { ?b <urn:x:q> <urn:x:first>, <urn:x:last> }")


def test_a_result_that_the_row_limit_cut_off_is_refused(store, view):
    store.put_graph("urn:x:g", numbers(ROW_LIMIT + 50))
    pattern = "{ ?s <urn:x:p> ?o }"
    for cut in (
        f"SELECT * {pattern}",
        f"SELECT * {pattern} LIMIT {ROW_LIMIT + 1}",
        f"SELECT * {{ {{ SELECT * {pattern} LIMIT {ROW_LIMIT} }} UNION {pattern} }}",
        f"CONSTRUCT WHERE {pattern}",
        f"CONSTRUCT {{ ?s <urn:x:a> ?o ; <urn:x:b> ?o }} {pattern} LIMIT {ROW_LIMIT - 1}",
        f"DESCRIBE ?s {pattern}",
    ):
        assert refusal(view, cut) == "result-cut-off", cut
    assert len(rows(view, f"SELECT * {pattern} LIMIT {ROW_LIMIT}")) == ROW_LIMIT
    assert len(rows(view, f"SELECT * {pattern} OFFSET 51 LIMIT 9999")) == ROW_LIMIT - 1
    assert len(list(view.query(Query(f"CONSTRUCT WHERE {pattern} LIMIT {ROW_LIMIT - 1}")))) == ROW_LIMIT - 1


def test_a_partial_count_at_the_anytime_timeout_is_refused(virtuoso, data):
    slow = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i FILTER(STR(?c) < STR(?f) || ?i = ?c) }"
    with open_store(data, url=virtuoso.url, query_seconds=1) as store, store.snapshot() as view:
        assert refusal(view, slow) == "timeout"


def test_a_document_that_lost_triples_on_the_server_is_not_given_out(virtuoso, store, view):
    store.write([prepared(iri="urn:x:d")])
    virtuoso.send(update='DELETE WHERE { GRAPH <urn:x:d> { ?s ?p "boat" } }')
    with pytest.raises(StoreError, match="changed from outside"):
        dumped(view, "urn:x:d")


def test_a_backup_does_not_go_on_across_a_deletion(virtuoso, data, store):
    (outcome,) = store.write([prepared(iri="urn:x:d")])
    with open_store(data, url=virtuoso.url, read_only=True) as reader, reader.snapshot() as view:
        store.write([prepared("ship")])
        assert dumped(view, "urn:x:d")
        store.delete(outcome.entry.id)
        with pytest.raises(StoreError, match="replaced or removed"):
            dumped(view, "urn:x:d")


def test_queries_see_only_annographs_graphs(virtuoso, either_dataset, reopen):
    virtuoso.send(update='INSERT DATA { GRAPH <urn:x:theirs> { <urn:x:s> <urn:x:p> "theirs" } }')
    ours = {f"urn:x:d{n}" for n in range(9)}
    with reopen() as store, store.snapshot() as view:
        store.write([prepared(iri=iri) for iri in ours])
        sizes = sum(store.catalogue.graphs().values()) + store.catalogue.totals()[0]
        assert rows(view, "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }") == [(str(sizes),)]
        seen = {graph for (graph,) in rows(view, "SELECT ?g { GRAPH ?g { ?s ?p ?o } } GROUP BY ?g")}
        assert seen == ours | set(VOCABULARY_GRAPHS)
        assert rows(view, "SELECT ?d { GRAPH <urn:x:d1> { ?d a ag:Document } }") == [("urn:x:d1",)]
        assert len(rows(view, "SELECT * { GRAPH ?g { ?d a ?c } GRAPH <urn:x:d1> { <urn:x:d1> a ?c } }")) == 9
        for graph in ("urn:x:theirs", SYSTEM_GRAPH):
            assert not rows(view, f"ASK FROM <{graph}> {{ ?s ?p ?o }}")
            assert not rows(view, f"ASK {{ GRAPH <{graph}> {{ ?s ?p ?o }} }}")
            assert not rows(view, f"ASK FROM NAMED <{graph}> {{ GRAPH ?g {{ ?s ?p ?o }} }}")
            assert not rows(view, "ASK { ?s ?p ?o }", default_graphs=(graph,))
            assert not dumped(view, graph)


def test_a_graph_that_is_somebody_elses_is_never_written(virtuoso, store):
    virtuoso.send(update='INSERT DATA { GRAPH <urn:x:theirs> { <urn:x:s> <urn:x:p> "theirs" } }')
    with pytest.raises(ConflictError, match="urn:x:theirs"):
        store.write([prepared(iri="urn:x:d"), prepared(iri="urn:x:theirs")], replace=True)
    with pytest.raises(ConflictError):
        store.put_graph(SYSTEM_GRAPH, numbers(1))
    assert not store.delete_graph("urn:x:theirs")
    assert virtuoso.column("SELECT ?o FROM <urn:x:theirs> { ?s ?p ?o }") == ["theirs"]


def test_a_query_cannot_make_the_server_fetch_or_run_anything(virtuoso, view):
    with listening() as mock:
        url = mock.url
        refused = {
            f"SELECT * {{ SERVICE <{url}> {{ ?s ?p ?o }} }}": "service-refused",
            f'DEFINE get:soft "replace" SELECT * FROM <{url}> {{ ?s ?p ?o }}': "bad-query",
            f'SELECT * FROM <{url}> OPTION (get:soft "replace") {{ ?s ?p ?o }}': "bad-query",
            f'SELECT (bif:http_get("{url}") AS ?x) {{}}': "bad-query",
            f'SELECT (<bif:http_get>("{url}") AS ?x) {{}}': "extension-refused",
            f'SELECT (<\\u0062if:http_get>("{url}") AS ?x) {{}}': "extension-refused",
            f'PREFIX b: <BIF:http_> SELECT (b:get("{url}") AS ?x) {{}}': "extension-refused",
            f'BASE <bif:> SELECT (<http_get>("{url}") AS ?x) {{}}': "extension-refused",
            f'ASK {{ FILTER(false && <sql:RDF_SPONGE_UP>("{url}", 1)) }}': "extension-refused",
            f'SELECT (<urn:x:function>("{url}") AS ?x) {{}}': "bad-query",
            f"LOAD <{url}>": "update-refused",
        }
        assert {text: refusal(view, text) for text in refused} == refused
        assert not rows(view, f"SELECT * FROM <{url}> FROM NAMED <{url}> {{ ?s ?p ?o }}")
        assert not list(view.query(Query(f"DESCRIBE <{url}>")))
        text = f"\\\" bif:http_get('{url}') SERVICE #"
        assert rows(view, f"SELECT ?x {{ BIND('''{text}''' AS ?x) }} # DEFINE") == [(text[1:],)]
        assert mock.requests == []
        # The server itself would have obliged.
        virtuoso.send(query=f'SELECT (bif:http_get("{url}") AS ?x) {{}}')
        assert mock.requests == ["/"]


@pytest.mark.parametrize(
    ("request_kind", "failing", "survivor"),
    [("upload", 2, "boat"), ("update", 1, "ship"), ("update", 2, "ship")],
)
def test_a_replacement_that_fails_midway_leaves_one_whole_version(
    virtuoso, store, view, monkeypatch, request_kind, failing, survivor
):
    store.write([prepared("boat", 5, iri="urn:x:d", name="boat")])
    calls, send = [], getattr(Client, request_kind)

    def breaking(*arguments, **options):
        calls.append(None)
        if len(calls) >= failing:
            raise StoreError("the server is gone", code="store-unavailable")
        send(*arguments, **options)

    with monkeypatch.context() as patch:
        patch.setattr(external, "UPLOAD_BYTES", 5000)
        patch.setattr(Client, request_kind, breaking)
        try:
            store.write([prepared("ship", 5, iri="urn:x:d", name="ship")], replace=True)
        except StoreError as error:
            assert ("recorded" in str(error)) == (survivor == "ship")
    if (request_kind, failing) == ("update", 1):
        assert refusal(view, LEMMAS) == "store-unavailable"
    else:
        assert lemma_counts(store) == {survivor: 10}
    store.tidy()
    assert lemma_counts(store) == {survivor: 10}
    assert store.catalogue.by_iri("urn:x:d").name == survivor
    assert virtuoso.graphs() - virtuoso.lasting == {"urn:x:d"}


ENDLESS_WRITER = """
import itertools, sys
from annograph.store import open_store
from tests.store.documents import prepared
with open_store(sys.argv[1], url=sys.argv[2]) as store:
    for version in itertools.count(int(sys.argv[3])):
        store.write([prepared(str(version), 20, iri="urn:x:d", name=str(version))], replace=True)
        print(version, flush=True)
"""


def test_a_writer_killed_at_any_moment_leaves_one_whole_version(virtuoso, data, reopen):
    chance, version = random.Random(6), 0
    for _ in range(5):
        command = [sys.executable, "-c", ENDLESS_WRITER, data, virtuoso.url, str(version + 1)]
        with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=REPOSITORY) as writer:
            acknowledged = [writer.stdout.readline()]
            time.sleep(chance.uniform(0, 0.2))
            writer.kill()
            acknowledged += writer.stdout.readlines()
        with reopen() as store:
            version = int(store.catalogue.by_iri("urn:x:d").name)
            assert version - int(acknowledged[-1]) in (0, 1)
            assert lemma_counts(store) == {str(version): 40}


def test_readers_never_see_a_mixture_or_a_part(either_dataset, store, monkeypatch):
    monkeypatch.setattr(external, "UPLOAD_BYTES", 20_000)
    store.write([prepared("v", 10, iri=f"urn:x:d{n}") for n in range(9)])

    def write():
        for n in range(3):
            store.write([prepared(f"v{n}", 10, iri="urn:x:d0")], replace=True)
            store.write([prepared(f"w{n}", 10)])

    writer = threading.Thread(target=write)
    writer.start()
    seen = []
    while writer.is_alive():
        seen.append(lemma_counts(store))
    assert lemma_counts(store) == {"v": 160, "v2": 20, "w0": 20, "w1": 20, "w2": 20}
    for counts in seen:
        assert sum(count for lemma, count in counts.items() if lemma[0] == "v") == 180
        assert {count for lemma, count in counts.items() if lemma != "v"} <= {20}


def test_acknowledged_writes_outlive_a_crash_of_the_server(virtuoso, store, view):
    gone, _ = store.write([prepared("raft"), prepared("boat", iri="urn:x:d")])
    store.write([prepared("ship", iri="urn:x:d"), prepared("yawl")], replace=True)
    store.delete(gone.entry.id)
    virtuoso.__exit__()
    virtuoso.__enter__()
    assert lemma_counts(store) == {"ship": 2, "yawl": 2}
    assert len(virtuoso.graphs() - virtuoso.lasting) == 2


def test_a_folder_is_refused_with_a_store_that_is_not_its_own(virtuoso, data, tmp_path):
    with pytest.raises(StoreError, match="name it with --store"):
        open_store(data)
    open_store(tmp_path / "embedded").close()
    with pytest.raises(StoreError, match="does not belong to an external store"):
        open_store(tmp_path / "embedded", url=virtuoso.url)
    with open_store(data, url=virtuoso.url) as store:
        store.catalogue.apply(Update(state={"server": "urn:x:elsewhere"}))
    with pytest.raises(StoreError, match="does not hold the graphs"):
        open_store(data, url=virtuoso.url, read_only=True)


def test_the_commands_load_query_back_up_and_restore(virtuoso, data, tmp_path):
    def run(*arguments, password=PASSWORD):
        settings = environment(store_user=USER, store_password=password)
        return subprocess.run([*ANNOGRAPH, *arguments], env=settings, capture_output=True, text=True)

    (tmp_path / "a.conllu").write_bytes(conllu())
    there = ("--data", data, "--store", virtuoso.bare_url)
    assert run("load", tmp_path / "a.conllu", *there).returncode == 0
    assert run("backup", tmp_path / "backup.zip", *there).returncode == 0
    with open_store(data, url=virtuoso.url) as store:
        store.delete(next(iter(list(store.catalogue))).id)
    assert "restored 1 documents" in run("restore", tmp_path / "backup.zip", *there).stderr
    assert run("query", LEMMAS, *there).stdout.split() == ["lemma,n", "boat,2"]
    wrong = run("query", LEMMAS, *there, password="not-this-one")
    assert wrong.returncode == 2
    assert "refuses access" in wrong.stderr and "not-this-one" not in wrong.stderr


def test_the_service_runs_on_it(virtuoso, data):
    with Server(data.parent, "--store", virtuoso.url, log_level="debug") as server:
        source = conllu("ø😀", 40)
        stored = server.http.put("/documents/d", content=source).raise_for_status()
        assert stored.json()["triples"] > ROW_LIMIT
        assert server.rows(LEMMAS) == [("ø😀", "80")]
        assert server.http.get("/documents/d", params={"to": "source"}).content == source
        problem(server.query("SELECT * { ?s ?p ?o }"), 507, "result-cut-off")
        problem(server.query("SELECT (<bif:now>() AS ?x) {}"), 403, "extension-refused")
        assert server.http.delete("/documents/d").status_code == 204
        virtuoso.send(update="INSERT DATA { GRAPH <urn:x:001> { <urn:x:s> <urn:x:p> 1 } }")
        job = ended(server, server.http.post("/jobs", content=zipped(corpus(3)), params={"base": "urn:x:"}))
        assert [found["code"] for found in job["summary"]["problems"]] == ["conflict"]
        assert server.rows(LEMMAS) == [("w0", "2"), ("w2", "2")]
    assert f":{PASSWORD}@" not in server.log_path.read_text()

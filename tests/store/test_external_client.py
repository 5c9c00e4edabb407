"""Endpoints, credentials, retries and the rewriting of queries, against a scripted server on loopback."""

import base64
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pyoxigraph
import pytest
from hypothesis import given
from hypothesis import strategies as st

from annograph.diagnostics import AnnographError
from annograph.settings import load_settings
from annograph.store.external import client
from annograph.store.external.address import address_of
from annograph.store.external.rewriting import rewrite
from annograph.store.sparql import QUERY_PREFIXES, Query

YES = (200, {}, b'{"head": {}, "boolean": true}')


class _Scripted(BaseHTTPRequestHandler):
    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        self.server.credentials.append(self.headers["Authorization"])
        if (answer := self.server.script.pop(0)) is None:
            return
        status, headers, body = answer
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def scripted(monkeypatch):
    """`ask(*answers)` puts a question to a server that gives these answers. At None it hangs up."""
    monkeypatch.setattr(client, "FIRST_PAUSE_SECONDS", 0)
    with ThreadingHTTPServer(("127.0.0.1", 0), _Scripted) as server:
        url = f"http://me:p%40ss@127.0.0.1:{server.server_port}/corpus"
        asking = client.Client(address_of(load_settings(store=url)))

        def ask(*answers):
            server.script, server.credentials = list(answers), []
            return asking.ask("ASK {}")

        server.ask = ask
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield server
        asking.close()
        server.shutdown()


@pytest.mark.parametrize(
    ("url", "settings", "paths"),
    [
        ("http://h:1", {}, "/sparql /sparql /sparql-graph-crud"),
        ("http://h:1/sparql/", {"store_user": "u"}, "/sparql-auth /sparql-auth /sparql-graph-crud-auth"),
        ("http://h:1/v/sparql", {"store_kind": "virtuoso"}, "/v/sparql /v/sparql /v/sparql-graph-crud"),
        ("http://h:1/ds", {}, "/ds/sparql /ds/update /ds/data"),
        ("http://h:1/ds/query", {}, "/ds/query /ds/update /ds/data"),
        (
            "http://h:1/repositories/r",
            {},
            "/repositories/r /repositories/r/statements /repositories/r/rdf-graphs/service",
        ),
        ("http://h:1/q", {"store_kind": "other", "store_graphs_url": "http://h:1/g"}, "/q /q /g"),
    ],
)
def test_endpoints_follow_from_the_url(url, settings, paths):
    address = address_of(load_settings(store=url, **settings))
    assert [address.query, address.update, address.graphs] == [f"http://h:1{path}" for path in paths.split()]


@pytest.mark.parametrize(
    "url", ["ftp://u:secret@h", "http://u:secret@h:port", "http://u:secret#@h", "u:secret@h"]
)
def test_a_wrong_url_is_refused_without_being_repeated(url):
    with pytest.raises(AnnographError, match="http or https URL") as caught:
        address_of(load_settings(store=url))
    assert "secret" not in str(caught.value)


def test_the_password_is_sent_only_once_asked_for(scripted):
    basic = "Basic " + base64.b64encode(b"me:p@ss").decode()
    assert scripted.ask((401, {"WWW-Authenticate": 'Basic realm="r"'}, b""), YES)
    assert scripted.credentials == [None, basic]
    assert scripted.ask(YES)
    assert scripted.credentials == [basic]


def test_passing_faults_are_retried(scripted):
    assert scripted.ask(None, (503, {}, b""), (500, {}, b"Virtuoso 40001 Error SR172: deadlocked"), YES)


@pytest.mark.parametrize(
    ("answers", "code"),
    [
        ([(503, {}, b"")] * 4, "store-unavailable"),
        ([(400, {}, b"no")], "store-rejected"),
        ([(403, {}, b"")], "store-access-refused"),
        ([(307, {"Location": "/elsewhere"}, b"")], "store-rejected"),
        ([(200, {}, b'{"head": {"vars": []}, "results": {"bindings": [{}')], "store-rejected"),
        ([(200, {"X-SQL-State": "S1TAT"}, YES[2])], "timeout"),
    ],
)
def test_lasting_faults_are_told_without_the_password(scripted, answers, code):
    with pytest.raises(AnnographError) as caught:
        scripted.ask(*answers)
    assert (caught.value.code, len(scripted.credentials)) == (code, len(answers))
    assert "me:p" not in str(caught.value)


@pytest.mark.parametrize(
    "text",
    [
        "select*{?s ?p ?o.filter(?o>=1&&?o!=3||?o in(-1.5e0,+2))}order by desc(?o)limit 2",
        r"BASE <urn:x:/a/> PREFIX : <b/> PREFIX é.é: <urn:x:> SELECT ?o {é.é:s é.é:p|:c\,d.e ?o.} #FROM",
        'SELECT (EXISTS { ?s ?p 1 } AS ?e) (CONCAT(\'a\', """b"\n""", \'c\'@en-GB) AS ?c) {}',
        "CONSTRUCT { ?s a ?o } WHERE { ?s ?p ?o FILTER('2' <= STR(?o)) } VALUES ?o { 1 2 UNDEF }",
        "CONSTRUCT WHERE { ?s ?p ?o }",
        "DESCRIBE <urn:x:s>",
    ],
)
def test_a_rewritten_query_means_the_same_on_the_dataset_that_it_is_given(text):
    def answer(text, graph, **options):
        store = pyoxigraph.Store()
        store.load("<urn:x:s> <urn:x:p> 1, 2, 3 .", pyoxigraph.RdfFormat.TURTLE, to_graph=graph)
        return sorted(map(repr, store.query(text, **options)))

    rewritten = rewrite(Query(text), for_virtuoso=True).text("FROM <urn:x:g>")
    expected = answer(text, pyoxigraph.DefaultGraph(), prefixes=QUERY_PREFIXES)
    assert expected
    assert answer(rewritten, pyoxigraph.NamedNode("urn:x:g")) == expected


@given(st.text(st.sampled_from("\"'\\#<>{}\n\r u0😀")))
def test_any_string_stays_one_string(value):
    escaped = value.replace("\\", "\\\\").replace("'", "\\'")
    rewritten = rewrite(Query(f"SELECT ('''{escaped}''' AS ?x) {{}}"), for_virtuoso=True).text()
    assert not {"\n", "\r"} & {*rewritten}
    assert next(pyoxigraph.Store().query(rewritten))["x"].value == value

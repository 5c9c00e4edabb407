"""No user's query, file or shape makes the service, or the command line, fetch anything."""

import json
import subprocess
import sys
from contextlib import suppress

import pyoxigraph
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import annograph
from annograph.cli import main
from annograph.store.sparql import QUERY_PREFIXES, Query, check, check_syntax
from tests.service.server import problem
from tests.store.documents import conllu

# Oxigraph carries out each of these. MOCK stands for the mock's URL.
SPELLINGS = [
    "ASK { SERVICE <MOCK> {} }",
    "ask{sErViCe<MOCK>{}}",
    "ASK { SERVICE SILENT <MOCK> {} }",
    "ASK { SERVICESILENT<MOCK>{} }",
    "ASK { SERVICE # a comment\n <MOCK> {} }",
    "ASK { # a comment\rSERVICE <MOCK> {} }",
    "PREFIX m: <MOCK> ASK { SERVICEm:x {} }",
    "PREFIX : <MOCK> ASK { SERVICE:x {} }",
    "ASK { ?s ?p 1SERVICE <MOCK> {} }",
    "ASK { ?s ?p trueSERVICE <MOCK> {} }",
    "ASK { ?s ?p ?o.SERVICE <MOCK> {} }",
    "PREFIX m: <MOCK> ASK { FILTER(1<2)SERVICE#>\nm:x {} }",
    "PREFIX m: <MOCK> ASK { FILTER(1<2||'>'='') SERVICE m:x {} FILTER(''='') }",
    "ASK { BIND(<urn:x#a> AS ?x) SERVICE <MOCK> {} }",
    r"PREFIX x: <urn:x:> ASK { BIND(x:a\#b AS ?x) SERVICE <MOCK> {} }",
    r"ASK { BIND(ag:a\' AS ?x) SERVICE <MOCK> {} BIND(ag:b\' AS ?y) }",
    r'ASK { BIND("\\" AS ?x) SERVICE <MOCK> {} BIND("" AS ?y) }',
    "ASK { BIND('''a''b''' AS ?x) SERVICE <MOCK> {} }",
    "ASK { FILTER EXISTS { SELECT * { SERVICE <MOCK> {} } } }",
    "ASK { VALUES ?u { <MOCK> } LATERAL { SERVICE ?u {} } }",
]
HARMLESS = [
    'ASK { FILTER("SERVICE <MOCK> {}" != "") }',
    "ASK { FILTER('''\nservice <MOCK> {}''' != '') }",
    "ASK { FILTER(isIRI(<MOCKservice#SERVICE>)) }",
    "ASK {} # SERVICE <MOCK> {}",
    "PREFIX service: <MOCK> ASK { FILTER(service:service != ag:SERVICE) }",
    "ASK { BIND(1 AS ?service) BIND(2 AS ?SERVICE) BIND(3 AS ?seqvice) BIND('a'@en-service AS ?x) }",
    r'ASK { FILTER("\u0053ERVICE" = "SERVICE") }',
]


def run_unguarded(text):
    store = pyoxigraph.Store()
    store.load("<a:s> <a:p> 1, true .", pyoxigraph.RdfFormat.TURTLE)
    with suppress(SyntaxError, OSError, RuntimeError):
        store.query(text, prefixes=QUERY_PREFIXES)


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_service_is_refused_in_any_spelling(server, mock, spelling):
    text = spelling.replace("MOCK", mock.url)
    assert problem(server.query(text), 403)["code"] == "service-refused"
    assert mock.requests == []
    run_unguarded(text)
    assert mock.requests, "the spelling is no test: Oxigraph would not have sent a request"


def test_an_escaped_keyword_is_refused(server, mock):
    problem(server.query(rf"ASK {{ \u0053ERVIC\U00000045 <{mock.url}> {{}} }}"), 403, "service-refused")
    assert mock.requests == []


@pytest.mark.parametrize("text", HARMLESS)
def test_the_word_is_legal_where_it_is_no_keyword(server, mock, text):
    assert server.rows(text.replace("MOCK", mock.url)) is True
    assert mock.requests == []


PIECES = [
    "SERVICE",
    "service:x",
    " :x{}",
    "{}",
    " ",
    "\n",
    "#",
    "'",
    '"',
    "<",
    ">",
    "?s ?p ",
    "?o",
    ".",
    "FILTER(1<2)",
]


@settings(max_examples=400)
@given(st.lists(st.sampled_from([*PIECES, "SERVICE :x{}"]), max_size=7))
def test_a_query_that_passes_the_guard_sends_nothing(mock, pieces):
    text = f"PREFIX : <{mock.url}> PREFIX service: <{mock.url}> ASK {{ {''.join(pieces)}\n}}"
    with suppress(annograph.InputError):
        check(Query(text))
        run_unguarded(text)
    assert mock.requests == []


def test_checking_the_syntax_runs_nothing(mock):
    check_syntax(Query(f"ASK {{ SERVICE <{mock.url}> {{}} }}"))
    assert mock.requests == []


def test_the_command_line_refuses_service(mock, tmp_path, capsys):
    (tmp_path / "a.conllu").write_bytes(conllu())
    assert main(["query", f"ASK {{ SERVICE <{mock.url}> {{}} }}", str(tmp_path / "a.conllu")]) == 2
    assert "[service-refused]" in capsys.readouterr().err
    assert mock.requests == []


def test_from_names_only_stored_graphs(server, mock):
    assert server.rows(f"SELECT * FROM <{mock.url}> {{ ?s ?p ?o }}") == []
    assert server.rows("SELECT * { ?s ?p ?o }", params={"default-graph-uri": mock.url}) == []
    assert mock.requests == []


def sparql_shape(select):
    return f"""@prefix sh: <http://www.w3.org/ns/shacl#> .
        <urn:x:OwnShape> sh:targetClass <https://w3id.org/annograph/ontology#Document> ;
            sh:sparql [ sh:select {json.dumps(select)} ] .""".encode()


@pytest.mark.parametrize(
    "select",
    [
        "SELECT $this { SERVICE <MOCK> { ?s ?p ?o } }",
        "PREFIX m: <MOCK> SELECT $this { SERVICE#\nm:x { ?s ?p ?o } }",
        r"SELECT $this { FILTER EXISTS { \u0053ERVIC\u0045 <MOCK> { ?s ?p ?o } } }",
        "SELECT $this FROM <MOCK> { ?s ?p ?o }",
        "SELECT $this FROM NAMED <FILE> { GRAPH ?g { ?s ?p ?o } }",
    ],
)
def test_users_shapes_fetch_nothing(server, mock, tmp_path, select):
    (tmp_path / "other.ttl").write_text("<a:s> <a:p> 1 .")
    shapes = sparql_shape(select.replace("MOCK", mock.url).replace("FILE", (tmp_path / "other.ttl").as_uri()))
    with pytest.raises(annograph.InputError, match="is refused"):
        annograph.read(conllu()).validate(shapes=shapes)
    problem(server.http.post("/validate", files={"file": conllu(), "shapes": shapes}), 422, "bad-shapes")
    assert mock.requests == []


def test_users_shapes_may_hold_the_word_and_their_imports_stay_unread(server, mock):
    shapes = sparql_shape('SELECT $this { FILTER(STRLEN("room service here") = 17) }')
    shapes += f"<urn:x:o> <http://www.w3.org/2002/07/owl#imports> <{mock.url}> .".encode()
    report = server.http.post("/validate", files={"file": conllu(), "shapes": shapes}).json()
    assert [finding["code"] for finding in report["findings"]] == ["shape:own"]
    assert mock.requests == []


FILES = [
    '{"@context": "TARGET", "@id": "urn:x:d"}',
    '{"@context": {"@version": 1.1, "@import": "TARGET"}, "@id": "urn:x:d"}',
    '<!DOCTYPE NAF SYSTEM "TARGET"><NAF><raw>a</raw></NAF>',
    '<!DOCTYPE NAF [<!ENTITY e SYSTEM "TARGET">]><NAF><raw>&e;</raw></NAF>',
    '<!DOCTYPE NAF [<!ENTITY % e SYSTEM "TARGET"> %e;]><NAF><raw>a</raw></NAF>',
    '<NAF xmlns:xi="http://www.w3.org/2001/XInclude">'
    '<raw><xi:include href="TARGET" parse="text"/></raw></NAF>',
    '<struct xmlns:xlink="http://www.w3.org/1999/xlink" id="s">'
    '<seg xlink:href="TARGET#xptr(substring(/p,1,4))"/></struct>',
    '<!DOCTYPE RDF [<!ENTITY e SYSTEM "TARGET">]><RDF xmlns="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
    "<Description><value>&e;</value></Description></RDF>",
    "<urn:x:d> <http://www.w3.org/2002/07/owl#imports> <TARGET> .",
]


@pytest.mark.parametrize("template", FILES, ids=range(len(FILES)))
def test_nothing_that_a_file_names_is_fetched_or_read(server, mock, tmp_path, template):
    (tmp_path / "private.txt").write_text("PRIVATE")
    for target in (mock.url, (tmp_path / "private.txt").as_uri(), str(tmp_path / "private.txt")):
        content = template.replace("TARGET", target).encode()
        answers = [
            server.http.post("/convert", content=content),
            server.http.post("/store?default", content=content),
        ]
        for field in ("shapes", "scheme", "dialect"):
            answers.append(server.http.post("/convert", files={"file": conllu(), field: content}))
        answers.append(server.http.get("/store?default"))
        assert [
            answer.text for answer in answers if answer.status_code >= 500 or "PRIVATE" in answer.text
        ] == []
    assert mock.requests == []


CONFINED = """
import sys, urllib.request, pyoxigraph
from annograph.service.workers.confine import forbid_network
forbid_network()
def federate(url):
    pyoxigraph.Store().query(f"ASK {{ SERVICE <{url}> {{}} }}")
for attempt in (urllib.request.urlopen, federate):
    try:
        attempt(sys.argv[1])
    except OSError:
        print("refused")
"""


def test_a_worker_that_got_past_the_guard_could_open_no_socket(mock):
    printed = subprocess.run(
        [sys.executable, "-c", CONFINED, mock.url], capture_output=True, text=True
    ).stdout
    assert printed.startswith("refused")
    # Native code is confined on Linux only.
    if sys.platform == "linux":
        assert (printed.split(), mock.requests) == (["refused"] * 2, [])

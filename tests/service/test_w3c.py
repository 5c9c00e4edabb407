"""The W3C's protocol and graph store tests, replayed from their manifests against a running service."""

from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

import pytest
from rdflib import RDFS, Graph, Namespace
from rdflib.collection import Collection
from rdflib.compare import isomorphic

from annograph.service.negotiation import RDF_TYPES, RESULT_TYPES
from tests.support import CORPUS, needs_corpus

MF = Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
HT = Namespace("http://www.w3.org/2011/http#")
CNT = Namespace("http://www.w3.org/2011/content#")
UT = Namespace("http://www.w3.org/2009/sparql/tests/test-update#")
STATUSES = {"OK": 200, "Created": 201, "NoContent": 204, "NotFound": 404}


def entries(*manifests):
    for name in manifests if CORPUS else ():
        manifest = Graph().parse(CORPUS / "w3c" / name)
        for test in Collection(manifest, next(manifest.objects(None, MF.entries))):
            yield pytest.param(manifest, test, id=test.fragment)


PROTOCOL = list(entries("protocol/manifest.ttl"))
QUERIES = [entry for entry in PROTOCOL if "update" not in entry.id]
UPDATES = [entry for entry in PROTOCOL if "update" in entry.id]
GRAPH_STORE = list(entries(*(f"graph-store-protocol/manifest-{kind}.ttl" for kind in ("direct", "indirect"))))
pytestmark = needs_corpus


def requests_of(manifest, test):
    return Collection(manifest, manifest.value(manifest.value(test, MF.action), HT.requests))


def headers_of(manifest, message):
    listed = manifest.value(message, HT.headers)
    fields = Collection(manifest, listed) if listed else ()
    return {
        str(manifest.value(f, HT.fieldName)).lower(): str(manifest.value(f, HT.fieldValue)) for f in fields
    }


def body_of(manifest, message):
    if body := manifest.value(message, HT.body):
        return str(manifest.value(body, CNT.chars)).encode(manifest.value(body, CNT.characterEncoding))
    return None


def send(server, manifest, request, location=""):
    path = str(manifest.value(request, HT.absolutePath)).replace("$LOCATION$", quote(location, safe=""))
    path = (
        "/store" + path.removeprefix("/gsp")
        if path.startswith("/gsp")
        else path.replace("/sparql/", "/sparql", 1)
    )
    method = str(manifest.value(request, HT.methodName))
    return server.http.request(
        method, path, headers=headers_of(manifest, request), content=body_of(manifest, request)
    )


def check(manifest, expected, response):
    statuses = {status.fragment for status in manifest.objects(expected, MF.expectedStatus)}
    status = response.status_code
    assert f"StatusCode{status // 100}xx" in statuses or status in map(STATUSES.get, statuses), response.text
    assert headers_of(manifest, expected).items() <= dict(response.headers).items()
    if kind := manifest.value(expected, MF.expectedFormat):
        assert response.headers["content-type"].partition(";")[0] in (
            RDF_TYPES if str(kind) == "RDF" else RESULT_TYPES
        )
    if (truth := manifest.value(expected, MF.expectedBoolean)) is not None:
        assert response.json()["boolean"] is truth.toPython()
    if body := body_of(manifest, expected):
        assert isomorphic(Graph().parse(data=body), Graph().parse(data=response.content))


def test_every_test_of_the_manifests_is_found():
    assert (len(QUERIES), len(UPDATES), len(GRAPH_STORE)) == (20, 14, 13)


@pytest.mark.parametrize(("manifest", "test"), QUERIES + GRAPH_STORE)
def test_replay(server, manifest, test):
    for data in manifest.objects(test, UT.graphData):
        content = Path(unquote(urlsplit(manifest.value(data, UT.graph)).path)).read_bytes()
        graph = {"graph": str(manifest.value(data, RDFS.label))}
        server.http.put("/store", params=graph, content=content).raise_for_status()
    location = ""
    for request in requests_of(manifest, test):
        response, expected = send(server, manifest, request, location), manifest.value(request, HT.resp)
        check(manifest, expected, response)
        if manifest.value(expected, MF.expectedLocation):
            location = response.headers["location"]


@pytest.mark.parametrize(("manifest", "test"), UPDATES)
def test_updates_are_refused(server, manifest, test):
    status = send(server, manifest, requests_of(manifest, test)[0]).status_code
    assert status in ((403, 415) if test.fragment.startswith("bad") else (403,))

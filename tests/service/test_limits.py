import gzip
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import httpx
import psutil
import pytest

from tests.service.server import ENDLESS, Server, problem, wait_until
from tests.store.documents import conllu

ROWS_WITHOUT_END = "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }"
RUNNING = 'annograph_work_running{pool="query"}'
SLOW_SHAPES = b"""@prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix ag: <https://w3id.org/annograph/ontology#> .
<urn:x:S> sh:targetClass ag:Term ; sh:property [ sh:path ag:lemma ; sh:pattern "^(a+)+b" ] ."""


@pytest.fixture(scope="module")
def hasty(tmp_path_factory):
    limits = {"query_timeout": 1, "stall_timeout": 0.5, "max_upload_bytes": 20_000}
    with Server(tmp_path_factory.mktemp("hasty"), **limits, max_query_bytes=500) as server:
        yield server


@pytest.fixture(scope="module")
def cramped(tmp_path_factory):
    limits = {"query_memory_bytes": 150_000_000, "max_result_bytes": 30_000_000, "stream_after": 0}
    with Server(tmp_path_factory.mktemp("cramped"), **limits, query_workers=2, max_queue=1) as server:
        yield server


def no_worker_is_busy(server):
    with suppress(psutil.NoSuchProcess):
        return all(worker.status() == psutil.STATUS_SLEEPING for worker in server.workers())


def open_request(server, head):
    connection = socket.create_connection(("127.0.0.1", server.port), timeout=60)
    connection.sendall(head.replace("\n", "\r\n").encode())
    return connection


def start_endless_query(server):
    head = "POST /sparql HTTP/1.1\nHost: localhost\nContent-Type: application/sparql-query\n"
    return open_request(server, f"{head}Content-Length: {len(ENDLESS)}\n\n{ENDLESS}")


@pytest.mark.parametrize("text", [ENDLESS, ROWS_WITHOUT_END])
def test_a_late_query_is_killed_and_its_caller_told(hasty, text):
    assert "ANNOGRAPH_QUERY_TIMEOUT" in problem(hasty.query(text), 504, "timeout")["detail"]
    wait_until(lambda: no_worker_is_busy(hasty), 10)
    assert hasty.rows("ASK {}")
    assert hasty.metric('annograph_work_stopped_total{cause="timeout",pool="query"}') >= 1
    wait_until(lambda: not any((hasty.data / "spool").iterdir()))


def test_users_shapes_run_under_the_time_limit_of_queries(hasty):
    late = hasty.http.post("/validate", files={"file": conllu("a" * 60), "shapes": SLOW_SHAPES})
    assert "ANNOGRAPH_QUERY_TIMEOUT" in problem(late, 504, "timeout")["detail"]
    wait_until(lambda: no_worker_is_busy(hasty), 10)


def test_too_large_an_upload_gets_413_however_it_comes(hasty):
    large, post = conllu(sentences=1000), hasty.http.post
    assert len(gzip.compress(large)) < 20_000 < len(large)
    for refused in (
        post("/convert", content=large),
        post("/documents", content=iter([large])),
        post("/convert", content=gzip.compress(large), headers={"Content-Encoding": "gzip"}),
        post("/convert", files={"file": gzip.compress(large)}),
        post(
            "/convert", files={"file": gzip.compress(large[:15_000]), "text": gzip.compress(large[:15_000])}
        ),
        post("/store?default", content=gzip.compress(large)),
    ):
        assert "ANNOGRAPH_MAX_UPLOAD_BYTES" in problem(refused, 413, "too-large")["detail"]
    assert "ANNOGRAPH_MAX_QUERY_BYTES" in problem(hasty.query("ASK {}" + " " * 500), 413)["detail"]


@pytest.mark.parametrize(("length", "status"), [(10**12, b"413"), (100, b"408")])
def test_a_body_that_never_comes_is_not_waited_for(hasty, length, status):
    with open_request(
        hasty, f"POST /convert HTTP/1.1\nHost: localhost\nContent-Length: {length}\n\n"
    ) as request:
        assert request.recv(100).split()[1] == status


def test_a_greedy_query_is_killed(cramped):
    greedy = cramped.query(ROWS_WITHOUT_END + " ORDER BY ?c")
    assert "ANNOGRAPH_QUERY_MEMORY_BYTES" in problem(greedy, 507, "out-of-memory")["detail"]
    assert cramped.rows("ASK {}")


def test_a_result_streams_and_one_that_is_cut_never_passes_for_whole(cramped):
    whole = cramped.query(ROWS_WITHOUT_END + " LIMIT 30000", headers={"Accept": "text/tab-separated-values"})
    assert whole.headers["transfer-encoding"] == "chunked" and whole.content.count(b"\n") == 30_001
    last = b""
    with cramped.http.stream("GET", "/sparql", params={"query": ROWS_WITHOUT_END}) as cut:
        assert cut.status_code == 200
        with pytest.raises(httpx.RemoteProtocolError):
            for chunk in cut.iter_bytes():
                last = last[-500:] + chunk
    assert b"ANNOGRAPH_MAX_RESULT_BYTES" in last


def test_others_carry_on_beside_a_long_query_until_the_queue_is_full(cramped):
    admitted = 'annograph_work_admitted{pool="query"}'
    with start_endless_query(cramped):
        wait_until(lambda: cramped.metric(RUNNING) == 1)
        assert cramped.rows("ASK {}")
        with start_endless_query(cramped), start_endless_query(cramped):
            wait_until(lambda: cramped.metric(admitted) == 3)
            refused = cramped.query("ASK {}")
            assert problem(refused, 503, "busy") and refused.headers["retry-after"]
            assert cramped.http.post("/documents", content=conllu()).status_code == 201
    # The callers have hung up, long before the time limit of 30 seconds.
    wait_until(lambda: cramped.metric(admitted) == 0 and no_worker_is_busy(cramped), 10)
    assert cramped.rows("ASK {}")


def test_workers_that_were_killed_from_outside_are_replaced(server):
    server.rows("ASK {}")
    workers = server.workers()
    for worker in workers:
        worker.kill()
    wait_until(lambda: not any(worker.is_running() for worker in workers))
    assert server.rows("ASK {}")
    assert server.http.post("/convert", content=conllu()).status_code == 200


def test_32_clients_at_once_lose_no_request(server):
    def post(number):
        return server.http.post("/documents", content=conllu(f"w{number % 24}", 5)).status_code

    with ThreadPoolExecutor(32) as clients:
        assert sorted(clients.map(post, range(32))) == [200] * 8 + [201] * 24
    assert server.rows("SELECT (COUNT(*) AS ?n) { ?t ag:lemma ?l }") == [("240",)]

"""Nothing acknowledged is lost, and nothing is ever half there."""

import itertools
import random
import resource
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import httpx
import psutil
import pytest

from tests.service.server import ANNOGRAPH, ENDLESS, Server, environment, problem, wait_until
from tests.store.documents import LEMMAS, conllu


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def test_kills_at_varied_moments_leave_the_last_acknowledged_version_or_the_next(tmp_path):
    chance, versions, acknowledged = random.Random(6), itertools.count(1), []

    def keep_replacing():
        with suppress(httpx.TransportError), httpx.Client(base_url=server.url, timeout=60) as http:
            for version in versions:
                http.put(f"/documents/d?name={version}", content=conllu(str(version), 40)).raise_for_status()
                acknowledged.append(version)

    with Server(tmp_path) as server, ThreadPoolExecutor(1) as client:
        for _ in range(4):
            acknowledged.clear()
            replacing = client.submit(keep_replacing)
            wait_until(lambda: acknowledged)
            time.sleep(chance.uniform(0, 0.3))
            server.stop(signal.SIGKILL)
            replacing.result()
            server.start()
            (document,) = server.http.get("/documents").json()["documents"]
            assert int(document["name"]) - acknowledged[-1] in (0, 1)
            assert server.rows(LEMMAS) == [(document["name"], "80")]
        assert server.http.get("/documents/d?to=source").content == conllu(document["name"], 40)


def test_a_busy_worker_does_not_outlive_a_killed_service(tmp_path):
    with Server(tmp_path) as server, ThreadPoolExecutor(1) as client:
        client.submit(httpx.post, f"{server.url}/sparql", data={"query": ENDLESS}, timeout=60)
        wait_until(lambda: server.metric('annograph_work_running{pool="query"}'))
        workers = server.workers()
        server.stop(signal.SIGKILL)
        wait_until(lambda: all(map(has_ended, workers)))
        assert len(workers) >= 2


def test_readers_see_whole_versions_and_writers_their_own_writes(server):
    versions = {lemma: conllu(lemma, 30) for lemma in ("boat", "ship")}
    server.http.put("/documents/shared", content=versions["boat"])
    shared = {"default-graph-uri": f"{server.url}/documents/shared"}

    def write(lemma):
        for turn in range(4):
            server.http.put("/documents/shared", content=versions[lemma]).raise_for_status()
            server.http.put(f"/documents/{lemma}", content=conllu(f"{lemma}{turn}")).raise_for_status()
            assert server.rows(f'ASK {{ ?t ag:lemma "{lemma}{turn}" }}')

    def read(writers):
        while True:
            assert server.rows(LEMMAS, params=shared) in ([("boat", "60")], [("ship", "60")])
            assert server.http.get("/documents/shared?to=source").content in versions.values()
            if all(writer.done() for writer in writers):
                return

    with ThreadPoolExecutor(4) as clients:
        writers = [clients.submit(write, lemma) for lemma in versions]
        for client in [*writers, clients.submit(read, writers), clients.submit(read, writers)]:
            client.result()


if sys.platform == "linux":

    def test_a_write_that_the_disk_refuses_changes_nothing(tmp_path):
        with Server(tmp_path) as server:
            server.http.put("/documents/d", content=conllu("boat"))
            service = psutil.Process(server.process.pid)
            usual = service.rlimit(resource.RLIMIT_FSIZE)
            service.rlimit(resource.RLIMIT_FSIZE, (200_000, usual[1]))
            failed = server.http.put("/documents/d", content=conllu("ship", 200))
            assert "nothing was changed" in problem(failed, 507, "no-room")["detail"]
            problem(server.http.put("/documents/d", content=conllu("ship", 3000)), 507, "no-room")
            assert server.rows(LEMMAS) == [("boat", "2")]
            service.rlimit(resource.RLIMIT_FSIZE, usual)
            assert server.http.put("/documents/e", content=conllu("raft")).status_code == 201
            assert server.rows(LEMMAS) == [("boat", "2"), ("raft", "2")]


def test_shutdown_lets_a_running_write_finish(tmp_path):
    with Server(tmp_path) as server, ThreadPoolExecutor(1) as client:
        posting = client.submit(
            httpx.post, f"{server.url}/documents", content=conllu(sentences=400), timeout=60
        )
        wait_until(lambda: server.metric('annograph_work_admitted{pool="convert"}') or posting.done())
        workers = server.workers()
        assert server.stop() == 0
        assert posting.result().status_code == 201
        assert all(map(has_ended, workers)) and server.log()[-1]["message"] == "stopped"
        assert server.start().rows(LEMMAS) == [("boat", "800")]


@pytest.mark.parametrize("shared", ["data", "port"])
def test_a_second_service_is_told_what_is_taken(server, tmp_path, shared):
    data, port = (server.data, 0) if shared == "data" else (tmp_path, server.port)
    command = [*ANNOGRAPH, "serve", "--data", data, "--port", str(port)]
    second = subprocess.run(command, capture_output=True, text=True, env=environment(), timeout=60)
    expected = (
        f"another annograph process (pid {server.process.pid})" if shared == "data" else "cannot listen"
    )
    assert second.returncode == 2 and expected in second.stderr and "Traceback" not in second.stderr

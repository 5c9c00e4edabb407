import gzip
import signal

import pytest

from tests.service.archives import corpus, ended, status, tarred, zipped
from tests.service.server import Server, problem, wait_until
from tests.store.documents import DEFECTIVE, LEMMAS, conllu
from tests.support import EXAMPLES

TOKEN = {"Authorization": "Bearer sesame"}


def counts(job):
    assert job["status"] == "done", job
    names = ("done", "unchanged", "skipped", "refused", "failed")
    return {name: job["summary"][name] for name in names if job["summary"][name]}


def stored(server):
    return server.http.get("/documents", params={"limit": 1000}).json()["documents"]


def test_an_archive_is_stored_past_its_bad_files(server):
    files = {
        "a/broken.naf": b"<NAF>\n<text>",
        "a/defective.conllu": DEFECTIVE,
        "b/harbour.pipe": (EXAMPLES / "harbour.pipe").read_bytes(),
        "b/harbour.txt": (EXAMPLES / "harbour.txt").read_bytes(),
        "../../outside.conllu": conllu("ship"),
        "README": b"A corpus about boats.\n",
    }
    job = ended(server, server.http.post("/documents", content=zipped(files), params={"name": "c.zip"}))
    assert counts(job) == {"done": 3, "skipped": 1, "failed": 1}
    assert job["progress"] == {"files": 5, "finished": 5}
    assert job["summary"]["with_violations"] == 1
    (failed,) = [found for found in job["summary"]["problems"] if found["status"] == "failed"]
    assert (failed["file"], failed["line"]) == ("c.zip/a/broken.naf", 2)
    # Only the companion has these words.
    assert server.rows('ASK { ?context nif:isString ?text FILTER(CONTAINS(?text, "on 3 May 2019.\\nShe")) }')
    assert all(document["iri"] == document["url"] for document in stored(server))
    assert job["id"] == server.http.get("/jobs").json()["jobs"][0]["id"]
    wait_until(lambda: not list((server.data / "spool").iterdir()))


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("/jobs", {"content": tarred(corpus(2))}),
        ("/jobs", {"content": tarred(corpus(2), "w:xz")}),
        ("/jobs", {"content": gzip.compress(zipped(corpus(2))), "headers": {"Content-Encoding": "gzip"}}),
        ("/documents", {"files": {"file": ("c.tgz", tarred(corpus(2)))}}),
    ],
    ids=["tar.gz", "tar.xz", "encoded zip", "multipart"],
)
def test_archives_come_in_several_wrappings(server, path, body):
    assert counts(ended(server, server.http.post(path, **body))) == {"done": 2}
    assert server.rows(LEMMAS) == [("w0", "2"), ("w1", "2")]


def test_options_hold_for_every_file(server):
    def send(files, **options):
        params = {"base": "urn:x:", **options}
        return ended(server, server.http.post("/jobs", content=zipped(files), params=params))

    first = send({"d/a.conllu": conllu("boat"), "b.conllu": DEFECTIVE}, strict=True)
    assert counts(first) == {"done": 1, "refused": 1}
    assert [document["iri"] for document in stored(server)] == ["urn:x:d/a"]
    assert "replace=true" in send({"d/a.conllu": conllu("ship")})["summary"]["problems"][0]["message"]
    assert counts(send({"d/a.conllu": conllu("ship")}, replace=True)) == {"done": 1}
    assert server.rows(LEMMAS) == [("ship", "2")]


def test_what_cannot_be_a_job_is_refused_at_once(server):
    post = server.http.post
    problem(post("/jobs", content=conllu()), 415)
    problem(post("/jobs", content=zipped(corpus(2))[:60]), 422, "damaged-archive")
    problem(post("/jobs", content=zipped({})), 422, "empty-input")
    problem(post("/jobs", content=zipped(corpus(2)), params={"iri": "urn:x:d"}), 400)
    problem(post("/jobs", content=zipped(corpus(2)), params={"base": "no IRI"}), 400)
    problem(post("/jobs", files={"file": zipped(corpus(2)), "colour": b"red"}), 400)
    problem(post("/documents", content=conllu(), params={"replace": True}), 400)
    problem(server.http.get("/jobs/none"), 404)


def test_the_token_and_the_limits_apply(tmp_path):
    limits = {"max_jobs": 1, "max_archive_files": 300, "max_upload_bytes": 2_000_000}
    with Server(tmp_path, token="sesame", **limits) as server:
        problem(server.http.post("/jobs", content=zipped(corpus(1))), 401)
        server.http.headers.update(TOKEN)
        problem(server.http.post("/jobs", content=zipped(corpus(301))), 413, "too-large")
        bomb = zipped(dict.fromkeys("abc", b" " * 900_000))
        problem(server.http.post("/documents", content=bomb), 413, "too-large")
        assert not [path for path in (server.data / "spool").iterdir() if path.is_dir()]
        running = server.http.post("/jobs", content=zipped(corpus(300, 50)))
        for path in ("/jobs", "/documents"):
            problem(server.http.post(path, content=zipped(corpus(1))), 503, "busy")
        problem(server.http.delete(running.headers["location"], headers={"Authorization": ""}), 401)
        assert server.http.delete(running.headers["location"]).json()["status"] == "cancelled"
        assert counts(ended(server, server.http.post("/jobs", content=zipped(corpus(1))))) == {"done": 1}


def test_a_file_that_kills_its_worker_costs_that_file_alone(tmp_path):
    files = {"a.conllu": conllu("boat", 40_000), "b.conllu": conllu("ship")}
    with Server(tmp_path, convert_memory_bytes=200_000_000) as server:
        job = ended(server, server.http.post("/jobs", content=zipped(files)))
        assert counts(job) == {"done": 1, "failed": 1}
        assert job["summary"]["problems"][0]["code"] == "out-of-memory"


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL])
def test_the_same_archive_resumes_after_a_restart(tmp_path, how):
    archive = zipped(corpus(60, 10))
    with Server(tmp_path) as server:
        accepted = server.http.post("/jobs", content=archive)
        finished = wait_until(lambda: status(server, accepted)["progress"]["finished"])
        assert server.stop(how) == (0 if how == signal.SIGTERM else -how)
        assert "Traceback" not in server.log_path.read_text()
        server.start()
        kept = len(stored(server))
        assert kept >= finished
        problem(server.http.get(accepted.headers["location"]), 404)
        summary = ended(server, server.http.post("/jobs", content=archive))["summary"]
        assert (summary["unchanged"], summary["done"]) == (kept, 60 - kept)
        assert sorted(server.rows(LEMMAS)) == sorted((f"w{n}", "20") for n in range(60))

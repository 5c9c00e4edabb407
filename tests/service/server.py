"""A real ``annograph serve`` on a free loopback port, for any test that needs one."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import httpx
import psutil

ANNOGRAPH = [sys.executable, "-c", "import sys; from annograph.cli import main; sys.exit(main())"]
ENDLESS = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }"
"""Over the ontology alone it would run for years."""


def environment(**settings):
    """This environment with only the given settings: ``query_timeout=1`` sets ANNOGRAPH_QUERY_TIMEOUT."""
    others = {name: value for name, value in os.environ.items() if not name.startswith("ANNOGRAPH_")}
    return others | {f"ANNOGRAPH_{name.upper()}": str(value) for name, value in settings.items()}


def wait_until(condition, seconds=60):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


class Server:
    """``with Server(tmp_path, token="t") as server``: `url`, and `http`, a client for it.

    The data folder and the log lie in `folder`. `arguments` go to the command, `settings` to its environment.
    """

    def __init__(self, folder, *arguments, **settings):
        self.data = Path(folder) / "data"
        self.log_path = Path(folder) / "server.log"
        self.arguments = arguments
        self.settings = settings
        self.port = 0

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()

    def start(self):
        """Start, or start again on the same port and data."""
        self.log_path.parent.mkdir(parents=True, exist_ok=True)
        command = [*ANNOGRAPH, "serve", "--port", str(self.port), "--data", self.data, *self.arguments]
        with self.log_path.open("w") as log:
            self.process = subprocess.Popen(command, stderr=log, env=environment(**self.settings))
        try:
            wait_until(lambda: "\n" in self.log_path.read_text() or self.process.poll() is not None)
            assert '"url"' in self.log_path.read_text(), self.log_path.read_text()
            self.url = next(line["url"] for line in self.log() if "url" in line)
            self.port = httpx.URL(self.url).port
            self.http = httpx.Client(base_url=self.url, timeout=120, trust_env=False)
            self.http.get("/health").raise_for_status()
        except BaseException:
            self.process.kill()
            self.process.wait()
            raise
        return self

    def stop(self, how=signal.SIGTERM):
        """Send the signal, and return the exit status."""
        self.process.send_signal(how)
        try:
            return self.process.wait(60)
        finally:
            self.process.kill()
            self.http.close()

    def log(self):
        return [json.loads(line) for line in self.log_path.read_text().splitlines() if line.startswith("{")]

    def workers(self):
        return psutil.Process(self.process.pid).children()

    def query(self, text, **options):
        return self.http.post("/sparql", data={"query": text}, **options)

    def rows(self, text, **options):
        """The result of a SELECT as tuples of strings, or that of an ASK."""
        result = self.query(text, **options).raise_for_status().json()
        if "boolean" in result:
            return result["boolean"]
        names = result["head"]["vars"]
        return [
            tuple(row.get(name, {}).get("value") for name in names) for row in result["results"]["bindings"]
        ]

    def metric(self, sample):
        """The value of a sample such as ``annograph_work_running{pool="query"}``."""
        lines = self.http.get("/metrics").text.splitlines()
        return next((float(line.rpartition(" ")[2]) for line in lines if line.startswith(sample + " ")), 0)


def problem(response, status, code=None):
    """The problem document of a response, which must have this status."""
    assert (response.status_code, response.headers["content-type"]) == (status, "application/problem+json")
    body = response.json()
    assert body["status"] == status
    assert code in (None, body["code"]), body
    return body

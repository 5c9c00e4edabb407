"""``annograph serve`` on a free loopback port, and a plain client for it."""

from __future__ import annotations

import os
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from http.client import HTTPConnection, HTTPException
from pathlib import Path

from benchmarks.measuring import annograph_command

_HOST = "127.0.0.1"
_PATIENCE = 600
_START_SECONDS = 60


class Client:
    """One connection, kept alive."""

    def __init__(self, port: int) -> None:
        self._connection = HTTPConnection(_HOST, port, timeout=_PATIENCE)

    def close(self) -> None:
        self._connection.close()

    def request(self, path: str, body: bytes | None = None, headers: dict[str, str] | None = None) -> bytes:
        self._connection.request("GET" if body is None else "POST", path, body, headers or {})
        response = self._connection.getresponse()
        content = response.read()
        if response.status != 200:
            raise HTTPException(f"{path} answered {response.status}: {content[:500]!r}")
        return content

    def query(self, text: str) -> bytes:
        headers = {"Content-Type": "application/sparql-query", "Accept": "application/sparql-results+json"}
        return self.request("/sparql", text.encode(), headers)


@contextmanager
def serving(data: Path) -> Iterator[int]:
    """The port of a service with default settings, but with time for the slowest query."""
    with socket.create_server((_HOST, 0)) as probe:
        port: int = probe.getsockname()[1]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("ANNOGRAPH_")}
    environment["ANNOGRAPH_QUERY_TIMEOUT"] = str(_PATIENCE)
    command = annograph_command("serve", "--host", _HOST, "--port", port, "--data", data)
    log = data.with_suffix(".log")
    with log.open("wb") as errors, subprocess.Popen(command, env=environment, stderr=errors) as server:
        try:
            deadline = time.monotonic() + _START_SECONDS
            while b"serving at" not in log.read_bytes():
                if server.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"the service did not start:\n{log.read_text()}")
                time.sleep(0.05)
            with closing(Client(port)) as client:
                client.query("ASK { ?s ?p ?o }")
            yield port
        finally:
            server.terminate()

"""A real Virtuoso of the tests' own, on free loopback ports."""

import shutil
import socket
import subprocess

import httpx
import pytest

from tests.service.server import wait_until

ROW_LIMIT = 500
USER = PASSWORD = "dba"  # what a new database starts with
needs_virtuoso = pytest.mark.skipif(not shutil.which("virtuoso-t"), reason="virtuoso-t is not installed")

_CONFIGURATION = """
[Database]
DatabaseFile = main.db
LockFile = main.lck
ErrorLogFile = main.log
TransactionFile = main.trx
xa_persistent_file = main.pxa
TempStorage = TempDatabase
[TempDatabase]
DatabaseFile = temp.db
TransactionFile = temp.trx
[Parameters]
ServerPort = 127.0.0.1:{sql_port}
DisableUnixSocket = 1
CaseMode = 2
NumberOfBuffers = 10000
MaxDirtyBuffers = 6000
[HTTPServer]
ServerPort = 127.0.0.1:{http_port}
ServerThreads = 20
MaxKeepAlives = 20
[SPARQL]
ResultSetMaxRows = {row_limit}
"""


class Virtuoso:
    def __init__(self, folder, row_limit=ROW_LIMIT):
        self.folder = folder
        with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as two:
            sql_port, http_port = one.getsockname()[1], two.getsockname()[1]
        configuration = _CONFIGURATION.format(sql_port=sql_port, http_port=http_port, row_limit=row_limit)
        (folder / "virtuoso.ini").write_text(configuration)
        self.bare_url = f"http://127.0.0.1:{http_port}/sparql"
        self.url = self.bare_url.replace("//", f"//{USER}:{PASSWORD}@")

    def __enter__(self):
        output = self.folder / "output"
        with output.open("w") as log:
            command = ["virtuoso-t", "+foreground", "+configfile", "virtuoso.ini"]
            self.process = subprocess.Popen(command, cwd=self.folder, stdout=log, stderr=log)
        self.http = httpx.Client(auth=httpx.DigestAuth(USER, PASSWORD), trust_env=False, timeout=120)
        try:
            wait_until(lambda: "Server online" in output.read_text() or self.process.poll() is not None, 180)
            assert self.process.poll() is None, output.read_text()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        """As a crash would end it."""
        self.http.close()
        self.process.kill()
        self.process.wait()
        (self.folder / "main.lck").unlink(missing_ok=True)

    def send(self, **form):
        """Straight to the server, past annograph."""
        headers = {"Accept": "application/sparql-results+json"}
        return self.http.post(self.bare_url + "-auth", data=form, headers=headers).raise_for_status()

    def column(self, query):
        return [
            next(iter(row.values()))["value"] for row in self.send(query=query).json()["results"]["bindings"]
        ]

    def graphs(self):
        return set(self.column("SELECT ?g { GRAPH ?g { ?s ?p ?o } } GROUP BY ?g"))

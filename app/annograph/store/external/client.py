"""The SPARQL 1.1 Protocol and the Graph Store Protocol, with credentials and retries."""

from __future__ import annotations

import re
import time
from collections.abc import Generator
from functools import lru_cache
from typing import Any

import httpx

from annograph.diagnostics import AnnographError
from annograph.store.errors import StoreError
from annograph.store.external.address import Address

RESULTS_JSON, NTRIPLES = "application/sparql-results+json", "application/n-triples"
FIRST_PAUSE_SECONDS = 0.5
_PASSING_STATUSES = (408, 429, 502, 503, 504)
# Virtuoso guesses the syntax from the first bytes, whatever Content-Type says.
_TURTLE_START = b"@prefix annograph: <urn:x-annograph:> .\n"


class RejectedError(StoreError):
    """The server understood who asks, and refused what was asked."""

    default_code = "store-rejected"


class _ChallengedAuth(httpx.Auth):
    """Digest or Basic, as the server asks. No password is sent before it has asked."""

    def __init__(self, user: str, password: str) -> None:
        self.schemes = {"digest": httpx.DigestAuth(user, password), "basic": httpx.BasicAuth(user, password)}
        self.chosen: httpx.Auth | None = None

    def auth_flow(self, request: httpx.Request) -> Generator[httpx.Request, httpx.Response, None]:
        if self.chosen is None:
            response = yield request
            challenges = response.headers.get_list("www-authenticate") if response.status_code == 401 else []
            offered = {challenge.partition(" ")[0].lower() for challenge in challenges}
            self.chosen = next((auth for name, auth in self.schemes.items() if name in offered), None)
        if self.chosen is not None:
            yield from self.chosen.auth_flow(request)


class Client:
    """Every request that it makes can safely be made twice."""

    def __init__(self, address: Address) -> None:
        self.address = address
        self._http = httpx.Client(
            auth=_ChallengedAuth(address.user, address.password) if address.user else None,
            timeout=httpx.Timeout(address.timeout, connect=min(address.timeout, 10)),
        )

    def close(self) -> None:
        self._http.close()

    def query(self, text: str, accept: str = RESULTS_JSON, seconds: float | None = None) -> httpx.Response:
        form = {"query": text}
        if seconds and self.address.kind != "other":
            form["timeout"] = str(int(seconds * (1000 if self.address.is_virtuoso else 1)) + 1)
        return self._send("POST", self.address.query, data=form, headers={"Accept": accept})

    def table(self, response: httpx.Response) -> dict[str, Any]:
        """The JSON of a SELECT or an ASK. A server that fails midway leaves it unfinished."""
        try:
            table: dict[str, Any] = response.json(strict=False)
            if "boolean" in table or isinstance(table["results"]["bindings"], list):
                return table
        except (ValueError, KeyError, TypeError):
            pass
        raise self.garbled()

    def garbled(self) -> StoreError:
        message = f"the answer of {self.address.query} is cut short, or is no SPARQL result"
        return StoreError(message, code="store-rejected")

    def rows(self, text: str) -> list[dict[str, Any]]:
        return list(self.table(self.query(text))["results"]["bindings"])

    def ask(self, text: str) -> bool:
        return bool(self.table(self.query(text))["boolean"])

    def count(self, pattern: str) -> int:
        return int(self.rows(f"SELECT (COUNT(*) AS ?n) {pattern}")[0]["n"]["value"])

    def update(self, operations: list[str]) -> None:
        self._send("POST", self.address.update, data={"update": " ;\n".join(operations)})

    def upload(self, graph: str, ntriples: bytes, *, replace: bool) -> None:
        self._send(
            "PUT" if replace else "POST",
            self.address.graphs,
            params={"graph": graph},
            content=_TURTLE_START + ntriples,
            headers={"Content-Type": "text/turtle"},
        )

    def _send(self, method: str, url: str, **parts: Any) -> httpx.Response:
        for attempt in range(self.address.retries + 1):
            time.sleep(attempt and min(FIRST_PAUSE_SECONDS * 2 ** (attempt - 1), 30))
            try:
                response = self._http.request(method, url, **parts)
            except (httpx.HTTPError, httpx.InvalidURL) as error:
                cause = str(error) or type(error).__name__
                # The server may still be at work on it, and a second request would only add to that.
                if isinstance(error, httpx.ReadTimeout):
                    cause = f"no answer came in {self.address.timeout:g} s (ANNOGRAPH_STORE_TIMEOUT)"
                    break
                continue
            if not _may_pass(response):
                return _checked(response, url)
            cause = _complaint(response)
        raise StoreError(f"the store at {url} is not available: {cause}", code="store-unavailable")


def _may_pass(response: httpx.Response) -> bool:
    # 40001 is the SQL state of a deadlock, after which Virtuoso has rolled back.
    deadlock = response.status_code == 500 and bool(re.search(r"(Virtuoso|Error) 40001", response.text[:500]))
    return deadlock or response.status_code in _PASSING_STATUSES


def _checked(response: httpx.Response, url: str) -> httpx.Response:
    state = response.headers.get("x-sql-state", "")
    if state == "S1TAT" or (response.is_error and re.search("S1T(AT|00)", response.text[:100])):
        message = f"the store at {url} ran out of time, and its partial result was discarded"
        raise AnnographError(message, code="timeout")
    if response.status_code in (401, 403):
        message = (
            f"the store at {url} refuses access (HTTP {response.status_code}); "
            "check ANNOGRAPH_STORE_USER and ANNOGRAPH_STORE_PASSWORD, and that user's rights"
        )
        raise StoreError(message, code="store-access-refused")
    if not response.is_success or state not in ("", "00000"):
        raise RejectedError(f"the store at {url} answered {_complaint(response)}")
    return response


def _complaint(response: httpx.Response) -> str:
    text = response.headers.get("x-sql-message") or response.text[:4000].partition("SPARQL query:")[0]
    if "html" in response.headers.get("content-type", ""):
        text = re.sub("<[^<>]*>", " ", text)
    return f"HTTP {response.status_code}: {' '.join(text.split())[:400]}"


@lru_cache(maxsize=4)
def shared_client(address: Address) -> Client:
    """One for each reading process, which keeps its connection and its answer to the challenge."""
    return Client(address)

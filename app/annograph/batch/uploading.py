"""A batch sent to a running service, which converts, validates and stores each file."""

from __future__ import annotations

import os
import time
from collections import deque
from collections.abc import Generator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import fields
from pathlib import PurePath
from typing import Any

import httpx

from annograph.batch.inputs import Item
from annograph.batch.runner import FILES_AHEAD
from annograph.batch.storing import CONFLICT_HINT
from annograph.batch.work import Outcome, Recipe, failure, gather
from annograph.diagnostics import AnnographError, Finding, InputError
from annograph.formats.options import COMPANIONS
from annograph.text.source import Source, encodable

CONNECTIONS = 4
TRIES_WHILE_BUSY = 8
# These are about the service or the user's rights, so every further file would fail alike.
_FATAL_STATUSES = (401, 403, 404, 405, 421)


def upload(
    server: str, items: list[Item], recipe: Recipe, overwrite: bool, jobs: int | None
) -> Generator[Outcome, None, None]:
    """Sending a file again changes nothing, so a batch resumes by being sent again."""
    token = os.environ.get("ANNOGRAPH_TOKEN")
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    url = (server if "://" in server else f"http://{server}").rstrip("/") + "/documents"
    connections = jobs or CONNECTIONS
    under_way: deque[Future[Outcome]] = deque()
    with httpx.Client(headers=headers, timeout=httpx.Timeout(900, connect=10)) as client:
        sender = _Sender(client, url, recipe, overwrite)
        threads = ThreadPoolExecutor(connections)
        try:
            for item in items:
                under_way.append(threads.submit(sender.send, item))
                if len(under_way) >= connections * FILES_AHEAD:
                    yield under_way.popleft().result()
            while under_way:
                yield under_way.popleft().result()
        finally:
            threads.shutdown(cancel_futures=True)


class _Sender:
    def __init__(self, client: httpx.Client, url: str, recipe: Recipe, overwrite: bool) -> None:
        self.client, self.url, self.recipe, self.overwrite = client, url, recipe, overwrite

    def send(self, item: Item) -> Outcome:
        try:
            item = gather(item, self.recipe)
        except InputError as error:
            return failure(item, error)
        request = {"params": self._parameters(item), "files": self._files(item)}
        status, body = self._ask("POST", self.url, request)
        if status == 409 and self.overwrite and body.get("document"):
            status, body = self._ask("PUT", f"{self.url}/{body['document']}", request)
        findings = [_finding(stated, item) for stated in body.get("findings", ())]
        if status < 300:
            stored = body.get("status") != "unchanged"
            return Outcome(
                item.name,
                item.key,
                "done" if stored else "unchanged",
                findings * stored,
                body.get("conforms"),
            )
        if body.get("code") == "not-conforming":
            return Outcome(item.name, item.key, "refused", findings, False)
        message = body.get("detail", f"the service answered {status}") + CONFLICT_HINT * (status == 409)
        return failure(item, AnnographError(message, code=body.get("code")))

    def _parameters(self, item: Item) -> dict[str, Any]:
        recipe = self.recipe
        parameters = {
            "from": recipe.reading.get("format"),
            "dependency_from": recipe.reading.get("dependency_from"),
            "iri": recipe.iri_of(item),
            "derive": recipe.derive or None,
            "validate": recipe.validate,
            "engine": recipe.engine,
            "strict": recipe.strict,
        }
        return {name: value for name, value in parameters.items() if value is not None}

    def _files(self, item: Item) -> dict[str, tuple[str, bytes]]:
        shared = {role: self.recipe.reading.get(role) for role in COMPANIONS}
        sources = {"file": item.content, "shapes": self.recipe.shapes, **shared, **(item.companions or {})}
        return {
            field: (_file_name(source.name or field), ("\ufeff" * source.had_bom + source.as_saved).encode())
            for field, source in sources.items()
            if isinstance(source, Source)
        }

    def _ask(self, method: str, url: str, request: dict[str, Any]) -> tuple[int, dict[str, Any]]:
        try:
            for attempt in range(TRIES_WHILE_BUSY):
                response = self.client.request(method, url, **request)
                if response.status_code != 503:
                    break
                time.sleep(0.1 * 2**attempt)
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            raise InputError(f"cannot reach the service at {self.url}: {error}", code="no-service") from None
        is_json = "json" in response.headers.get("content-type", "")
        body: dict[str, Any] = response.json() if is_json else {}
        if response.status_code in _FATAL_STATUSES or (response.status_code < 400 and not is_json):
            cause = body.get("detail", "is annograph running there?")
            raise InputError(f"{self.url} answered {response.status_code}: {cause}", code="no-service")
        return response.status_code, body


def _file_name(name: str) -> str:
    return encodable(PurePath(name).name)


def _finding(stated: dict[str, Any], item: Item) -> Finding:
    finding = Finding(**{field.name: stated[field.name] for field in fields(Finding) if field.name in stated})
    if finding.file in (None, _file_name(item.name)):
        finding.file = item.name
    return finding

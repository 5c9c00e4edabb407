"""Structured logs and Prometheus metrics, and the outermost middleware that feeds them."""

from __future__ import annotations

import json
import logging
import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack
from datetime import UTC, datetime

from prometheus_client import CollectorRegistry, Counter, Histogram, ProcessCollector
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector
from starlette.datastructures import MutableHeaders
from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from annograph.diagnostics import AnnographError
from annograph.service.exchange import CLEANUP
from annograph.service.problems import problem
from annograph.service.state import Service, log

_METHODS = ("GET", "HEAD", "POST", "PUT", "DELETE", "OPTIONS")
_BUCKETS = (0.005, 0.025, 0.1, 0.5, 2.5, 10, 30, 120)
_ABANDONED = 499


class JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "message": record.getMessage(),
            **getattr(record, "fields", {}),
        }
        if record.exc_info:
            line["traceback"] = self.formatException(record.exc_info)
        return json.dumps(line)


def configure_logging(level: str) -> None:
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(JsonLines())
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    log.setLevel(level.upper())


class Metrics(Collector):
    def __init__(self, service: Service) -> None:
        self.service = service
        self.registry = registry = CollectorRegistry()
        labels = ("method", "route")
        self.requests = Counter("annograph_requests", "Requests.", (*labels, "status"), registry=registry)
        self.seconds = Histogram(
            "annograph_request_seconds", "Time to answer.", labels, buckets=_BUCKETS, registry=registry
        )
        ProcessCollector(registry=registry)
        registry.register(self)

    def collect(self) -> Iterator[Metric]:
        yield GaugeMetricFamily("annograph_documents", "Stored documents.", len(self.service.store.catalogue))
        admitted = GaugeMetricFamily(
            "annograph_work_admitted", "Requests in or past a queue.", labels=["pool"]
        )
        running = GaugeMetricFamily("annograph_work_running", "Busy workers.", labels=["pool"])
        stopped = CounterMetricFamily("annograph_work_stopped", "Killed workers.", labels=["pool", "cause"])
        for pool in self.service.pools:
            admitted.add_metric([pool.terms.name], pool.admitted)
            running.add_metric([pool.terms.name], pool.running)
            for cause, count in list(pool.stopped.items()):
                stopped.add_metric([pool.terms.name, cause], count)
        yield from (admitted, running, stopped)


class Observer:
    """Gives each request an id and a line in the log, and turns a fault into a problem document."""

    def __init__(self, app: ASGIApp, metrics: Metrics) -> None:
        self.app = app
        self.metrics = metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return
        method, request_id, began, status = scope["method"], os.urandom(6).hex(), time.perf_counter(), 0
        # The server goes by its own copy, as when it answers HEAD.
        scope = dict(scope)

        async def send_with_headers(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                _add_headers(MutableHeaders(scope=message), request_id)
            await send(message)

        try:
            with ExitStack() as scope[CLEANUP]:
                await self.app(scope, receive, send_with_headers)
        except ClientDisconnect:
            status = status or _ABANDONED
        except Exception:
            log.exception("a request failed", extra={"fields": {"request": request_id}})
            if not status:
                message = f"the service failed; its log has the cause under the request id {request_id}"
                await problem(AnnographError(message, code="internal-error"))(
                    scope, receive, send_with_headers
                )
        finally:
            self._record(scope, method, request_id, status or _ABANDONED, time.perf_counter() - began)

    def _record(self, scope: Scope, method: str, request_id: str, status: int, seconds: float) -> None:
        labels = (method if method in _METHODS else "other", getattr(scope.get("route"), "path", "none"))
        self.metrics.requests.labels(*labels, status).inc()
        self.metrics.seconds.labels(*labels).observe(seconds)
        # The query string stays out of the log, as queries and IRIs may quote a licensed corpus.
        fields = {
            "request": request_id,
            "method": method,
            "path": scope["path"],
            "status": status,
            "seconds": round(seconds, 4),
            "client": (scope.get("client") or [None])[0],
        }
        if error := scope.get("annograph.error"):
            fields |= {"code": error.code, "detail": str(error)} if status >= 500 else {"code": error.code}
        routine = status == 200 and scope["path"] in ("/health", "/metrics")
        level = logging.WARNING if status >= 500 else logging.DEBUG if routine else logging.INFO
        log.log(level, "request", extra={"fields": fields})


def _add_headers(headers: MutableHeaders, request_id: str) -> None:
    headers["X-Request-Id"] = request_id
    headers["X-Content-Type-Options"] = "nosniff"
    if not headers.get("content-type", "").startswith("text/html"):
        # A browser would run a script that a user's XML carries.
        headers.setdefault("Content-Security-Policy", "default-src 'none'; sandbox")

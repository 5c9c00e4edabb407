"""Tokens, host names and other sites' pages. The guard is run as if it listened on any address."""

import asyncio

import httpx
import pytest
from starlette.responses import Response

from annograph.service.guards import Guard
from annograph.settings import Settings
from tests.service.server import Server, problem
from tests.store.documents import LEMMAS, conllu

BEARER = {"Authorization": "Bearer s3cret"}
EVIL = {"Origin": "https://evil.example"}
REBOUND = {"Host": "evil.example:8000", "Origin": "http://evil.example:8000"}
PUBLIC = {"host": "0.0.0.0"}
OPEN = {**PUBLIC, "allow_anonymous_writes": True}
PRIVATE = {"token": "s3cret", "protect_reads": True}


@pytest.mark.parametrize(
    ("settings", "request_line", "headers", "status"),
    [
        ({}, "POST /documents", {}, 200),
        ({}, "POST /documents", {"Origin": "http://127.0.0.1:8000"}, 200),
        ({}, "POST /documents", EVIL, 403),
        ({}, "POST /documents", {"Origin": "null"}, 403),
        ({}, "POST /documents", {"Origin": "http://127.0.0.1:9000"}, 403),
        ({}, "POST /store", {"Sec-Fetch-Site": "cross-site"}, 403),
        ({}, "POST /a-later-route", EVIL, 403),
        ({}, "POST /documents", REBOUND, 421),
        ({}, "GET /documents", REBOUND, 421),
        ({}, "GET /documents", {"Host": "localhost.evil.example"}, 421),
        ({}, "GET /documents", {"Host": "a>b"}, 400),
        ({}, "GET /documents", {"Host": "[::1]:8000"}, 200),
        ({}, "GET /documents", {"Host": "LOCALHOST:8000"}, 200),
        ({"allowed_hosts": "a.example, Lab.example"}, "GET /documents", {"Host": "lab.example:80"}, 200),
        ({"cors_origins": "https://evil.example/"}, "POST /documents", EVIL, 200),
        ({"cors_origins": "*"}, "POST /documents", EVIL, 403),
        (PUBLIC, "POST /documents", {}, 403),
        (PUBLIC, "DELETE /documents/a", {}, 403),
        (PUBLIC, "POST /convert", {}, 200),
        (PUBLIC, "POST /sparql", {"Host": "lab.example"}, 200),
        ({**PUBLIC, "public_url": "http://lab.example"}, "GET /documents", REBOUND, 421),
        (OPEN, "POST /documents", {"Host": "lab.example"}, 200),
        (OPEN, "POST /documents", REBOUND, 421),
        (OPEN, "POST /documents", EVIL, 403),
        ({**PUBLIC, "token": "s3cret"}, "PUT /store", BEARER, 200),
        ({**OPEN, "token": "s3cret"}, "PUT /store", {}, 401),
        ({"token": "s3cret"}, "PUT /store", {"Authorization": "Bearer s3cre"}, 401),
        ({"token": "s3cret"}, "PUT /store", {"Authorization": b"Bearer \xe9"}, 401),
        ({"token": "s3cret"}, "PUT /store", {"Authorization": "Basic OnMzY3JldA=="}, 401),
        ({"token": "s3cret"}, "GET /documents", {}, 200),
        (PRIVATE, "GET /documents", {}, 401),
        (PRIVATE, "POST /sparql", {}, 401),
        (PRIVATE, "GET /metrics", {}, 401),
        (PRIVATE, "GET /sparql", {"Authorization": "Basic x"}, 401),
        (PRIVATE, "GET /sparql", {"Authorization": "Basic OnMzY3JldA=="}, 200),
        (PRIVATE, "GET /sparql", BEARER, 200),
        (PRIVATE, "GET /health", {}, 200),
    ],
)
def test_who_is_let_in(settings, request_line, headers, status):
    async def ask():
        transport = httpx.ASGITransport(Guard(Response(), Settings(**settings)))
        async with httpx.AsyncClient(transport=transport, base_url="http://127.0.0.1:8000") as client:
            return await client.request(*request_line.split(), headers=headers)

    assert asyncio.run(ask()).status_code == status


def test_a_running_service_asks_for_its_token_and_answers_the_named_origins(tmp_path):
    with Server(tmp_path, **PRIVATE, cors_origins="https://lab.example") as server:
        refused = server.http.post("/documents", content=conllu())
        problem(refused, 401, "unauthorized")
        assert refused.headers["www-authenticate"].startswith("Bearer")
        assert server.http.post("/documents", content=conllu(), headers=BEARER).status_code == 201
        problem(server.query(LEMMAS), 401)
        assert server.rows(LEMMAS, headers=BEARER) == [("boat", "2")]
        asking = {"Access-Control-Request-Method": "PUT", "Access-Control-Request-Headers": "authorization"}
        allowed = server.http.options("/documents/a", headers={**asking, "Origin": "https://lab.example"})
        assert allowed.headers["access-control-allow-origin"] == "https://lab.example"
        assert (
            "access-control-allow-origin" not in server.http.options("/store", headers=asking | EVIL).headers
        )
    assert "s3cret" not in server.log_path.read_text()


def test_by_default_another_sites_page_can_neither_write_nor_read(server):
    problem(server.http.post("/documents", content=conllu(), headers=EVIL), 403, "cross-site-write")
    problem(server.http.get("/documents", headers=REBOUND), 421, "unknown-host")
    listed = server.http.get("/documents", headers=EVIL)
    assert listed.json()["total"] == 0 and "access-control-allow-origin" not in listed.headers
    xml = server.http.post("/convert?to=rdfxml", content=conllu())
    assert "sandbox" in xml.headers["content-security-policy"]
    assert xml.headers["x-content-type-options"] == "nosniff"

import re
import subprocess
import sys

import pytest
from prometheus_client.parser import text_string_to_metric_families

from annograph import InputError
from annograph.service.problems import STATUS_BY_CODE
from annograph.settings import PREFIX, Settings, load_settings, unknown_variables
from tests.service.server import Server, wait_until
from tests.store.documents import conllu
from tests.support import REPOSITORY


def test_each_request_is_one_json_line_without_its_query(server):
    answer = server.http.get("/sparql", params={"query": "ASK { 'licensed words'"})
    id = answer.headers["x-request-id"]
    (line,) = wait_until(lambda: [line for line in server.log() if line.get("request") == id])
    assert {"method": "GET", "path": "/sparql", "status": 400, "code": "bad-query"}.items() <= line.items()
    assert "licensed" not in server.log_path.read_text()


def test_metrics_count_by_route_and_not_by_url(server):
    sample = 'annograph_requests_total{method="PUT",route="/documents/{id}",status="201"}'
    before = server.metric(sample)
    for id in "ab":
        server.http.put(f"/documents/{id}", content=conllu(id))
    assert (server.metric(sample) - before, server.metric("annograph_documents")) == (2, 2)
    families = text_string_to_metric_families(server.http.get("/metrics").text)
    assert {family.name: family.type for family in families}["annograph_request_seconds"] == "histogram"


def test_schemathesis_finds_no_server_error_and_nothing_undescribed(tmp_path):
    checks = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
    with Server(tmp_path) as server:
        server.http.put("/documents/0", content=conllu())
        command = [sys.executable, "-c", "from schemathesis.cli import schemathesis; schemathesis()", "run"]
        options = f"--checks {checks} --max-examples 12 --seed 1 --phases examples,fuzzing --no-color"
        run = subprocess.run(
            [*command, f"{server.url}/openapi.json", *options.split()],
            capture_output=True,
            text=True,
            cwd=tmp_path,
        )
    assert run.returncode == 0, run.stdout[-6000:]
    statuses = [line["status"] for line in server.log() if "status" in line]
    assert len(statuses) > 100 and max(statuses) < 500


def documented(name):
    return (REPOSITORY / "docs" / name).read_text()


def test_every_setting_is_documented_with_its_default_and_help():
    rows = re.findall(rf"^\| `{PREFIX}(\w+)` \| (.*?) \| (.*) \|$", documented("settings.md"), re.MULTILINE)
    expected = [
        (
            name.upper(),
            "none" if field.default in (None, "") else f"`{str(field.default).lower()}`",
            field.description,
        )
        for name, field in Settings.model_fields.items()
    ]
    assert rows == expected


def test_every_route_and_error_code_is_documented(server):
    manual = "".join(path.read_text() for path in (REPOSITORY / "docs").glob("*.md"))
    assert [path for path in server.http.get("/openapi.json").json()["paths"] if path not in manual] == []
    rows = dict(re.findall(r"^\| (\d{3}) \|(.*)$", documented("http.md"), re.MULTILINE))
    assert [code for code, status in STATUS_BY_CODE.items() if f"`{code}`" not in rows[str(status)]] == []


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("QUERY_TIMEOUT", "soon"),
        ("QUERY_TIMEOUT", "0"),
        ("QUERY_TIMEOUT", "nan"),
        ("PUBLIC_URL", "corpora.example"),
        ("PUBLIC_URL", "http://corpora.example/#x"),
        ("PROTECT_READS", "true"),
        ("MAX_DEPTH", "1.0"),
    ],
)
def test_a_wrong_setting_is_refused_by_name(monkeypatch, name, value):
    monkeypatch.setenv(PREFIX + name, value)
    with pytest.raises(InputError, match=PREFIX + name):
        load_settings()


def test_a_misspelt_setting_is_noticed(monkeypatch):
    monkeypatch.setenv("ANNOGRAPH_TOKN", "x")
    monkeypatch.setenv("ANNOGRAPH_TOKEN", "x")
    assert {"ANNOGRAPH_TOKN", "ANNOGRAPH_TOKEN"} & {*unknown_variables()} == {"ANNOGRAPH_TOKN"}


def test_an_option_comes_before_the_environment(monkeypatch):
    monkeypatch.setenv("ANNOGRAPH_PORT", "1")
    monkeypatch.setenv("ANNOGRAPH_QUERY_TIMEOUT", "2.5")
    settings = load_settings(port=2, host=None)
    assert (settings.port, settings.host, settings.query_timeout) == (2, "127.0.0.1", 2.5)

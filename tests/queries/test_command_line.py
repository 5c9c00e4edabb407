import json

from annograph import queries
from tests.cli.running import annograph
from tests.support import EXAMPLES


def test_runs_by_name_even_beside_a_folder_of_that_name(tmp_path):
    (tmp_path / "events").mkdir()
    result = annograph("query", "events", EXAMPLES / "harbour.tml", cwd=tmp_path)
    words = [line.split(",")[0] for line in result.stdout.decode().splitlines()]
    assert words == ["word", "leaked", "repaired", "sold"]


def test_a_file_of_that_name_comes_first(tmp_path):
    (tmp_path / "events").write_text("ASK {}")
    assert annograph("query", "events", EXAMPLES / "harbour.tml", cwd=tmp_path).stdout == b"true\n"


def test_a_misspelled_name_gets_a_hint():
    result = annograph("query", "concordanse", EXAMPLES / "harbour.tml")
    assert result.returncode == 2
    assert "did you mean concordance?" in result.stderr


def test_lists_and_prints():
    listed = annograph("queries").stdout.decode().splitlines()[1:]
    assert [line.split()[0] for line in listed] == queries.names()
    assert annograph("queries", "events").stdout.decode() == queries.lookup("events").text
    assert json.loads(annograph("queries", "events", "--json").stdout)["needs"] == ["ag:Event"]
    assert annograph("queries", "no-such-query").returncode == 2

"""The product as users get it: a wheel, installed in an environment that cannot see the checkout."""

import subprocess
import sys
import venv
from pathlib import Path

import pyoxigraph
import pytest

import annograph
from annograph import queries, resources
from tests.service import server as serving
from tests.store.documents import DEFECTIVE
from tests.support import EXAMPLES, REPOSITORY

PACKAGE = REPOSITORY / "app" / "annograph"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The environment's folder. It borrows this one's dependencies, so nothing is downloaded."""
    folder = tmp_path_factory.mktemp("packaging")
    environment = folder / "environment"
    # Without --wheel it is built from the source distribution, which tries that as well.
    subprocess.run([sys.executable, "-m", "build", "--no-isolation", "-o", folder, REPOSITORY], check=True)
    venv.create(environment)
    pip = [sys.executable, "-m", "pip", "--python", environment / "bin" / "python"]
    subprocess.run([*pip, "install", "--no-deps", "--no-index", *folder.glob("*.whl")], check=True)
    (packages,) = environment.glob("lib/*/site-packages")
    borrowed = [path for path in sys.path if Path(path).name in ("site-packages", "dist-packages")]
    (packages / "dependencies.pth").write_text("\n".join(borrowed))
    return environment


@pytest.fixture
def run(installed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)

    def run(program, *arguments, **options):
        command = [installed / "bin" / program, *arguments]
        return subprocess.run(command, capture_output=True, env=serving.environment(), **options)

    return run


def files_in(folder):
    found = (path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(folder).as_posix() for path in found}


def test_the_wheel_holds_every_file_and_is_what_runs(installed, run):
    package = Path(
        run("python", "-c", "import annograph; print(annograph.__path__[0])").stdout.decode().strip()
    )
    assert package.is_relative_to(installed)
    folders = ("ontology", "shapes", "examples")
    data = {f"data/{folder}/{name}" for folder in folders for name in files_in(REPOSITORY / folder)}
    assert files_in(package) == files_in(PACKAGE) | data


def test_it_converts_and_validates(run):
    example = EXAMPLES / "harbour.naf"
    converted = run("annograph", "convert", "-", input=example.read_bytes(), check=True)
    assert converted.stdout == annograph.read(example.read_bytes()).serialize("turtle")
    assert run("annograph", "validate", example).returncode == 0
    assert run("annograph", "validate", "-", input=DEFECTIVE).returncode == 1


def test_it_serves_its_vocabulary_examples_queries_and_page(installed, run, tmp_path, monkeypatch):
    def size(turtle):
        return len(set(pyoxigraph.parse(turtle, pyoxigraph.RdfFormat.TURTLE)))

    monkeypatch.setattr(serving, "ANNOGRAPH", [installed / "bin" / "annograph"])
    with serving.Server(tmp_path) as server:

        def get(path):
            return server.http.get(path).raise_for_status()

        assert size(get("/ontology").text) == size(resources.ontology_turtle())
        assert size(get("/dcr").text) == size(resources.registry_turtle())
        assert size(get("/shapes").text) == size(resources.shapes_turtle())
        assert [query["name"] for query in get("/queries").json()] == queries.names()
        assert "<html" in get("/").text
        assert get("/static/main.js").content == (PACKAGE / "service" / "web" / "main.js").read_bytes()
        example = get("/page/examples/harbour.naf").content
        assert example == (EXAMPLES / "harbour.naf").read_bytes()
        assert server.http.post("/documents", content=example).json()["conforms"] is True
        assert "captain" in {row[0] for row in server.rows(queries.lookup("nouns-by-lemma").text)}

"""Real files through the service: the smallest counted file of each kind, with its companions."""

import pytest

import annograph
from annograph.model.values import compact
from tests.support import CORPUS, expected_counts, needs_corpus

KINDS = ["naf/*.naf", "naf/*.kaf", "story/*.sty", "timeml/*.tml", "pdtb/gum_*.pipe", "ptb/*", "xces/*.xml"]
BY_CLASS = "SELECT ?class (COUNT(*) AS ?n) { ?annotation a ?class } GROUP BY ?class"


@needs_corpus
@pytest.mark.parametrize("kind", [*KINDS, "conllu/*"])
def test_a_real_file_is_stored_with_its_counts_and_comes_back(server, kind):
    path = min(filter(expected_counts, sorted(CORPUS.glob(kind))), key=lambda path: path.stat().st_size)
    paths = {"text": path.with_suffix(".txt"), "trees": path.with_suffix(".mrg")}
    files = {role: it.read_bytes() for role, it in paths.items() if it != path and it.exists()}
    entry = (
        server.http.post("/documents", files={"file": path.read_bytes(), **files}).raise_for_status().json()
    )
    rows = server.rows(BY_CLASS, params={"default-graph-uri": entry["iri"]})
    counts, expected = {compact(name): int(count) for name, count in rows}, expected_counts(path)
    assert {name: counts.get(name, 0) for name in expected} == expected
    fetched = server.http.get(entry["url"], params={"to": "source", "strict": True})
    assert fetched.content == annograph.read(path).serialize("source")

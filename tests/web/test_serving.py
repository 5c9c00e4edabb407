"""The page's files and the routes behind it, without a browser."""

import re
from dataclasses import replace
from importlib.resources import files

import annograph
from annograph import queries
from annograph.service.pages.cache import ViewCache
from annograph.store.prepared import prepare
from tests.service.server import Server, problem
from tests.support import EXAMPLES
from tests.web import samples
from tests.web.browsing import store

BROWSER = {"Accept": "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"}


def test_both_pages_have_a_strict_policy(server):
    for path in ("/", "/docs"):
        policy = server.http.get(path).headers["content-security-policy"]
        assert "default-src 'none'" in policy and "script-src 'self';" in policy
        assert not re.search(r"unsafe|\*|http", policy)


def test_no_script_makes_markup_or_code_from_a_string():
    scripts = [file for file in (files("annograph.service") / "web").iterdir() if file.name.endswith(".js")]
    sinks = re.compile(r"innerHTML|outerHTML|insertAdjacentHTML|document\.write|\beval\(|new Function")
    assert scripts
    assert [script.name for script in scripts if sinks.search(script.read_text())] == []


def test_only_listed_files_are_served_and_an_unchanged_one_is_not_sent_again(server):
    tag = server.http.get("/static/main.js").headers["etag"]
    assert server.http.get("/static/main.js", headers={"If-None-Match": tag}).status_code == 304
    for path in ("/static/index.html", "/static/..%2Fapp.py", "/page/examples/..%2Fpyproject.toml"):
        problem(server.http.get(path), 404)


def test_the_shipped_queries_are_served(server):
    served = server.http.get("/queries").json()
    assert [(one["name"], one["text"]) for one in served] == [(q.name, q.text) for q in queries.shipped()]


def test_protected_reads_give_a_browser_the_way_to_the_page_and_nothing_more(tmp_path):
    with Server(tmp_path, token="sesame", protect_reads=True) as server:
        for path in ("/documents/any", "/documents/any?to=turtle"):
            response = server.http.get(path, headers=BROWSER)
            assert (response.status_code, response.content) == (303, b"")
            assert response.headers["location"] == "../?document=any"
        problem(server.http.get("/documents/any"), 401)
        problem(server.http.get("/page/view/any", headers=BROWSER), 401)
        for path in ("/page/contexts", "/page/comparison?gold=any&test=any", "/timeline?document=any"):
            problem(server.http.post(path), 401)


def test_a_replaced_document_is_shown_as_it_is_now(server):
    for word in ("boat", "ship"):
        store(server, "one", f"(S (NN {word}))")
        assert [server.http.get("/page/view/one").json()["text"].strip() for _ in range(2)] == [word, word]


def test_the_cache_drops_the_view_that_was_used_longest_ago():
    entry = prepare(annograph.read(b"(S (NN boat))")).entry
    a, b, c = (replace(entry, id=id) for id in "abc")
    cache = ViewCache(10)
    for one in (a, a, b):
        cache.put(one, b"1234")
    cache.get(a)
    cache.put(c, b"5678")
    assert [cache.get(one) for one in (a, b, c)] == [b"1234", None, b"5678"]


def test_contexts_follow_links_to_the_text_and_pass_over_other_iris(server):
    iri = store(server, "gate", samples.CONTRADICTION)["iri"]
    harbour = store(server, "harbour", (EXAMPLES / "harbour.naf").read_text())["iri"]
    asked = [f"{iri}#l1", f"{iri}#ei2", f"{iri}#char=4,8", f"{iri}#char=4,9999", f"{iri}#layer=1", harbour]
    others = [f"{iri}#a> }} <b", "urn:x:elsewhere#l1", ""]
    found = server.http.post("/page/contexts", content="\n".join(asked + others)).json()
    assert set(found) == set(asked)
    assert [found[one]["line"] for one in asked[:5]] == [
        ["The bell ", "rang", " and the gate ", "opened", "."],
        ["The bell rang and the gate ", "opened", "."],
        ["The ", "bell", " rang and the gate opened."],
        None,
        None,
    ]
    assert found[harbour]["document"] == "harbour"
    problem(server.http.post("/page/contexts", content="\n".join(map(str, range(2001)))), 413)

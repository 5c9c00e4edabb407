"""The page as a user meets it, in headless Chromium against a real service."""

import csv
import io
import json
import re
from urllib.parse import quote

from lxml import etree
from playwright.sync_api import expect

from tests.service.server import Server
from tests.support import CORPUS, EXAMPLES, needs_corpus
from tests.web import samples
from tests.web.browsing import button, choose, downloaded, run_query, store, watched_page, words_at
from tests.web.samples import MARKUP, MARKUP_ID, TEXT


def inspector(page):
    return page.locator(".inspector.open")


def mark(page, label):
    return page.locator(".mark").filter(has_text=label)


def test_upload_view_query_and_follow_a_result_with_markup_everywhere(page, server):
    page.goto("/")
    choose(page, ("<b>bold.naf", samples.awkward_naf()))
    expect(page.locator(".viewer h2")).to_have_text(MARKUP)
    expect(page.locator(".heading")).to_contain_text("<b>bold.naf · NLP Annotation Format")
    expect(page.locator(".layer", has_text="Named entities").locator(".count")).to_have_text("4")
    expect(page.locator(".words")).to_have_text(TEXT)
    assert server.http.get("/documents").json()["total"] == 0

    button(page, "Store").click()
    page.get_by_role("link", name="Open it").click()
    expect(button(page, "Delete")).to_be_visible()
    page.get_by_role("navigation", name="Views").get_by_role("link", name="Query").click()
    lookups = []
    page.on("request", lambda request: "contexts" in request.url and lookups.append(request))
    run_query(page, "SELECT ?entity ?label { ?entity a ag:Entity ; ag:label ?label } ORDER BY ?label")
    expect(page.locator(".kwic mark")).to_have_text([MARKUP, "Oslo", "𝔄𝔫𝔫", "met", "in Oslo today"])
    expect(page.locator(".kwic .before").first).to_have_text("𝔄𝔫𝔫 😀😀 met")
    assert len(lookups) == 1

    page.locator(".kwic").first.click()
    (entry,) = server.http.get("/documents").json()["documents"]
    expect(inspector(page).locator(".own")).to_have_text(f"{entry['iri']}#{quote(MARKUP_ID, safe='')}")
    assert words_at(page.locator(".wash .chosen")) == MARKUP
    expect(inspector(page)).to_contain_text("javascript:console.error(3)")
    assert page.locator("main img, main script, main b, a[href^=javascript]").count() == 0
    page.go_back()
    expect(page.locator(".kwic")).to_have_count(4)


def test_an_iri_lands_on_what_its_fragment_names(page, server):
    iri = store(server, "awkward", samples.awkward_naf())["iri"]
    oslo = TEXT.index("Oslo")
    for fragment, title, words in [
        (quote(MARKUP_ID, safe=""), "Entity", MARKUP),
        (f"char={oslo},{oslo + 4}", f"Characters {oslo}–{oslo + 4}", "Oslo"),
        ("char%3D4%2C6", "Characters 4–6", "😀😀"),
        ("t2", "Term", "met"),
    ]:
        page.goto(f"{iri}#{fragment}")
        expect(inspector(page).locator("h3")).to_have_text(title)
        assert words_at(page.locator(".wash .chosen")) == words
    expect(page.get_by_role("checkbox", name="Terms and tags")).to_be_checked()
    page.evaluate("location.hash = 'nothing'")
    expect(inspector(page)).to_contain_text("no annotation #nothing")


def test_overlapping_and_discontinuous_spans_lie_under_their_words(page, server):
    page.goto(store(server, "awkward", samples.awkward_naf())["iri"])
    expect(mark(page, "SPLIT")).to_have_count(2)
    for width in (1280, 420):
        page.set_viewport_size({"width": width, "height": 800})
        page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
        page.evaluate("new Promise(requestAnimationFrame)")
        assert [words_at(bar) for bar in mark(page, "SPLIT").locator(".bar").all()] == ["𝔄𝔫𝔫", "met"]
        assert words_at(mark(page, "LOC").locator(".bar")) == "Oslo"
        assert " ".join(map(words_at, mark(page, "WIDE").locator(".bar").all())) == "in Oslo today"
        assert mark(page, "LOC").bounding_box()["y"] < mark(page, "WIDE").last.bounding_box()["y"]
        assert page.evaluate("document.documentElement.scrollWidth") <= width
    page.get_by_role("checkbox", name="Named entities").uncheck()
    expect(mark(page, "LOC")).to_have_count(0)


def test_right_to_left_text_and_the_keyboard(page):
    page.goto("/")
    choose(page, ("arabic.tml", samples.ARABIC))
    event, time = mark(page, "OCCURRENCE"), mark(page, "2019-05-03")
    expect(page.locator(".words")).to_have_attribute("dir", "rtl")
    assert (words_at(event.locator(".bar")), words_at(time.locator(".bar"))) == ("وصلت", "يوم الجمعة")
    assert time.bounding_box()["x"] < event.bounding_box()["x"]
    page.get_by_label("Find in the text").focus()
    for key in ("Tab", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(inspector(page).locator("blockquote")).to_have_text("يوم الجمعة")
    page.keyboard.press("Escape")
    expect(inspector(page)).to_have_count(0)


def test_a_saved_drawing_is_inert_and_stands_alone(page, server):
    page.goto(store(server, "awkward", samples.awkward_naf())["iri"] + "#dep=1")
    name, content = downloaded(page, button(page, "Download SVG"))
    drawing = etree.fromstring(content)
    assert (name, drawing.tag) == ("awkward-dependencies-1.svg", "{http://www.w3.org/2000/svg}svg")
    assert {etree.QName(element).localname for element in drawing.iter()} == {
        "svg",
        "g",
        "rect",
        "path",
        "text",
    }
    assert not [key for e in drawing.iter() for key in e.attrib if re.search("^on|href|class|style", key)]
    texts = list(drawing.iter("{*}text"))
    assert [text.text for text in texts if text.text != "N"] == [MARKUP, *samples.WORDS]
    assert all(text.get("fill") and text.get("font-family") for text in texts)


def test_an_example_comes_with_its_companions_and_downloads_in_other_formats(page):
    page.goto("/")
    button(page, "harbour.pipe").click()
    expect(page.locator(".files bdi")).to_have_text(["harbour.pipe", "harbour.txt", "harbour.ptb"])
    expect(page.locator("figure").first).to_contain_text("NP-SBJ")
    mark(page, "Reason").click()
    assert [words_at(page.locator(f".wash .{kind}")) for kind in ("first", "chosen", "second")] == [
        "She repaired it",
        "because",
        "the hull leaked",
    ]
    page.get_by_label("Format to download").select_option("source")
    assert downloaded(page, button(page, "Download")) == (
        "harbour.pipe",
        (EXAMPLES / "harbour.pipe").read_bytes(),
    )
    page.get_by_label("Format to download").select_option("ptb")
    assert b"(NN captain)" in downloaded(page, button(page, "Download"))[1]
    expect(page.locator(".notice.warning")).to_contain_text("2 of ag:DiscourseRelation")


def test_dropped_files_merge(page):
    page.goto("/")
    files = [
        [name, (EXAMPLES / name).read_text()] for name in ("harbour.conllu", "harbour.pipe", "harbour.txt")
    ]
    transfer = page.evaluate_handle(
        """(files) => {
          const transfer = new DataTransfer();
          for (const [name, text] of files) transfer.items.add(new File([text], name));
          return transfer;
        }""",
        files,
    )
    page.dispatch_event(".dropzone", "drop", {"dataTransfer": transfer})
    expect(page.get_by_label("What harbour.txt is")).to_have_value("text")
    button(page, "Merge them").click()
    expect(page.locator(".heading")).to_contain_text("Merged from several files")
    expect(page.get_by_role("checkbox", name="Discourse relations")).to_be_checked()
    expect(page.locator("figure").first).to_contain_text("nsubj")


def test_findings_lead_to_the_text_and_the_timeline_marks_the_contradiction(page):
    page.refusals.append(422)
    page.goto("/")
    choose(page, ("gate.tml", "Only prose."))
    expect(page.get_by_role("alert")).to_contain_text("gate.tml:1: unknown format")
    choose(page, ("gate.tml", samples.CONTRADICTION))
    button(page.locator(".report li", has_text="temporal-conflict"), "Show in text").click()
    assert [words_at(box) for box in page.locator(".wash .chosen").all()] == ["rang", "opened"]
    page.get_by_role("button", name="Timeline").click()
    expect(page.locator(".conflicts li")).to_have_count(2)
    expect(page.locator(".timeline rect.fill-wrong")).to_have_count(2)
    assert downloaded(page, button(page, "Download SVG"))[1].decode().count("contradiction 1") == 2


def test_the_list_is_paged_and_searchable(page, server):
    page.goto("/?view=documents")
    expect(page.get_by_text("Nothing is stored yet")).to_be_visible()
    for number in range(27):
        store(server, f"log{number:02}", f"(S (NN boat{number}))")
    page.reload()
    expect(page.locator("tbody tr")).to_have_count(25)
    button(page, "Next").click()
    expect(page.locator("tbody .title")).to_have_text(["log01.in", "log00.in"])
    page.get_by_label("Search the documents").fill("log13")
    expect(page.locator("tbody .title")).to_have_text(["log13.in"])
    page.locator("tbody .title").click()
    page.once("dialog", lambda dialog: dialog.accept())
    button(page, "Delete").click()
    expect(page.get_by_text("The document was deleted")).to_be_visible()
    page.go_back()
    expect(page.get_by_text("No document matches")).to_be_visible()


def test_query_errors_paging_sharing_and_csv(page, server):
    page.refusals += [400, 403]
    store(server, "many", samples.numbered_sentences(60))
    page.goto("/?view=query#query=" + quote("DROP ALL"))
    expect(page.get_by_role("alert")).to_contain_text("read-only")
    run_query(page, 'SELECT * {\n  BIND("😀" AS ?x) } LIMIT x')
    expect(page.locator(".faulty")).to_contain_text("LIMIT")
    expect(page.locator(".faulty mark")).to_have_text("x")

    run_query(page, 'SELECT ?word { ?word ag:label "NN" ; ag:position ?position } ORDER BY ?position')
    expect(page.locator(".kwic")).to_have_count(50)
    shared = page.url
    page.goto("/")
    page.goto(shared)
    button(page, "Next").click()
    expect(page.locator(".kwic mark")).to_have_text([f"boat{number}" for number in range(51, 61)])
    page.locator(".kwic").last.click()
    expect(page.locator(".wash .chosen")).to_be_in_viewport()
    assert words_at(page.locator(".wash .chosen")) == "boat60"
    page.go_back()

    cells = ["=1+1", "+x", "-x", "@x", " =x", "\t=x", "\r=x", 'a,"b"\nc', "😀"]
    values = " ".join(json.dumps(cell, ensure_ascii=False) for cell in cells)
    run_query(page, f"SELECT ?cell ?unbound {{ VALUES ?cell {{ {values} -5 }} }}")
    expect(page.locator("tbody tr")).to_have_count(10)
    text = downloaded(page, button(page, "Download CSV"))[1].decode("utf-8-sig")
    expected = ["'" + cell for cell in cells[:7]] + [*cells[7:], "-5"]
    assert list(csv.reader(io.StringIO(text, newline=""))) == [
        ["cell", "unbound"],
        *([c, ""] for c in expected),
    ]


def test_every_form_of_query_and_a_result_too_long_to_show(page, server):
    store(server, "harbour", (EXAMPLES / "harbour.conllu").read_text())
    page.goto("/?view=query")
    button(page, "Concordance").click()
    expect(page.locator(".kwic mark")).to_have_text(["boat"])
    run_query(page, 'ASK { ?term ag:lemma "sell" }')
    expect(page.locator(".answer")).to_have_text("Yes")
    run_query(page, 'CONSTRUCT WHERE { ?term ag:lemma "sell" }')
    expect(page.locator("tbody td")).to_contain_text(["sold", "ag:lemma", "sell"])
    run_query(page, 'SELECT * { ?term ag:lemma "submarine" }')
    expect(page.get_by_text("No results")).to_be_visible()
    numbers = " ".join(map(str, range(101)))
    run_query(page, f"SELECT * {{ VALUES ?a {{ {numbers} }} VALUES ?b {{ {numbers} }} }}")
    expect(page.locator(".notice.warning")).to_contain_text("first 10,000")
    assert downloaded(page, button(page, "Download CSV"))[1].count(b"\r\n") == 1 + 101 * 101


def test_a_comparison_shows_scores_and_marks_both_sides(page, server):
    same = "(S (NP (PRP We)) (VP (VBD left)))\n"
    store(server, "gold", same + "(S (NP (PRP She)) (VP (VBD saw) (NP (NNS boats))))")
    page.goto("/?view=compare&gold=gold")
    parsed = same + "(S (NP (PRP She)) (VP (VBD saw) (ADVP (NNS boats))))"
    choose(page.get_by_role("region", name="Test"), ("parsed.ptb", parsed))
    expect(page.locator(".scores tbody tr").first).to_contain_text(f"{100 * 6 / 7:.2f}")
    for side, label in (("gold", "NP"), ("test", "ADVP")):
        half = page.locator(f"[data-side={side}]")
        expect(half.locator(".mark")).to_have_text([f"≠ {label}"])
        assert words_at(half.locator(".bar")) == "boats"
        expect(half.locator("g:has(rect.fill-wrong)")).to_have_text([label])
    page.get_by_label("Only where they differ").uncheck()
    expect(page.locator("[data-side=test]")).to_have_count(2)


def test_the_ontology_finds_a_tag_and_the_api_docs_work_offline(page):
    page.goto("/?view=ontology")
    page.get_by_label("Search the ontology").fill("NNS")
    page.locator(".entry").first.click()
    expect(page.locator(".detail h2")).to_have_text("dcr:CommonNoun")
    expect(page.locator(".detail tr", has_text="Penn Treebank").locator("code")).to_have_text(["NN", "NNS"])
    page.locator(".detail").get_by_role("link", name="dcr:Noun").click()
    expect(page.locator(".detail")).to_contain_text("dcr:ProperNoun")
    page.get_by_role("link", name="HTTP API").click()
    page.get_by_text("/health").first.click()
    button(page, "Try it out").click()
    button(page, "Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("token_for")


def test_the_token_is_asked_for_once_and_serves_reads_and_downloads(browser, tmp_path):
    with Server(tmp_path, token="sesame", protect_reads=True) as server:
        server.http.headers["Authorization"] = "Bearer sesame"
        iri = store(server, "awkward", samples.awkward_naf())["iri"]
        with watched_page(browser, server.url) as page:
            page.refusals.append(401)
            page.goto(f"{iri}#city")
            button(page, "Cancel").click()
            button(page, "Try again").click()
            for token in ("wrong", "sesame"):
                page.get_by_role("textbox", name="Token").fill(token)
                page.keyboard.press("Enter")
                expect(page.get_by_text("was not accepted")).to_have_count(int(token == "wrong"))
            expect(inspector(page).locator("blockquote")).to_have_text("Oslo")
            assert b"a ag:Entity" in downloaded(page, button(page, "Download"))[1]
            page.get_by_role("article").get_by_role("link", name="Query").click()
            expect(page.locator(".kwic").first).to_be_visible()
            assert "sesame" not in page.url
            button(page, "Forget token").click()
            expect(page.get_by_role("dialog")).to_be_visible()


@needs_corpus
def test_a_large_document_is_drawn_one_page_at_a_time(page):
    page.goto("/")
    page.locator(".dropzone input").set_input_files(CORPUS / "naf/voc_big.naf")
    page.get_by_role("checkbox", name="Tokens").check()
    page.get_by_label("Page", exact=True).fill("9999")
    page.keyboard.press("Enter")
    last_token = etree.parse(CORPUS / "naf/voc_big.naf").findall("text/wf")[-1]
    expect(page.locator(".words").last).to_contain_text("".join(last_token.itertext()).strip())
    assert page.locator("main *").count() < 10_000

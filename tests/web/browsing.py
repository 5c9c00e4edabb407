"""Driving the page in Chromium. A console error, a CSP violation or a foreign request fails the test."""

import re
from contextlib import contextmanager

_REFUSAL = re.compile(r"Failed to load resource: the server responded with a status of (\d+)")
_REPORT_VIOLATIONS = (
    "addEventListener('securitypolicyviolation', (event) => console.error(`CSP: ${event.violatedDirective}`))"
)
_WORDS_IN_BOX = """(element) => {
  const box = element.getBoundingClientRect();
  const passage = element.closest(".passage");
  let [found, best] = ["", -Infinity];
  for (const node of passage.querySelector(".words").childNodes) {
    let at = 0;
    for (const character of node.data ?? "") {
      const range = new Range();
      range.setStart(node, at);
      range.setEnd(node, (at += character.length));
      const { left, right, top } = range.getBoundingClientRect();
      const middle = (left + right) / 2;
      if (middle < box.left || middle > box.right || top > box.top + 1 || top < best) continue;
      if (top > best + 10) [found, best] = ["", top - 5];
      found += character;
    }
  }
  return found.trim();
}"""


@contextmanager
def watched_page(browser, url, **options):
    """`page.refusals` lists the error statuses that the test expects from the service."""
    context = browser.new_context(base_url=url, viewport={"width": 1280, "height": 800}, **options)
    faults = []

    def keep_on_server(route):
        faults.append(f"request to {route.request.url}")
        route.abort()

    def note(message):
        refusal = _REFUSAL.match(message.text)
        if message.type == "error" and not (refusal and int(refusal[1]) in page.refusals):
            faults.append(message.text)

    context.route(re.compile(f"^(?!{re.escape(url)}/)"), keep_on_server)
    context.add_init_script(_REPORT_VIOLATIONS)
    context.set_default_timeout(60_000)
    page = context.new_page()
    page.refusals = []
    page.on("console", note)
    page.on("pageerror", lambda error: faults.append(error.stack))
    try:
        yield page
    finally:
        context.close()
    assert faults == []


def button(scope, name):
    return scope.get_by_role("button", name=name, exact=True)


def choose(scope, *files):
    """Give paths, or pairs of name and text, to the file picker."""
    pairs = [file if isinstance(file, tuple) else (file.name, file.read_text()) for file in files]
    scope.locator(".dropzone input").set_input_files(
        [{"name": name, "mimeType": "text/plain", "buffer": text.encode()} for name, text in pairs]
    )


def downloaded(page, control):
    """The name and the bytes of the file that a click saves."""
    with page.expect_download() as download:
        control.click()
    return download.value.suggested_filename, download.value.path().read_bytes()


def run_query(page, text):
    page.get_by_label("SPARQL query").fill(text)
    page.keyboard.press("Control+Enter")


def words_at(locator):
    """The characters that a highlight covers, or that a bar lies beneath, judged by where they are drawn."""
    return locator.evaluate(_WORDS_IN_BOX)


def store(server, id, content, **companions):
    files = {"file": (f"{id}.in", content), **companions}
    return server.http.put(f"/documents/{id}", files=files).raise_for_status().json()

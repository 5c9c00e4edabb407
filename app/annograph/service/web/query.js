// Query: the editor, the shipped queries and the result. The address holds the query, so it can be shared.

import { constant } from "./api.js";
import { button, fill, h, queryUrl } from "./dom.js";
import { Editor } from "./editor.js";
import { resultView } from "./results.js";
import { runQuery } from "./solutions.js";
import { copyButton, empty, Slot } from "./widgets.js";

const MOST_ROWS = 10_000;
const FIRST_QUERY = `# Nouns, whichever format and tagset they came in
SELECT ?term ?lemma ?tag
WHERE {
  ?term a ag:Term ;
        ag:category/rdfs:subClassOf* dcr:Noun ;
        ag:label ?tag .
  OPTIONAL { ?term ag:lemma ?lemma }
}
LIMIT 200`;

export class QueryView {
  title = "Query";
  editor = new Editor(() => this.#run());
  result = new Slot();
  library = new Slot();
  about = h("p.muted");

  constructor() {
    this.editor.text = FIRST_QUERY;
    const share = copyButton("Copy link", () => new URL(queryUrl(this.editor.text), location.href).href);
    this.element = h(
      "div.stack",
      null,
      h("h1", null, "Query"),
      h(
        "div.workbench",
        null,
        h(
          "div.stack",
          null,
          this.editor.element,
          this.about,
          h(
            "div.row",
            null,
            button("Run", () => this.#run(), ".primary"),
            share,
            h("span.muted.small", null, "Ctrl+Enter runs the query"),
          ),
        ),
        h("aside", { "aria-label": "Shipped queries and prefixes" }, this.library.element),
      ),
      this.result.element,
    );
    this.result.set(
      empty("No query has been run", "Queries read all stored documents at once, and never change them."),
    );
    this.library.run("Loading the queries…", async () =>
      this.#library(await constant("queries"), await constant("page/prefixes")),
    );
  }

  show(url) {
    const shared = new URLSearchParams(url.hash.slice(1)).get("query") ?? url.searchParams.get("query");
    if (shared === null || shared === this.lastRun) return;
    this.editor.text = shared;
    this.#run();
  }

  #library(queries, prefixes) {
    const choose = ({ text, description }) => {
      this.editor.text = text.trimEnd();
      this.#run(description);
    };
    const prefix = ([name, namespace]) =>
      Object.assign(
        button(`${name}:`, () => this.editor.insert(`${name}:`), ".chip"),
        { title: namespace },
      );
    return h(
      "div.stack",
      null,
      h(
        "div",
        null,
        h("h4", null, `${queries.length} shipped queries`),
        h(
          "ul.plain.library",
          null,
          queries
            .toSorted((a, b) => a.title.localeCompare(b.title))
            .map((query) =>
              h(
                "li",
                { title: query.description },
                button(query.title, () => choose(query), ".reference"),
              ),
            ),
        ),
      ),
      h(
        "div",
        null,
        h("h4", null, "Prefixes, declared for you"),
        h("div.row.prefixes", null, Object.entries(prefixes).map(prefix)),
      ),
    );
  }

  #run(description) {
    const text = (this.lastRun = this.editor.text);
    fill(this.about, description);
    history.replaceState(null, "", queryUrl(text));
    this.result.run(
      "Running the query…",
      async (signal) => {
        try {
          return resultView(
            text,
            await runQuery(text, { most: MOST_ROWS, signal }),
            await constant("page/prefixes"),
          );
        } catch (error) {
          if (error.line && text === this.editor.text) this.editor.markError(error.line, error.column);
          throw error;
        }
      },
      { cancellable: true },
    );
  }
}

// Documents: the searchable list of what is stored, and one stored document.

import { constant, json, request } from "./api.js";
import { button, documentUrl, h, number, queryUrl } from "./dom.js";
import { Model } from "./model.js";
import { Viewer } from "./viewer.js";
import { downloadControl, empty, Pager, Slot, table, verdict } from "./widgets.js";

const DOCUMENTS_ON_A_PAGE = 25;
const TYPING_PAUSE = 200;

export class DocumentsView {
  title = "Documents";
  list = new Slot();
  pager = new Pager("document", DOCUMENTS_ON_A_PAGE, () => this.#load(this.pager.page));

  constructor() {
    let timer;
    const oninput = () => {
      clearTimeout(timer);
      timer = setTimeout(() => this.element.isConnected && this.#load(0), TYPING_PAUSE);
    };
    this.search = h("input.wide", {
      type: "search",
      maxlength: 500,
      placeholder: "Search by title, file name or IRI",
      "aria-label": "Search the documents",
      oninput,
    });
    this.conforms = h(
      "select",
      { "aria-label": "Validation", oninput },
      [
        ["", "All documents"],
        ["true", "Conforming"],
        ["false", "With violations"],
      ].map(([value, title]) => h("option", { value }, title)),
    );
    this.element = h(
      "div.stack",
      null,
      h("h1", null, "Documents"),
      h("div.spread", null, h("div.row", { role: "search" }, this.search, this.conforms), this.pager.element),
      this.list.element,
    );
  }

  show({ searchParams }) {
    this.search.value = searchParams.get("q") ?? "";
    this.conforms.value = searchParams.get("conforms") ?? "";
    this.#load(Math.max(Number.parseInt(searchParams.get("page") ?? "1", 10) - 1, 0) || 0);
  }

  #load(page) {
    const filters = { q: this.search.value.trim(), conforms: this.conforms.value };
    const state = Object.entries({ view: "documents", ...filters, page: page && page + 1 }).filter(
      ([, value]) => value,
    );
    history.replaceState(null, "", `?${new URLSearchParams(state)}`);
    this.list.run("Loading the documents…", async (signal) => {
      const parameters = { ...filters, limit: DOCUMENTS_ON_A_PAGE, offset: page * DOCUMENTS_ON_A_PAGE };
      const [{ total, documents }, formats] = await Promise.all([
        json("documents", { parameters, signal }),
        constant("formats"),
      ]);
      this.pager.set(total, page);
      if (this.pager.page !== page) return this.#load(this.pager.page);
      if (!total && (filters.q || filters.conforms)) return empty("No document matches", "Try fewer words.");
      if (!total)
        return empty(
          "Nothing is stored yet",
          h("a", { href: "./" }, "Convert a file"),
          " and store it, or load a corpus with ",
          h("code", null, "annograph load"),
          ".",
        );
      return table(
        ["Document", "Format", "Triples", "Validation", "Stored"],
        documents.map((entry) => [
          [
            h(
              "a.title",
              { href: documentUrl(entry.id) },
              h("bdi", null, entry.title || entry.name || entry.id),
            ),
            h("div.muted.small.iri", null, entry.title && entry.name ? `${entry.name} · ` : "", entry.iri),
          ],
          formats.find(({ name }) => name === entry.format)?.title ?? "Merged",
          number(entry.triples),
          verdict(entry.conforms, entry.violations, entry.warnings),
          new Date(entry.stored).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }),
        ]),
        ".catalogue",
      );
    });
  }
}

const countingQuery = (iri) => `SELECT ?class (COUNT(*) AS ?count) (SAMPLE(?annotation) AS ?example)
WHERE {
  GRAPH <${iri}> { ?annotation a ?class ; ag:layer ?layer }
}
GROUP BY ?class
ORDER BY DESC(?count)`;

export class DocumentView {
  title = "Document";
  section = "documents";
  slot = new Slot();
  element = this.slot.element;

  show(url, { isSameView }) {
    const id = url.searchParams.get("document");
    if (isSameView && id === this.id && this.viewer) return this.viewer.goTo(url.hash.slice(1));
    this.viewer?.dispose();
    Object.assign(this, { id, viewer: null });
    this.slot.run("Loading the document…", async (signal) => {
      const model = new Model(await json(`page/view/${encodeURIComponent(id)}`, { signal }));
      const status = new Slot();
      const actions = await this.#actions(id, model, status);
      signal.throwIfAborted();
      const onSelect = (fragment) =>
        this.element.isConnected && history.replaceState(null, "", documentUrl(id, fragment));
      const viewer = (this.viewer = new Viewer(model, { actions, status: status.element, onSelect }));
      requestAnimationFrame(() => {
        if (!viewer.element.isConnected) return;
        document.title = `${model.title} · annograph`;
        viewer.goTo(location.hash.slice(1));
      });
      return viewer.element;
    });
  }

  async #actions(id, model, status) {
    const path = `documents/${encodeURIComponent(id)}`;
    const remove = () =>
      confirm(`Delete ${model.title} from the store?`) &&
      status.run("Deleting…", async () => {
        await request(path, { method: "DELETE" });
        this.viewer = null;
        this.slot.set(
          empty("The document was deleted", h("a", { href: "?view=documents" }, "Back to the list")),
        );
      });
    return [
      await downloadControl(id, (to, signal) => request(path, { parameters: { to }, signal }), status),
      h("a.button", { href: queryUrl(countingQuery(model.iri)) }, "Query"),
      button("Delete", remove, ".quiet"),
    ];
  }
}

// Ontology: the classes, the properties and the category hierarchy, with the tags that map to each category.

import { constant } from "./api.js";
import { button, fill, h, number, outsideLink, queryUrl, termLink } from "./dom.js";
import { decoded } from "./model.js";
import { empty, Slot, table } from "./widgets.js";

const KINDS = { category: "Categories", class: "Classes", property: "Properties" };
const PATTERNS = {
  category: (name) =>
    `?annotation ?tag WHERE {\n  ?annotation ag:category/rdfs:subClassOf* ${name} .\n  OPTIONAL { ?annotation ag:label ?tag }\n}`,
  class: (name) => `?annotation WHERE {\n  ?annotation a/rdfs:subClassOf* ${name} .\n}`,
  property: (name) => `?annotation ?value WHERE {\n  ?annotation ${name} ?value .\n}`,
};

const tagsOf = (term) => [...new Set(term.tags.flatMap(([, tags]) => tags))];

export class OntologyView {
  title = "Ontology";
  slot = new Slot();
  tree = h("div.card.hierarchy");
  detail = h("section.card.stack.detail", { "aria-label": "Selected term", "aria-live": "polite" });
  kind = "category";

  constructor() {
    this.search = h("input.wide", {
      type: "search",
      placeholder: "Search names, definitions and tags",
      "aria-label": "Search the ontology",
      oninput: () => this.#drawTree(),
    });
    this.element = h(
      "div.stack",
      null,
      h(
        "header",
        null,
        h("h1", null, "Ontology"),
        h(
          "p.muted",
          null,
          "Classes say what an annotation is, and categories what its tag means. A query for a category finds all beneath it, in every tagset.",
        ),
      ),
      this.slot.element,
    );
    this.slot.run("Loading the ontology…", async () => this.#build(await constant("page/vocabulary")));
  }

  show(url) {
    this.name = decoded(url.hash.slice(1));
    if (this.terms) this.#select();
  }

  #build(terms) {
    this.terms = new Map(terms.map((term) => [term.name, term]));
    const sorted = terms.toSorted((a, b) => a.name.localeCompare(b.name));
    this.children = Map.groupBy(
      sorted,
      (term) => term.parents.find((parent) => this.terms.has(parent)) ?? term.kind,
    );
    this.tabs = Object.entries(KINDS).map(([kind, title]) =>
      button(
        [title, h("span.count", null, number(terms.filter((term) => term.kind === kind).length))],
        () => {
          this.kind = kind;
          this.search.value = "";
          this.#drawTree();
        },
      ),
    );
    this.#drawTree();
    this.#select();
    return h(
      "div.stack",
      null,
      h("div.spread", null, h("div.tabs", null, this.tabs), this.search),
      h("div.pair", null, this.tree, this.detail),
    );
  }

  #entry(term) {
    return h(
      "a.entry",
      { href: `?view=ontology#${term.name}`, "data-name": term.name },
      h("span", null, term.name.split(":")[1]),
      h("span.muted.small.tags", null, tagsOf(term).slice(0, 8).join("  ")),
    );
  }

  #branch(parent, depth) {
    return h(
      "ul.plain",
      null,
      this.children.get(parent).map((term) => {
        if (!this.children.has(term.name)) return h("li.leaf", null, this.#entry(term));
        const open = this.kind === "class" && depth < 2;
        return h(
          "li",
          null,
          h("details", { open }, h("summary", null, this.#entry(term)), this.#branch(term.name, depth + 1)),
        );
      }),
    );
  }

  #drawTree() {
    const typed = this.search.value.trim();
    const wanted = typed.toLowerCase();
    this.tabs.forEach((tab, index) =>
      tab.setAttribute("aria-pressed", !wanted && Object.keys(KINDS)[index] === this.kind),
    );
    if (!wanted) return fill(this.tree, this.#branch(this.kind, 0));
    const rank = (term) =>
      [
        tagsOf(term).includes(typed),
        tagsOf(term).some((tag) => tag.toLowerCase() === wanted),
        `${term.name} ${term.label}`.toLowerCase().includes(wanted),
        term.comment.toLowerCase().includes(wanted),
      ].indexOf(true);
    const found = [...this.terms.values()]
      .filter((term) => rank(term) >= 0)
      .sort((a, b) => rank(a) - rank(b));
    fill(
      this.tree,
      found.length
        ? h(
            "ul.plain",
            null,
            found.map((term) => h("li", null, this.#entry(term))),
          )
        : empty("Nothing matches", "Try a tag such as NNS, or a word of a definition."),
    );
  }

  #select() {
    const term = this.terms.get(this.name);
    if (!term)
      return fill(
        this.detail,
        empty(
          this.name ? `There is no term ${this.name}` : "Choose a term",
          "Its definition, its place in the hierarchy and its tags appear here.",
        ),
      );
    const find = () => this.tree.querySelector(`[data-name="${CSS.escape(term.name)}"]`);
    if (!find()) {
      this.kind = term.kind;
      this.search.value = "";
      this.#drawTree();
    }
    this.tree.querySelector("[aria-current]")?.removeAttribute("aria-current");
    find().setAttribute("aria-current", "true");
    for (let at = find(); (at = at.parentElement.closest("details"));) at.open = true;
    requestAnimationFrame(() => find()?.scrollIntoView({ block: "nearest" }));
    this.#describe(term);
  }

  #describe(term) {
    const lineage = [];
    for (let at = term; (at = this.terms.get(at.parents[0])) && !lineage.includes(at.name);)
      lineage.unshift(at.name);
    const section = (title, content) => h("div", null, h("h4", null, title), content);
    const narrower = this.children.get(term.name);
    fill(
      this.detail,
      h(
        "header",
        null,
        lineage.length > 0 &&
          h(
            "p.row.small",
            null,
            lineage.map((name) => [termLink(name), h("span.muted", null, "›")]),
          ),
        h("h2", null, term.name),
        h("p.iri.muted.small", null, term.iri),
      ),
      h("p", null, term.comment),
      term.tags.length > 0 &&
        table(
          ["Tagset", "Tags"],
          term.tags.map(([tagset, tags]) => [
            tagset,
            h(
              "span.row",
              null,
              tags.map((tag) => h("code.tag", null, tag)),
            ),
          ]),
        ),
      narrower &&
        section(
          "More specific",
          h(
            "p.row",
            null,
            narrower.map(({ name }) => termLink(name)),
          ),
        ),
      term.links.length > 0 &&
        section(
          "Related",
          h(
            "ul.plain.small",
            null,
            term.links.map(([relation, value]) =>
              h("li", null, h("span.muted", null, `${relation} `), outsideLink(value)),
            ),
          ),
        ),
      h(
        "p",
        null,
        h(
          "a.button",
          { href: queryUrl(`SELECT ${PATTERNS[term.kind](term.name)}\nLIMIT 200`) },
          "Find in the documents",
        ),
      ),
    );
  }
}

// Compare: choosing two analyses, from files or from the store.

import { json } from "./api.js";
import { SideBySide } from "./comparison.js";
import { fill, h } from "./dom.js";
import { FilePicker } from "./files.js";
import { empty, Slot } from "./widgets.js";

const SUGGESTIONS = 50;

class Side {
  constructor(name, title, hint, onChange) {
    this.name = name;
    this.picker = new FilePicker({
      label: title,
      hint,
      takesOne: true,
      onChange: () => {
        this.stored.value = "";
        onChange();
      },
    });
    this.suggestions = h("datalist", { id: `stored-${name}` });
    const onchange = () => {
      this.picker.clear();
      onChange();
    };
    const suggest = () => this.#suggest();
    this.stored = h("input.wide", {
      list: this.suggestions.id,
      placeholder: "Search, or type its id",
      onfocus: suggest,
      oninput: suggest,
      onchange,
    });
    this.element = h(
      "section.card.stack",
      { "aria-label": title },
      h("h3", null, title),
      this.picker.element,
      h("label.row", null, h("span.muted", null, "Or a stored document:"), this.stored),
      this.suggestions,
    );
  }

  get id() {
    return this.stored.value.trim();
  }

  /** Pairs of field and file, for the last annotation file that was added. */
  get parts() {
    const file = this.picker.annotations.at(-1);
    return file
      ? [
          [this.name, file],
          ...this.picker.companions(file).map(([role, part]) => [`${this.name}_${role}`, part]),
        ]
      : [];
  }

  async #suggest() {
    const q = this.id;
    // An id can still be typed without suggestions, and comparing then says what is wrong.
    const { documents } = await json("documents", { parameters: { q, limit: SUGGESTIONS } }).catch(() => ({
      documents: [],
    }));
    if (q === this.id)
      fill(
        this.suggestions,
        documents.map(({ id, title, name }) => h("option", { value: id }, title || name)),
      );
  }
}

export class CompareView {
  title = "Compare";
  result = new Slot();

  constructor() {
    const onchange = () => this.#compare();
    this.sides = [
      new Side("gold", "Gold", "The analysis taken to be right", onchange),
      new Side("test", "Test", "The analysis to score, in any format", onchange),
    ];
    this.parameters = h("input", { type: "file", onchange });
    this.element = h(
      "div.stack.has-files",
      null,
      h("h1", null, "Compare"),
      h(
        "div.pair",
        null,
        this.sides.map((side) => side.element),
      ),
      h(
        "details",
        null,
        h("summary", null, "Options"),
        h(
          "label.field.options",
          null,
          "Score brackets as evalb does with this parameter file",
          this.parameters,
        ),
      ),
      this.result.element,
    );
    this.#compare();
  }

  show({ searchParams }) {
    const named = this.sides.filter(
      (side) => searchParams.has(side.name) && searchParams.get(side.name) !== side.id,
    );
    for (const side of named) {
      side.stored.value = searchParams.get(side.name);
      side.picker.clear();
    }
    if (named.length) this.#compare();
  }

  #compare() {
    this.view?.dispose();
    const parameters = Object.fromEntries(
      this.sides.filter(({ id }) => id).map(({ name, id }) => [name, id]),
    );
    if (this.element.isConnected)
      history.replaceState(null, "", `?${new URLSearchParams({ view: "compare", ...parameters })}`);
    if (!this.sides.every((side) => side.id || side.parts.length)) {
      return this.result.set(
        empty(
          "Choose two analyses of one text",
          "The layers that both have are scored, also across formats.",
        ),
      );
    }
    const parts = [
      ...this.sides.flatMap((side) => side.parts),
      ...[...this.parameters.files].map((file) => ["evalb_params", file]),
    ];
    const body = new FormData();
    for (const [field, file] of parts) body.append(field, file);
    this.result.run(
      "Comparing…",
      async (signal) => {
        this.view = new SideBySide(
          await json("page/comparison", { body: parts.length ? body : "", parameters, signal }),
        );
        return this.view.element;
      },
      { cancellable: true },
    );
  }
}

// Convert: files in; the document, its findings and its downloads out.

import { constant, json, request } from "./api.js";
import { button, documentUrl, fill, h, stem } from "./dom.js";
import { FilePicker } from "./files.js";
import { Model } from "./model.js";
import { Viewer } from "./viewer.js";
import { downloadControl, empty, Slot } from "./widgets.js";

const DERIVATIONS = {
  dependencies: "Dependencies from trees",
  gorn: "Gorn addresses",
  time: "Time values and closure",
};
const MERGED = "merged.ttl";

export class ConvertView {
  title = "Convert";
  result = new Slot();
  choice = h("div.row");

  constructor() {
    const hint =
      "NAF, KAF, Story Workbench, TimeML, PDTB, Penn Treebank, XCES, CoNLL-U or RDF, with any text or trees that belong to them";
    this.picker = new FilePicker({
      label: "Files to convert",
      hint,
      onChange: (added) => this.#filesChanged(added),
    });
    this.format = h("select", null, h("option", { value: "" }, "Detect from the content"));
    this.iri = h("input", {
      type: "text",
      placeholder: "https://example.org/corpus/one",
      spellcheck: "false",
    });
    this.derivations = Object.keys(DERIVATIONS).map((value) => h("input", { type: "checkbox", value }));
    const options = h(
      "details",
      { onchange: () => this.#open(this.current) },
      h("summary", null, "Options"),
      h(
        "div.row.options",
        null,
        h("label.field", null, "Input format", this.format),
        h("label.field", null, "Document IRI", this.iri),
        h(
          "fieldset",
          null,
          h("legend", null, "Derive"),
          h(
            "div.row",
            null,
            this.derivations.map((input) => h("label.row", null, input, DERIVATIONS[input.value])),
          ),
        ),
      ),
    );
    this.element = h(
      "div.stack",
      null,
      h(
        "header",
        null,
        h("h1", null, "Convert"),
        h(
          "p.muted",
          null,
          "See what a file holds and what is wrong with it. Nothing is stored until you say so.",
        ),
      ),
      this.picker.element,
      options,
      this.choice,
      this.result.element,
    );
    // Should this fail, detection is still on offer, and the examples say what went wrong.
    constant("formats").then(
      (formats) =>
        this.format.append(...formats.map(({ name, title }) => h("option", { value: name }, title))),
      () => {},
    );
  }

  #filesChanged(added) {
    const files = this.picker.annotations;
    this.#open(
      files.find((file) => added.includes(file)) ?? files.find((file) => file === this.current) ?? files[0],
    );
  }

  /** The body and parameters that read a file as the options say. */
  #reading(file) {
    const body = new FormData();
    for (const [role, part] of [["file", file], ...this.picker.companions(file)]) body.append(role, part);
    const derive = this.derivations
      .filter((input) => input.checked)
      .map((input) => input.value)
      .join(",");
    return { body, parameters: { from: this.format.value, iri: this.iri.value.trim(), derive } };
  }

  #showChoice() {
    const files = this.picker.annotations;
    const hadFocus = this.choice.contains(document.activeElement);
    const tab = (file) =>
      h(
        "button.chip",
        { type: "button", "aria-pressed": String(file === this.current), onclick: () => this.#open(file) },
        file.name,
      );
    fill(
      this.choice,
      files.length > 1 && [
        h("span.muted", null, "Show:"),
        files.map(tab),
        button("Merge them", () => this.#merge()),
      ],
    );
    if (hadFocus) this.choice.querySelector("[aria-pressed=true]")?.focus();
  }

  #open(file) {
    this.current = file;
    this.viewer?.dispose();
    this.#showChoice();
    this.element.classList.toggle("has-files", this.picker.entries.length > 0);
    if (!file)
      return this.result.set(
        this.picker.entries.length > 0 && empty("No annotation file", "Add the file that these belong to."),
      );
    const { body, parameters } = this.#reading(file);
    this.result.run(
      `Reading and validating ${file.name}…`,
      async (signal) => {
        const model = new Model(await json("page/view", { body, parameters, signal }));
        const status = new Slot();
        const convert = (to, signal) =>
          request("convert", { body, parameters: { ...parameters, to, validate: "false" }, signal });
        const store = () =>
          status.run("Storing…", async () => {
            const entry = await json("documents", { body, parameters });
            const said = entry.status === "created" ? "Stored. " : "This document was stored before. ";
            return h(
              "p.notice.good",
              { role: "status" },
              said,
              h("a", { href: documentUrl(entry.id) }, "Open it"),
            );
          });
        const actions = [
          await downloadControl(stem(file.name), convert, status),
          button("Store", store, ".primary"),
        ];
        this.viewer = new Viewer(model, { actions, status: status.element });
        return this.viewer.element;
      },
      { cancellable: true },
    );
  }

  #merge() {
    const body = new FormData();
    const entries = this.picker.entries.filter(({ file }) => file.name !== MERGED);
    for (const { role, file } of entries) body.append(role, file);
    this.result.run(
      "Merging…",
      async (signal) => {
        const response = await request("merge", {
          body,
          parameters: { to: "turtle", validate: "false" },
          signal,
        });
        this.picker.add([new File([await response.blob()], MERGED)]);
      },
      { cancellable: true },
    );
  }
}

// The panel that tells all about the selected annotation.

import { button, fill, h, number, outsideLink, shortened, termLink } from "./dom.js";
import { className, classTitle } from "./model.js";
import { copyButton, findingList } from "./widgets.js";

const AT_FIRST = 12;
const AT_A_TIME = 100;
const LEADING = ["ag:label", "ag:category", "ag:lemma", "ag:value"];

const breakable = (name) => name.split(/(?=[A-Z])/).map((piece) => [piece, h("wbr")]);
const rank = ([name]) => (LEADING.includes(name) ? LEADING.indexOf(name) : LEADING.length);

export class Inspector {
  element = h("aside.inspector", { "aria-label": "Selected annotation", tabindex: -1 });

  constructor(model, { onSelect, onReveal }) {
    Object.assign(this, { model, onSelect, onReveal });
    this.show(null);
  }

  show(selection) {
    if (!selection) {
      this.element.classList.remove("open");
      fill(
        this.element,
        h("p.muted", null, "Choose an annotation or a word to see its properties and its IRI."),
        button("Properties of the document", () => this.onSelect({ node: 0 }), ".link"),
      );
    } else if (selection.span) this.#showStretch(selection);
    else this.#showNode(selection);
  }

  showLayer(layer) {
    this.#fill(
      classTitle(layer.class),
      this.#list(layer.nodes, (node) => this.#reference(node)),
    );
  }

  showMissing(fragment) {
    this.#fill(
      "Not found",
      h(
        "p.notice.warning",
        { role: "alert" },
        `This document has no annotation #${shortened(fragment, 80)}.`,
      ),
    );
  }

  #fill(title, ...content) {
    // The control that was used is about to go, and the focus must not go with it.
    const hadFocus = this.element.contains(document.activeElement);
    const close = h(
      "button.quiet",
      { type: "button", "aria-label": "Close", onclick: () => this.onSelect(null) },
      "✕",
    );
    fill(this.element, h("header.spread", null, h("h3", { role: "status" }, title), close), content);
    this.element.classList.add("open");
    this.element.scrollTop = 0;
    if (hadFocus) this.element.focus({ preventScroll: true });
  }

  #head(selection, spans) {
    const fragment = this.model.fragment(selection);
    const iri = fragment ? `${this.model.iri}#${fragment}` : this.model.iri;
    return [
      spans.length > 0 &&
        h("blockquote", { dir: "auto" }, shortened(this.model.words(spans.slice(0, 20)), 160)),
      h("p.iri.own", null, iri),
      h(
        "p.row",
        null,
        copyButton("Copy IRI", () => iri, ".link"),
        spans.length > 0 && this.onReveal && button("Show in text", this.onReveal, ".link"),
      ),
    ];
  }

  #showStretch(selection) {
    const nodes = this.model.over(selection.span);
    this.#fill(
      `Characters ${selection.span.map(number).join("–")}`,
      this.#head(selection, [selection.span]),
      h("h4", null, "Annotations here"),
      nodes.length ? this.#list(nodes, (node) => this.#reference(node)) : h("p.muted", null, "None."),
    );
  }

  #showNode(selection) {
    const { model } = this;
    const { node } = selection;
    const values = Map.groupBy(
      model.properties(node).sort((a, b) => rank(a) - rank(b) || a[0].localeCompare(b[0])),
      ([name]) => name,
    );
    const row = (name, content) => [
      h("dt", { title: name }, breakable(name.replace(/^ag:/, ""))),
      h("dd", null, content),
    ];
    const findings = model.findings.filter((finding) => finding.node && finding.node === model.id(node));
    const referrers = model.referrers(node).filter(([name]) => name !== "ag:next");
    this.#fill(
      model.classes(node).map(className).join(", ") || "Resource",
      this.#head(selection, model.place(node)),
      findings.length > 0 && findingList(findings),
      h(
        "dl",
        null,
        row(
          "class",
          model.classes(node).map((name) => h("div", null, this.#value([name]))),
        ),
        model.layer(node) && row("layer", this.#reference(model.layer(node))),
        model.spans(node).length > 0 &&
          row(
            "offsets",
            model
              .spans(node)
              .map((span) => span.join("–"))
              .join(", "),
          ),
        [...values].map(([name, pairs]) =>
          row(
            name,
            this.#list(pairs, ([, value]) => this.#value(value)),
          ),
        ),
      ),
      referrers.length > 0 && [
        h("h4", null, "Referred to by"),
        this.#list(referrers, ([name, source]) => this.#reference(source, `as ${name.replace(/^ag:/, "")}`)),
      ],
    );
  }

  #value(value) {
    if (typeof value === "number") return this.#reference(value);
    if (typeof value === "string") return h("bdi", null, value);
    const [name] = value;
    return /^(ag|dcr):/.test(name) ? termLink(name) : outsideLink(name.replace(/^<|>$/g, ""));
  }

  #reference(node, note) {
    const { label, words } = this.model.summary(node);
    const content = [
      h("span.tag", null, label),
      h("bdi", null, words),
      note && h("span.muted.small", null, note),
    ];
    const control = button(content, () => this.onSelect({ node }), ".reference");
    control.title = `${this.model.classes(node).join(", ")} #${this.model.id(node)}`;
    return control;
  }

  #list(items, render) {
    const list = h("ul.plain");
    const extend = (count) => {
      const shown = list.childElementCount;
      list.append(...items.slice(shown, shown + count).map((item) => h("li", null, render(item))));
      more.textContent = `${number(items.length - list.childElementCount)} more`;
      more.hidden = list.childElementCount === items.length;
    };
    const more = button("", () => extend(AT_A_TIME), ".link");
    extend(AT_FIRST);
    return [list, more];
  }
}

// One document: its findings, its layers, its text a page at a time, its timeline and the inspector.

import { button, counted, fill, h, number } from "./dom.js";
import { Inspector } from "./inspector.js";
import { figuresUnder, isDrawn, layerPanel, marksWithin, prepareLayers, touches } from "./layers.js";
import { Passage } from "./passage.js";
import { timelineView } from "./timeline.js";
import { empty, findingList, Pager, scrollBackTo, verdict } from "./widgets.js";

const PASSAGES_ON_A_PAGE = 25;
const PART_LINKS = ["ag:arg1", "ag:arg2", "ag:role"];

export class Viewer {
  selection = null;
  #passages = [];
  #timeline = null;

  /** `onSelect` is told the fragment of what the user selects. */
  constructor(model, { actions, status, onSelect = () => {} }) {
    Object.assign(this, { model, onSelect });
    prepareLayers(model);
    this.inspector = new Inspector(model, {
      onSelect: (selection) => this.select(selection, true),
      onReveal: () => this.reveal(),
    });
    this.pager = new Pager("passage", PASSAGES_ON_A_PAGE, () => {
      this.#drawText();
      scrollBackTo(this.sheet);
    });
    this.pager.set(model.passages.length);
    this.text = h("div.text");
    this.textPanel = h("div", null, h("div.toolbar", null, this.#finder(), this.pager.element), this.text);
    this.timelinePanel = h("div", { hidden: true });
    this.sheet = h(
      "section.sheet",
      { "aria-label": "Text" },
      model.timeline && this.#tabs(),
      this.textPanel,
      this.timelinePanel,
    );
    const layers = layerPanel(model, {
      onChange: () => this.#drawText(),
      onList: (layer) => this.inspector.showLayer(layer),
    });
    const onkeydown = (event) => event.key === "Escape" && this.select(null);
    this.element = h(
      "article.viewer",
      { onkeydown },
      this.#heading(actions),
      status,
      this.#findings(),
      h("div.columns", null, layers, this.sheet, this.inspector.element),
    );
    this.#drawText();
  }

  dispose() {
    for (const passage of this.#passages) passage.dispose();
  }

  /** Go to what a fragment of the document's IRI names. */
  goTo(fragment) {
    const selection = fragment ? this.model.resolve(fragment) : null;
    if (selection || !fragment) this.select(selection, true);
    else this.inspector.showMissing(fragment);
  }

  select(selection, reveal = false) {
    this.selection = selection;
    this.inspector.show(selection);
    this.onSelect(selection ? this.model.fragment(selection) : "");
    if (selection && reveal && !this.textPanel.hidden) this.reveal();
    else this.#highlight();
  }

  /** Turn to the selection's page, with its layer switched on, and scroll to it. */
  reveal() {
    const { model, pager } = this;
    const { node, span } = this.selection;
    const [first] = span ? [span] : model.place(node);
    if (!first) return this.#highlight();
    const own = model.layers.filter((layer) => isDrawn(layer) && layer.nodes.includes(node));
    const whole =
      own[0]?.is_part &&
      model.layers.find((layer) => !layer.is_part && layer.nodes.includes(model.referrers(node)[0]?.[1]));
    const needed = own.some((layer) => layer.shown) || whole?.shown ? null : whole || own[0];
    if (needed) needed.shown = needed.input.checked = true;
    const index = model.passageAt(first[0]);
    const page = Math.floor(index / pager.size);
    this.#showTab(false);
    if (needed || page !== pager.page) {
      pager.set(pager.total, page);
      this.#drawText();
    }
    const passage = this.#passages[index - pager.first];
    for (const one of this.#passages) one.layOut();
    this.#highlight();
    const inFigure = passage.element.parentElement.querySelector("svg .selected");
    if (inFigure) inFigure.scrollIntoView({ block: "nearest", inline: "center" });
    const target = passage.wash.querySelector(".chosen") ?? passage.element;
    const { top } = target.getBoundingClientRect();
    // The toolbar may cover the top of the window, and the inspector the bottom of a narrow one.
    if (top < 0.1 * innerHeight || top > 0.45 * innerHeight) target.scrollIntoView({ block: "center" });
  }

  #heading(actions) {
    const { model } = this;
    const total = (severity) =>
      model.findings.reduce((sum, finding) => sum + (finding.severity === severity ? finding.count : 0), 0);
    const dialect = model.value(0, "ag:dialect");
    const facts = [
      model.title !== model.name && model.name,
      model.format ? `${model.format}${dialect ? ` (${dialect})` : ""}` : "Merged from several files",
      model.language,
      counted(model.length, "character"),
      model.value(0, "ag:textRebuilt") === "true" && "text rebuilt from the tokens",
    ];
    return h(
      "header.spread.heading",
      null,
      h(
        "div",
        null,
        h("h2", null, h("bdi", null, model.title)),
        h(
          "p.row",
          null,
          h("span.muted", null, facts.filter(Boolean).join(" · ")),
          verdict(model.conforms, total("violation"), total("warning")),
        ),
      ),
      h("div.row", null, actions),
    );
  }

  #findings() {
    const { findings } = this.model;
    const lead = ({ node }) => {
      const selection = node && this.model.resolve(node);
      if (!selection) return null;
      return button(
        selection.span || this.model.place(selection.node).length ? "Show in text" : "Show",
        () => {
          this.#showTab(false);
          this.select(selection, true);
          this.inspector.element.focus({ preventScroll: true });
        },
        ".link",
      );
    };
    return (
      findings.length > 0 &&
      h(
        "details.card.report",
        { open: true },
        h("summary", null, counted(findings.length, "finding")),
        findingList(findings, lead),
      )
    );
  }

  #tabs() {
    const conflicts = this.model.timeline.conflicts.length;
    const badge = conflicts > 0 && h("span.badge.violation", null, counted(conflicts, "contradiction"));
    this.tabs = [
      button("Text", () => this.#showTab(false)),
      button(["Timeline", badge], () => this.#showTab(true)),
    ];
    this.#showTab(false);
    return h("div.tabs", null, this.tabs);
  }

  #showTab(isTimeline) {
    if (isTimeline && !this.#timeline) {
      this.#timeline = timelineView(
        this.model,
        (selection) => this.select(selection),
        () => this.#highlight(),
      );
      fill(this.timelinePanel, this.#timeline);
      this.#highlight();
    }
    this.textPanel.hidden = isTimeline;
    this.timelinePanel.hidden = !isTimeline;
    this.tabs?.forEach((tab, index) => tab.setAttribute("aria-pressed", Boolean(index) === isTimeline));
  }

  /** The browser's own search sees only one page. */
  #finder() {
    const { model } = this;
    const input = h("input", {
      type: "search",
      placeholder: "Find in the text",
      "aria-label": "Find in the text",
      dir: "auto",
    });
    const outcome = h("span.muted.small", { role: "status" });
    const onsubmit = (event) => {
      event.preventDefault();
      const pattern = input.value
        .trim()
        .replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")
        .replace(/\s+/g, "\\s+");
      const matches = pattern ? [...model.text.matchAll(new RegExp(pattern, "giu"))] : [];
      const after = this.selection?.span ? model.unit(this.selection.span[0]) : -1;
      const next = Math.max(
        matches.findIndex((found) => found.index > after),
        0,
      );
      outcome.textContent = matches.length
        ? `${number(next + 1)} of ${number(matches.length)}`
        : pattern && "Not found";
      if (matches.length)
        this.select(
          { span: [matches[next].index, matches[next].index + matches[next][0].length].map(model.point) },
          true,
        );
    };
    return h("form.row", { role: "search", onsubmit }, input, outcome);
  }

  #findingMarks() {
    return this.model.findings
      .filter(({ node, severity }) => node && severity !== "info")
      .flatMap(({ node: id, code, severity }) => {
        const node = this.model.resolve(id)?.node;
        return node
          ? [
              {
                spans: this.model.place(node).slice(0, 1),
                node,
                label: `⚠ ${code}`,
                tone: severity,
                title: "Finding",
              },
            ]
          : [];
      });
  }

  #drawText() {
    const { model, pager } = this;
    const indexes = pager.slice([...model.passages.keys()]);
    const shown = model.layers.filter((layer) => layer.shown);
    const extent = [model.passage(indexes[0])[0], model.passage(indexes.at(-1))[1]];
    const marks = [...shown.flatMap((layer) => marksWithin(model, layer, extent)), ...this.#findingMarks()];
    const onSelect = (selection) => this.select(selection);
    this.dispose();
    this.#passages = indexes.map(model.passage).map(
      (range) =>
        new Passage(
          model,
          range,
          marks.filter(({ spans }) => touches(spans, range)),
          onSelect,
        ),
    );
    fill(
      this.text,
      !model.text.trim() &&
        empty("No text", "The file holds annotation only. Add its text as a companion to see them together."),
      this.#passages.map((passage, at) =>
        h(
          "div.numbered",
          null,
          h("span.number", { "aria-hidden": "true" }, indexes[at] + 1),
          h(
            "div",
            null,
            passage.element,
            shown.map((layer) =>
              figuresUnder(model, layer, indexes[at], { direction: passage.direction, onSelect }),
            ),
          ),
        ),
      ),
    );
    for (const passage of this.#passages) passage.layOut();
    this.#highlight();
  }

  #highlight() {
    const { model } = this;
    const { node, span } = this.selection ?? {};
    const highlights = span ? [[span, "chosen"]] : [];
    if (node) {
      const parts = model
        .properties(node)
        .filter(([name, part]) => PART_LINKS.includes(name) && typeof part === "number");
      highlights.push(
        ...parts.flatMap(([name, part]) =>
          model.spans(part).map((one) => [one, name === "ag:arg1" ? "first" : "second"]),
        ),
      );
      highlights.push(
        ...(parts.length ? model.spans(node) : model.place(node)).map((one) => [one, "chosen"]),
      );
    }
    for (const passage of this.#passages)
      passage.highlight(highlights.filter(([one]) => touches([one], [passage.begin, passage.end])));
    for (const element of this.sheet.querySelectorAll(".selected")) element.classList.remove("selected");
    for (const element of this.sheet.querySelectorAll(`[data-node="${node}"]`))
      element.classList.add("selected");
  }
}

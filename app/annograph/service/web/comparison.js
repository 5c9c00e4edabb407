// The outcome of a comparison: the scores, and both analyses side by side with their disagreements marked.

import { button, fill, h, number, save, shortened } from "./dom.js";
import { Inspector } from "./inspector.js";
import { figuresUnder, marksWithin, prepareLayers, touches } from "./layers.js";
import { classTitle, Model } from "./model.js";
import { Passage } from "./passage.js";
import { empty, findingList, Pager, scrollBackTo, table } from "./widgets.js";

const PASSAGES_ON_A_PAGE = 10;
const MOST_LISTED = 200;
const SIDES = ["gold", "test"];
const CLASSES = { brackets: "ag:Constituent", dependencies: "ag:Dependency", temporal: "ag:TemporalLink" };

const percent = (fraction) => (100 * fraction).toFixed(2);
const titleOf = (layer) => (layer === "brackets" ? "Brackets" : classTitle(CLASSES[layer] ?? layer));

function score(fraction) {
  return h(
    "span.score",
    null,
    h("meter", { value: fraction, "aria-hidden": "true" }),
    h("strong", null, percent(fraction)),
  );
}

function scoreTable({ brackets, dependencies, spans = {}, temporal }) {
  const full = (name, one) => [
    name,
    percent(one.precision),
    percent(one.recall),
    score(one.f1),
    number(one.gold),
    number(one.test),
  ];
  const single = (name, fraction, count) => [
    name,
    "",
    "",
    score(fraction),
    count === undefined ? "" : number(count),
    "",
  ];
  const under = (name) => h("span.under", null, name);
  const rows = [
    brackets && full("Brackets", brackets),
    brackets?.tagging_accuracy !== undefined && single(under("tagging accuracy"), brackets.tagging_accuracy),
    ...(dependencies
      ? [
          single("Dependencies, unlabelled (UAS)", dependencies.uas, dependencies.words),
          single(under("labelled (LAS)"), dependencies.las),
          single(under("a more general label accepted"), dependencies.las_hierarchical),
          [
            under(
              `by level of the hierarchy: ${Object.values(dependencies.levels).map(percent).join(" · ")}`,
            ),
            "",
            "",
            "",
            "",
            "",
          ],
        ]
      : []),
    ...Object.entries(spans).flatMap(([name, one]) => [
      full(classTitle(name), one),
      one.labelled && full(under("labelled"), one.labelled),
    ]),
    temporal && full("Temporal awareness", temporal),
  ];
  return table(
    ["Layer", "Precision", "Recall", "F1 or accuracy", "Gold", "Test"],
    rows.filter(Boolean),
    ".scores",
  );
}

/** The figure that the user scrolls takes its counterpart along. */
function scrollTogether({ target }) {
  if (!target.matches(".frame:hover, .pair:not(:has(.frame:hover)) .frame:focus-within")) return;
  for (const frame of target.closest(".pair").querySelectorAll(".frame")) {
    if (frame !== target) frame.scrollLeft = (target.scrollLeft * frame.scrollWidth) / target.scrollWidth;
  }
}

export class SideBySide {
  #passages = [];

  constructor({ comparison, ...documents }) {
    this.models = SIDES.map((side) => new Model(documents[side]));
    this.models.forEach(prepareLayers);
    this.inspectors = this.models.map(
      (model, side) => new Inspector(model, { onSelect: (selection) => this.#select(side, selection) }),
    );
    this.byLayer = Map.groupBy(comparison.disagreements, ({ layer }) => layer);
    const layers = [
      ...Object.keys(CLASSES).filter((layer) => comparison[layer]),
      ...Object.keys(comparison.spans ?? {}),
    ];
    const count = (layer) => this.byLayer.get(layer)?.length ?? 0;
    const onchange = () => this.#choose();
    this.layer = h(
      "select",
      { "aria-label": "Layer", onchange },
      layers.map((value) => h("option", { value }, `${titleOf(value)}: ${number(count(value))} differ`)),
    );
    this.layer.value = layers.find(count) ?? layers[0];
    this.onlyDiffering = h("input", {
      type: "checkbox",
      checked: comparison.disagreements.length > 0,
      onchange,
    });
    this.pager = new Pager("passage", PASSAGES_ON_A_PAGE, () => {
      this.#draw();
      scrollBackTo(sheet);
    });
    this.rows = h("div");
    this.rows.addEventListener("scroll", scrollTogether, { capture: true });
    const sheet = h(
      "section.sheet",
      { "aria-label": "Side by side" },
      h(
        "div.toolbar",
        null,
        h("div.row", null, this.layer, h("label.row", null, this.onlyDiffering, "Only where they differ")),
        this.pager.element,
      ),
      h(
        "div.pair.sides",
        null,
        this.models.map((model, side) =>
          h("h4", null, `${SIDES[side]} · `, h("bdi", null, model.name ?? model.title)),
        ),
      ),
      this.rows,
    );
    const download = () =>
      save(new Blob([JSON.stringify(comparison, null, 2)], { type: "application/json" }), "comparison.json");
    this.element = h(
      "div.stack.comparison",
      { onkeydown: (event) => event.key === "Escape" && this.#select(0, null) },
      h("div.spread", null, h("h2", null, "Scores"), button("Download JSON", download)),
      scoreTable(comparison),
      comparison.findings.length > 0 && findingList(comparison.findings),
      sheet,
      this.inspectors.map((inspector) => inspector.element),
    );
    this.#choose();
  }

  dispose() {
    for (const passage of this.#passages) passage.dispose();
  }

  #select(side, selection) {
    this.inspectors.forEach((inspector, index) => inspector.show(index === side ? selection : null));
  }

  #choose() {
    this.disagreements = this.byLayer.get(this.layer.value) ?? [];
    const differing = new Set(
      this.disagreements.flatMap((one) =>
        SIDES.flatMap(
          (name, side) => one[name]?.spans.map(([begin]) => this.models[side].passageAt(begin)) ?? [],
        ),
      ),
    );
    const all = Array.from(
      { length: Math.max(...this.models.map(({ passages }) => passages.length)) },
      (_, index) => index,
    );
    this.indexes = all.filter((index) => !this.onlyDiffering.checked || differing.has(index));
    this.pager.set(this.indexes.length, 0);
    this.#draw();
  }

  #draw() {
    this.dispose();
    this.#passages = [];
    const said = (reading) => reading?.label ?? "nothing";
    const unplaced = this.disagreements.filter((one) => SIDES.every((name) => !one[name]?.spans.length));
    fill(
      this.rows,
      !this.disagreements.length &&
        this.onlyDiffering.checked &&
        empty("No disagreements", "The two analyses agree on this layer."),
      this.pager.slice(this.indexes).map((index) =>
        h(
          "div.numbered",
          null,
          h("span.number", null, index + 1),
          h(
            "div.pair",
            null,
            SIDES.map((_, side) => this.#half(side, index)),
          ),
        ),
      ),
      unplaced.length > 0 &&
        table(
          ["Not on the text", "Gold", "Test"],
          unplaced.slice(0, MOST_LISTED).map((one) => [one.text, said(one.gold), said(one.test)]),
        ),
    );
    for (const passage of this.#passages) passage.layOut();
  }

  #half(side, index) {
    const model = this.models[side];
    const range = model.passage(index);
    const onSelect = (selection) => this.#select(side, selection);
    const readings = this.disagreements
      .map((one) => one[SIDES[side]])
      .filter((reading) => reading && touches(reading.spans, range));
    const wrong = readings.map(({ id, label, spans }) => ({
      spans,
      node: model.resolve(id).node,
      label: `≠ ${shortened(label, 40)}`,
      tone: "violation",
      title: "Disagreement",
    }));
    const nodes = new Set(wrong.map(({ node }) => node));
    const layers = model.layers.filter(
      (layer) => layer.class === (CLASSES[this.layer.value] ?? this.layer.value),
    );
    const agreed = layers
      .flatMap((layer) => marksWithin(model, layer, range))
      .filter(({ node }) => !nodes.has(node));
    const passage = new Passage(
      model,
      range,
      [...agreed.map((mark) => ({ ...mark, tone: "plain" })), ...wrong],
      onSelect,
    );
    this.#passages.push(passage);
    const options = { direction: passage.direction, onSelect, isWrong: (node) => nodes.has(node) };
    return h(
      "div",
      { "data-side": SIDES[side] },
      passage.element,
      layers.map((layer) => figuresUnder(model, layer, index, options)),
    );
  }
}

// The switches for a document's layers, and the marks and figures that each layer puts on a passage.

import { drawArcs } from "./arcs.js";
import { button, h, number, stem } from "./dom.js";
import { figure } from "./figure.js";
import { classTitle } from "./model.js";
import { drawTree } from "./tree.js";

const TONES = 7;
const FIXED_TONES = {
  Event: 0,
  TimeExpression: 1,
  Entity: 2,
  Signal: 3,
  Coreference: 4,
  DiscourseRelation: 5,
  Term: "plain",
  Token: "plain",
  Sentence: "plain",
  Paragraph: "plain",
};
const SHOWN_AT_FIRST = [
  "Entity",
  "Event",
  "TimeExpression",
  "Signal",
  "Coreference",
  "DiscourseRelation",
  "Opinion",
];
const FEW_PASSAGES = 3;

const shortClass = (layer) => layer.class.replace("ag:", "");
const figuresOf = (layer) => layer.trees ?? layer.arcs ?? [];
export const isDrawn = (layer) => figuresOf(layer).length > 0 || layer.marks?.length > 0;

/** Give each layer its title and colour, and switch on those that say most about the document. */
export function prepareLayers(model) {
  model.layers.forEach((layer, index) => {
    const origin = model.value(layer.layer, "ag:fromInput") && model.value(layer.layer, "ag:sourceFormat");
    layer.title = classTitle(layer.class);
    layer.name = [origin, model.value(layer.layer, "ag:name")].filter(Boolean).join(" · ");
    const hasRival = model.layers.some((other) => other !== layer && other.class === layer.class);
    layer.note = [hasRival && layer.name, model.classes(layer.layer).includes("ag:DerivedLayer") && "derived"]
      .filter(Boolean)
      .join(", ");
    layer.tone = FIXED_TONES[shortClass(layer)] ?? index % TONES;
    layer.shown = isDrawn(layer) && SHOWN_AT_FIRST.includes(shortClass(layer));
  });
  const drawn = model.layers.filter((layer) => isDrawn(layer) && !layer.is_part);
  const nothingYet = () => !drawn.some((layer) => layer.shown);
  const syntax = drawn.find((layer) => layer.trees) ?? drawn.find((layer) => layer.class === "ag:Dependency");
  if (syntax && (nothingYet() || model.passages.length <= FEW_PASSAGES)) syntax.shown = true;
  const fallback = drawn.find((layer) => layer.tone !== "plain" && layer.class !== "ag:Region") ?? drawn[0];
  if (fallback && nothingYet()) fallback.shown = true;
}

export function layerPanel(model, { onChange, onList }) {
  const entry = (layer) => {
    const names = h(
      "span.names",
      { title: `${layer.class} in the layer ${layer.name}` },
      layer.title,
      layer.note && h("span.muted.small", null, layer.note),
    );
    const count = h("span.count", null, number(layer.count));
    if (!isDrawn(layer))
      return h(
        "li",
        null,
        button([names, count], () => onList(layer), ".layer"),
      );
    const onchange = () => {
      layer.shown = layer.input.checked;
      onChange();
    };
    layer.input = h("input", { type: "checkbox", checked: layer.shown, onchange });
    return h(
      "li",
      null,
      h(`label.layer.tone-${layer.marks ? layer.tone : "figure"}`, null, layer.input, names, count),
    );
  };
  const isMain = (layer) => isDrawn(layer) && !layer.is_part;
  const others = model.layers.filter((layer) => !isMain(layer));
  return h(
    "section.layers",
    { "aria-label": "Layers" },
    h("h4", null, "Layers"),
    model.layers.length
      ? h("ul.plain", null, model.layers.filter(isMain).map(entry))
      : h("p.muted", null, "The document has no annotation."),
    others.length > 0 &&
      h("details", null, h("summary", null, `${others.length} more`), h("ul.plain", null, others.map(entry))),
  );
}

export const touches = (spans, [begin, end]) => spans.some(([b, e]) => b < end && e > begin);

export function marksWithin(model, layer, extent) {
  return (layer.marks ?? [])
    .filter(([at]) => touches(model.spans(at), extent))
    .map(([at, node, label, set]) => ({
      spans: model.spans(at),
      node,
      label,
      tone: set ? (layer.tone + set - 1) % TONES : layer.tone,
      title: `${layer.title},`,
    }));
}

/** The layer's trees or arcs that belong under a passage. */
export function figuresUnder(model, layer, index, { direction, onSelect, isWrong }) {
  const [kind, caption, draw] = layer.trees
    ? ["tree", "Tree", drawTree]
    : ["dependencies", layer.title, drawArcs];
  layer.byPassage ??= Map.groupBy(figuresOf(layer), ({ at }) => model.passageAt(at));
  return (layer.byPassage.get(index) ?? []).map((data) =>
    figure(draw(data, direction, isWrong), {
      caption: layer.note ? `${caption} · ${layer.note}` : caption,
      fileName: `${stem(model.name ?? "document")}-${kind}-${index + 1}`,
      direction,
      onSelect,
    }),
  );
}

// A document as the service describes it. Nodes are numbers, and all offsets count code points.

import { directionOf, shortened } from "./dom.js";

/** How many of the ascending `values` are at most `limit`. */
export function countUpTo(values, limit) {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

const TITLES = {
  "ag:Constituent": "Constituent trees",
  "ag:Coreference": "Coreference chains",
  "ag:Entity": "Named entities",
  "ag:Predicate": "Predicates and roles",
  "ag:Term": "Terms and tags",
};

/** `ag:TimeExpression` reads "Time expression". */
export function className(name) {
  const words = name
    .replace(/^.*[:#/]|>$/g, "")
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export const classTitle = (name) =>
  TITLES[name] ??
  className(name)
    .replace(/([^aeiou])y$/, "$1ie")
    .replace(/s?$/, "s");

export function decoded(fragment) {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}

export class Model {
  #astralUnits;
  #astralPoints;
  #byId;
  #referrers;

  constructor(data) {
    Object.assign(this, data);
    // JavaScript's strings count a character beyond the BMP twice.
    this.#astralUnits = Array.from(data.text.matchAll(/[\u{10000}-\u{10ffff}]/gu), (found) => found.index);
    this.#astralPoints = this.#astralUnits.map((unit, before) => unit - before);
    this.length = data.text.length - this.#astralUnits.length;
    this.direction = directionOf(data.text.slice(0, 20_000));
    this.title = this.value(0, "dcterms:title") || data.name || data.iri;
    this.language = this.value(0, "dcterms:language");
  }

  unit = (point) => point + countUpTo(this.#astralPoints, point - 1);
  point = (unit) => unit - countUpTo(this.#astralUnits, unit - 1);
  slice = (begin, end) => this.text.slice(this.unit(begin), this.unit(end));
  id = (node) => this.nodes[node][0];
  layer = (node) => this.nodes[node][1];
  spans = (node) => this.nodes[node][2];
  classes = (node) => this.shapes[this.nodes[node][3]][0];
  value = (node, name) => this.properties(node).find(([property]) => property === name)?.[1];
  passageAt = (offset) => countUpTo(this.passages, offset) - 1;
  passage = (index) => [this.passages[index] ?? this.length, this.passages[index + 1] ?? this.length];
  words = (spans) => spans.map((span) => this.slice(...span)).join(" … ");

  /** Pairs of name and value. A value is a node, a literal's string, or a list of an outside resource's name. */
  properties(node) {
    const [, , , shape, values] = this.nodes[node];
    return this.shapes[shape][1].map((name, index) => [name, values[index]]);
  }

  /** Pairs of property and node. */
  referrers(node) {
    if (!this.#referrers) {
      this.#referrers = [];
      this.nodes.forEach(([, , , shape, values], source) =>
        values.forEach((value, index) => {
          if (typeof value === "number")
            (this.#referrers[value] ??= []).push([this.shapes[shape][1][index], source]);
        }),
      );
    }
    return this.#referrers[node] ?? [];
  }

  /** The anchored nodes that a node's links lead to, such as a relation's arguments. */
  parts(node, steps = 3) {
    const targets = this.properties(node).filter(
      ([name, value]) => typeof value === "number" && this.placing_links.includes(name),
    );
    return targets.flatMap(([, target]) =>
      this.spans(target).length ? [target] : steps ? this.parts(target, steps - 1) : [],
    );
  }

  /** Where a node lies: at its anchors, else at its parts, else at what refers to it. */
  place(node, steps = 3) {
    if (this.spans(node).length || node === 0) return this.spans(node);
    const spans = this.parts(node)
      .flatMap(this.spans)
      .sort((a, b) => a[0] - b[0]);
    const parent = this.value(node, "ag:parent");
    const holder = typeof parent === "number" ? parent : this.referrers(node)[0]?.[1];
    return spans.length || holder === undefined || !steps ? spans : this.place(holder, steps - 1);
  }

  /** A selection is `{ node }`, or `{ span }` for a stretch of text. */
  resolve(fragment) {
    this.#byId ??= new Map(this.nodes.map(([id], node) => [id, node]));
    let node = this.#byId.get(fragment);
    if (node !== undefined) return { node };
    const [, begin, end] = /^char=(\d+),(\d+)$/.exec(decoded(fragment))?.map(Number) ?? [];
    if (begin <= end && end <= this.length) return { span: [begin, end] };
    // Mail programs and people add escapes, or drop them.
    const spellings = [fragment, decoded(fragment)];
    node = this.nodes.findIndex(([id]) => spellings.includes(id) || spellings.includes(decoded(id)));
    return node < 0 ? null : { node };
  }

  fragment = ({ node, span }) => (span ? `char=${span}` : this.id(node));

  /** The annotations that overlap a stretch, smallest first. */
  over([begin, end]) {
    const size = (node) => this.spans(node).at(-1)[1] - this.spans(node)[0][0];
    const overlaps = (node) => this.spans(node).some(([b, e]) => b < end && e > begin);
    return [...this.nodes.keys()].filter(overlaps).sort((a, b) => size(a) - size(b));
  }

  /** A few words for a list or a link. */
  summary(node) {
    const literal = (name) => [this.value(node, name)].find((value) => typeof value === "string");
    const label = literal("ag:label") ?? literal("ag:name") ?? className(this.classes(node)[0] ?? "resource");
    const spans = this.spans(node).length
      ? this.spans(node)
      : this.parts(node).slice(0, 3).flatMap(this.spans);
    const words = this.words(spans) || (literal("ag:value") ?? literal("ag:form") ?? "");
    return { label: shortened(label, 40), words: shortened(words, 44) };
  }
}

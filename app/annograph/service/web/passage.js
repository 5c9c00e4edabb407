// A stretch of text with labelled bars beneath it.
//
// The text stays one plain run, so the browser wraps, shapes and orders it as any other, also from right to
// left. The bars lie on top, where the browser says that their characters are. An empty strut in each line
// makes room for as many rows of bars as that line needs.

import { directionOf, fill, h, rove, textWidth } from "./dom.js";

const LINE = 28;
const LABELLED_ROW = 18;
const BARE_ROW = 8;
const LABEL_FONT = "11px system-ui, sans-serif";
const WORD = /[\p{L}\p{M}\p{N}]{1,24}|\S/gu;

const resizing = new ResizeObserver((entries) => {
  // Laying out changes the height, which must not happen while sizes are being reported.
  for (const { target } of entries) requestAnimationFrame(() => target.passage.layOut());
});

function place(element, { left, top, width, height }) {
  Object.assign(element.style, {
    left: `${left}px`,
    top: `${top}px`,
    width: `${width}px`,
    height: `${height}px`,
  });
  return element;
}

export class Passage {
  #width = 0;
  #pieces = [];
  #highlights = [];

  /** A mark is `{ spans, node, label, tone, title }`. `onSelect` gets a selection, and the mark if there is one. */
  constructor(model, [begin, end], marks, onSelect) {
    Object.assign(this, { model, begin, end, marks, onSelect, text: model.slice(begin, end) });
    this.direction = /\p{L}/u.test(this.text) ? directionOf(this.text) : model.direction;
    this.words = h(
      "p.words",
      { dir: this.direction, lang: model.language ?? "", onclick: (event) => this.#pick(event) },
      this.text,
    );
    this.wash = h("div.wash");
    this.bars = h("div.bars");
    this.element = h("div.passage", null, this.wash, this.words, this.bars);
    this.element.passage = this;
    resizing.observe(this.element);
  }

  dispose() {
    resizing.unobserve(this.element);
  }

  layOut() {
    const width = this.element.clientWidth;
    if (!width || width === this.#width) return;
    this.#width = width;
    this.#cutAt([]);
    const lines = [];
    const bars = this.marks.flatMap((mark) => this.#barsOf(mark)).sort((a, b) => a.size - b.size);
    for (const bar of bars) {
      const rows = (lines[bar.line] ??= []);
      const isFree = (row) => row.every((other) => other.to <= bar.from || bar.to <= other.from);
      (rows.find(isFree) ?? rows[rows.push([]) - 1]).push(bar);
    }
    const ends = bars.length ? this.#lineEnds() : [];
    const struts = [];
    let top = 0;
    for (let line = 0; line < lines.length; line++) {
      const lineTop = top;
      top += LINE;
      for (const row of lines[line] ?? []) {
        const height = row.some((bar) => bar.label) ? LABELLED_ROW : BARE_ROW;
        for (const bar of row) Object.assign(bar, { top: top - 2, height });
        top += height;
      }
      if (ends[line]) struts.push([ends[line], top - lineTop]);
    }
    this.#cutAt(struts);
    bars.sort((a, b) => a.line - b.line || (a.left - b.left) * (this.direction === "rtl" ? -1 : 1));
    fill(
      this.bars,
      bars.map((bar) => this.#button(bar)),
    );
    rove(this.bars, "button");
    this.highlight(this.#highlights);
  }

  /** Each highlight is a span and a class name. */
  highlight(highlights) {
    this.#highlights = highlights;
    const boxes = highlights.flatMap(([span, kind]) =>
      this.#boxes(...this.#units(span)).map((box) => [box, kind]),
    );
    fill(
      this.wash,
      boxes.map(([box, kind]) => place(h(`div.${kind}`), box)),
    );
  }

  /** A span as positions in this passage's string, without white space at its edges. */
  #units(span) {
    const [from, to] = span.map(
      (point) =>
        this.model.unit(Math.min(Math.max(point, this.begin), this.end)) - this.model.unit(this.begin),
    );
    const words = this.text.slice(from, to);
    return [to - words.trimStart().length, from + words.trimEnd().length];
  }

  #cutAt(struts) {
    this.#pieces = [0, ...struts.map(([at]) => at)].map((from, index) => ({
      from,
      node: new Text(this.text.slice(from, struts[index]?.[0])),
    }));
    fill(
      this.words,
      this.#pieces.map(({ node }, index) => {
        const strut = struts[index] && h("span.strut");
        if (strut) strut.style.lineHeight = `${struts[index][1]}px`;
        return [node, strut];
      }),
    );
  }

  /** The rectangles of a stretch of the string, with neighbours in a line joined. */
  #boxes(from, to) {
    if (from >= to || !this.#pieces.length) return [];
    const range = new Range();
    const [first, last] = [from, to - 1].map((unit) => this.#pieces.findLast((piece) => piece.from <= unit));
    range.setStart(first.node, from - first.from);
    range.setEnd(last.node, to - last.from);
    const origin = this.element.getBoundingClientRect();
    const boxes = [];
    for (const { left, top, width, height } of range.getClientRects()) {
      if (width < 0.5) continue;
      const box = { left: left - origin.left, top: top - origin.top, width, height };
      const before = boxes.at(-1);
      if (
        before &&
        Math.abs(before.top - box.top) < LINE / 2 &&
        Math.abs(before.left + before.width - box.left) < 2
      )
        before.width += width;
      else boxes.push(box);
    }
    return boxes.map((box) => ({ ...box, line: Math.max(Math.floor((box.top + box.height / 2) / LINE), 0) }));
  }

  /** For each line, a place in it where a word ends: a strut inside a word would break its shaping. */
  #lineEnds() {
    const ends = [];
    for (const { 0: word, index } of this.text.matchAll(WORD)) {
      const box = this.#boxes(index, index + word.length).at(-1);
      if (box) ends[box.line] ??= index + word.length;
    }
    return ends;
  }

  #barsOf(mark) {
    const size = mark.spans.reduce((sum, [begin, end]) => sum + end - begin, 0);
    return mark.spans.flatMap((span, run) =>
      this.#boxes(...this.#units(span)).map((box, piece) => {
        const goesOn = run > 0 || piece > 0 || span[0] < this.begin;
        const label = mark.label && (goesOn ? `… ${mark.label}` : mark.label);
        const room = Math.min(Math.max(box.width, label ? textWidth(label, LABEL_FONT) + 5 : 0), this.#width);
        const wanted = this.direction === "rtl" ? box.left + box.width - room : box.left;
        const from = Math.max(Math.min(wanted, this.#width - room), 0);
        return { ...box, mark, size, label, from, to: from + room - 0.5 };
      }),
    );
  }

  #button({ mark, label, left, width, top, height, from, to }) {
    const name = `${mark.title}${mark.label && ` ${mark.label}`}: ${this.model.words(mark.spans).slice(0, 120)}`;
    const onclick = () => this.onSelect({ node: mark.node }, mark);
    const control = h(
      `button.mark.tone-${mark.tone}`,
      { type: "button", tabindex: -1, title: name, "aria-label": name, "data-node": mark.node, onclick },
      place(h(mark.spans.length > 1 ? "span.bar.broken" : "span.bar"), {
        left: left - from,
        top: 0,
        width: Math.max(width - 1, 2),
        height: 3,
      }),
      h("bdi", { dir: "ltr" }, label),
    );
    control.dir = this.direction;
    return place(control, { left: from, top, width: to - from, height });
  }

  /** A click on a word, or a drag over several, selects that stretch. */
  #pick() {
    const chosen = getSelection();
    const [anchor, focus] = [
      [chosen.anchorNode, chosen.anchorOffset],
      [chosen.focusNode, chosen.focusOffset],
    ].map(([node, offset]) => this.#pieces.find((piece) => piece.node === node)?.from + offset);
    if (Number.isNaN(anchor + focus)) return;
    let units = [Math.min(anchor, focus), Math.max(anchor, focus)];
    if (anchor === focus) {
      const word = [...this.text.matchAll(WORD)].findLast(
        (found) => found.index <= anchor && anchor <= found.index + found[0].length,
      );
      if (!word) return;
      units = [word.index, word.index + word[0].length];
    }
    this.onSelect({ span: units.map((unit) => this.model.point(this.model.unit(this.begin) + unit)) });
  }
}

// The SPARQL editor: a plain text area, over a copy of its text that has the colours and the line numbers.

import { fill, h } from "./dom.js";

const KEYWORDS =
  "select|construct|ask|describe|where|from|named|prefix|base|graph|optional|union|minus|filter|bind|values|as|distinct|reduced|group|order|by|having|limit|offset|asc|desc|not|exists|in|a";
const TOKEN = new RegExp(
  [
    String.raw`(?<string>"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')`,
    String.raw`(?<name><[^<>\s"{}]*>|\b[a-z][\w-]{0,40}:[\w-]*)`,
    "(?<comment>#.*)",
    String.raw`(?<variable>[?$][\p{L}\p{N}_]+)`,
    String.raw`(?<keyword>\b(?:${KEYWORDS})\b)`,
  ].join("|"),
  "giu",
);
const LONGEST_COLOURED_LINE = 2000;

function coloured(line) {
  const pieces = [];
  let position = 0;
  for (const found of line.length > LONGEST_COLOURED_LINE ? [] : line.matchAll(TOKEN)) {
    const kind = Object.keys(found.groups).find((name) => found.groups[name]);
    pieces.push(line.slice(position, found.index), h(`span.${kind}`, null, found[0]));
    position = found.index + found[0].length;
  }
  return [...pieces, line.slice(position)];
}

export class Editor {
  constructor(onRun) {
    const onkeydown = (event) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      onRun();
    };
    this.input = h("textarea", {
      "aria-label": "SPARQL query",
      spellcheck: "false",
      autocapitalize: "off",
      oninput: () => this.#paint(),
      onkeydown,
    });
    this.copy = h("div.copy", { "aria-hidden": "true" });
    this.element = h("div.editor", null, h("div.layered", null, this.copy, this.input));
  }

  get text() {
    return this.input.value;
  }

  set text(value) {
    this.input.value = value;
    this.#paint();
  }

  insert(value) {
    this.input.setRangeText(value, this.input.selectionStart, this.input.selectionEnd, "end");
    this.input.focus();
    this.#paint();
  }

  /** Mark a place and put the caret there. Both count from 1, and the column counts code points. */
  markError(line, column = 1) {
    const lines = this.text.split("\n");
    const index = Math.min(line, lines.length) - 1;
    const before = [...lines[index]].slice(0, column - 1).join("");
    const [culprit] = /^(\w+|.?)/u.exec(lines[index].slice(before.length));
    const row = fill(
      this.copy.children[index],
      coloured(before),
      h("mark", null, culprit || " "),
      coloured(lines[index].slice(before.length + culprit.length)),
    );
    row.classList.add("faulty");
    const caret = lines.slice(0, index).reduce((sum, one) => sum + one.length + 1, before.length);
    this.input.focus({ preventScroll: true });
    this.input.setSelectionRange(caret, caret);
    row.scrollIntoView({ block: "nearest" });
  }

  #paint() {
    fill(
      this.copy,
      this.text.split("\n").map((line) => h("div", null, coloured(line))),
    );
  }
}

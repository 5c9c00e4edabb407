// A constituent tree, with its words in one line.

import { box, drawing, LABEL, path, selectable, text, widthOf, WORD } from "./figure.js";

const LEVEL = 34;
const GAP = 12;
const MARGIN = 14;

/** Rows are `[node, parent's row, label, word, is empty]`, parents first. `isWrong(node)` marks a node. */
export function drawTree({ rows }, direction, isWrong = () => false) {
  const parts = rows.map(([node, parent, label, word, isEmpty]) => ({
    node,
    parent,
    label: label ?? "",
    word,
    isEmpty,
    children: [],
  }));
  for (const part of parts) {
    parts[part.parent]?.children.push(part);
    part.depth = (parts[part.parent]?.depth ?? -1) + 1;
  }
  const upwards = parts.toReversed();
  for (const part of upwards) {
    part.inner = part.children.reduce((sum, child) => sum + child.width, 0);
    part.width = Math.max(part.inner, widthOf(part.label, LABEL) + GAP, widthOf(part.word ?? "", WORD) + GAP);
  }
  parts[0].left = MARGIN;
  for (const part of parts) {
    let left = part.left + (part.width - part.inner) / 2;
    for (const child of part.children) [child.left, left] = [left, left + child.width];
  }
  const width = parts[0].width + 2 * MARGIN;
  for (const part of upwards) {
    const middle = part.left + part.width / 2;
    const own = direction === "rtl" ? width - middle : middle;
    part.x = part.children.length ? (part.children[0].x + part.children.at(-1).x) / 2 : own;
    part.y = MARGIN + 6 + part.depth * LEVEL;
  }
  const baseline = parts.reduce((lowest, part) => Math.max(lowest, part.y), 0) + 28;
  const lines = parts.map(({ x, y, label, word, children }) => [
    children.map((child) => path(["M", x, y + 5, "L", child.x, child.y - 13], "line")),
    word !== null && path(["M", x, label ? y + 5 : y - 13, "V", baseline - 15], "line", { dashed: true }),
  ]);
  const labels = parts.map(({ node, x, y, label, word, isEmpty }) => {
    const room = widthOf(label, LABEL) + 8;
    const wrong = isWrong(node);
    return selectable(
      node,
      `${label} ${word ?? ""}`,
      label && box(x - room / 2, y - 12, room, 16, wrong ? "wrong" : "paper"),
      text(label, x, y, LABEL, wrong ? "paper" : word === null ? "accent" : "muted"),
      word !== null && text(word, x, baseline, WORD, isEmpty ? "muted" : "ink"),
    );
  });
  return drawing(width, baseline + MARGIN, lines, labels);
}

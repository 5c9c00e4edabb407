// Dependencies as arcs over a line of words.

import { box, drawing, LABEL, path, selectable, text, widthOf, WORD } from "./figure.js";

const LEVEL = 21;
const GAP = 16;
const MARGIN = 14;

/** Shorter arcs go beneath longer ones, and words move apart until each arc has room for its label. */
function arrange(words, links) {
  const widths = words.map(([, form, tag]) => Math.max(widthOf(form, WORD), widthOf(tag ?? "", LABEL)));
  const gaps = widths.slice(1).map((width, index) => (width + widths[index]) / 2 + GAP);
  const levels = gaps.map(() => 0);
  for (const link of links.toSorted((a, b) => a.to - a.from - (b.to - b.from))) {
    const lacking = link.room + 26 - gaps.slice(link.from, link.to).reduce((sum, gap) => sum + gap, 0);
    for (let gap = link.from; gap < link.to && lacking > 0; gap++)
      gaps[gap] += lacking / (link.to - link.from);
    link.level = 1 + levels.slice(link.from, link.to).reduce((a, b) => Math.max(a, b), 0);
    levels.fill(link.level, link.from, link.to);
  }
  const edge = (index) => MARGIN + Math.max(widths.at(index) / 2, 20);
  const centres = [edge(0)];
  for (const gap of gaps) centres.push(centres.at(-1) + gap);
  return { centres, width: centres.at(-1) + edge(-1), top: levels.reduce((a, b) => Math.max(a, b), 0) };
}

/** Words are `[node, form, tag]` and arcs `[node, head, dependent, label]`. `isWrong(word's node)` marks its arcs. */
export function drawArcs({ words, arcs }, direction, isWrong = () => false) {
  const links = arcs.map(([node, head, dependent, label]) => {
    const ends = [head, dependent].filter((end) => end >= 0);
    return {
      node,
      head,
      dependent: ends.at(-1),
      label,
      room: widthOf(label, LABEL) + 6,
      from: Math.min(...ends),
      to: Math.max(...ends),
    };
  });
  const { centres, width, top } = arrange(
    words,
    links.filter(({ from, to }) => from < to),
  );
  const x = (column) => (direction === "rtl" ? width - centres[column] : centres[column]);
  const stacked = new Map();
  for (const link of links.filter(({ level }) => !level)) {
    stacked.set(link.to, (link.level = (stacked.get(link.to) ?? top) + 1));
  }
  const floor = MARGIN + 6 + LEVEL * Math.max(top, ...stacked.values());
  const lines = [];
  const labels = links.map(({ node, head, dependent, label, room, from, to, level }) => {
    const wrong = isWrong(words[dependent][0]);
    const [end, y, colour] = [x(dependent), floor - level * LEVEL, wrong ? "wrong" : "line"];
    const side = from === to ? 0 : Math.sign(end - x(head));
    const start = side ? x(head) + 5 * side : end;
    const over = side
      ? [
          "M",
          start,
          floor,
          "V",
          y + 7,
          "Q",
          start,
          y,
          start + 7 * side,
          y,
          "H",
          end - 7 * side,
          "Q",
          end,
          y,
          end,
          y + 7,
        ]
      : ["M", end, y];
    lines.push(
      path([...over, "V", floor - 4], colour),
      path(["M", end, floor + 1, "l", -3, -6, "h", 6, "z"], colour, { filled: true }),
    );
    const middle = (start + end) / 2;
    return selectable(
      node,
      `${label}: ${words[head]?.[1] ?? ""} to ${words[dependent][1]}`,
      box(middle - room / 2, y - 8, room, 15, wrong ? "wrong" : "paper"),
      text(label, middle, y + 3.5, LABEL, wrong ? "paper" : "accent"),
    );
  });
  const shown = words.map(([node, form, tag], column) =>
    selectable(
      node,
      form,
      text(form, x(column), floor + 18, WORD, "ink"),
      tag && text(tag, x(column), floor + 35, LABEL, "muted"),
    ),
  );
  return drawing(width, floor + 32 + MARGIN, lines, labels, shown);
}

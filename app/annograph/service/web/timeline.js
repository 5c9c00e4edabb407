// Events and times in the order of their links, with the contradictions marked and spelled out.

import { button, counted, fill, h, shortened, stem } from "./dom.js";
import { box, drawing, figure, LABEL, path, selectable, text, widthOf, WORD } from "./figure.js";
import { empty, Pager } from "./widgets.js";

const ROW = 24;
const ROWS_ON_A_PAGE = 60;
const TOP = 30;

const nameOf = ({ text, value, id }) => shortened(text || value || id, 32);
const keyOf = ({ iri, id }) => `${iri} ${id}`;

function drawTimeline(occurrences, conflicts, nodeOf) {
  const involved = new Map();
  conflicts.forEach(({ links }, index) => {
    for (const key of links.flatMap((link) => [keyOf(link.source), keyOf(link.target)])) {
      involved.set(key, (involved.get(key) ?? new Set()).add(index + 1));
    }
  });
  const ranks = [...new Set(occurrences.flatMap(({ start, end }) => [start, end]))].sort((a, b) => a - b);
  const columns = new Map(ranks.map((rank, column) => [rank, column]));
  const left = 24 + occurrences.reduce((widest, one) => Math.max(widest, widthOf(nameOf(one), WORD)), 40);
  const step = Math.min(Math.max(380 / ranks.length, 3), 70);
  let width = left + ranks.length * step;
  const axisEnd = Math.max(width, left + 130);
  const rows = occurrences.map((one, row) => {
    const [from, to] = [one.start, one.end].map((rank) => left + columns.get(rank) * step);
    const y = TOP + row * ROW + ROW / 2;
    const numbers = involved.get(keyOf(one));
    const note = shortened(
      [one.text && one.value, numbers && `✕ contradiction ${[...numbers].join(", ")}`]
        .filter(Boolean)
        .join("  "),
      60,
    );
    width = Math.max(width, axisEnd, to + 10 + widthOf(note, LABEL));
    return selectable(
      nodeOf(one),
      `${one.kind} ${nameOf(one)} ${note}`,
      text(nameOf(one), left - 12, y + 5, WORD, numbers ? "wrong" : "ink", "end"),
      path(["M", left - 6, y, "H", from], "line", { dashed: true }),
      box(from, y - 6, Math.max(to - from - 1, 3), 12, numbers ? "wrong" : one.kind),
      text(note, to + 6, y + 4, LABEL, numbers ? "wrong" : "muted", "start"),
    );
  });
  return drawing(
    width + 14,
    TOP + occurrences.length * ROW + 10,
    text("earlier", left, 16, LABEL, "muted", "start"),
    text("later", axisEnd, 16, LABEL, "muted", "end"),
    path(["M", left, 23, "H", axisEnd, "m", -5, -3, "l", 5, 3, "l", -5, 3], "line"),
    rows,
  );
}

function conflictList({ conflicts, all_conflicts_listed: complete }, select) {
  const list = h("div.stack");
  const show = () =>
    fill(
      list,
      pager.slice(conflicts).map(({ links }, index) =>
        h(
          "div",
          null,
          h("h4", null, `Contradiction ${pager.first + index + 1}`),
          h(
            "ul.plain",
            null,
            links.map((link) =>
              h(
                "li",
                null,
                button(
                  [
                    h("bdi", null, nameOf(link.source)),
                    h("span.tag", null, link.relation),
                    h("bdi", null, nameOf(link.target)),
                    h("span.muted.small", null, link.id, link.line && `, line ${link.line}`),
                  ],
                  () => select(link),
                  ".reference",
                ),
              ),
            ),
          ),
        ),
      ),
    );
  const pager = new Pager("contradiction", 3, show);
  pager.set(conflicts.length);
  show();
  const advice = "The links of each set cannot all hold. Correcting one of them mends it.";
  return h(
    "section.conflicts.stack",
    { "aria-label": "Contradictions" },
    h("p", null, advice, !complete && " There are more; mend these first."),
    list,
    conflicts.length > pager.size && pager.element,
  );
}

/** `onDraw` is called whenever another page of the drawing is shown. */
export function timelineView(model, onSelect, onDraw) {
  const { order, conflicts, unordered } = model.timeline;
  if (!order.length) return empty("No timeline", "No temporal link of this document orders anything.");
  const nodeOf = ({ iri }) => model.resolve(iri.slice(model.iri.length + 1)).node;
  const holder = h("div");
  const show = () => {
    fill(
      holder,
      figure(drawTimeline(pager.slice(order), conflicts, nodeOf), {
        caption: "Timeline: one order that the links allow. Lengths are not durations.",
        fileName: `${stem(model.name ?? "document")}-timeline`,
        whole: () => drawTimeline(order, conflicts, nodeOf),
        onSelect,
      }),
    );
    onDraw();
  };
  const pager = new Pager("interval", ROWS_ON_A_PAGE, show);
  const firstFault = conflicts.length
    ? order.findIndex((one) => keyOf(one) === keyOf(conflicts[0].links[0].source))
    : 0;
  pager.set(order.length, Math.floor(firstFault / ROWS_ON_A_PAGE));
  show();
  return h(
    "div.stack.timeline",
    null,
    conflicts.length
      ? conflictList(model.timeline, (link) => onSelect({ node: nodeOf(link) }))
      : h("p.muted", null, "The temporal links are consistent."),
    pager.element,
    holder,
    unordered.length > 0 &&
      h("p.muted", null, `No link places ${counted(unordered.length, "further interval")}.`),
  );
}

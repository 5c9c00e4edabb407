// A query's result, a page at a time, with annotations as keyword-in-context lines.

import { json } from "./api.js";
import {
  button,
  directionOf,
  documentUrl,
  h,
  number,
  outsideLink,
  save,
  shortened,
  termLink,
} from "./dom.js";
import { className, decoded } from "./model.js";
import { parseTerm, runQuery, toCsv } from "./solutions.js";
import { empty, errorNotice, Pager, scrollBackTo, Slot, table } from "./widgets.js";

const ROWS_ON_A_PAGE = 50;
const MOST_LOOKED_UP = 2000;
const LONGEST_LITERAL = 1000;

function compacted(iri, prefixes) {
  const [prefix, namespace] = Object.entries(prefixes).find(([, start]) => iri.startsWith(start)) ?? [];
  return prefix ? `${prefix}:${iri.slice(namespace.length)}` : iri;
}

function contextLine({ document, name, fragment, classes, label, line }) {
  const href = documentUrl(document, fragment);
  if (!fragment) return h("a", { href }, h("bdi", null, name));
  const kind = classes
    .filter((one) => one.startsWith("ag:"))
    .map(className)
    .join(", ");
  const about = h(
    "span.about",
    null,
    [kind, label, `#${decoded(fragment)}`, name].filter(Boolean).map((fact) => h("bdi", null, fact)),
  );
  if (!line) return h("a.kwic", { href }, about);
  const keyword = line.slice(1, -1).map((piece, index) => (index % 2 ? piece : h("mark", null, piece)));
  return h(
    "a.kwic",
    { href },
    h(
      "span.line",
      { dir: directionOf(line.join("")) },
      h("span.before", null, h("span", null, line[0])),
      h("span.keyword", null, keyword),
      h("span.after", null, line.at(-1)),
    ),
    about,
  );
}

function cell({ value, isIri, isNumber, language, datatype }, contexts, prefixes) {
  if (isIri) {
    const name = compacted(value, prefixes);
    if (Object.hasOwn(contexts, value)) return contextLine(contexts[value]);
    return /^(ag|dcr):\w+$/.test(name) ? termLink(name) : outsideLink(value, name);
  }
  const note = language ? `@${language}` : datatype && !isNumber && compacted(datatype, prefixes);
  const shown = value.length > LONGEST_LITERAL ? shortened(value, LONGEST_LITERAL) : value;
  return [
    h(isNumber ? "span.figure" : "bdi.literal", null, shown),
    note && h("span.muted.small", null, ` ${note}`),
  ];
}

export function resultView(text, result, prefixes) {
  if ("answer" in result) return h("p.answer", { role: "status" }, result.answer ? "Yes" : "No");
  if (!result.rows.length)
    return empty("No results", "The query is sound, and nothing that is stored matches it.");
  const [page, status] = [new Slot(), new Slot()];
  const show = () =>
    page.run("Looking up the annotations…", async (signal) => {
      const rows = pager.slice(result.rows).map((row) => row.map(parseTerm));
      const iris = [
        ...new Set(
          rows
            .flat()
            .filter(({ isIri }) => isIri)
            .map(({ value }) => value),
        ),
      ].slice(0, MOST_LOOKED_UP);
      let [contexts, failure] = [{}, null];
      if (iris.length)
        contexts = await json("page/contexts", { body: iris.join("\n"), signal }).catch(
          (error) => ((failure = error), {}),
        );
      return [
        failure && errorNotice(failure, show),
        table(
          result.names,
          rows.map((row) => row.map((term) => cell(term, contexts, prefixes))),
          ".results",
        ),
      ];
    });
  const download = () =>
    status.run(
      "Fetching all rows…",
      async (signal) => {
        save(toCsv(result.isWhole ? result : await runQuery(text, { signal })), "results.csv");
      },
      { cancellable: true },
    );
  const pager = new Pager("row", ROWS_ON_A_PAGE, () => {
    scrollBackTo(element);
    show();
  });
  const element = h(
    "section.stack",
    { "aria-label": "Results" },
    h("div.toolbar", null, button("Download CSV", download), pager.element),
    !result.isWhole &&
      h(
        "p.notice.warning",
        null,
        `There are more rows than the first ${number(result.rows.length)} shown here. The CSV has them all.`,
      ),
    status.element,
    page.element,
  );
  pager.set(result.rows.length);
  show();
  return element;
}

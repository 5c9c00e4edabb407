// What several views share: their loading, empty and error states, paging, findings and downloads.

import { constant } from "./api.js";
import { button, counted, fill, h, number, save } from "./dom.js";

export const empty = (title, ...more) =>
  h("div.empty", null, h("p.empty-title", null, title), h("p", null, more));

export function errorNotice(error, retry) {
  const message = error.code ? error.message : `the page could not show this: ${error.message}`;
  const others = (error.findings ?? []).filter((finding) => finding.code !== error.code);
  const passing = ["unreachable", "unauthorized", "busy", "worker-died"].includes(error.code);
  return h(
    "div.notice.violation",
    { role: "alert" },
    h("p", null, error.file ? message : message[0].toUpperCase() + message.slice(1)),
    others.length > 0 && findingList(others),
    retry && passing && button("Try again", retry),
  );
}

/** A place on the page that shows one task at a time. A new task cancels the one before. */
export class Slot {
  element = h("div.slot");
  #controller;

  set(...children) {
    this.#controller?.abort();
    fill(this.element, children);
  }

  /** `work(signal)` resolves to what is to be shown. This resolves to whether it was. */
  async run(label, work, { cancellable = false } = {}) {
    const cancel =
      cancellable && button("Cancel", () => this.set(h("p.muted", { role: "status" }, "Cancelled.")));
    this.set(h("div.loading", { role: "status" }, h("span.spinner"), label, cancel));
    const { signal } = (this.#controller = new AbortController());
    try {
      const content = await work(signal);
      if (!signal.aborted) fill(this.element, content);
      return !signal.aborted;
    } catch (error) {
      if (signal.aborted) return false;
      if (!error.code) console.error(error);
      fill(
        this.element,
        errorNotice(error, () => this.run(label, work, { cancellable })),
      );
      return false;
    }
  }
}

/** Its controls stay the same elements from page to page, so that they keep the focus. */
export class Pager {
  page = 0;

  constructor(noun, size, onTurn) {
    Object.assign(this, { noun, size, onTurn });
    this.summary = h("span.muted", { role: "status" });
    this.previous = button("Previous", () => this.#turn(this.page - 1));
    this.next = button("Next", () => this.#turn(this.page + 1));
    const onchange = () => this.#turn(Math.floor(Number(this.input.value)) - 1);
    this.input = h("input", { type: "number", min: 1, "aria-label": "Page", onchange });
    this.last = h("span.muted");
    this.controls = h("span.row", null, this.previous, this.input, this.last, this.next);
    this.element = h("nav.pager", { "aria-label": `Pages of ${noun}s` }, this.summary, this.controls);
  }

  get first() {
    return this.page * this.size;
  }

  /** Show a page, or the nearest that there is. */
  set(total, page = this.page) {
    const pages = Math.max(Math.ceil(total / this.size), 1);
    this.total = total;
    this.page = Math.min(Math.max(page || 0, 0), pages - 1);
    const shown = `${number(this.first + 1)}–${number(Math.min(this.first + this.size, total))} of `;
    this.summary.textContent = (pages > 1 ? shown : "") + counted(total, this.noun);
    this.controls.hidden = pages === 1;
    this.input.value = this.page + 1;
    this.input.max = pages;
    this.last.textContent = `of ${number(pages)}`;
    this.previous.setAttribute("aria-disabled", this.page === 0);
    this.next.setAttribute("aria-disabled", this.page === pages - 1);
  }

  slice(items) {
    return items.slice(this.first, this.first + this.size);
  }

  #turn(page) {
    const before = this.page;
    this.set(this.total, page);
    if (this.page !== before) this.onTurn();
  }
}

/** Bring the top of a new page back into sight, below the bar that sticks there. */
export function scrollBackTo(element) {
  if (element.getBoundingClientRect().top < 0) element.scrollIntoView();
}

export function verdict(conforms, violations, warnings) {
  return h(
    "span.row",
    null,
    violations > 0 && h("span.badge.violation", null, counted(violations, "violation")),
    conforms && h("span.badge.good", null, "Conforms"),
    conforms === null && h("span.badge", null, "Not validated"),
    warnings > 0 && h("span.badge.warning", null, counted(warnings, "warning")),
  );
}

/** `action(finding)` may give a control that leads to the finding's place. */
export function findingList(findings, action = () => null) {
  const rank = (finding) => ["violation", "warning", "info"].indexOf(finding.severity);
  return h(
    "ul.findings",
    null,
    findings
      .toSorted((a, b) => rank(a) - rank(b))
      .map((finding) => {
        const where = [
          finding.file,
          finding.line && `line ${finding.line}`,
          finding.count > 1 && `${number(finding.count)} times`,
        ];
        return h(
          "li",
          null,
          h(`span.badge.${finding.severity}`, null, finding.severity),
          h(
            "div",
            null,
            h("p", null, finding.message),
            h("p.muted.small", null, [...where, finding.code].filter(Boolean).join(" · ")),
          ),
          action(finding),
        );
      }),
  );
}

/** A choice of every output format. `convert(to, signal)` resolves to the service's response. */
export async function downloadControl(name, convert, status) {
  const formats = await constant("formats");
  const options = (kind) =>
    formats
      .filter((format) => format.kind === kind)
      .map((format) => [
        h("option", { value: format.name }, format.title),
        format.variants.map((variant) =>
          h("option", { value: `${format.name}:${variant}` }, `${format.title}, ${variant}`),
        ),
      ]);
  const select = h(
    "select",
    { "aria-label": "Format to download" },
    h("optgroup", { label: "RDF" }, options("rdf")),
    h(
      "optgroup",
      { label: "Annotation formats" },
      h("option", { value: "source" }, "The source’s own format"),
      options("annotation"),
    ),
  );
  const download = () =>
    status.run("Writing the file…", async (signal) => {
      const response = await convert(select.value, signal);
      const format = formats.find((one) => response.headers.get("Content-Type").startsWith(one.media_type));
      save(
        new Blob([await response.blob()], { type: "application/octet-stream" }),
        name + format.extensions[0],
      );
      const losses = response.headers
        .get("Annograph-Losses")
        ?.split(", ")
        .map((loss) => loss.split("="));
      const listed = losses?.map(
        ([what, count]) => `${number(Number(count))} of ${decodeURIComponent(what)}`,
      );
      return (
        listed &&
        h(
          "p.notice.warning",
          { role: "status" },
          `${format.title} cannot hold everything. Left out: ${listed.join(", ")}.`,
        )
      );
    });
  return h("span.row", null, select, button("Download", download));
}

/** The clipboard needs a secure origin; elsewhere the text is offered for copying by hand. */
export function copyButton(label, text, selector = "") {
  const control = button(
    label,
    async () => {
      try {
        await navigator.clipboard.writeText(text());
        control.textContent = "Copied";
        setTimeout(() => (control.textContent = label), 1500);
      } catch {
        prompt("Copy this:", text());
      }
    },
    selector,
  );
  return control;
}

export function table(headings, rows, selector = "") {
  return h(
    "div.table-frame",
    { tabindex: 0 },
    h(
      `table${selector}`,
      null,
      h(
        "thead",
        null,
        h(
          "tr",
          null,
          headings.map((heading) => h("th", { scope: "col" }, heading)),
        ),
      ),
      h(
        "tbody",
        null,
        rows.map((cells) =>
          h(
            "tr",
            null,
            cells.map((cell) => h("td", null, cell)),
          ),
        ),
      ),
    ),
  );
}

// Building elements. Strings always become text nodes, so a document's text can never be markup.

const nodes = (children) => children.flat(Infinity).filter((child) => child || child === 0);

function furnish(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  for (const child of nodes(children)) element.append(child);
  return element;
}

/** `h("p.note.small", { title }, "text", child)`. Children that are false or null are left out. */
export function h(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  if (classes.length) element.className = classes.join(" ");
  return furnish(element, attributes, children);
}

export function svg(tag, attributes, ...children) {
  return furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function fill(element, ...children) {
  element.replaceChildren();
  return furnish(element, null, children);
}

export function button(label, onclick, selector = "") {
  return h(`button${selector}`, { type: "button", onclick }, label);
}

/** Only web addresses become links: a file may name `javascript:` or `data:` IRIs. */
export function outsideLink(iri, label = iri) {
  if (!/^https?:\/\//i.test(iri)) return h("span.iri", null, label);
  return h("a.iri", { href: iri, target: "_blank", rel: "noopener noreferrer" }, label);
}

export const documentUrl = (id, fragment) =>
  `?document=${encodeURIComponent(id)}${fragment ? `#${fragment}` : ""}`;
export const termLink = (name) => h("a.term", { href: `?view=ontology#${name}` }, name);
export const queryUrl = (text) => `?view=query#${new URLSearchParams({ query: text })}`;

export const number = (count) => count.toLocaleString("en");
export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
export const stem = (name) => name.replace(/\.gz$/i, "").replace(/(.)\.[^.]*$/, "$1");

export function shortened(text, length) {
  const characters = [
    ...text
      .slice(0, 8 * length)
      .replace(/\s+/g, " ")
      .trim(),
  ];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : characters.join("");
}

export function save(blob, name) {
  const url = URL.createObjectURL(blob);
  h("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

const ruler = document.createElement("canvas").getContext("2d");
let rulerFont;

export function textWidth(text, font) {
  if (font !== rulerFont) ruler.font = rulerFont = font;
  return ruler.measureText(text).width;
}

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/gu;

/** By most letters and not by the first, as Arabic news may well open with a Latin name. */
export function directionOf(text) {
  const letters = text.replace(/\P{L}/gu, "");
  return 2 * (letters.match(RIGHT_TO_LEFT)?.length ?? 0) > [...letters].length ? "rtl" : "ltr";
}

/** One tab stop for many controls; the arrow keys, Home and End move among them. */
export function rove(container, selector) {
  const first = container.querySelector(selector);
  if (first) first.tabIndex = 0;
  container.onkeydown = (event) => {
    const all = [...container.querySelectorAll(selector)];
    const at = all.indexOf(event.target);
    const to = {
      ArrowRight: at + 1,
      ArrowDown: at + 1,
      ArrowLeft: at - 1,
      ArrowUp: at - 1,
      Home: 0,
      End: all.length - 1,
    };
    const next = all[to[event.key]];
    if (at < 0 || !next || event.altKey || event.metaKey) return;
    event.preventDefault();
    for (const control of all) control.tabIndex = control === next ? 0 : -1;
    next.focus();
  };
}

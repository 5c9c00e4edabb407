// What all drawings share. They carry light colours as attributes, so that a saved one stands alone;
// on the page the style sheet overrides these by class.

import { button, h, rove, save, svg, textWidth } from "./dom.js";

const COLOURS = {
  ink: "#22282b",
  muted: "#626b70",
  line: "#8d969b",
  accent: "#1f6670",
  event: "#3b62ad",
  time: "#8a5d00",
  wrong: "#b3312c",
  paper: "#ffffff",
};
const NARROW_FRAME = 560;
export const WORD = { size: 15, family: "Georgia, 'Times New Roman', serif" };
export const LABEL = { size: 12, family: "system-ui, sans-serif" };

export const widthOf = (text, { size, family }) => textWidth(text, `${size}px ${family}`);
const round = (value) => Math.round(value * 10) / 10;

export function text(content, x, y, { size, family }, colour, anchor = "middle") {
  const attributes = {
    x: round(x),
    y: round(y),
    "font-size": size,
    "font-family": family,
    "text-anchor": anchor,
  };
  // XML cannot hold control characters.
  const printable = content.replace(/[\0-\x1f\ufffe\uffff]/g, " ");
  return svg("text", { ...attributes, fill: COLOURS[colour], class: `fill-${colour}` }, printable);
}

export function box(x, y, width, height, colour) {
  const size = { x: round(x), y: round(y), width: round(width), height, rx: 3 };
  return svg("rect", { ...size, fill: COLOURS[colour], class: `fill-${colour}` });
}

/** `steps` are the letters and numbers of a path's `d`. */
export function path(steps, colour, { filled = false, dashed = false } = {}) {
  const d = steps.map((step) => (typeof step === "number" ? round(step) : step)).join(" ");
  if (filled) return svg("path", { d, fill: COLOURS[colour], class: `fill-${colour}` });
  return svg("path", {
    d,
    fill: "none",
    stroke: COLOURS[colour],
    "stroke-dasharray": dashed && "3 3",
    class: `stroke-${colour}`,
  });
}

export function selectable(node, name, ...children) {
  return svg("g", { role: "button", tabindex: -1, "data-node": node, "aria-label": name }, children);
}

export function drawing(width, height, ...children) {
  const [w, h] = [width, height].map(Math.ceil);
  return svg("svg", { width: w, height: h, viewBox: `0 0 ${w} ${h}`, role: "group" }, children);
}

/** Only shapes and text, on white. */
function saveDrawing(original, name) {
  const copy = original.cloneNode(true);
  for (const element of [copy, ...copy.querySelectorAll("*")]) {
    for (const attribute of ["class", "role", "tabindex", "data-node", "aria-label"])
      element.removeAttribute(attribute);
  }
  copy.prepend(svg("rect", { width: "100%", height: "100%", fill: COLOURS.paper }));
  save(new Blob([new XMLSerializer().serializeToString(copy)], { type: "image/svg+xml" }), `${name}.svg`);
}

/** A drawing that scrolls sideways, with its download. `whole` draws what is saved, if that is more. */
export function figure(picture, { caption, fileName, direction = "ltr", onSelect, whole = () => picture }) {
  const select = (event) => {
    const node = event.target.closest("[data-node]")?.dataset.node;
    if (!node || (event.type === "keydown" && !["Enter", " "].includes(event.key))) return;
    event.preventDefault();
    onSelect({ node: Number(node) });
  };
  picture.setAttribute("aria-label", caption);
  const frame = h("div.frame", { dir: direction, onclick: select, onkeydown: select }, picture);
  rove(picture, "[data-node]");
  const download = button("Download SVG", () => saveDrawing(whole(), fileName), ".quiet");
  const fit = button(
    "Fit to width",
    () => fit.setAttribute("aria-pressed", frame.classList.toggle("fitted")),
    ".quiet",
  );
  fit.setAttribute("aria-pressed", false);
  const mayOverflow = picture.getAttribute("width") > Math.min(innerWidth - 100, NARROW_FRAME);
  return h(
    "figure",
    null,
    h("figcaption", null, h("span", null, caption), mayOverflow && fit, download),
    frame,
  );
}

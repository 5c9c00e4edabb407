// Which view the address names. A view keeps its state while another is shown.

import { CompareView } from "./compare.js";
import { ConvertView } from "./convert.js";
import { DocumentsView, DocumentView } from "./documents.js";
import { OntologyView } from "./ontology.js";
import { QueryView } from "./query.js";

const VIEWS = new Map(
  Object.entries({
    convert: ConvertView,
    documents: DocumentsView,
    document: DocumentView,
    query: QueryView,
    compare: CompareView,
    ontology: OntologyView,
  }),
);
const main = document.querySelector("main");
const made = new Map();
let current;

function route() {
  const url = new URL(location.href);
  const named = url.searchParams.has("document") ? "document" : url.searchParams.get("view");
  const name =
    VIEWS.has(named) && (named !== "document" || url.searchParams.get("document")) ? named : "convert";
  if (!made.has(name)) made.set(name, new (VIEWS.get(name))());
  const view = made.get(name);
  const isSameView = view === current;
  if (!isSameView) {
    main.replaceChildren(view.element);
    document.title = `${view.title} · annograph`;
    for (const link of document.querySelectorAll("[data-view]")) {
      link.setAttribute("aria-current", link.dataset.view === (view.section ?? name) ? "page" : "false");
    }
    if (current) main.focus({ preventScroll: true });
    current = view;
  }
  view.show?.(url, { isSameView });
  return isSameView;
}

addEventListener("popstate", route);
addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  const isPlain = !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
  if (
    !link ||
    !isPlain ||
    link.target ||
    link.origin !== location.origin ||
    link.pathname !== location.pathname
  )
    return;
  event.preventDefault();
  history.pushState(null, "", link.href);
  if (!route()) scrollTo(0, 0);
});
// A file that misses the drop zone would replace the page.
for (const type of ["dragover", "drop"]) {
  addEventListener(type, (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
}
document.getElementById("skip").addEventListener("click", () => main.focus());
route();

// Requests to the service. A refusal for want of the token asks for it, and tries again.

import { button, h } from "./dom.js";

const TOKEN_KEY = "annograph-token";
const forget = document.getElementById("forget-token");
forget.hidden = !sessionStorage.getItem(TOKEN_KEY);
forget.addEventListener("click", () => {
  sessionStorage.removeItem(TOKEN_KEY);
  location.reload();
});

/** An RFC 9457 problem document, as an error. */
export class Problem extends Error {
  constructor(body) {
    super(body.detail);
    Object.assign(this, { findings: [], ...body });
  }
}

let asking = null;

function askForToken(wasRefused) {
  asking ??= new Promise((resolve) => {
    const input = h("input", { type: "password", required: true, autocomplete: "off", pattern: "[ -~]+" });
    const submit = (event) => {
      event.preventDefault();
      dialog.close("given");
    };
    const dialog = h(
      "dialog",
      { "aria-label": "Token" },
      h(
        "form.stack",
        { onsubmit: submit },
        h("h2", null, "This needs the service’s token"),
        h("p.muted", null, "Whoever runs the service has it. It is kept until this tab closes."),
        wasRefused && h("p.notice.violation", { role: "alert" }, "That token was not accepted."),
        h("label.field", null, "Token", input),
        h(
          "div.row",
          null,
          h("button.primary", null, "Continue"),
          button("Cancel", () => dialog.close()),
        ),
      ),
    );
    dialog.addEventListener("close", () => {
      const given = dialog.returnValue === "given";
      if (given) sessionStorage.setItem(TOKEN_KEY, input.value.trim());
      else sessionStorage.removeItem(TOKEN_KEY);
      forget.hidden = !given;
      dialog.remove();
      asking = null;
      resolve(given);
    });
    document.body.append(dialog);
    dialog.showModal();
  });
  return asking;
}

/** Parameters that are empty are left out. With a body the method is POST. */
export async function request(path, { parameters = {}, headers = {}, ...options } = {}) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value || value === 0));
  for (;;) {
    const token = sessionStorage.getItem(TOKEN_KEY);
    const response = await fetch(query.size ? `${path}?${query}` : path, {
      method: options.body === undefined ? "GET" : "POST",
      headers: token ? { ...headers, Authorization: `Bearer ${token}` } : headers,
      ...options,
    }).catch((error) => {
      if (error.name === "AbortError") throw error;
      const upload = options.body instanceof FormData ? ", or a file has changed since it was chosen" : "";
      throw new Problem({ detail: `the service cannot be reached${upload}`, code: "unreachable" });
    });
    if (response.ok) return response;
    const body = await response.json().catch(() => ({}));
    if (response.status === 401) {
      if (token !== sessionStorage.getItem(TOKEN_KEY) || (await askForToken(Boolean(token)))) continue;
      body.detail = "this needs the service’s token";
    }
    throw new Problem({
      detail: `the service answered with status ${response.status}`,
      ...body,
      status: response.status,
    });
  }
}

export async function json(path, options = {}) {
  return (
    await request(path, { ...options, headers: { Accept: "application/json", ...options.headers } })
  ).json();
}

const known = new Map();

/** For what does not change while the service runs. */
export async function constant(path) {
  if (!known.has(path)) known.set(path, await json(path));
  return known.get(path);
}

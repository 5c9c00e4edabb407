// Choosing files, and saying which of them accompany which.

import { constant, request } from "./api.js";
import { button, fill, h, stem } from "./dom.js";
import { Slot } from "./widgets.js";

const ROLES = {
  file: "annotation",
  text: "its text",
  trees: "its trees",
  tagset: "its tagset",
  segments: "its regions",
  scheme: "its scheme",
  dialect: "its dialect",
};

function guessRole({ name }, all) {
  const plain = name.toLowerCase().replace(/\.gz$/, "");
  const besideDiscourse = all.some(
    (other) => /\.(pipe|pdtb)(\.gz)?$/i.test(other.name) && stem(other.name) === stem(name),
  );
  if (plain.endsWith(".txt") && all.some((other) => !/\.txt(\.gz)?$/i.test(other.name))) return "text";
  if (/\.(mrg|ptb)$/.test(plain) && besideDiscourse) return "trees";
  if (all.length > 1 && plain.endsWith("-seg.xml")) return "segments";
  return (all.length > 1 && /^(?:.*[-_.])?(scheme|dialect|tagset)\.\w+$/.exec(plain)?.[1]) || "file";
}

export class FilePicker {
  /** Each is `{ file, role }`, with `isStated` where the role is not a guess. */
  entries = [];

  /** With `takesOne`, a new annotation file takes the place of the one before. */
  constructor({ label, hint, onChange, takesOne = false }) {
    Object.assign(this, { onChange, takesOne });
    const onchange = () => {
      this.add([...input.files]);
      input.value = "";
    };
    const input = h("input.unseen", { type: "file", multiple: true, "aria-label": label, onchange });
    const hover = (isOver) => (event) => {
      event.preventDefault();
      zone.classList.toggle("over", isOver);
      if (event.type === "drop") this.add([...event.dataTransfer.files]);
    };
    const zone = h(
      "label.dropzone",
      { ondragover: hover(true), ondragleave: hover(false), ondrop: hover(false) },
      input,
      h("span", null, "Drop files here, or ", h("span.link", null, "choose them")),
      h("span.muted.small", null, hint),
    );
    this.list = h("ul.plain.files");
    this.examples = new Slot();
    this.status = new Slot();
    this.element = h("div.stack.picker", null, zone, this.examples.element, this.status.element, this.list);
    this.examples.run("Loading the examples…", async () =>
      this.#exampleChoice(await constant("page/examples"), label),
    );
  }

  get annotations() {
    return this.entries.filter(({ role }) => role === "file").map(({ file }) => file);
  }

  /** A file's companions as pairs of role and file: those of its stem, else one that no other file claims. */
  companions(main) {
    const stems = this.annotations.map(({ name }) => stem(name));
    return Object.keys(ROLES)
      .slice(1)
      .flatMap((role) => {
        const offered = this.entries.filter((entry) => entry.role === role).map(({ file }) => file);
        const free = offered.filter(({ name }) => !stems.includes(stem(name)));
        const chosen =
          offered.find(({ name }) => stem(name) === stem(main.name)) ?? (free.length === 1 && free[0]);
        return chosen ? [[role, chosen]] : [];
      });
  }

  add(files, roles = {}) {
    if (!files.length) return;
    const kept = this.entries.filter(
      ({ file, isExample }) => !isExample && !files.some(({ name }) => name === file.name),
    );
    this.entries = [
      ...kept,
      ...files.map((file) => ({ file, role: roles[file.name], isStated: file.name in roles })),
    ];
    this.#changed(files);
  }

  clear() {
    this.entries = [];
    fill(this.list);
  }

  #changed(added = []) {
    const files = this.entries.map(({ file }) => file);
    for (const entry of this.entries) if (!entry.isStated) entry.role = guessRole(entry.file, files);
    const replaces = this.takesOne && this.annotations.some((file) => added.includes(file));
    if (replaces)
      this.entries = this.entries.filter(({ file, role }) => role !== "file" || added.includes(file));
    fill(
      this.list,
      this.entries.map((entry) => this.#item(entry)),
    );
    this.onChange(added);
  }

  #item(entry) {
    const { name } = entry.file;
    const onchange = ({ target }) => {
      Object.assign(entry, { role: target.value, isStated: true });
      this.onChange([]);
    };
    const onclick = () => {
      this.entries = this.entries.filter((other) => other !== entry);
      this.#changed();
      this.element.querySelector("input").focus();
    };
    return h(
      "li",
      null,
      h("bdi", null, name),
      h(
        "select",
        { "aria-label": `What ${name} is`, onchange },
        Object.entries(ROLES).map(([value, title]) =>
          h("option", { value, selected: value === entry.role }, title),
        ),
      ),
      h("button.quiet", { type: "button", "aria-label": `Remove ${name}`, onclick }, "✕"),
    );
  }

  #exampleChoice(examples, label) {
    const load = ({ files: roles }) =>
      this.status.run("Loading the example…", async (signal) => {
        const fetchFile = async (name) =>
          new File([await (await request(`page/examples/${name}`, { signal })).blob()], name);
        const files = await Promise.all(Object.keys(roles).map(fetchFile));
        this.entries = files.map((file) => ({
          file,
          role: roles[file.name],
          isStated: true,
          isExample: true,
        }));
        this.#changed(files);
      });
    return h(
      "div.row.examples",
      { role: "group", "aria-label": `Examples for ${label}` },
      h("span.muted", null, "Or an example:"),
      examples.map((example) =>
        Object.assign(
          button(example.name, () => load(example), ".chip"),
          { title: example.format },
        ),
      ),
    );
  }
}

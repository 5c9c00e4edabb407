// Running a query. Its result comes as lines, so that reading can stop early; and it goes out as CSV.

import { Problem, request } from "./api.js";

const XSD = "http://www.w3.org/2001/XMLSchema#";
const ESCAPES = { t: "\t", n: "\n", r: "\r", b: "\b", f: "\f" };
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const NUMBER_TYPES = ["integer", "decimal", "double", "float"].map((name) => XSD + name);

function unescaped(text) {
  return text.replace(/\\(?:u(\w{4})|U(\w{8})|(.))/g, (_, short, long, letter) =>
    letter ? (ESCAPES[letter] ?? letter) : String.fromCodePoint(Number.parseInt(short ?? long, 16)),
  );
}

/** A term as TSV and N-Triples spell it. An unbound one has the value "". */
export function parseTerm(spelled) {
  if (/^<(?!<)/.test(spelled)) return { value: unescaped(spelled.slice(1, -1)), isIri: true };
  if (!spelled.startsWith('"')) return { value: spelled, isNumber: NUMBER.test(spelled) };
  const end = spelled.lastIndexOf('"');
  const [value, suffix] = [unescaped(spelled.slice(1, end)), spelled.slice(end + 1)];
  const datatype = suffix.startsWith("^^") ? suffix.slice(3, -1) : null;
  return {
    value,
    datatype,
    language: suffix.startsWith("@") && suffix.slice(1),
    isNumber: NUMBER_TYPES.includes(datatype) && NUMBER.test(value),
  };
}

async function readLines(response, most) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  const lines = [""];
  while (lines.length <= most) {
    const { done, value } = await reader.read().catch((error) => {
      if (error.name === "AbortError") throw error;
      const cause = /<ERROR> (.*)/.exec(lines.slice(-2).join("\n"))?.[1];
      throw new Problem({
        code: "incomplete",
        detail: cause ?? "the result is incomplete: the query passed a limit, or the connection broke",
      });
    });
    if (done) return { lines: lines.at(-1) ? lines : lines.slice(0, -1), isWhole: true };
    const [rest, ...following] = value.split("\n");
    lines[lines.length - 1] += rest;
    for (const line of following) lines.push(line);
  }
  await reader.cancel();
  return { lines: lines.slice(0, -1), isWhole: false };
}

/** `{ answer }` for ASK, else `{ names, rows, isWhole }`, where a row is a list of spelled terms. */
export async function runQuery(text, { most = Infinity, signal }) {
  const headers = {
    "Content-Type": "application/sparql-query",
    Accept: "text/tab-separated-values, application/n-triples",
  };
  const response = await request("sparql", { body: text, headers, signal });
  const { lines, isWhole } = await readLines(response, most + 2);
  const cut = (rows) => ({ rows: rows.slice(0, most), isWhole: isWhole && rows.length <= most });
  if (response.headers.get("Content-Type").includes("n-triples")) {
    return {
      names: ["subject", "predicate", "object"],
      ...cut(lines.map((line) => /^(\S+) (\S+) (.*) \.$/s.exec(line).slice(1))),
    };
  }
  const [head = "", ...body] = lines;
  if (head === "true" || head === "false") return { answer: head === "true" };
  return {
    names: head.split("\t").map((name) => name.slice(1)),
    ...cut(body.map((line) => line.split("\t"))),
  };
}

/** A spreadsheet runs a cell that opens like a formula, quoted or not; an apostrophe makes it text. */
function csvCell({ value, isNumber }) {
  const isRisky = !isNumber && /^[\s\p{C}]*[=+\-@＝＋－＠]|^[\t\r\n]/u.test(value);
  return `"${isRisky ? "'" : ""}${value.replaceAll('"', '""')}"`;
}

export function toCsv({ names, rows }) {
  const line = (terms) => `${terms.map(csvCell).join(",")}\r\n`;
  // Without the byte order mark, Excel does not read UTF-8.
  return new Blob(
    ["\ufeff", line(names.map((value) => ({ value }))), ...rows.map((row) => line(row.map(parseTerm)))],
    { type: "text/csv" },
  );
}

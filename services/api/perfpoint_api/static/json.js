// JSON as people read and edit it.

const TOKEN = /"(?:[^"\\]|\\.)*"(\s*:)?|[{}[\],]/g;
const WIDTH = 72;

/** Indented, with each list of numbers and each short object on one line. */
export function pretty(value, indent = "") {
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  const [list, inner] = [Array.isArray(value), `${indent}  `];
  const entries = Object.entries(value).filter(([, entry]) => entry !== undefined);
  const parts = entries.map(
    ([key, entry]) => (list ? "" : `${JSON.stringify(key)}: `) + pretty(entry, inner),
  );
  const [open, close] = list ? "[]" : "{}";
  const flat = open + parts.join(", ") + close;
  const numbers = list && value.every((entry) => typeof entry === "number");
  if (numbers || (flat.length + indent.length <= WIDTH && !flat.includes("\n"))) return flat;
  return `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${indent}${close}`;
}

/** A field's path, then that of each field around it: "a.b[1]", "a.b", "a", "". */
export function enclosingPaths(path) {
  const cuts = [...path.matchAll(/[.[]/g)].map((match) => path.slice(0, match.index));
  return [path, ...cuts.reverse(), ""];
}

/** Where a field, or else the nearest one around it, stands in JSON text: its start and end. */
export function locate(text, path) {
  const places = new Map([["", [0, 0]]]);
  const trail = [];
  for (const { 0: token, 1: colon, index } of text.matchAll(TOKEN)) {
    const inList = typeof trail.at(-1) === "number";
    if (colon || (token === "{" && inList)) {
      if (colon) trail.splice(-1, 1, token.slice(1, -1 - colon.length));
      const steps = trail.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`));
      places.set(steps.join("").slice(1), [index, index + token.length]);
    }
    if (token === "{" || token === "[") trail.push(token === "[" ? 0 : "");
    else if (token === "}" || token === "]") trail.pop();
    else if (token === "," && inList) trail[trail.length - 1] += 1;
  }
  return places.get(enclosingPaths(path).find((each) => places.has(each)));
}

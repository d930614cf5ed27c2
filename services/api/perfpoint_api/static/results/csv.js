// Reads the start of a table that the service wrote as CSV.

const CELL = /("(?:[^"]|"")*"|[^",\r\n]*)(,|\r?\n)/gy;
const MAX_CHARACTERS = 1_000_000;

/** Up to `count` rows of a response, the headings included, and whether there are `more`. */
export async function firstRows(response, count) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let [text, done] = ["", false];
  while (!done && text.length < MAX_CHARACTERS) {
    const chunk = await reader.read();
    [text, done] = [text + (chunk.value ?? ""), chunk.done];
  }
  await reader.cancel();
  const rows = [[]];
  for (const [, cell, end] of text.matchAll(CELL)) {
    if (rows.length > count) return { rows: rows.slice(0, -1), more: true };
    rows.at(-1).push(cell.startsWith('"') ? cell.slice(1, -1).replaceAll('""', '"') : cell);
    if (end !== ",") rows.push([]);
  }
  return { rows: rows.slice(0, -1), more: !done };
}

// What can be taken from a result: its report, its JSON, and its request.

import { call } from "../api.js";
import { asCurl, copy } from "../copying.js";
import { display } from "../display.js";
import { button, element, save } from "../dom.js";
import { pretty } from "../json.js";
import { apiKey } from "../key.js";

/** `current()` gives the `job` on show and a function for its `request`. `own` are the view's own buttons. */
export function toolbar(current, own) {
  const note = element("span.note", { role: "status" });
  const action = (label, act) =>
    button(label, async () => {
      note.textContent = "";
      note.textContent = (await act(current()).catch((error) => error.message)) ?? "";
    });
  const copying =
    (write) =>
    async ({ request }) =>
      (await copy(write(await request()))) ? "Copied." : null;
  const buttons = [
    action("Report", report),
    action("Save result", async ({ job }) =>
      save(await (await call(job.links.result)).blob(), `${stem(job)}.json`),
    ),
    action(
      "Copy JSON",
      copying((request) => `${pretty(request)}\n`),
    ),
    action("Copy curl", copying(asCurl)),
  ];
  const enable = (enabled) => {
    note.textContent = "";
    for (const each of buttons) each.disabled = !enabled;
  };
  return { node: element("div.toolbar", own, buttons, note), enable };
}

/** A new tab cannot send the key, and a blob would lose its styles to this page's policy: so it is saved. */
async function report({ job }) {
  const path = `${job.links.report}?units=${display.system}`;
  if (!apiKey()) return void open(path, "_blank", "noopener");
  save(await (await call(path)).blob(), `${stem(job)}.html`);
  return "The report is saved.";
}

function stem(job) {
  return (
    (job.name ?? "")
      .match(/[\p{L}\p{N}]+/gu)
      ?.join("-")
      .slice(0, 80) ?? job.analysis
  );
}

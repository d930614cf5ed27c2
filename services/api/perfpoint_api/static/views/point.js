// The performance point: a form whose every edit runs again.

import { cancel, isLive, submit } from "../api.js";
import { button, element, fill } from "../dom.js";
import { Reading, unmark } from "../form/reading.js";
import { requestForm } from "../form/request.js";
import { Panel } from "../results/panel.js";
import { Latest, outlasts } from "../timing.js";
import { examplePicker } from "./examples.js";

const ANALYSIS = "performance-point";
const DEBOUNCE_MS = 160;

/** A building has no form, and is edited as JSON. */
export const fitsForm = (request) => request.analysis === ANALYSIS && !request.capacity.building;

export function pointView(examples, { edit, editAsJson }) {
  const latest = new Latest();
  const holder = element("div", { oninput: () => run(DEBOUNCE_MS) });
  let form;

  async function run(delay = 0) {
    const signal = latest.next();
    panel.outdate(form.verifying ? "Running time histories…" : "Updating…");
    if (!(await outlasts(signal, delay))) return;
    const reading = new Reading();
    const request = form.read(reading);
    if (reading.faults.some((fault) => fault.waiting)) return panel.outdate("Reading the file…");
    unmark(holder);
    if (reading.faults.length) return panel.refused(reading.mark(reading.faults));
    let job;
    try {
      job = await submit(JSON.stringify(request));
      await panel.follow(job, signal, () => request);
    } catch (error) {
      // Nobody waits for a job that an edit has overtaken, and if it cannot be cancelled it just ends.
      if (signal.aborted) return job && isLive(job) && cancel(job).catch(() => {});
      if (error.errors?.length) panel.refused(reading.mark(error.errors));
      else panel.failed(error, () => run());
    }
  }

  const verify = () => {
    form.verifying = true;
    run();
  };
  const asJson = () => {
    const reading = new Reading();
    const request = form.read(reading);
    if (reading.faults.length) run();
    else editAsJson(request);
  };
  const panel = new Panel(button("Verify by time history", verify, ".primary"));
  const picker = examplePicker(
    examples.filter((each) => each.analysis === ANALYSIS),
    edit,
    (e) => panel.failed(e),
  );
  picker.select.value = ANALYSIS;

  // On a narrow screen the result is far below the form, so its headline stays in sight.
  const jump = button("", () => {
    panel.node.scrollIntoView();
    panel.node.focus();
  });
  panel.onStatus = (tone, headline) => {
    jump.className = `jump ${tone}`;
    fill(jump, element("strong", headline), element("span", "Go to the result"));
  };
  const inputs = element(
    "div.inputs",
    jump,
    picker.node,
    holder,
    button("Edit the request as JSON", asJson, ".link"),
  );

  const open = (request) => {
    form = requestForm(request);
    fill(holder, form.node);
    run();
  };
  return { node: element("div.view", { tabindex: -1 }, inputs, panel.node), open };
}

// A menu of the service's example requests.

import { getJson } from "../api.js";
import { element } from "../dom.js";
import { Latest } from "../timing.js";
import { titleOf } from "../words.js";

/** A choice is opened only by the button, so that arrowing through the menu discards no work. */
export function examplePicker(examples, open, onError) {
  const latest = new Latest();
  const group = (analysis) =>
    element(
      "optgroup",
      { label: titleOf(analysis) },
      examples
        .filter((each) => each.analysis === analysis)
        .map(({ id, name }) => element("option", { value: id }, name)),
    );
  const analyses = [...new Set(examples.map((each) => each.analysis))];
  const select = element("select", { "aria-label": "Example" }, analyses.map(group));
  const load = async (id = select.value) => {
    const signal = latest.next();
    select.value = id;
    try {
      open(await getJson(`v1/examples/${id}`, { signal }));
    } catch (error) {
      if (!signal.aborted) onError(error);
    }
  };
  const opener = element("button", { type: "button", onclick: () => load() }, "Open example");
  return { node: element("div.picker", select, opener), select, load };
}

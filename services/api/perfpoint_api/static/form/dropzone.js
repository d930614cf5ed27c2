// Where files are dropped or chosen.

import { button, element } from "../dom.js";

/** Calls `take` with a list of files. `more` goes inside the zone, below its button. */
export function dropzone({ label, prompt, multiple = false, more }, take) {
  const oninput = (event) => event.stopPropagation(); // choosing is no edit until the file is taken
  const onchange = () => {
    if (input.files.length) take([...input.files]);
    input.value = ""; // so that the same file can be chosen again once it is mended
  };
  const input = element("input", {
    type: "file",
    hidden: true,
    multiple,
    "aria-label": label,
    oninput,
    onchange,
  });
  const ondragover = (event) => node.classList.toggle("over", event.dataTransfer.types.includes("Files"));
  const ondragleave = () => node.classList.remove("over");
  const ondrop = (event) => {
    ondragleave();
    if (event.dataTransfer.files.length) take([...event.dataTransfer.files]);
  };
  const choose = button(multiple ? "Choose files" : "Choose a file", () => input.click());
  const node = element(
    "div.dropzone",
    { role: "group", "aria-label": `${label}: ${prompt}`, ondragover, ondragleave, ondrop },
    element("div.invitation", choose, element("span", prompt), input),
    more,
  );
  return node;
}

// A list of controls that grows and shrinks.

import { button, edited, element } from "../dom.js";

/** `build(spec)` makes an entry's control. `add(spec)` appends one and gives it back. */
export function listControl(specs = [], noun, build) {
  const entries = [];
  const node = element("div.list", { tabindex: -1 });
  const add = (spec) => {
    const control = build(spec);
    const remove = () => {
      entries.splice(entries.indexOf(control), 1);
      row.remove();
      node.focus();
      edited(node);
    };
    const row = element(
      "div.row",
      control.node,
      button("×", remove, ".remove", { "aria-label": `Remove ${noun}` }),
    );
    entries.push(control);
    node.append(row);
    return control;
  };
  for (const spec of specs) add(spec);
  const read = (at) => {
    at.place(node);
    return entries.length ? entries.map((entry, index) => entry.read(at.at(index))) : undefined;
  };
  return { node, add, read };
}

/** A list with a button that adds an empty entry. */
export function growingList(specs, noun, build) {
  const list = listControl(specs, noun, build);
  const add = () => {
    list.add({}).node.querySelector("input").focus();
    edited(list.node);
  };
  return { node: element("div.growing", list.node, button(`Add ${noun}`, add, ".add")), read: list.read };
}

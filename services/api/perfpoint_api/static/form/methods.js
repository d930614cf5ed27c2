// The methods: any that the OpenAPI document lists, each with its options folded away.

import { element, fold } from "../dom.js";
import { plain, titleOf } from "../words.js";
import { schemaFields } from "./fields.js";
import { nodesOf, readAll, Reading } from "./reading.js";
import { variantsOf, without } from "./schema.js";

export function methodsControl(specs) {
  const variants = variantsOf("Method");
  const unused = Object.keys(variants).filter((name) => !specs.some((spec) => spec.name === name));
  const chosen = specs.map((spec) => methodRow(variants[spec.name], spec, true));
  const others = unused.map((name) => methodRow(variants[name], { name }, false));
  const node = element(
    "div.methods",
    nodesOf(chosen),
    others.length > 0 && fold("Other methods", nodesOf(others)),
  );
  const read = (at) => {
    const rows = [...chosen, ...others].filter((row) => row.box.checked);
    if (!rows.length) at.place(node).ask("Choose one method or more.");
    return rows.map((row, index) => row.read(at.place(node).at(index)));
  };
  return { node, read };
}

function methodRow(schema, spec, checked) {
  const title = titleOf(spec.name);
  const options = schemaFields(schema, spec, Object.keys(without(schema.properties, ["name"])));
  const box = element("input", { type: "checkbox", checked });
  const digest = element("span");
  // The folded row still shows each option that is not at its default.
  const summarise = () => {
    const set = Object.entries(readAll(options, new Reading())).filter(
      ([k, v]) => v !== schema.properties[k].default,
    );
    const words = ([key, value]) => {
      const name = key.replaceAll("_", " ");
      return typeof value === "object"
        ? `own ${name}`
        : String(value).length > 8
          ? value
          : `${name} ${value}`;
    };
    digest.textContent = set.map(words).join(", ") || "options";
  };
  summarise();
  const node = element(
    "div.method",
    { role: "group", "aria-label": title, oninput: summarise },
    element("label.check", box, title),
    fold(digest, [element("p.hint", plain(schema.description)), element("div.fields", nodesOf(options))]),
  );
  return { node, box, read: (at) => ({ name: spec.name, ...readAll(options, at, node) }) };
}

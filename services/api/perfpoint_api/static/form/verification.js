// The options of the check by time history.

import { element, fold } from "../dom.js";
import { schemaField, schemaFields } from "./fields.js";
import { readAll } from "./reading.js";
import { recordsControl } from "./records.js";
import { schemaOf } from "./schema.js";

export function verificationControl(spec) {
  const schema = schemaOf("Verify");
  const records = recordsControl(spec.records);
  const model = schemaField("model", schemaOf("Loop").properties.model, spec.hysteresis?.model, {
    blank: `${schema.properties.hysteresis.default.model} (default)`,
  });
  const { scaling } = schemaFields(schema, spec, ["scaling"]);
  const node = fold(
    "Records, hysteresis and scaling",
    element(
      "div.group",
      element("p.hint", "Without records of your own, artificial ones are matched to the spectrum."),
      records.node,
      element("div.fields", model.node, scaling.node),
    ),
    Boolean(spec.records),
  );
  const read = (at) => {
    const loop = readAll({ model }, at.at("hysteresis"), model.node);
    const options = { ...readAll({ records, scaling }, at, node), ...(loop.model && { hysteresis: loop }) };
    return Object.keys(options).length ? options : true;
  };
  return { node, read };
}

// A suite of ground motions.

import { edited, element } from "../dom.js";
import { dropzone } from "./dropzone.js";
import { jsonField } from "./fields.js";
import { FILE_KEYS, Inspection } from "./inspection.js";
import { listControl } from "./list.js";
import { without } from "./schema.js";

export function recordsControl(specs, { required = false } = {}) {
  const list = listControl(specs, "record", entry);
  const take = (files) => {
    for (const file of files) list.add(file);
    edited(node);
  };
  const zone = dropzone({ label: "Record files", prompt: "or drop records, or a ZIP", multiple: true }, take);
  const node = element("div.source", zone, list.node);
  const read = (at) => {
    const records = list.read(at);
    if (required && !records) at.place(node).ask("Give one record or more.");
    return records;
  };
  return { node, read };
}

/** A file, or an opened request's entry. One that is more than a file is shown as its JSON. */
function entry(source) {
  const isFile = source instanceof File || Object.keys(without(source, FILE_KEYS)).length === 0;
  return isFile ? new Inspection("record", source) : jsonField(source, { label: "Records", required: true });
}

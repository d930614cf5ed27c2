// Controls for single values: a label, an input, its unit, and a hint.

import { element, newId } from "../dom.js";
import { pretty } from "../json.js";
import { labelOf, plain, typeset, unitIn } from "../words.js";
import { parseNumber, parseNumbers, tidy } from "./numbers.js";

/**
 * `parse` turns the input's text into JSON. `unit` is a symbol or a control's node.
 * `required` is a flag, or a function when it depends on other fields.
 */
function field(input, parse, { label, hint, unit, required, wide, extra }) {
  input.id = newId();
  const echo = hint?.toLowerCase() === `the ${label.toLowerCase()}.`;
  const note = hint && !echo ? element("p.hint", { id: newId() }, plain(hint)) : null;
  const beside = typeof unit === "string" ? element("span.unit", { id: newId() }, unit) : unit;
  input.setAttribute("aria-describedby", [beside?.id, note?.id].join(" ").trim());
  const node = element(
    wide ? "div.field.wide" : "div.field",
    element("label", { for: input.id }, typeset(label)),
    element("div.entry", input, beside),
    extra,
    note,
  );
  const read = (at) => {
    at.place(node);
    const text = input.value.trim();
    try {
      if (text) return parse(text);
      if (typeof required === "function" ? required() : required) at.ask("A value is needed.");
    } catch (error) {
      at.refuse(error.message);
    }
    return undefined;
  };
  return { node, input, read };
}

function textInput(tag, value, attributes) {
  const input = element(tag, { autocomplete: "off", spellcheck: "false", ...attributes });
  return Object.assign(input, { value: value ?? "" });
}

export function textField(value, options) {
  return field(textInput("input", value, { placeholder: options.placeholder }), String, options);
}

export function numberField(value, options) {
  const input = textInput("input.numeric", value, { placeholder: options.placeholder });
  return field(input, parseNumber, options);
}

export function numbersField(values, options) {
  const input = textInput("textarea.numeric", values?.join("  "), { rows: 1 });
  return field(input, parseNumbers, { wide: true, ...options });
}

export function jsonField(value, options) {
  const input = textInput("textarea.code", value && pretty(value), { rows: 1, placeholder: "JSON" });
  return field(input, JSON.parse, { wide: true, ...options });
}

/** A fraction, typed as a percentage. */
export function percentField(key, schema, value) {
  const percent = (fraction) => (fraction == null ? null : tidy(100 * fraction));
  const [least, most] = [percent(schema.minimum), percent(schema.maximum)];
  const parse = (text) => {
    const typed = parseNumber(text);
    if (typed < least || typed > most) throw new RangeError(`Give a percentage from ${least} to ${most}.`);
    return tidy(typed / 100);
  };
  const input = textInput("input.numeric", percent(value), { placeholder: percent(schema.default) });
  return field(input, parse, { label: labelOf(key), unit: "%" });
}

/** `choices` are `[value, text]` pairs. Without `blank`, the text of no choice, one is always chosen. */
export function choiceField(value, choices, options) {
  const known = value === undefined || choices.some(([each]) => each === value);
  const pairs = known ? choices : [...choices, [value, value]];
  const select = element(
    "select",
    options.blank && element("option", { value: "" }, options.blank),
    pairs.map(([each, text], i) => element("option", { value: i, selected: each === value }, text)),
  );
  const chosen = () => pairs[select.value]?.[0];
  return { ...field(select, chosen, options), chosen };
}

export const asChoices = (values) => values.map((value) => [value, value]);

/** A unit to stand beside a number. It starts empty unless the request named it. */
export function unitSelect(label, value, units) {
  const options = units.map((unit) => element("option", { selected: unit === value }, unit));
  return element("select.unit", { "aria-label": label }, element("option", { value: "" }, "unit?"), options);
}

export function flagField(value, { label, hint }) {
  const input = element("input", { type: "checkbox", checked: Boolean(value) });
  const node = element(
    "div.field.wide",
    element("label.check", input, element("span", typeset(label))),
    hint && element("p.hint", plain(hint)),
  );
  const read = (at) => {
    at.place(node);
    return input.checked;
  };
  return { node, input, read };
}

/** The control that suits a field of the OpenAPI document. What has no simpler one is typed as JSON. */
export function schemaField(key, schema, value, overrides = {}) {
  const { description: hint, default: usual } = schema;
  const options = { label: labelOf(key), hint, unit: unitIn(key, hint), placeholder: usual, ...overrides };
  if (schema.enum) {
    const assumed = usual ?? hint.match(/(\S+) if left out/)?.[1];
    const blank = options.required ? "Choose…" : assumed ? `${assumed} (default)` : "–";
    return choiceField(value, asChoices(schema.enum), { blank, ...options });
  }
  if (schema.type === "boolean") return flagField(value ?? usual, options);
  if (schema.type === "number" || schema.type === "integer") return numberField(value, options);
  if (schema.type === "string") return textField(value, options);
  return (schema.items?.type === "number" ? numbersField : jsonField)(value, options);
}

/** A control for each of `keys` in an object's schema. */
export function schemaFields(schema, spec, keys) {
  const control = (key) =>
    schemaField(key, schema.properties[key], spec[key], { required: schema.required?.includes(key) });
  return Object.fromEntries(keys.map((key) => [key, control(key)]));
}

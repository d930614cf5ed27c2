// What a file leaves open: its sheet, columns, curve, channel, time step or units. No answer is preselected.

import { element } from "../dom.js";
import { labelOf } from "../words.js";
import { asChoices, choiceField, numberField } from "./fields.js";
import { Reading } from "./reading.js";
import { unitsOf } from "./schema.js";

const BLANK = "Choose…";
const COLUMNS = {
  capacity: ["Displacement column", "Force or Sa column"],
  spectrum: ["Period column", "Acceleration column"],
  record: ["Time column, if any", "Acceleration column"],
};

/** The fields that a new answer makes void: another sheet or column may well be in other units. */
export function voidedBy(field, found) {
  if (field === "sheet") return /^(columns|curve|channel|dt|units)/;
  if (field === "columns" || field === "reactions_file") return /^(curve|channel|units)/;
  return field === "curve" && found?.format === "zip" ? /^units/ : /^$/;
}

/** A control for one of `inspect`'s needs, with its `answer()`. A `value` comes from an opened request. */
export function question({ field, choices = [] }, kind, found, value) {
  const control = build(field, choices, kind, found, value);
  return { ...control, answer: () => control.read(new Reading()) };
}

function build(field, choices, kind, found, value) {
  if (field === "columns") return columns(COLUMNS[kind], choices, found, value);
  if (field === "dt") return numberField(value, { label: labelOf(field), unit: "s" });
  if (field === "units") {
    const meaning = { force: "force", acceleration: "Sa" };
    const pairs = choices.flatMap((quantity) =>
      unitsOf(quantity).map((unit) => [{ [quantity]: unit }, `${unit} (${meaning[quantity]})`]),
    );
    return choiceField(value, pairs, { label: "Unit of force or Sa", blank: BLANK });
  }
  if (field.startsWith("units.")) {
    const quantity = field.slice("units.".length);
    return choiceField(value, asChoices(unitsOf(quantity)), { label: `Unit of ${quantity}`, blank: BLANK });
  }
  const channel = (number) => [
    number,
    [number, found.channels?.[number - 1]?.name].filter(Boolean).join(": "),
  ];
  const pairs = field === "channel" ? choices.map(channel) : asChoices(choices);
  return choiceField(value, pairs, { label: labelOf(field), blank: BLANK });
}

function columns(labels, choices, found, value = []) {
  const described = ({ number, header, unit }) => [
    number,
    `${number}${header ? `: ${header}` : ""}${unit ? ` (${unit})` : ""}`,
  ];
  const pairs = found.columns?.map(described) ?? asChoices(choices);
  const timeless = labels === COLUMNS.record;
  const given = timeless && value.length === 1 ? [undefined, ...value] : value;
  const selects = labels.map((label, i) => choiceField(given[i], pairs, { label, blank: BLANK }));
  const node = element(
    "div.fields.wide",
    selects.map((select) => select.node),
  );
  const read = (at) => {
    at.place(node);
    const [first, second] = selects.map((select) => select.chosen());
    if (first && second) return [first, second, ...given.slice(2)];
    if (second && timeless) return [second];
    if (first || second) at.ask("Choose both columns.");
    return undefined;
  };
  return { node, read };
}

/** What to say beside an open question. The service's own words list the choices, which a menu shows. */
export function prompt(need, answered) {
  if (answered || need.field === "columns") return need.message;
  return /^(units|dt)/.test(need.field) ? "The file does not say." : "The file has several.";
}

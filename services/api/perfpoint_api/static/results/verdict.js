// A performance point's verdict, in a sentence or two.

import { counted, shown, withUnit } from "../display.js";
import { titleOf } from "../words.js";

/** The objectives of one method, by its place: a method may be there twice with other options. */
export function objectivesOf(result, index) {
  const each = result.objectives.length / result.results.length;
  return result.objectives.slice(index * each, (index + 1) * each);
}

/** One method's `tone` and `text`. */
export function outcomeOf(result, index) {
  const { status } = result.results[index];
  const objectives = objectivesOf(result, index);
  if (status !== "solved") return { tone: "fail", text: titleOf(status) };
  if (!objectives.length) return { tone: "plain", text: "Solved" };
  return objectives.every((row) => row.passes)
    ? { tone: "pass", text: "Passes" }
    : { tone: "fail", text: "Fails" };
}

/** The whole result's `tone`, `headline` and `detail`. */
export function verdictOf(result) {
  const { results, objectives, verification } = result;
  const failing = results.filter((_, index) => outcomeOf(result, index).tone === "fail").length;
  const by = (count) =>
    results.length === 1
      ? titleOf(results[0].method)
      : count === results.length
        ? "every method"
        : `${count} of ${results.length} methods`;
  const exceeded = results.filter((method) => method.status === "exceeds-capacity").length;
  const notes = [
    spread(results),
    result.governing &&
      `The ${result.governing.pattern} pattern, pushed the ${result.governing.direction} way, governs.`,
    !objectives.length && "No limit state is checked.",
  ];
  const doubts = [
    result.warnings.some(({ code }) => /^(implausible-|limit-past-curve)/.test(code)) &&
      "The input looks wrong: read the warnings first.",
    verification?.methods.some((method) => method.unsafe) &&
      "The time histories show a method to be unsafe here.",
    verification?.past_end > 0 &&
      `${verification.past_end} of ${counted(verification.records.length, "run")} pass the end of the curve.`,
  ].filter(Boolean);
  const detail = [...notes, ...doubts].filter(Boolean).join(" ");
  const unlessDoubted = (tone) => (doubts.length ? "open" : tone);
  if (exceeded) return { tone: "fail", headline: `Demand exceeds capacity by ${by(exceeded)}`, detail };
  if (!result.passes)
    return { tone: "fail", headline: failing ? `Fails by ${by(failing)}` : "Fails", detail };
  if (!objectives.length)
    return { tone: unlessDoubted("plain"), headline: `A performance point by ${by(results.length)}`, detail };
  return { tone: unlessDoubted("pass"), headline: `Passes by ${by(results.length)}`, detail };
}

function spread(results) {
  const points = results.map((method) => method.point).filter(Boolean);
  if (!points.length) return null;
  const [key, label] = points[0].roof_displacement
    ? ["roof_displacement", "Roof displacement"]
    : ["sd", "Sd"];
  const values = points.map((point) => point[key]);
  const [least, most] = [shown(Math.min(...values), "length"), Math.max(...values)];
  return `${label} ${least === shown(most, "length") ? "" : `${least} to `}${withUnit(most, "length")}.`;
}

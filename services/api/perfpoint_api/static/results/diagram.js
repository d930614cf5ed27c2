// The acceleration-displacement diagram: every method's point, and the construction of one of them.

import { converted, unitOf, withUnit } from "../display.js";
import { element, svgElement } from "../dom.js";
import { line, plot } from "../plot.js";
import { titleOf } from "../words.js";

const COLOURS = 10;
const LABEL_LENGTH = 26;

export const colourOf = (index) => `colour-${index % COLOURS}`;

export function diagram(result, selected) {
  const method = result.results[selected];
  const key = (style, text) =>
    element("li", svgElement("svg", { viewBox: "0 0 26 10" }, svgElement(`path.${style}`, { d: "M0 5H26" })), text);
  const colour = colourOf(selected);
  const legend = element(
    "ul.legend",
    key("capacity", "Capacity"),
    key("elastic", "Elastic demand, 5%"),
    key(`reduced.${colour}`, `${titleOf(method.method)} demand`),
    key(`bilinear.${colour}`, "Bilinear fit"),
    method.curves.locus && key(`locus.${colour}`, "Locus of points"),
    result.verification && key("band", "Time histories, 16th to 84th percentile"),
  );
  const description = "Acceleration-displacement diagram. The table of methods has its numbers.";
  return element("figure.diagram", plot(description, () => chart(result, selected)), legend);
}

function chart(result, selected) {
  const { capacity, demand, results } = result;
  const exceeded = results.some((each) => !each.point);
  return {
    x: {
      label: `Spectral displacement Sd (${unitOf("length").symbol})`,
      values: converted([capacity.end_sd * (exceeded ? 1.6 : 1.05)], "length"),
    },
    y: {
      label: "Spectral acceleration Sa (g)",
      values: converted([capacity.peak_sa, ...demand.sa], "acceleration"),
    },
    marks: (frame) => marks(result, selected, inSi(frame)),
  };
}

function inSi(frame) {
  const [length, acceleration] = [unitOf("length").size, unitOf("acceleration").size];
  return { ...frame, x: (sd) => frame.x(sd / length), y: (sa) => frame.y(sa / acceleration) };
}

function marks(result, selected, frame) {
  const { curves, point } = result.results[selected];
  const curve = (points, style) => points && line(frame, points.sd, points.sa, style);
  const colour = colourOf(selected);
  const initial = result.capacity.initial_period;
  const lengthened = point && point.effective_period > 1.12 * initial;
  const dots = (method, index) =>
    method.points.map((each) => dot(frame, each, method, index, index === selected));
  return [
    result.verification && band(frame, result.verification.sd),
    periodLine(frame, "T₀", initial, 0.9),
    lengthened && periodLine(frame, "Teff", point.effective_period, 0.74),
    result.limit_states.map((state) => limitLine(frame, state)),
    curve(result.demand, "elastic"),
    curve(curves.locus, `locus.${colour}`),
    curve(curves.reduced_demand, `reduced.${colour}`),
    curve(result.capacity, "capacity"),
    curve(curves.bilinear, `bilinear.${colour}`),
    result.results.map((method, index) => index !== selected && dots(method, index)),
    dots(result.results[selected], selected),
  ];
}

/** A crossing. Those that do not govern are hollow. */
function dot(frame, point, method, index, selected) {
  const style = point.sd === method.point?.sd ? "point" : "point.other";
  return svgElement(
    `circle.${style}.${colourOf(index)}`,
    { cx: frame.x(point.sd), cy: frame.y(point.sa), r: selected ? 7 : 4.5 },
    svgElement("title", `${titleOf(method.method)}: Sd = ${withUnit(point.sd, "length")}`),
  );
}

/** Sa = (2π/T)² Sd, labelled at the share `along` of its way across the frame. */
function periodLine(frame, symbol, period, along) {
  const slope = (frame.height - frame.y((2 * Math.PI / period) ** 2)) / frame.x(1);
  const run = Math.min(frame.width, frame.height / slope);
  const [x, y] = [along * run, frame.height - along * run * slope];
  const turn = `translate(${x} ${y}) rotate(${(-Math.atan(slope) * 180) / Math.PI})`;
  return [
    svgElement("line.period", { y1: frame.height, x2: run, y2: frame.height - run * slope }),
    svgElement("text.note", { transform: turn, y: 13, "text-anchor": "end" }, `${symbol} ${withUnit(period, "time", 3)}`),
  ];
}

function limitLine(frame, { name, sd }) {
  const x = frame.x(sd);
  const label = name.length > LABEL_LENGTH ? `${name.slice(0, LABEL_LENGTH - 1)}…` : name;
  return [
    svgElement("line.limit", { x1: x, x2: x, y2: frame.height }),
    svgElement("text.note", { transform: `translate(${x - 5} 4) rotate(-90)`, "text-anchor": "end" }, label),
  ];
}

/** A percentile is null where its run passes the end of the curve, and the band then runs on. */
function band(frame, { p16, median, p84 }) {
  if (p16 == null) return null;
  const [left, right] = [frame.x(p16), p84 == null ? frame.width : frame.x(p84)];
  return [
    svgElement("rect.band", { x: left, width: Math.max(right - left, 1), height: frame.height }),
    median != null && svgElement("line.median", { x1: frame.x(median), x2: frame.x(median), y2: frame.height }),
  ];
}

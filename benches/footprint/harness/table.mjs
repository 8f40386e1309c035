// The table of results.

import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";

/**
 * @typedef {import("./probe.mjs").Measurement} Measurement
 *
 * @typedef {object} Row
 * @property {string} work
 * @property {string} measured
 * @property {string} [beside] What it compares with.
 * @property {string} [budget]
 * @property {boolean} [met] Present with a budget.
 * @property {string} [caveat] Stands in for a plain yes.
 */

/** @param {number} value */
export const number = (value) => value.toLocaleString("en-US", { maximumFractionDigits: 1 });

/** @param {number[]} values */
export const series = (values) => values.map(number).join(" / ");

/** @type {(value: number, base: number) => string} */
export const ratio = (value, base) => `${(value / base).toFixed(2)}×`;

/** @param {Measurement} probe */
export const cost = ({ bytes, cycles }) => `${number(bytes)} B, ${number(cycles)} cycles`;

/** @type {(ours: Measurement, other: Measurement) => string} */
export const ratios = (ours, other) =>
  `${ratio(ours.bytes, other.bytes)}, ${ratio(ours.cycles, other.cycles)}`;

/** @type {(ours: Measurement, other: Measurement, factor: number) => boolean} */
export const within = (ours, other, factor) =>
  ours.bytes <= factor * other.bytes && ours.cycles <= factor * other.cycles;

/**
 * Figures compare only if the work is the same.
 *
 * @param {Measurement} ours
 * @param {Measurement} other
 */
export function assertSameWire(ours, other) {
  const [sent, expected] = [ours, other].map(({ calls }) => calls.map(({ wire }) => wire));
  assert(sent.flat().length > 0, `${ours.name} sends nothing`);
  assert(isDeepStrictEqual(sent, expected), `${ours.name} and ${other.name} differ on the wire`);
}

/**
 * @param {Row[]} rows
 * @returns {string} Markdown.
 */
export function format(rows) {
  const lines = rows.map(({ work, measured, beside = "", budget = "", met, caveat = "yes" }) => {
    const verdict = met === undefined ? "" : met ? caveat : "**no**";
    return [work, measured, beside, budget, verdict];
  });
  const heading = ["work", "measured", "beside", "budget", "met"];
  return [heading, heading.map(() => "---"), ...lines]
    .map((cells) => `| ${cells.join(" | ")} |\n`)
    .join("");
}

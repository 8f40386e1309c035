// Chains of LED chips and of gamma chips.

import { bytesOf, framesOf, measure, noise } from "../harness/probe.mjs";
import { assertSameWire, cost, ratios, series, within } from "../harness/table.mjs";

/**
 * @typedef {import("../harness/probe.mjs").Measurement} Measurement
 * @typedef {import("../harness/table.mjs").Row} Row
 */

export const LENGTHS = [4, 40, 400];

/** Frames for each probe. The first finds a driver that knows nothing, and the others do not. */
const FRAMES = 3;

/** Thumb's immediates have 8 bits, so any code for a long chain spends a few bytes more on numbers. */
const WIDER_CONSTANTS = 32;

/** How much more a chip may cost in a long chain than in a short one, for those same numbers. */
const SLOPE_TOLERANCE = 1.15;

/**
 * @param {string} name
 * @param {(chips: number) => number[]} inputs
 */
function measureWithFloors(name, inputs) {
  const [ours, floors] = ["", "_floor"].map((suffix) =>
    LENGTHS.map((chips) => measure(`${name}_${chips}${suffix}`, inputs(chips))),
  );
  ours.forEach((probe, index) => assertSameWire(probe, floors[index]));
  return { ours, floors };
}

/** @param {Measurement[]} probes */
const costs = (probes) =>
  `${series(probes.map(({ bytes }) => bytes))} B, ${series(probes.map(({ cycles }) => cycles))} cycles`;

/**
 * @param {string} work
 * @param {Measurement[]} ours
 * @param {Measurement[]} [floors]
 * @returns {Row}
 */
function growthRow(work, ours, floors) {
  const growth = Math.max(...ours.map(({ bytes }) => bytes)) - ours[0].bytes;
  const [early, late] = [0, 1].map(
    (from) => (ours[from + 1].cycles - ours[from].cycles) / (LENGTHS[from + 1] - LENGTHS[from]),
  );
  return {
    work: `${work} for ${series(LENGTHS)} chips`,
    measured: costs(ours),
    beside: floors && `floor ${costs(floors)}`,
    budget: "linear cycles, no growth in code",
    met: late <= SLOPE_TOLERANCE * early && growth <= WIDER_CONSTANTS,
    caveat: growth > 0 ? `but for ${growth} B of wider constants` : undefined,
  };
}

/**
 * @param {Measurement[]} probes
 * @param {(call: import("../harness/probe.mjs").Call) => number} count
 */
const mostPerCall = (probes, count) => probes.map(({ calls }) => Math.max(...calls.map(count)));

/** @returns {Row[]} */
export function ledRows() {
  /** @param {number} chips */
  const inputs = (chips) => noise(FRAMES * chips, 256);
  const { ours, floors } = measureWithFloors("leds", inputs);
  const [four, unrolled, peer] = [
    ours[0],
    measure("leds_4_unrolled_floor", inputs(4)),
    measure("tpic6b595", inputs(4)),
  ];
  assertSameWire(four, unrolled);
  const floor = {
    ...unrolled,
    bytes: Math.min(floors[0].bytes, unrolled.bytes),
    cycles: Math.min(floors[0].cycles, unrolled.cycles),
  };
  const sent = mostPerCall(ours, (call) => bytesOf(call).length);
  return [
    {
      work: "MAX6978, a frame for 4 chips",
      measured: `${cost(four)}, with one more pin call to lower LE first`,
      beside: `floor ${cost(floor)}: ${ratios(four, floor)}`,
      budget: "1.15× the floor",
      met: within(four, floor, 1.15),
    },
    {
      work: "peer: tpic6b595 0.1 `write_all`, 4 chips",
      measured: `${cost(peer)}, with no copy, marker, flush or wait`,
      beside: `ours is ${ratios(four, peer)}`,
    },
    growthRow("MAX6978, a frame", ours, floors),
    {
      work: "MAX6978, the traffic of those",
      measured: `${series(sent)} bytes`,
      budget: "N + 1 bytes",
      met: LENGTHS.every((chips, index) => sent[index] <= chips + 1),
    },
  ];
}

/** @returns {Row[]} */
export function gammaChainRows() {
  /** @param {number} chips */
  const words = (chips) =>
    noise(FRAMES * chips, 18 * 1024).flatMap((word) => [word >> 10, word & 1023]);
  const { ours, floors } = measureWithFloors("chain", words);
  const tables = LENGTHS.map((chips) => measure(`chain_tables_${chips}`, noise(18 * chips, 1024)));
  const frames = mostPerCall(tables, framesOf);
  return [
    growthRow("EL5525, a frame", ours, floors),
    growthRow("EL5525, all channels", tables),
    {
      work: "EL5525, the traffic of all channels",
      measured: `${series(frames)} frames`,
      budget: "18 frames",
      met: frames.every((count) => count === 18),
    },
  ];
}

// EL920x moves from a known setting.

import assert from "node:assert/strict";
import { measure } from "../harness/probe.mjs";
import { replay } from "../harness/replay.mjs";
import { assertSameWire, number, ratio, series } from "../harness/table.mjs";

const DATASHEET_MICROS = 210;
const STORED_SETTING = 40;

/** Moves of +1, 0, −1 and +127. */
const SETTINGS = [1, 2, 2, 1, 128];

/** @returns {import("../harness/table.mjs").Row[]} */
export function vcomRows() {
  const distances = SETTINGS.slice(1).map((target, move) => Math.abs(target - SETTINGS[move]));
  const [ours, floor] = ["vcom", "vcom_floor"].map((name) => {
    const probe = measure(name, SETTINGS);
    const states = replay(["el920x", `${STORED_SETTING}`], probe);
    assert.deepEqual(
      states.map(({ after: [, setting] }) => setting),
      SETTINGS.slice(1),
      `${name} misses a setting`,
    );
    const pulses = states.map(({ before, after }) => after[0] - before[0]);
    const perPulse = probe.calls.flatMap(({ startNanos, endNanos }, move) =>
      pulses[move] ? [(endNanos - startNanos) / 1000 / pulses[move]] : [],
    );
    return { ...probe, pulses, micros: Math.max(...perPulse) };
  });
  assertSameWire(ours, floor);
  return [
    {
      work: `EL920x, moves of ${series(distances)} steps`,
      measured: `${number(ours.bytes)} B; ${series(ours.pulses)} pulses of ${number(ours.micros)} µs: ${ratio(ours.micros, DATASHEET_MICROS)} the datasheet`,
      beside: `floor, with no homing or recovery, ${number(floor.bytes)} B, ${number(floor.micros)} µs`,
      budget: `one pulse a step, 1.15× ${DATASHEET_MICROS} µs each, no violation`,
      met:
        ours.pulses.every((count, move) => count === distances[move]) &&
        ours.micros <= 1.15 * DATASHEET_MICROS,
    },
  ];
}

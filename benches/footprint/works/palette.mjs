// A whole MX82C171 palette.

import assert from "node:assert/strict";
import { measure, noise } from "../harness/probe.mjs";
import { replay } from "../harness/replay.mjs";
import { assertSameWire, number, ratio } from "../harness/table.mjs";

const PIXEL_CLOCK_HZ = 25_175_000;
const DATASHEET_MICROS = 130;
const VERTICAL_BLANK_MICROS = 1430;

const PORT_WIDE = {
  limit: 2 * DATASHEET_MICROS,
  budget: `2× the datasheet's ${DATASHEET_MICROS} µs`,
};
const BUSES = [
  { bus: "port", wiring: "a port, timed by the delay", ...PORT_WIDE },
  { bus: "counted", wiring: "a port, with the strobe in assembly", ...PORT_WIDE },
  {
    bus: "pins",
    wiring: "pin by pin",
    limit: VERTICAL_BLANK_MICROS,
    budget: "one 1.43 ms vertical blank",
  },
];

/** @param {import("../harness/probe.mjs").Run} run */
const slowestMicros = ({ calls }) =>
  Math.max(...calls.map(({ startNanos, endNanos }) => endNanos - startNanos)) / 1000;

/** @returns {import("../harness/table.mjs").Row[]} */
export function paletteRows() {
  // The time depends on the levels when each bit is a branch, so black and white are among them.
  const palettes = [noise(768, 64), Array(768).fill(0), Array(768).fill(63)];
  const inputs = [PIXEL_CLOCK_HZ, ...palettes.flatMap((levels) => [0, ...levels])];

  return BUSES.map(({ bus, wiring, limit, budget }) => {
    const [ours, floor] = [`palette_${bus}`, `palette_${bus}_floor`].map((name) => {
      const probe = measure(name, inputs);
      const held = replay(["mx82c171", `${PIXEL_CLOCK_HZ}`], probe).map(({ after }) => after);
      assert.deepEqual(held, palettes, `${name} leaves the wrong palette`);
      return probe;
    });
    assertSameWire(ours, floor);
    const micros = slowestMicros(ours);
    return {
      work: `MX82C171, 256 colours, ${wiring}`,
      measured: `${number(ours.bytes)} B, ${number(micros)} µs: ${ratio(micros, DATASHEET_MICROS)} the datasheet`,
      beside: `a plain loop on that bus, ${number(floor.bytes)} B, ${number(slowestMicros(floor))} µs`,
      budget: `${budget}, no violation`,
      met: micros <= limit,
    };
  });
}

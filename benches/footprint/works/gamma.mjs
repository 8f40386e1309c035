// One gamma chip: a channel, a conversion and a table.

import assert from "node:assert/strict";
import { PANIC, WIDE_DIVISION } from "../harness/image.mjs";
import { bytesOf, framesOf, measure, noise } from "../harness/probe.mjs";
import { assertSameWire, cost, ratios, within } from "../harness/table.mjs";

/** @typedef {import("../harness/table.mjs").Row} Row */

const CHIPS = [
  { chip: "el5525", steps: 1024 },
  { chip: "el5625", steps: 2048 },
];

/** @param {number} steps */
const everyChannel = (steps) => noise(18, steps).flatMap((code, channel) => [channel, code]);

/** @returns {Row[]} */
export function channelRows() {
  const peers = [
    { work: "max7219 0.5 `write_raw_byte`, 2 bytes", probe: measure("max7219", everyChannel(256)) },
    {
      work: "dac8568 0.0.12 `set_voltage`, 4 bytes",
      probe: measure("dac8568", everyChannel(65_536)),
    },
  ];
  const rows = CHIPS.map(({ chip, steps }) => {
    const [ours, floor] = [chip, `${chip}_floor`].map((name) => measure(name, everyChannel(steps)));
    assertSameWire(ours, floor);
    // Two traces could also be alike because the emulator lost bits of both.
    const words = ours.calls.map(bytesOf).map(([high, low]) => 256 * high + low);
    const fields = words.flatMap((word) => [Math.floor(word / steps), word % steps]);
    assert.deepEqual(fields, everyChannel(steps), `${chip} sends other words than it was given`);
    return {
      work: `${chip.toUpperCase()}, one channel`,
      measured: cost(ours),
      beside: `floor ${cost(floor)}: ${ratios(ours, floor)}`,
      budget: "1.1× the floor, and below both peers",
      met:
        within(ours, floor, 1.1) &&
        peers.every(({ probe }) => ours.bytes < probe.bytes && ours.cycles < probe.cycles),
    };
  });
  const peerRows = peers.map(({ work, probe }) => ({
    work: `peer: ${work}`,
    measured:
      cost(probe) + (probe.functions.some((name) => PANIC.test(name)) ? ", with a panic path" : ""),
  }));
  return [...rows, ...peerRows];
}

/** @returns {Row[]} */
export function conversionRows() {
  return CHIPS.map(({ chip, steps }) => {
    // Both sides of every rounding boundary, which takes every path through the code.
    const cases = [
      [2_000_000, 13_000_000],
      [0, 16_500_000],
    ].flatMap(([low, high]) => {
      const boundaries = Array.from(
        { length: steps },
        (_, code) => low + Math.ceil(((code + 0.5) * (high - low)) / steps),
      );
      return [low, high, ...boundaries.flatMap((at) => [at - 1, at])].map((voltage) => [
        low,
        high,
        voltage,
      ]);
    });
    const ours = measure(`${chip}_conversion`, cases.flat());
    const nearest = cases.map(([low, high, voltage]) =>
      Math.min(Math.round(((voltage - low) * steps) / (high - low)), steps - 1),
    );
    assert.deepEqual(ours.outputs, nearest, `${ours.name} is not exact`);
    return {
      work: `${chip.toUpperCase()}, voltage to code, exact`,
      measured: cost(ours),
      budget: "96 B, 200 cycles, no 64-bit division",
      met:
        ours.bytes <= 96 &&
        ours.cycles <= 200 &&
        !ours.functions.some((name) => WIDE_DIVISION.test(name)),
    };
  });
}

/** @returns {Row[]} */
export function tableRows() {
  const [ours, floor] = ["table", "table_floor"].map((name) => measure(name, noise(18, 1024)));
  const [voltages, codes] = ["const_voltages", "const_codes"].map((name) => measure(name, [0]));
  assertSameWire(ours, floor);
  assertSameWire(voltages, codes);
  const [sent, frames] = [bytesOf(ours.calls[0]).length, framesOf(ours.calls[0])];
  return [
    {
      work: "EL5525, 18 channels",
      measured: `${cost(ours)}; ${sent} bytes in ${frames} frames`,
      beside: `floor ${cost(floor)}: ${ratios(ours, floor)}`,
      budget: "36 bytes on the bus",
      met: sent === 36,
    },
    {
      work: "EL5525, a `const` table of 18 voltages",
      measured: `${voltages.data} B of data, ${voltages.code} B of code to send it`,
      beside: `a table of codes: ${codes.data} B, ${codes.code} B`,
      budget: "36 B of data, no conversion code",
      met: voltages.data === 36 && voltages.code === codes.code,
    },
  ];
}

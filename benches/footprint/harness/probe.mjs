// Builds a probe and runs it on the emulator. The other end of this is probes/src/host.rs.

import { GPIOPinState, Pico } from "../../../tools/emulator/pico.mjs";
import { buildFirmware } from "./cargo.mjs";
import { flashOf } from "./image.mjs";

/**
 * @typedef {{ nanos: number, levels: number }} Edge The levels of all GPIOs after a change.
 * @typedef {{ byte: number } | { levels: number }} WireEvent
 *
 * @typedef {object} Call One call of the measured function.
 * @property {number} cycles From its first instruction to its return.
 * @property {number} startNanos
 * @property {number} endNanos
 * @property {WireEvent[]} wire SPI bytes and pin changes, in order.
 *
 * @typedef {object} Run
 * @property {string} name
 * @property {Call[]} calls
 * @property {number[]} outputs
 * @property {Edge[]} edges Since reset.
 *
 * @typedef {Run & import("./image.mjs").Flash & { bytes: number, cycles: number }} Measurement
 *   With the cycles of the slowest call.
 */

const HOST_BLOCK = 0x40070;
const [OUTPUT, MEASURE] = [0x4, 0x8];

/** Several times the longest probe. */
const TIME_LIMIT_NANOS = 500e6;

/**
 * Runs a probe until it asks for more inputs than there are.
 *
 * @param {string} name Its name in probes/src/bin/probe.rs.
 * @param {number[]} inputs
 * @returns {Measurement}
 */
export function measure(name, inputs) {
  const elf = buildFirmware("probe", ["--cfg", `probe="${name}"`]);
  const { work, run } = emulate(name, elf, inputs);
  const flash = flashOf(elf, work);
  const cycles = Math.max(...run.calls.map((call) => call.cycles));
  return { ...run, ...flash, bytes: flash.code + flash.data, cycles };
}

/**
 * @param {string} name
 * @param {string} elf
 * @param {number[]} inputs
 */
function emulate(name, elf, inputs) {
  const pico = new Pico(elf);
  const { mcu, clock } = pico;
  /** @type {Run} */
  const run = { name, calls: [], outputs: [], edges: [] };
  /** @type {WireEvent[]} */
  let wire = [];
  let [taken, work, levels] = [0, 0, 0];

  /** @type {(offset: number, value: number) => void} */
  const writeUint32 = (offset, value) => {
    if (offset === OUTPUT) run.outputs.push(value);
    else if (offset === MEASURE) work = value & ~1;
    else throw new Error(`${name} failed or panicked`);
  };
  mcu.peripherals[HOST_BLOCK] = {
    readUint32: () => inputs[taken++] ?? 0,
    writeUint32,
    writeUint32Atomic: writeUint32,
  };
  // A byte takes no time, so that the cycles are the code's and not the wire's.
  mcu.spi[0].onTransmit = (byte) => {
    wire.push({ byte });
    mcu.spi[0].completeTransmit(0);
  };
  mcu.gpio.forEach((pin, gpio) =>
    pin.addListener((state) => {
      if (Number(state === GPIOPinState.High) === ((levels >> gpio) & 1)) return;
      levels ^= 1 << gpio;
      wire.push({ levels });
      run.edges.push({ nanos: clock.nanos, levels });
    }),
  );

  /** @param {() => boolean} isOver */
  const stepUntil = (isOver) => {
    let cycles = 0;
    while (!isOver()) {
      if (clock.nanos > TIME_LIMIT_NANOS) throw new Error(`${name} does not end`);
      cycles += pico.step();
    }
    return cycles;
  };
  for (;;) {
    stepUntil(() => mcu.core.PC === work || taken > inputs.length);
    if (taken > inputs.length) break;
    const [startNanos, caller] = [clock.nanos, mcu.core.LR & ~1];
    wire = [];
    const cycles = stepUntil(() => mcu.core.PC === caller);
    run.calls.push({ cycles, startNanos, endNanos: clock.nanos, wire: [...wire] });
  }
  if (run.calls.length === 0) throw new Error(`${name} measured nothing`);
  return { work, run };
}

/**
 * The same numbers in every run, with no pattern that code could profit from.
 *
 * @param {number} count
 * @param {number} limit Each is below this.
 */
export function noise(count, limit) {
  let state = count + limit;
  return Array.from({ length: count }, () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  });
}

/**
 * @param {Call} call
 * @returns {number[]} What it sent over SPI.
 */
export function bytesOf({ wire }) {
  return wire.flatMap((event) => ("byte" in event ? [event.byte] : []));
}

/**
 * @param {Call} call
 * @returns {number} How often GPIO 0 rose, which is ENA or LE.
 */
export function framesOf({ wire }) {
  return wire.filter((event) => "levels" in event && event.levels & 1).length;
}

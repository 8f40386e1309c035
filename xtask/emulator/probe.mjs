// Counts the cycles and the stack of a probe. The other end is the probes' src/host.rs.

import { tell } from "./link.mjs";

const HOST_BLOCK = 0x40070;
const MEASURE = 0x8;

/**
 * Runs a probe until it asks for more inputs than there are.
 *
 * @param {import("./pico.mjs").Pico} pico
 * @param {number[]} inputs
 */
export function runProbe(pico, inputs) {
  const { mcu, clock } = pico;
  const { core } = mcu;
  let [taken, work] = [0, 0];
  /** @type {(offset: number, value: number) => void} */
  const writeUint32 = (offset, value) => {
    if (offset === MEASURE) work = value & ~1;
    else tell(clock.nanos, { HostWrite: { offset, value: value >>> 0 } });
  };
  const readUint32 = () => inputs[taken++] ?? 0;
  mcu.peripherals[HOST_BLOCK] = { readUint32, writeUint32, writeUint32Atomic: writeUint32 };

  while (taken <= inputs.length && !pico.timeIsUp) {
    pico.step();
    if (core.PC !== work) continue;
    tell(clock.nanos, { Call: { address: work } });
    const [caller, top] = [core.LR & ~1, core.SP];
    let [cycles, stack] = [0, 0];
    while (core.PC !== caller && !pico.timeIsUp) {
      cycles += pico.step();
      stack = Math.max(stack, top - core.SP);
    }
    tell(clock.nanos, { Return: { cycles, stack } });
  }
  if (pico.timeIsUp) throw new Error("it does not end");
}

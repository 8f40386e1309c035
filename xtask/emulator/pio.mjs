// Runs PIO on the emulated clock. rp2040js would run it from a JavaScript timer, at no set speed.

import { GPIOPinState } from "rp2040js";
import { tellPioPins } from "./link.mjs";
import { isPio } from "./ports.mjs";

/** @param {import("./pico.mjs").Pico} pico */
export function connectPio({ mcu, clock }) {
  let [levels, told] = [0, 0];
  for (const pin of mcu.gpio) {
    pin.addListener((state) => {
      levels &= ~(1 << pin.index);
      if (isPio(pin) && state === GPIOPinState.High) levels |= 1 << pin.index;
    });
  }
  for (const pio of mcu.pio) {
    const starters = pio.machines.map((machine) => {
      let isRunning = false;
      const nextStep = clock.createAlarm(() => {
        if (!(isRunning = machine.enabled)) return;
        const before = machine.cycles;
        machine.step();
        pio.checkChangedPins();
        if (levels !== told) tellPioPins(clock.nanos, (told = levels));
        const divider = machine.clockDivInt + machine.clockDivFrac / 256;
        nextStep.schedule((Math.max(1, machine.cycles - before) * divider * 1e9) / mcu.clkSys);
      });
      return () => isRunning || nextStep.schedule(0);
    });
    pio.run = () => {
      pio.stopped = true; // So that rp2040js calls this again when another machine is enabled.
      starters.forEach((start) => start());
    };
  }
}

// An emulated Raspberry Pi Pico with a program in its flash.

import { ConsoleLogger, LogLevel, Simulator } from "rp2040js";

/** Follows the 256 bytes of the second-stage boot loader. */
const VECTOR_TABLE = 0x1000_0100;

/** Its `clock` has the emulated time: `nanos` since reset, and `createAlarm`. */
export class Pico extends Simulator {
  #speed;

  /** The RP2040: its `core`, `gpio`, `spi` and memory. */
  mcu = this.rp2040;

  timeIsUp = false;

  /**
   * Loads a program and stops at its first instruction. The emulator has no boot ROM, so the
   * program must call none of it: with rp2040-hal, enable `disable-intrinsics`.
   *
   * @param {import("./link.mjs").Job} job
   */
  constructor({ flash, duration_ns, speed }) {
    super();
    const { mcu } = this;
    this.#speed = speed;
    mcu.logger = new ConsoleLogger(LogLevel.Error);
    // rp2040js only logs SEV, so the next WFE would sleep through it. Embassy wakes tasks that way.
    mcu.logger.info = (_component, message) => {
      if (message === "SEV") mcu.core.eventRegistered = true;
    };
    mcu.onBreak = () => {
      throw new Error(`the firmware hit a breakpoint or a trap near 0x${mcu.core.PC.toString(16)}`);
    };
    mcu.flash.set(flash);
    mcu.core.VTOR = VECTOR_TABLE;
    mcu.core.SP = mcu.readUint32(VECTOR_TABLE);
    mcu.core.PC = mcu.readUint32(VECTOR_TABLE + 4) & ~1;
    this.clock.createAlarm(() => (this.timeIsUp = true)).schedule(duration_ns);
  }

  /**
   * Runs one instruction, or sleeps until the next alarm, and advances the clock. Throws on a
   * breakpoint or an undefined instruction, which is where panic-probe ends.
   *
   * @returns {number} The cycles taken. Flash wait states are not modelled.
   */
  step() {
    const { core, clkSys } = this.mcu;
    const cycleNanos = 1e9 / clkSys / this.#speed;
    const cycles = core.waiting
      ? Math.max(1, Math.ceil(this.clock.nanosToNextAlarm / cycleNanos))
      : core.executeInstruction();
    this.clock.tick(cycles * cycleNanos);
    return cycles;
  }

  /** @returns {number[]} What the firmware has logged, found as a debug probe finds it. */
  readLog() {
    const { mcu } = this;
    const block = Buffer.from(mcu.sram.buffer).indexOf("SEGGER RTT");
    if (block < 0) return [];
    const [buffer, written] = [28, 36].map((offset) => mcu.sramView.getUint32(block + offset, true));
    return Array.from({ length: written }, (_, index) => mcu.readUint8(buffer + index));
  }
}

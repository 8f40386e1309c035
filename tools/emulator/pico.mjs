// An emulated Raspberry Pi Pico with a program in its flash. Run `./install` before importing this.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ConsoleLogger, LogLevel, Simulator } from "rp2040js";

export { GPIOPinState } from "rp2040js";

/** Follows the 256 bytes of the second-stage boot loader. */
const VECTOR_TABLE = 0x1000_0100;

export class Pico {
  #simulator = new Simulator();

  /** The RP2040: its `core`, `gpio`, `spi` and memory. */
  mcu = this.#simulator.rp2040;

  /** Emulated time: `nanos` since reset, and `createAlarm`. */
  clock = this.#simulator.clock;

  /**
   * Loads a program and stops at its first instruction. The emulator has no boot ROM, so the
   * program must call none of it: with rp2040-hal, enable `disable-intrinsics`.
   *
   * @param {string} elfPath A program linked for the start of flash, boot loader first.
   */
  constructor(elfPath) {
    const { mcu } = this;
    mcu.logger = new ConsoleLogger(LogLevel.Error);
    // rp2040js only logs SEV, so the next WFE would sleep through it. Embassy wakes tasks that way.
    mcu.logger.info = (_component, message) => {
      if (message === "SEV") mcu.core.eventRegistered = true;
    };
    mcu.onBreak = () => {
      throw new Error(`the firmware hit a breakpoint or a trap near 0x${mcu.core.PC.toString(16)}`);
    };
    mcu.flash.set(flashImage(elfPath));
    mcu.core.VTOR = VECTOR_TABLE;
    mcu.core.SP = mcu.readUint32(VECTOR_TABLE);
    mcu.core.PC = mcu.readUint32(VECTOR_TABLE + 4) & ~1;
  }

  /**
   * Runs one instruction, or sleeps until the next alarm, and advances the clock. Throws on a
   * breakpoint or an undefined instruction, which is where panic-probe ends.
   *
   * @returns {number} The cycles taken. Flash wait states are not modelled.
   */
  step() {
    const { core, clkSys } = this.mcu;
    const cycleNanos = 1e9 / clkSys;
    const cycles = core.waiting
      ? Math.max(1, Math.ceil(this.clock.nanosToNextAlarm / cycleNanos))
      : core.executeInstruction();
    this.clock.tick(cycles * cycleNanos);
    return cycles;
  }
}

/**
 * @param {string} elfPath
 * @returns {Uint8Array} The bytes that a flashing tool would write.
 */
function flashImage(elfPath) {
  const directory = mkdtempSync(join(tmpdir(), "pico-"));
  try {
    const imagePath = join(directory, "flash.bin");
    execFileSync("arm-none-eabi-objcopy", ["--output-target=binary", elfPath, imagePath]);
    return readFileSync(imagePath);
  } finally {
    rmSync(directory, { recursive: true });
  }
}

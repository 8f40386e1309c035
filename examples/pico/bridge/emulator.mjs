// Usage: node emulator.mjs ELF NANOSECONDS
//
// Runs a program on the emulated Pico, and tells the bridge what happens at its pins: a line of JSON
// on stdout for each `Event` of src/emulator.rs. An answer is a 32-bit word on stdin.

import { readSync, writeSync } from "node:fs";
import { GPIOPinState, Pico } from "../../../tools/emulator/pico.mjs";

// From the RP2040 datasheet.
const FUNCTION_SPI = 1;
const SIO_GPIO_IN = 0x04;
const SPI_STATUS = 0x0c;
const SPI_BUSY = 1 << 4;

const [elfPath, duration] = process.argv.slice(2);
const pico = new Pico(elfPath);
const { mcu, clock } = pico;
const now = () => Math.round(clock.nanos);

/** @param {object | string} event */
function tell(event) {
  writeSync(1, JSON.stringify([now(), event]) + "\n");
}

/**
 * @param {string} question
 * @returns {number}
 */
function ask(question) {
  tell(question);
  const answer = Buffer.alloc(4);
  if (readSync(0, answer) !== answer.length) throw new Error("the bridge did not answer");
  return answer.readUInt32LE();
}

function connectGpio() {
  for (const pin of mcu.gpio) {
    pin.addListener((state) => tell({ Pin: { gpio: pin.index, state: GPIOPinState[state] } }));
  }
  const readRegister = mcu.sio.readUint32.bind(mcu.sio);
  mcu.sio.readUint32 = (offset) => {
    if (offset === SIO_GPIO_IN) {
      const levels = ask("ReadPins");
      for (const pin of mcu.gpio) pin.setInputValue(Boolean((levels >> pin.index) & 1));
    }
    return readRegister(offset);
  };
}

// rp2040js gives a byte no time on the wire. Here its answer arrives with the last rising clock edge,
// and the port stays busy until the falling one. Only a flush waits out that half clock.
function connectSpi() {
  const [spi] = mcu.spi;
  let idleAt = 0;
  const lastBitSampled = clock.createAlarm(() => spi.completeTransmit(ask("ReadMiso")));
  spi.onTransmit = (byte) => {
    const period = Math.floor(1e9 / spi.clockFrequency);
    const gpios = mcu.gpio.filter((pin) => pin.functionSelect === FUNCTION_SPI).map((pin) => pin.index);
    tell({ SpiByte: { byte, period_ns: period, mode: spi.spiMode, bits: spi.dataBits, gpios } });
    idleAt = Math.max(idleAt, now()) + 8 * period;
    lastBitSampled.schedule(idleAt - Math.floor(period / 2) - clock.nanos);
  };
  const readRegister = spi.readUint32.bind(spi);
  spi.readUint32 = (offset) =>
    readRegister(offset) | (offset === SPI_STATUS && now() < idleAt ? SPI_BUSY : 0);
}

/** @returns {number[]} What the firmware has logged, found as a debug probe finds it. */
function readLog() {
  const block = Buffer.from(mcu.sram.buffer).indexOf("SEGGER RTT");
  if (block < 0) return [];
  const [buffer, written] = [28, 36].map((offset) => mcu.sramView.getUint32(block + offset, true));
  return Array.from({ length: written }, (_, index) => mcu.readUint8(buffer + index));
}

connectGpio();
connectSpi();
let running = true;
let crash = null;
clock.createAlarm(() => (running = false)).schedule(Number(duration));
try {
  while (running) pico.step();
} catch (error) {
  crash = String(error);
}
tell({ End: { log: readLog(), crash } });

// Joins the Pico's pins, its ADC and its first SPI port to the rig.

import { GPIOPinState } from "rp2040js";
import { ask, tell } from "./link.mjs";

// From the RP2040 datasheet.
const FUNCTION_SPI = 1;
const FUNCTIONS_PIO = [6, 7];
const SIO_GPIO_IN = 0x04;
const SPI_STATUS = 0x0c;
const SPI_BUSY = 1 << 4;

/** @param {import("rp2040js").GPIOPin} pin */
export const isPio = (pin) => FUNCTIONS_PIO.includes(pin.functionSelect);

/** @param {import("./pico.mjs").Pico} pico */
export function connectGpio({ mcu, clock }) {
  for (const pin of mcu.gpio) {
    pin.addListener((state) => isPio(pin) || tell(clock.nanos, { Pin: { gpio: pin.index, state: GPIOPinState[state] } }));
  }
  const readRegister = mcu.sio.readUint32.bind(mcu.sio);
  mcu.sio.readUint32 = (offset) => {
    if (offset === SIO_GPIO_IN) {
      const levels = ask(clock.nanos, "ReadPins");
      for (const pin of mcu.gpio) pin.setInputValue(Boolean((levels >> pin.index) & 1));
    }
    return readRegister(offset);
  };
}

/** @param {import("./pico.mjs").Pico} pico */
export function connectAdc({ mcu: { adc }, clock }) {
  const convert = adc.onADCRead;
  adc.onADCRead = (input) => {
    adc.channelValues[input] = ask(clock.nanos, { ReadAdc: input });
    convert(input);
  };
  const readRegister = adc.readUint32.bind(adc);
  adc.readUint32 = (offset) => {
    adc.checkInterrupts(); // rp2040js would leave the interrupt raised once the FIFO is drained.
    return readRegister(offset);
  };
}

/**
 * rp2040js gives a byte no time on the wire. Here its answer arrives with the last rising clock edge,
 * and the port stays busy until the falling one. Only a flush waits out that half clock.
 *
 * @param {import("./pico.mjs").Pico} pico
 * @param {number | null} fixedPeriod With 0, a byte takes no time and its answer is 0.
 */
export function connectSpi({ mcu, clock }, fixedPeriod) {
  const [spi] = mcu.spi;
  let idleAt = 0;
  const lastBitSampled = clock.createAlarm(() => spi.completeTransmit(ask(clock.nanos, "ReadMiso")));
  spi.onTransmit = (byte) => {
    const period = fixedPeriod ?? Math.floor(1e9 / spi.clockFrequency);
    const gpios = mcu.gpio.filter((pin) => pin.functionSelect === FUNCTION_SPI).map((pin) => pin.index);
    tell(clock.nanos, { SpiByte: { byte, period_ns: period, mode: spi.spiMode, bits: spi.dataBits, gpios } });
    if (period === 0) return spi.completeTransmit(0);
    idleAt = Math.max(idleAt, Math.round(clock.nanos)) + 8 * period;
    lastBitSampled.schedule(idleAt - Math.floor(period / 2) - clock.nanos);
  };
  const readRegister = spi.readUint32.bind(spi);
  spi.readUint32 = (offset) =>
    readRegister(offset) | (offset === SPI_STATUS && Math.round(clock.nanos) < idleAt ? SPI_BUSY : 0);
}

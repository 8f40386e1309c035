// Runs one job of the rig on the emulated Pico.

import { flush, job, tell } from "./link.mjs";
import { Pico } from "./pico.mjs";
import { connectPio } from "./pio.mjs";
import { connectAdc, connectGpio, connectSpi } from "./ports.mjs";
import { runProbe } from "./probe.mjs";
import { connectUsb } from "./usb.mjs";

const pico = new Pico(job);
connectAdc(pico);
connectGpio(pico);
connectPio(pico);
connectSpi(pico, job.spi_period_ns);
connectUsb(pico);

let crash = null;
try {
  if (job.inputs) runProbe(pico, job.inputs);
  else while (!pico.timeIsUp) pico.step();
} catch (error) {
  crash = String(error);
}
tell(pico.clock.nanos, { End: { log: pico.readLog(), crash } });
flush();

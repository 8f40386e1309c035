// A PC on the Pico's USB socket, with a serial port that the rig's terminal opens and closes.

import { USBCDC } from "rp2040js";
import { ask, tell } from "./link.mjs";

// From the RP2040 datasheet: where the USB RAM has the buffer controls of endpoints 1 to 15.
const [FIRST_CONTROL, LAST_CONTROL] = [0x88, 0xfc];
const IS_OUT = 0x4;
const AVAILABLE = 0x400;

const [FRAME_NANOS, PACKET_SIZE] = [1e6, 64];
/** Addressed to an interface. rp2040js addresses its own to the device, and Embassy ignores that. */
const SET_CONTROL_LINES = [0x21, 0x22];
/** As `Port` in ../src/rig/terminal.rs. */
const [CLOSED, OPEN, FINISHED] = [0, 1, 2];

/** @param {import("./pico.mjs").Pico} pico */
export function connectUsb(pico) {
  const { mcu: { usbCtrl: usb }, clock } = pico;
  const host = new USBCDC(usb);
  host.onSerialData = (bytes) => tell(clock.nanos, { UsbPacket: [...bytes] });

  // rp2040js ends a transfer as soon as the firmware offers a buffer. A real one waits for the PC.
  const offered = new Map();
  const transfer = usb.DPRAMUpdated.bind(usb);
  usb.readDelayMicroseconds = 0;
  usb.DPRAMUpdated = (at, value) => (at < FIRST_CONTROL || at > LAST_CONTROL ? transfer(at, value) : offered.set(at, value));

  let port = CLOSED;
  const frame = clock.createAlarm(() => {
    const before = port;
    port = ask(clock.nanos, "ReadPort");
    if (port === FINISHED) pico.timeIsUp = true;
    if (port !== before) usb.sendSetupPacket(Uint8Array.of(...SET_CONTROL_LINES, Number(port === OPEN), 0, 0, 0, 0, 0));
    for (const [at, value] of offered) {
      if (port !== OPEN || !(value & AVAILABLE) || (at & IS_OUT && !fillPacket())) continue;
      offered.delete(at);
      transfer(at, value);
    }
    frame.schedule(FRAME_NANOS);
  });
  host.onDeviceConnected = () => frame.schedule(FRAME_NANOS);

  function fillPacket() {
    for (let key; host.txFIFO.itemCount < PACKET_SIZE && (key = ask(clock.nanos, "ReadKey")) <= 0xff; ) host.sendSerialByte(key);
    return !host.txFIFO.empty;
  }
}

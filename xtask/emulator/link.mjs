// The conversation with ../src/rig/emulator.rs: a job in a file, events on stdout, answers on stdin.

import { readFileSync, readSync, writeFileSync } from "node:fs";

/**
 * @typedef {object} Job
 * @property {number[]} flash
 * @property {number} duration_ns
 * @property {number} speed How much faster than its clock the processor runs.
 * @property {number | null} spi_period_ns Stands in for the SPI port's own clock.
 * @property {number[] | null} inputs Only a probe of the benchmark has them.
 */

/** @type {Job} */
export const job = JSON.parse(readFileSync(process.argv[2], "utf8"));

const BATCH_LENGTH = 1 << 16;
let unsent = "";
/** @type {number[]} Times and levels, in turn. There are too many for JSON. */
const pioWords = [];

export function flush() {
  writeFileSync(1, unsent);
  unsent = "";
}

/**
 * @param {number} nanos
 * @param {object | string} event An `Event`.
 */
export function tell(nanos, event) {
  if (pioWords.length > 0) sendPioWords();
  unsent += JSON.stringify([Math.round(nanos), event]) + "\n";
  if (unsent.length > BATCH_LENGTH) flush();
}

/**
 * @param {number} nanos
 * @param {object | string} question An `Event` that wants an answer.
 * @returns {number}
 */
export function ask(nanos, question) {
  tell(nanos, question);
  flush();
  const answer = Buffer.alloc(4); // A pipe never splits so short a write.
  if (readSync(0, answer) < answer.length) throw new Error("the rig has hung up");
  return answer.readUInt32LE();
}

/** @type {(nanos: number, levels: number) => void} */
export function tellPioPins(nanos, levels) {
  if (pioWords.push(Math.round(nanos), levels) >= BATCH_LENGTH) sendPioWords();
}

function sendPioWords() {
  const words = new Uint32Array(pioWords.splice(0));
  tell(words[0], { PioBatch: words.length / 2 });
  flush();
  writeFileSync(1, words);
}

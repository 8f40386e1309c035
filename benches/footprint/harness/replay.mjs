// Plays a probe's pin edges, at their emulated times, into one of the crate's simulators.

import assert from "node:assert/strict";
import { buildReplay, stdoutOf } from "./cargo.mjs";

/** @typedef {{ state: number[], violations: string[] }} Report */

/**
 * @param {string[]} chip The arguments of replay/src/main.rs.
 * @param {import("./probe.mjs").Run} run
 * @returns {{ before: number[], after: number[] }[]} The chip's state around each call. Throws if
 *   the chip saw a violation.
 */
export function replay(chip, run) {
  const program = buildReplay();
  /** @type {(speed: number) => Report[]} */
  const play = (speed) => {
    const events = [
      ...run.calls
        .flatMap(({ startNanos, endNanos }) => [startNanos, endNanos])
        .map((nanos) => ({ nanos, text: "?" })),
      // The edges of one store reach the chip together.
      ...run.edges
        .filter(({ nanos }, index) => nanos !== run.edges[index + 1]?.nanos)
        .map(({ nanos, levels }) => ({ nanos, text: levels })),
    ].sort((a, b) => a.nanos - b.nanos);
    const input = events
      .map(({ nanos, text }) => `${Math.round(nanos / speed)} ${text}\n`)
      .join("");
    return stdoutOf(program, chip, input)
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
  };

  const reports = play(1);
  const [violation] = reports.flatMap(({ violations }) => violations);
  assert(!violation, `${run.name}: ${violation}`);
  assert(
    play(2).some(({ violations }) => violations.length > 0),
    `${run.name}: the simulator sees no violation even at twice the speed`,
  );
  return run.calls.map((_, call) => ({
    before: reports[2 * call].state,
    after: reports[2 * call + 1].state,
  }));
}

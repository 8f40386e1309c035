// The whole blocking API, searched for panics and floats.

import assert from "node:assert/strict";
import { buildFirmware } from "../harness/cargo.mjs";
import { coverageOf } from "../harness/coverage.mjs";
import { functionsOf, PANIC, SOFT_FLOAT, WIDE_DIVISION } from "../harness/image.mjs";

/** Leaves every function of the crate in one piece, with its source lines. */
const UNOPTIMISED = ["display-chips", "probes"].flatMap((name) =>
  ["opt-level=0", 'debug="line-tables-only"'].map(
    (setting) => `--config=profile.release.package.${name}.${setting}`,
  ),
);

/**
 * @param {string[]} rustcArgs
 * @returns {(pattern: RegExp) => string[]} A search of the probe's functions by name.
 */
function linked(rustcArgs) {
  const names = functionsOf(buildFirmware("whole_api", rustcArgs)).map(({ name }) => name);
  return (pattern) => names.filter((name) => pattern.test(name));
}

/** @returns {import("../harness/table.mjs").Row[]} */
export function wholeApiRows() {
  const { total, missing } = coverageOf(buildFirmware("whole_api", [], UNOPTIMISED));
  assert(total > 0, "found no public function in src/");
  assert(
    missing.length === 0,
    `benches/footprint/probes/src/bin/whole_api/ must also call ${missing.join(", ")}`,
  );

  const search = linked([]);
  assert(
    search(WIDE_DIVISION).length > 0,
    "the search for wide division misses that of the circuit helpers",
  );
  const found = [...search(PANIC), ...search(SOFT_FLOAT)];
  const planted = Object.entries({ panic: PANIC, float: SOFT_FLOAT }).map(([plant, pattern]) => {
    const caught = linked(["--cfg", `plant="${plant}"`])(pattern).length > 0;
    return {
      work: `the same, with a ${plant} put in`,
      measured: caught ? "found" : "missed",
      budget: "the search finds it",
      met: caught,
    };
  });
  return [
    {
      work: "the whole blocking API",
      measured: found.length > 0 ? `links ${found.join(", ")}` : "links neither",
      budget: "no panic, no soft-float routine",
      met: found.length === 0,
    },
    ...planted,
  ];
}

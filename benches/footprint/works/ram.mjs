// The size of each driver.

import { measure } from "../harness/probe.mjs";
import { series } from "../harness/table.mjs";
import { LENGTHS } from "./chains.mjs";

/** With the bytes of a table for that chip: 18 codes, 128 settings or 256 colours. */
const SINGLES = { EL5525: 36, EL5625: 36, EL920x: 128, MX82C171: 768 };

/** With the bytes that each chip needs, for its last word and for what is known of it. */
const CHAINS = { EL5525: 3, EL5625: 5, MAX6978: 2 };
const SHARED_BY_CHAIN = 16;

/** @returns {import("../harness/table.mjs").Row[]} */
export function ramRows() {
  const sizes = measure("ram", [0]).outputs;
  const singles = sizes.splice(0, Object.keys(SINGLES).length);
  const chains = Object.entries(CHAINS).map(([chip, perChip], column, { length: columns }) => {
    const bytes = LENGTHS.map((_, row) => sizes[row * columns + column]);
    return {
      work: `RAM: a chain of ${series(LENGTHS)} ${chip}s`,
      measured: `${series(bytes)} B`,
      budget: `no table: ${perChip} B a chip`,
      met: LENGTHS.every((chips, row) => bytes[row] <= SHARED_BY_CHAIN + perChip * chips),
    };
  });
  return [
    {
      work: `RAM: ${Object.keys(SINGLES).join(" / ")}`,
      measured: `${series(singles)} B`,
      budget: "no table",
      met: Object.values(SINGLES).every((table, index) => singles[index] < table),
    },
    ...chains,
  ];
}

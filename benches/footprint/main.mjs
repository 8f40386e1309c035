// Measures every work, prints the table, and fails if a budget is missed. Start it with `./run`.

import assert from "node:assert/strict";
import { parseArgs } from "node:util";
import { buildFirmware } from "./harness/cargo.mjs";
import { syncDocs } from "./harness/docs.mjs";
import { compilerOf } from "./harness/image.mjs";
import { format } from "./harness/table.mjs";
import { gammaChainRows, ledRows } from "./works/chains.mjs";
import { channelRows, conversionRows, tableRows } from "./works/gamma.mjs";
import { paletteRows } from "./works/palette.mjs";
import { ramRows } from "./works/ram.mjs";
import { vcomRows } from "./works/vcom.mjs";
import { wholeApiRows } from "./works/whole_api.mjs";

const WORKS = [
  channelRows,
  conversionRows,
  tableRows,
  gammaChainRows,
  ledRows,
  paletteRows,
  vcomRows,
  ramRows,
  wholeApiRows,
];

try {
  const { values } = parseArgs({ options: { "update-docs": { type: "boolean" } } });
  const compiler = compilerOf(buildFirmware("probe", []));
  const rows = WORKS.flatMap((work) => work());
  const table = format(rows);
  console.log(`Built with ${compiler}.\n\n${table}`);

  const missed = rows.filter(({ met }) => met === false).map(({ work }) => work);
  assert(missed.length === 0, `over budget: ${missed.join("; ")}`);
  syncDocs(compiler, table, values["update-docs"] ?? false);
} catch (error) {
  console.error(`error: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}

// Keeps the copy of the table in docs/footprint.md true.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./cargo.mjs";

const PAGE = "docs/footprint.md";
const GENERATED = /^Built with (.+)\.\n\n(?:\|.*\n)+/m;

/**
 * Another compiler gives other figures, so only the page's own compiler can find it stale.
 *
 * @param {string} compiler
 * @param {string} table
 * @param {boolean} update Rewrites the page, and checks nothing.
 */
export function syncDocs(compiler, table, update) {
  const path = join(ROOT, PAGE);
  const page = readFileSync(path, "utf8");
  const [documented, documentedCompiler] =
    page.match(GENERATED) ?? assert.fail(`${PAGE} has lost its table`);
  const current = `Built with ${compiler}.\n\n${table}`;
  if (update) {
    writeFileSync(
      path,
      page.replace(documented, () => current),
    );
  } else if (documentedCompiler === compiler) {
    assert(documented === current, `${PAGE} is stale: run benches/footprint/run --update-docs`);
  } else {
    console.error(`note: ${PAGE} has the figures of ${documentedCompiler}`);
  }
}

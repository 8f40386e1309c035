// Which of the crate's public functions a program leaves out.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, stdoutOf } from "./cargo.mjs";

/** @typedef {{ file: string, first: number, last: number }} Span Lines count from 1. */

const SOURCE = join(ROOT, "src");
const NOT_BLOCKING_NO_STD = /^sim\/|_async\.rs$/;

/**
 * @param {string} elf Built with line tables and without inlining.
 * @returns {{ total: number, missing: string[] }}
 */
export function coverageOf(elf) {
  const listing = stdoutOf("arm-none-eabi-objdump", ["--disassemble", "--line-numbers", elf]);
  const linked = new Set(listing.match(/^\/.+\.rs:\d+/gm));
  const functions = readdirSync(SOURCE, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".rs") && !NOT_BLOCKING_NO_STD.test(file))
    .flatMap(publicFunctions);
  const missing = functions.filter(({ file, first, last }) => {
    const lines = Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
    return !lines.some((line) => linked.has(`${join(SOURCE, file)}:${line}`));
  });
  return {
    total: functions.length,
    missing: missing.map(({ file, first }) => `src/${file}:${first}`),
  };
}

/**
 * Each `pub fn` and each method of a trait's `impl`, other than defmt's. It relies on rustfmt's layout.
 *
 * @param {string} file
 * @returns {Span[]}
 */
function publicFunctions(file) {
  const lines = readFileSync(join(SOURCE, file), "utf8").split("\n");
  return lines.flatMap((line, index) => {
    const [, indent, isPub] = line.match(/^( *)(pub )?(?:const )?fn /) ?? [];
    if (indent === undefined) return [];
    const outside = new RegExp(`^${indent.slice(4)}(?!where)[a-z]`);
    const parent =
      lines
        .slice(0, index)
        .filter((above) => outside.test(above))
        .pop() ?? "";
    const inTraitImpl =
      indent !== "" && /^ *impl.* for /.test(parent) && !parent.includes("defmt::");
    if (!isPub && !inTraitImpl) return [];
    return [{ file, first: index + 1, last: lines.indexOf(`${indent}}`, index) + 1 }];
  });
}

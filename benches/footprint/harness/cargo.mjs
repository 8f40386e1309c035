// Builds the programs of this workspace.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../../", import.meta.url));

/**
 * @param {string} command
 * @param {string[]} args
 * @param {string} [input]
 * @returns {string} What it printed. Throws if it fails.
 */
export function stdoutOf(command, args, input) {
  return execFileSync(command, args, {
    cwd: ROOT,
    input,
    encoding: "utf8",
    maxBuffer: Infinity,
    stdio: ["pipe", "pipe", "inherit"],
  });
}

/**
 * @param {string[]} cargo The command, up to its subcommand.
 * @param {string[]} args
 * @returns {string} The path of the program, which the next build of the same binary overwrites.
 */
function build([command, ...subcommand], args) {
  const options = ["--manifest-path=benches/footprint/Cargo.toml", "--locked", "--quiet"];
  const json = "--message-format=json-render-diagnostics";
  const messages = stdoutOf(command, [...subcommand, ...options, json, ...args]);
  const lines = messages.trim().split("\n");
  return lines.map((line) => JSON.parse(line).executable).find(Boolean);
}

/**
 * @param {"probe" | "whole_api"} binary
 * @param {string[]} rustcArgs
 * @param {string[]} [cargoArgs]
 */
export function buildFirmware(binary, rustcArgs, cargoArgs = []) {
  return build(
    ["tools/cross-cargo", "thumbv6m-none-eabi", "rustc"],
    ["--release", "--package=probes", `--bin=${binary}`, ...cargoArgs, "--", ...rustcArgs],
  );
}

export function buildReplay() {
  return build(["cargo", "build"], ["--package=replay"]);
}

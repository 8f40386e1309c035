// What a linked program holds.

import { stdoutOf } from "./cargo.mjs";

/**
 * @typedef {object} Piece A function, or a run of constant data.
 * @property {number} address
 * @property {number} size
 * @property {string} [name] Only a function has one.
 *
 * @typedef {{ code: number, data: number, functions: string[] }} Flash
 */

export const PANIC = /panic|rust_begin_unwind/;
export const SOFT_FLOAT =
  /^__aeabi_(c?[fd](?!iv0)|u?[il]2[fd]|h2f)|^__[a-z]+[hsdt]f([hsdt][fi])?\d?$|::float::/;
export const WIDE_DIVISION = /^__aeabi_u?ldivmod|^__u?(div|mod|divmod)[dt]i\d|u(64|128)_div_rem/;

/** @param {string} digits */
const hex = (digits) => parseInt(digits, 16);

/**
 * @param {string} elf
 * @returns {Required<Piece>[]} Aliases included.
 */
export function functionsOf(elf) {
  const symbols = stdoutOf("arm-none-eabi-nm", ["--print-size", "--demangle", elf]);
  return [...symbols.matchAll(/^(\w{8}) (\w{8}) [TtWw] (.+)$/gm)].map(
    ([, address, size, name]) => ({
      address: hex(address),
      size: hex(size),
      name,
    }),
  );
}

/** @param {string} elf */
export function compilerOf(elf) {
  const comments = stdoutOf("arm-none-eabi-readelf", ["--string-dump=.comment", elf]);
  const [, version] = comments.match(/rustc version (.+)/) ?? [];
  if (!version) throw new Error(`${elf} names no compiler`);
  return `rustc ${version}`;
}

/**
 * The whole image, less what only the set-up code calls or points at.
 *
 * @param {string} elf
 * @param {number} work The address of the measured function, which set-up calls through a pointer.
 * @returns {Flash}
 */
export function flashOf(elf, work) {
  const functions = functionsOf(elf);
  const listing = stdoutOf("arm-none-eabi-objdump", ["--disassemble", "--no-show-raw-insn", elf]);
  /** @param {RegExp} pattern */
  const find = (pattern) =>
    [...listing.matchAll(pattern)].map(([, from, to]) => ({ from: hex(from), to: hex(to) }));
  const branches = find(/^(\w{8}):\tb[a-z.]*\t(\w{8}) /gm);
  const pointers = find(/^(\w{8}):\t\.word\t0x(\w{8})/gm);

  const data = dataOf(
    elf,
    pointers.map(({ to }) => to),
  );
  /** @type {Piece[]} */
  const pieces = [...new Map(functions.map((piece) => [piece.address, piece])).values(), ...data];
  const uses = [
    ...branches,
    ...pointers.filter(({ to }) => data.some((piece) => holds(piece, to))),
  ];

  /** @param {number | undefined} start */
  const reachedFrom = (start) => {
    const reached = new Set(pieces.filter((piece) => piece.address === start));
    if (reached.size === 0) throw new Error(`no function starts at ${start}`);
    for (const user of reached) {
      for (const { to } of uses.filter(({ from }) => holds(user, from))) {
        pieces.filter((piece) => holds(piece, to)).forEach((piece) => reached.add(piece));
      }
    }
    return reached;
  };
  const setUp = reachedFrom(functions.find(({ name }) => name === "reset")?.address);
  const needed = reachedFrom(work);
  const counted = pieces.filter((piece) => needed.has(piece) || !setUp.has(piece));
  return {
    code: totalSize(counted.filter(({ name }) => name)),
    data: totalSize(counted.filter(({ name }) => !name)),
    functions: functions
      .filter(({ address }) => counted.some((piece) => piece.address === address))
      .map(({ name }) => name),
  };
}

/**
 * Constants have no symbols, so `.rodata` is cut wherever the code points into it.
 *
 * @param {string} elf
 * @param {number[]} pointers
 * @returns {Piece[]}
 */
function dataOf(elf, pointers) {
  const sections = stdoutOf("arm-none-eabi-size", ["-A", elf]);
  const [size, address] = sections
    .match(/^\.rodata +(\d+) +(\d+)/m)
    ?.slice(1)
    .map(Number) ?? [0, 0];
  const inside = pointers.filter((pointer) => holds({ address, size }, pointer));
  const cuts = [...new Set([address, ...inside, address + size])].sort((a, b) => a - b);
  return cuts.slice(1).map((end, index) => ({ address: cuts[index], size: end - cuts[index] }));
}

/**
 * @param {Piece} piece
 * @param {number} address
 */
function holds(piece, address) {
  return piece.address <= address && address < piece.address + piece.size;
}

/** @param {Piece[]} pieces */
function totalSize(pieces) {
  return pieces.reduce((sum, { size }) => sum + size, 0);
}

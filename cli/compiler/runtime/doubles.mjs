// What the stages in doubles share.

export const abs = Math.abs;

export const UNIT = 1.1102230246251565e-16; // 2^-53
// 1 + 2^-48 makes up for the fewer than 16 roundings in the computation of a radius.
export const GROWTH = 1.0000000000000036;
// 2^-900 exceeds all that underflow can take from one operation. A product this large has an exact error.
export const TINY = 1.1830521861667747e-271;

// Objects would take longer to allocate than to compute with, so a number of these stages is a place in this
// array, where it has up to three doubles. An operation takes the place of its result first, and returns it.
// A stage reads its sites before it writes here, so no other code runs while the array is in use.
export const store = new Float64Array(3 * 4096);
// The first place is for the operations' own use.
export const SPARE = 0;

// True only if x is a multiple of the unit in the last place of `shift`.
export function isOnGrid(x, shift) {
  return abs(x) + shift - shift === abs(x);
}

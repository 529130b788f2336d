// Breaks ties by the pseudorandom symbolic perturbation of Irving and Green.
import { exactFrom, exactSign, numberJoin, numberOf } from "./exact.mjs";

const ROTATIONS = [16n, 42n, 12n, 31n, 16n, 32n, 24n, 21n];

// How far four coordinates move at a level, in units of that level's infinitesimal: the signed 32-bit words
// of Threefry2x64-20 (Salmon and others), with counter (id, block) and key (level, 0).
function threefry(id, block, level) {
  const key = [BigInt(level), 0n, BigInt(level) ^ 0x1bd11bdaa9fc1a22n];
  let first = id + key[0], second = BigInt(block);
  for (let step = 1; step <= 20; ++step) {
    const rotation = ROTATIONS[(step - 1) % 8];
    first = BigInt.asUintN(64, first + second);
    second = BigInt.asUintN(64, (second << rotation | second >> 64n - rotation) ^ first);
    if (step % 4 === 0) {
      first += key[step / 4 % 3];
      second = BigInt.asUintN(64, second + key[(step / 4 + 1) % 3] + BigInt(step / 4));
    }
  }
  return [first, first >> 32n, second, second >> 32n].map((word) => Number(BigInt.asIntN(32, word)));
}

// Those of all coordinates, end to end.
function movesAt(level, ids, sizes) {
  const moves = [];
  sizes.forEach((size, s) => {
    for (let axis = 0; axis < size; axis += 4)
      moves.push(...threefry(ids[s], axis / 4, level).slice(0, size - axis));
  });
  return moves.map(numberOf);
}

// For a polynomial that is 0 at the sites: its sign at the moved sites, or NaN if it has none.
export function breakTie({ value, sizes }, givenIds, sites) {
  const ids = sizes.map((_, s) => BigInt.asUintN(64, BigInt(givenIds[s])));
  const signAt = (x) => exactSign(value(x.map((number) => exactFrom(number))));
  let x = [];
  for (let s = 0; s < sizes.length; ++s) {
    for (let axis = 0; axis < sizes[s]; ++axis) {
      const here = sites[s][axis];
      if (ids.some((id, t) => id === ids[s] && axis < sizes[t] && sites[t][axis] !== here)) return NaN;
      x.push(numberOf(here));
    }
  }
  for (let level = 1; ; ++level) {
    const moves = movesAt(level, ids, sizes);
    x = x.map((number, i) => numberJoin({ level, square: null }, number, moves[i]));
    const sign = signAt(x);
    if (sign !== 0) return sign;
    // A polynomial of degree d that is not identically zero vanishes at a pseudorandom point with probability
    // at most d / 2^32. This tries 20.
    for (let trial = 1; level === 1 && signAt(movesAt(trial, ids, sizes)) === 0; ++trial) {
      if (trial === 20) return NaN;
    }
  }
}

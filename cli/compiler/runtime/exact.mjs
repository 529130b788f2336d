// The exact stage: quotients of numbers that may hold square roots or infinitesimals.
//
// Zero is null. A number of level 0 is digits * 2^exponent, with a BigInt for its digits. One of level k > 0
// is low + high g, where g is the generator of that level and `low` has a lower level. If the number has a
// `square`, that is positive and of a lower level, g is its root, and `high` has a lower level too. Otherwise
// g is a positive infinitesimal, below every positive number of a lower level.

const doubleBits = new DataView(new ArrayBuffer(8));

function numberFrom(digits, exponent) {
  return digits === 0n ? null : { level: 0, digits, exponent };
}

// For a finite double.
export function numberOf(x) {
  if (Number.isSafeInteger(x)) return numberFrom(BigInt(x), 0);
  doubleBits.setFloat64(0, x);
  const top = doubleBits.getUint32(0), field = top >>> 20 & 0x7ff;
  const digits = ((top & 0xfffff) + (field ? 0x100000 : 0)) * 0x100000000 + doubleBits.getUint32(4);
  return numberFrom(BigInt(x < 0 ? -digits : digits), (field || 1) - 1075);
}

// low + high g, for the generator of `like`.
export function numberJoin(like, low, high) {
  return high ? { level: like.level, low, high, square: like.square } : low;
}

// a + way * b, for a way of 1 or -1.
function numberAdd(a, way, b) {
  if (!b || (!a && way > 0)) return b || a;
  const level = a ? a.level : 0;
  if (level > b.level) return numberJoin(a, numberAdd(a.low, way, b), a.high);
  if (b.level > level) return numberJoin(b, numberAdd(a, way, b.low), numberAdd(null, way, b.high));
  if (level > 0) return numberJoin(b, numberAdd(a.low, way, b.low), numberAdd(a.high, way, b.high));
  if (!a) return numberFrom(-b.digits, b.exponent);
  const gap = a.exponent - b.exponent;
  const x = gap > 0 ? a.digits << BigInt(gap) : a.digits, y = gap < 0 ? b.digits << BigInt(-gap) : b.digits;
  return numberFrom(way > 0 ? x + y : x - y, Math.min(a.exponent, b.exponent));
}

function numberMultiply(a, b) {
  if (!a || !b) return null;
  if (a.level < b.level) return numberMultiply(b, a);
  if (a.level === 0) return numberFrom(a.digits * b.digits, a.exponent + b.exponent);
  if (a.level > b.level) return numberJoin(a, numberMultiply(a.low, b), numberMultiply(a.high, b));
  const folded = a.square && numberMultiply(numberMultiply(a.high, b.high), a.square);
  const high = numberAdd(numberMultiply(a.low, b.high), 1, numberMultiply(a.high, a.square ? b.low : b));
  return numberJoin(a, numberAdd(numberMultiply(a.low, b.low), 1, folded), high);
}

// Where the two terms of low + high sqrt(square) differ in sign, the one with the larger square wins.
function numberSign(a) {
  if (!a) return 0;
  if (a.level === 0) return a.digits > 0n ? 1 : -1;
  const low = numberSign(a.low);
  if (low !== 0 && !a.square) return low;
  const high = numberSign(a.high);
  if (low * high >= 0) return low || high;
  const second = numberMultiply(numberMultiply(a.high, a.high), a.square);
  return low * numberSign(numberAdd(numberMultiply(a.low, a.low), -1, second));
}

// numerator / denominator. A null denominator is 1, and `way` is the denominator's sign. A way of NaN marks
// what is undefined.
export function exactFrom(numerator, denominator = null, way = 1) {
  return { numerator, denominator, way };
}

// a times a denominator.
function numberScale(a, denominator) {
  return denominator ? numberMultiply(a, denominator) : a;
}

function commonDenominator(a, b) {
  return a.denominator ? numberScale(a.denominator, b.denominator) : b.denominator;
}

export function exactOf(x) {
  return exactFrom(numberOf(x));
}

export function exactNegate(a) {
  return exactFrom(numberAdd(null, -1, a.numerator), a.denominator, a.way);
}

export function exactMultiply(a, b) {
  return exactFrom(numberMultiply(a.numerator, b.numerator), commonDenominator(a, b), a.way * b.way);
}

function exactSum(a, way, b) {
  if (a.denominator === b.denominator && a.way === b.way)
    return exactFrom(numberAdd(a.numerator, way, b.numerator), a.denominator, a.way);
  const x = numberScale(a.numerator, b.denominator), y = numberScale(b.numerator, a.denominator);
  return exactFrom(numberAdd(x, way, y), commonDenominator(a, b), a.way * b.way);
}

export function exactAdd(a, b) {
  return exactSum(a, 1, b);
}

export function exactSubtract(a, b) {
  return exactSum(a, -1, b);
}

export function exactDivide(a, b) {
  const way = numberSign(b.numerator);
  if (way === 0 || Number.isNaN(b.way)) return exactFrom(null, null, NaN);
  const x = numberScale(a.numerator, b.denominator), y = numberScale(b.numerator, a.denominator);
  return exactFrom(x, y, a.way * way);
}

// NaN where it is undefined, and never -0.
export function exactSign(a) {
  return a.way * numberSign(a.numerator) + 0;
}

// sqrt(n / d) = way sqrt(n d) / d. Each root of a formula has a level of its own, above all earlier ones.
export function exactSqrt(a, level) {
  const sign = exactSign(a);
  if (sign !== 1) return exactFrom(null, null, sign === 0 ? 1 : NaN);
  const root = numberJoin({ level, square: numberScale(a.numerator, a.denominator) }, null, numberOf(a.way));
  return exactFrom(root, a.denominator, a.way);
}

// A formula has the `sizes` of its sites, and a `value` that takes their coordinates, end to end.
export function exactSignOf({ value, sizes }, sites) {
  const x = [];
  for (let s = 0; s < sites.length; ++s) {
    for (let axis = 0; axis < sizes[s]; ++axis) {
      if (!Number.isFinite(sites[s][axis])) return NaN;
      x.push(exactOf(sites[s][axis]));
    }
  }
  return exactSign(value(x));
}

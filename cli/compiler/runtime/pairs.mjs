// The quick stage: about 100 bits, in two doubles, with a bound on the error that stays 0 while nothing is
// lost. Below, u is 2^-53, so a result r is rounded by at most u |r|.
//
// A pair is a high part, a low part and a radius, and stands for a real number within that radius of their
// sum. If one of the three is not finite nothing is known, not even that the number is defined, and the same
// then holds for every result that it enters.
import { GROWTH, SPARE, TINY, UNIT, abs, store } from "./doubles.mjs";

export function pairOf(to, x) {
  store[to] = x;
  store[to + 1] = store[to + 2] = 0;
  return to;
}

// a + b - sum, exactly, for their rounded sum (Knuth). With this a stage stores its differences of
// coordinates itself, since to pass doubles to a longer function may allocate them.
export function sumError(a, b, sum) {
  const taken = sum - a;
  return (a - (sum - taken)) + (b - taken);
}

// a + way * b, for a way of 1 or -1. Only the two sums of low parts round.
function pairSum(to, a, way, b) {
  const s = store, x = s[a], y = way * s[b], high = x + y;
  const lows = s[a + 1] + way * s[b + 1], low = lows + sumError(x, y, high);
  s[to + 2] = GROWTH * (s[a + 2] + s[b + 2] + UNIT * (abs(lows) + abs(low)));
  s[to + 1] = low;
  s[to] = high;
  return to;
}

export function pairAdd(to, a, b) {
  return pairSum(to, a, 1, b);
}

export function pairSubtract(to, a, b) {
  return pairSum(to, a, -1, b);
}

export function pairNegate(to, a) {
  return pairSum(to, pairOf(SPARE, 0), -1, a);
}

// The product of the centres is high + error + left + right. `right` passes through four roundings, `left`
// through three and `error` through one. Nothing is lost if a factor is 0, or both are single doubles.
export function pairMultiply(to, a, b) {
  const s = store, x = s[a], lowA = s[a + 1], radiusA = s[a + 2];
  const y = s[b], lowB = s[b + 1], radiusB = s[b + 2];
  // The halves have 26 bits, so their products are exact (Dekker).
  const wideX = x * 134217729, x1 = wideX - (wideX - x), x0 = x - x1;
  const wideY = y * 134217729, y1 = wideY - (wideY - y), y0 = y - y1;
  const high = x * y, error = x1 * y1 - high + x1 * y0 + x0 * y1 + x0 * y0;
  const left = x * lowB, right = lowA * (y + lowB);
  const restA = abs(lowA) + radiusA, sizeA = abs(x) + restA;
  const restB = abs(lowB) + radiusB, sizeB = abs(y) + restB;
  const lossy = (sizeA > 0) & (sizeB > 0) & ((restA + restB > 0) | (abs(high) < TINY));
  s[to + 2] = GROWTH * (sizeA * radiusB + sizeB * radiusA + 4 * UNIT * (abs(left) + abs(right)) +
                        lossy * (UNIT * abs(error) + TINY));
  s[to + 1] = error + (left + right);
  s[to] = high;
  return to;
}

// Adds rest / d to the double at `to`, for some d within `doubt` of `divisor`. With r for the rounded centre
// of `rest`, that quotient differs from r / divisor by at most (|rest - r| + |r / divisor| doubt) /
// (|divisor| - doubt).
function pairCorrect(to, rest, divisor, doubt) {
  const centre = store[rest] + store[rest + 1], low = centre / divisor;
  const slack = store[rest + 2] + UNIT * abs(centre) + (abs(low) + TINY) * doubt + TINY;
  store[to + 1] = low;
  store[to + 2] = GROWTH * (slack / (abs(divisor) - doubt) + UNIT * abs(low) + TINY);
  if (centre === 0 && store[rest + 2] === 0) store[to + 2] = 0;
  if (!(abs(divisor) > 2 * doubt)) store[to + 2] = Infinity;
  return to;
}

// a / b = q + (a - q b) / b.
export function pairDivide(to, a, b) {
  const divisor = store[b] + store[b + 1], q = pairOf(to, (store[a] + store[a + 1]) / divisor);
  const rest = pairSubtract(SPARE, a, pairMultiply(SPARE, q, b));
  return pairCorrect(to, rest, divisor, GROWTH * (store[b + 2] + UNIT * abs(divisor)));
}

// sqrt(a) = s + (a - s^2) / (sqrt(a) + s), and that divisor is within |a - s^2| / s of 2 s. If the doubt is
// below s, then a is positive.
export function pairSqrt(to, a) {
  const centre = store[a] + store[a + 1], s = pairOf(to, Math.sqrt(abs(centre)));
  if (centre === 0 && store[a + 2] === 0) return s;
  const rest = pairSubtract(SPARE, a, pairMultiply(SPARE, s, s));
  const doubt = (abs(store[rest] + store[rest + 1]) + store[rest + 2]) / store[s] + TINY;
  return pairCorrect(to, rest, 2 * store[s], GROWTH * doubt);
}

// 2 if it is not known. Rounding the centre keeps its sign, and cannot take it past the radius.
export function pairSign(a) {
  const centre = store[a] + store[a + 1], size = abs(centre), radius = store[a + 2];
  return size < Infinity && (size > radius) | (radius === 0) ? (centre > 0) - (centre < 0) : 2;
}

// The filter of a formula with quotients or roots: doubles, each with a bound on its error. A result r is
// rounded by at most 2^-53 |r|, or else underflows.
//
// A ball is a centre and a radius, and stands for a real number that lies in it. If the radius is not finite
// nothing is known, not even that the number is defined, and the same then holds for every result that it
// enters.
import { GROWTH, TINY, UNIT, abs, store } from "./doubles.mjs";

// A rounded result, whose operands' errors move it by at most `inherited`.
function ballAround(to, centre, inherited) {
  store[to] = centre;
  store[to + 1] = GROWTH * (inherited + (UNIT * abs(centre) + TINY));
  return to;
}

// For a finite double.
export function ballOf(to, x) {
  store[to] = x;
  store[to + 1] = 0;
  return to;
}

export function ballDifference(to, a, b) {
  return ballAround(to, a - b, 0);
}

export function ballNegate(to, a) {
  return ballAround(to, -store[a], store[a + 1]);
}

export function ballAdd(to, a, b) {
  return ballAround(to, store[a] + store[b], store[a + 1] + store[b + 1]);
}

export function ballSubtract(to, a, b) {
  return ballAround(to, store[a] - store[b], store[a + 1] + store[b + 1]);
}

// (a + s)(b + t) - a b = (a + s) t + b s.
export function ballMultiply(to, a, b) {
  const x = store[a], y = store[b];
  return ballAround(to, x * y, (abs(x) + store[a + 1]) * store[b + 1] + abs(y) * store[a + 1]);
}

// (a + s) / (b + t) - a / b = (s - t a / b) / (b + t).
export function ballDivide(to, a, b) {
  const q = store[a] / store[b], size = abs(store[b]), doubt = store[b + 1];
  const slack = store[a + 1] + (abs(q) + TINY) * doubt + TINY;
  return ballAround(to, q, size > 2 * doubt ? slack / (size - doubt) : Infinity);
}

// sqrt(a + s) - sqrt(a) = s / (sqrt(a + s) + sqrt(a)).
export function ballSqrt(to, a) {
  const root = Math.sqrt(abs(store[a]));
  return ballAround(to, root, store[a] > store[a + 1] ? store[a + 1] / root : Infinity);
}

// 2 if it is not known.
export function ballSign(a) {
  return abs(store[a]) > store[a + 1] ? 2 * (store[a] > 0) - 1 : 2;
}

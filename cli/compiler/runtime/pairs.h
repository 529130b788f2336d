// The quick stage: about 100 bits, in two doubles, with a bound on the error that stays 0 while nothing is
// lost. It needs the default floating-point mode. A result r is rounded by at most 2^-53 |r|.
#ifndef PERTURB_RUNTIME_PAIRS
#define PERTURB_RUNTIME_PAIRS

#include "doubles.h"

PERTURB_BEGIN_PRECISE

// A real number within `radius` of high + low. If a member is not finite nothing is known, not even that the
// number is defined, and the same then holds for every result that it enters.
typedef struct {
  double high, low, radius;
} perturb_pair;

// a b, rounded. The compiler cannot fuse it with a later sum.
static inline double perturb_rounded_product(double a, double b) {
#if defined(__GNUC__) && defined(__SSE2__)
  double product = a * b;
  __asm__("" : "+x"(product));
#elif defined(__GNUC__) && defined(__aarch64__)
  double product = a * b;
  __asm__("" : "+w"(product));
#else
  const volatile double product = a * b;
#endif
  return product;
}

// a + b - sum, exactly, for their rounded sum (Knuth).
static inline double perturb_sum_error(double a, double b, double sum) {
  const double taken = sum - a;
  return (a - (sum - taken)) + (b - taken);
}

// a b - product, for their rounded product. The halves have 26 bits, so their products are exact (Dekker).
static inline double perturb_product_error(double a, double b, double product) {
#if defined(__GNUC__) && (defined(__FMA__) || defined(__ARM_FEATURE_FMA)) && defined(__OPTIMIZE__)
  return __builtin_fma(a, b, -product);
#else
  const double wide_a = perturb_rounded_product(a, 0x1p27 + 1), a1 = wide_a - (wide_a - a), a0 = a - a1;
  const double wide_b = perturb_rounded_product(b, 0x1p27 + 1), b1 = wide_b - (wide_b - b), b0 = b - b1;
  return a1 * b1 - product + a1 * b0 + a0 * b1 + a0 * b0;
#endif
}

static inline perturb_pair perturb_pair_of(double x) {
  const perturb_pair result = {x, 0, 0};
  return result;
}

static inline perturb_pair perturb_pair_difference(double a, double b) {
  const perturb_pair result = {a - b, perturb_sum_error(a, -b, a - b), 0};
  return result;
}

static inline perturb_pair perturb_pair_negate(perturb_pair a) {
  const perturb_pair result = {-a.high, -a.low, a.radius};
  return result;
}

// Only the two sums of low parts round.
static inline perturb_pair perturb_pair_add(perturb_pair a, perturb_pair b) {
  const double high = a.high + b.high, lows = a.low + b.low;
  const double low = lows + perturb_sum_error(a.high, b.high, high);
  const double radius = a.radius + b.radius + 0x1p-53 * (fabs(lows) + fabs(low));
  const perturb_pair result = {high, low, PERTURB_GROWTH * radius};
  return result;
}

static inline perturb_pair perturb_pair_subtract(perturb_pair a, perturb_pair b) {
  return perturb_pair_add(a, perturb_pair_negate(b));
}

// The product of the centres is high + error + left + right. `right` passes through four roundings, `left`
// through three and `error` through one. Nothing is lost if a factor is 0, or both are single doubles.
static inline perturb_pair perturb_pair_multiply(perturb_pair a, perturb_pair b) {
  const double high = perturb_rounded_product(a.high, b.high);
  const double error = perturb_product_error(a.high, b.high, high);
  const double left = a.high * b.low, right = a.low * (b.high + b.low);
  const double rest_a = fabs(a.low) + a.radius, size_a = fabs(a.high) + rest_a;
  const double rest_b = fabs(b.low) + b.radius, size_b = fabs(b.high) + rest_b;
  const int lossy = (size_a > 0) & (size_b > 0) & ((rest_a + rest_b > 0) | (fabs(high) < PERTURB_TINY));
  const double radius = size_a * b.radius + size_b * a.radius + 0x1p-51 * (fabs(left) + fabs(right)) +
                        lossy * (0x1p-53 * fabs(error) + PERTURB_TINY);
  const perturb_pair result = {high, error + (left + right), PERTURB_GROWTH * radius};
  return result;
}

// guess + rest / d, for some d within `doubt` of `divisor`. With r for the rounded centre of `rest`, the
// quotient differs from r / divisor by at most (|rest - r| + |r / divisor| doubt) / (|divisor| - doubt).
static inline perturb_pair perturb_pair_correct(double guess, perturb_pair rest, double divisor,
                                                double doubt) {
  const double centre = rest.high + rest.low, low = centre / divisor;
  const double slack =
      rest.radius + 0x1p-53 * fabs(centre) + (fabs(low) + PERTURB_TINY) * doubt + PERTURB_TINY;
  const double radius = slack / (fabs(divisor) - doubt) + 0x1p-53 * fabs(low) + PERTURB_TINY;
  perturb_pair result = {guess, low, PERTURB_GROWTH * radius};
  if (fabs(centre) + rest.radius <= 0) result.radius = 0;
  if (!(fabs(divisor) > 2 * doubt)) result.radius = HUGE_VAL;
  return result;
}

// a / b = q + (a - q b) / b.
static inline perturb_pair perturb_pair_divide(perturb_pair a, perturb_pair b) {
  const double divisor = b.high + b.low, q = (a.high + a.low) / divisor;
  const perturb_pair rest = perturb_pair_subtract(a, perturb_pair_multiply(perturb_pair_of(q), b));
  return perturb_pair_correct(q, rest, divisor, PERTURB_GROWTH * (b.radius + 0x1p-53 * fabs(divisor)));
}

// sqrt(a) = s + (a - s^2) / (sqrt(a) + s), and that divisor is within |a - s^2| / s of 2 s. If the doubt is
// below s, then a is positive.
static inline perturb_pair perturb_pair_sqrt(perturb_pair a) {
  if (fabs(a.high + a.low) + a.radius <= 0) return perturb_pair_of(0);
  const perturb_pair s = perturb_pair_of(perturb_sqrt(fabs(a.high + a.low)));
  const perturb_pair rest = perturb_pair_subtract(a, perturb_pair_multiply(s, s));
  const double doubt = (fabs(rest.high + rest.low) + rest.radius) / s.high + PERTURB_TINY;
  return perturb_pair_correct(s.high, rest, 2 * s.high, PERTURB_GROWTH * doubt);
}

// 2 if it is not known. Rounding the centre keeps its sign, and cannot take it past the radius.
static inline int perturb_pair_sign(perturb_pair a) {
  const double centre = a.high + a.low, size = fabs(centre);
  return size <= DBL_MAX && ((size > a.radius) | (a.radius <= 0)) ? (centre > 0) - (centre < 0) : 2;
}

PERTURB_END_PRECISE

#endif

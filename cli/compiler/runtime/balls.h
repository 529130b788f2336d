// The filter of a formula with quotients or roots: doubles, each with a bound on its error. It needs the
// default floating-point mode, where a result r is rounded by at most 2^-53 |r|, or else underflows.
#ifndef PERTURB_RUNTIME_BALLS
#define PERTURB_RUNTIME_BALLS

#include "doubles.h"

PERTURB_BEGIN_PRECISE

// A real number within `radius` of `centre`. If the radius is not finite nothing is known, not even that the
// number is defined, and the same then holds for every result that it enters.
typedef struct {
  double centre, radius;
} perturb_ball;

// A rounded result, whose operands' errors move it by at most `inherited`.
static inline perturb_ball perturb_ball_around(double centre, double inherited) {
  const perturb_ball result = {centre,
                               PERTURB_GROWTH * (inherited + (0x1p-53 * fabs(centre) + PERTURB_TINY))};
  return result;
}

// For a finite double.
static inline perturb_ball perturb_ball_of(double x) {
  const perturb_ball result = {x, 0};
  return result;
}

static inline perturb_ball perturb_ball_difference(double a, double b) {
  return perturb_ball_around(a - b, 0);
}

static inline perturb_ball perturb_ball_negate(perturb_ball a) {
  a.centre = -a.centre;
  return a;
}

static inline perturb_ball perturb_ball_add(perturb_ball a, perturb_ball b) {
  return perturb_ball_around(a.centre + b.centre, a.radius + b.radius);
}

static inline perturb_ball perturb_ball_subtract(perturb_ball a, perturb_ball b) {
  return perturb_ball_around(a.centre - b.centre, a.radius + b.radius);
}

// (a + s)(b + t) - a b = (a + s) t + b s.
static inline perturb_ball perturb_ball_multiply(perturb_ball a, perturb_ball b) {
  return perturb_ball_around(a.centre * b.centre,
                             (fabs(a.centre) + a.radius) * b.radius + fabs(b.centre) * a.radius);
}

// (a + s) / (b + t) - a / b = (s - t a / b) / (b + t).
static inline perturb_ball perturb_ball_divide(perturb_ball a, perturb_ball b) {
  const double q = a.centre / b.centre, size = fabs(b.centre);
  const double slack = a.radius + (fabs(q) + PERTURB_TINY) * b.radius + PERTURB_TINY;
  return perturb_ball_around(q, size > 2 * b.radius ? slack / (size - b.radius) : HUGE_VAL);
}

// sqrt(a + s) - sqrt(a) = s / (sqrt(a + s) + sqrt(a)).
static inline perturb_ball perturb_ball_sqrt(perturb_ball a) {
  const double root = perturb_sqrt(fabs(a.centre));
  return perturb_ball_around(root, a.centre > a.radius ? a.radius / root : HUGE_VAL);
}

// 2 if it is not known.
static inline int perturb_ball_sign(perturb_ball a) {
  return fabs(a.centre) > a.radius ? 2 * (a.centre > 0) - 1 : 2;
}

PERTURB_END_PRECISE

#endif

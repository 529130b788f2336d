// What the error bounds ask of the compiler and of the floating-point unit.
#ifndef PERTURB_RUNTIME_DOUBLES
#define PERTURB_RUNTIME_DOUBLES

#include <float.h>
#include <math.h>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    __FINITE_MATH_ONLY__ || defined(_M_FP_FAST)
#error "an exact predicate cannot be compiled with -ffast-math or its parts; add -fno-fast-math"
#elif defined(__has_warning)
// No macro tells of Clang's -fno-honor-nans or -fno-honor-infinities alone, but a warning does.
#if __has_warning("-Wnan-infinity-disabled")
#pragma clang diagnostic push
#pragma clang diagnostic error "-Wnan-infinity-disabled"
typedef char perturb_needs_no_fast_math[sizeof(__builtin_isnan(0.0) + __builtin_isinf(0.0))];
#pragma clang diagnostic pop
#endif
#endif

#if DBL_MANT_DIG != 53 || FLT_EVAL_METHOD == 2 || FLT_EVAL_METHOD < 0
#error "an exact predicate needs IEEE doubles without excess precision; on x86, add -msse2 -mfpmath=sse"
#endif

// Nor does one tell of Clang's -fassociative-math, so that is turned off around the arithmetic.
#if defined(__clang__) && __clang_major__ >= 12
#define PERTURB_BEGIN_PRECISE _Pragma("float_control(precise, on, push)")
#define PERTURB_END_PRECISE _Pragma("float_control(pop)")
#else
#define PERTURB_BEGIN_PRECISE
#define PERTURB_END_PRECISE
#endif

#ifdef __GNUC__
#define PERTURB_COLD_PATH static __attribute__((noinline, unused))
#else
#define PERTURB_COLD_PATH static
#endif

// Makes up for the fewer than 16 roundings in the computation of a radius.
#define PERTURB_GROWTH (1 + 0x1p-48)
// Exceeds all that underflow can take from one operation. A product this large has an exact error.
#define PERTURB_TINY 0x1p-900

PERTURB_BEGIN_PRECISE

// Whether results are rounded to nearest, and subnormals are kept.
static inline int perturb_default_mode(void) {
  static const volatile double one = 1, least = 0x1p-1074;
  return one + 0x1.8p-53 > 1 + 0x1p-54 * one && least + least > 0;
}

// The second, if either is NaN.
static inline double perturb_max(double a, double b) { return a > b ? a : b; }

// True only if x is a multiple of the unit in the last place of `shift`. It needs the default mode.
static inline int perturb_is_on_grid(double x, double shift) { return fabs(x) + shift - shift == fabs(x); }

// Where it can, this leaves errno alone and needs no -lm.
static inline double perturb_sqrt(double x) {
#if defined(__GNUC__) && defined(__SSE2__)
  typedef double both __attribute__((vector_size(16)));
  const both radicand = {x, 0};
  return __builtin_ia32_sqrtsd(radicand)[0];
#else
  return sqrt(x);
#endif
}

PERTURB_END_PRECISE

#endif

// The exact stage: quotients of numbers that may hold square roots or infinitesimals.
//
// A number of level k > 0 is low + high g, where g is the generator of that level and `low` has a lower
// level. If the number has a `square`, that is positive and of a lower level, g is its root, and `high` has a
// lower level too. Otherwise g is a positive infinitesimal, below every positive number of a lower level.
#ifndef PERTURB_RUNTIME_EXACT
#define PERTURB_RUNTIME_EXACT

#include "integers.h"

// low + high g, for the generator of `like`.
static inline perturb_number perturb_join(perturb_arena* arena, perturb_number like, perturb_number low,
                                          perturb_number high) {
  const struct perturb_parts parts = {like->level, 0, 0, 0, NULL, low, high, like->square};
  return high ? perturb_store(arena, parts) : low;
}

// a + way * b, for a way of 1 or -1.
static inline perturb_number perturb_add(perturb_arena* arena, perturb_number a, int way, perturb_number b) {
  if (!b || (!a && way > 0)) return b ? b : a;
  const int level = a ? a->level : 0;
  if (level > b->level) return perturb_join(arena, a, perturb_add(arena, a->low, way, b), a->high);
  if (b->level > 0) {
    const perturb_number low = perturb_add(arena, level == b->level ? a->low : a, way, b->low);
    return perturb_join(arena, b, low, perturb_add(arena, level == b->level ? a->high : NULL, way, b->high));
  }
  return a ? perturb_add_limbs(arena, a, way, b)
           : perturb_from_limbs(arena, -b->sign, b->limbs, b->size, b->exponent);
}

// The same number, with nothing but its squares outside `arena`.
static inline perturb_number perturb_copy(perturb_arena* arena, perturb_number a) {
  if (!a) return NULL;
  if (a->level > 0) return perturb_join(arena, a, perturb_copy(arena, a->low), perturb_copy(arena, a->high));
  perturb_limb* const limbs = perturb_new_limbs(arena, a->size);
  memcpy(limbs, a->limbs, (size_t)a->size * sizeof *limbs);
  return perturb_from_limbs(arena, a->sign, limbs, a->size, a->exponent);
}

static inline perturb_number perturb_multiply(perturb_arena* arena, perturb_number a, perturb_number b) {
  if (!a || !b) return NULL;
  if (a->level < b->level) return perturb_multiply(arena, b, a);
  if (a->level == 0) return perturb_multiply_limbs(arena, a, b);
  if (a->level > b->level)
    return perturb_join(arena, a, perturb_multiply(arena, a->low, b), perturb_multiply(arena, a->high, b));
  // The partial products outgrow the result with each level, so deep ones are freed early.
  perturb_arena scratch = {NULL, 0, NULL, 0}, *const work = a->level > 2 ? &scratch : arena;
  perturb_number low = perturb_multiply(work, a->low, b->low), high = perturb_multiply(work, a->low, b->high);
  high = perturb_add(work, high, 1, perturb_multiply(work, a->high, a->square ? b->low : b));
  if (a->square)
    low = perturb_add(work, low, 1,
                      perturb_multiply(work, perturb_multiply(work, a->high, b->high), a->square));
  perturb_number product = perturb_join(work, a, low, high);
  if (work != arena) product = perturb_copy(arena, product);
  perturb_release(&scratch);
  return product;
}

// Where the two terms of low + high sqrt(square) differ in sign, the one with the larger square wins.
static inline int perturb_sign(perturb_arena* arena, perturb_number a) {
  if (!a || a->level == 0) return a ? a->sign : 0;
  const int low = perturb_sign(arena, a->low);
  if (low != 0 && !a->square) return low;
  const int high = perturb_sign(arena, a->high);
  if (low * high >= 0) return low != 0 ? low : high;
  const perturb_number second = perturb_multiply(arena, perturb_multiply(arena, a->high, a->high), a->square);
  return low * perturb_sign(arena, perturb_add(arena, perturb_multiply(arena, a->low, a->low), -1, second));
}

// numerator / denominator. A null denominator is 1, and `way` is the denominator's sign.
typedef struct {
  perturb_number numerator, denominator;
  int way;
} perturb_exact;

// a times a denominator.
static inline perturb_number perturb_scale(perturb_arena* arena, perturb_number a,
                                           perturb_number denominator) {
  return denominator ? perturb_multiply(arena, a, denominator) : a;
}

static inline perturb_exact perturb_exact_of(perturb_arena* arena, double x) {
  const perturb_exact result = {perturb_from_double(arena, x), NULL, 1};
  return result;
}

static inline perturb_exact perturb_exact_negate(perturb_arena* arena, perturb_exact a) {
  a.numerator = perturb_add(arena, NULL, -1, a.numerator);
  return a;
}

static inline perturb_exact perturb_exact_multiply(perturb_arena* arena, perturb_exact a, perturb_exact b) {
  a.numerator = perturb_multiply(arena, a.numerator, b.numerator);
  a.denominator = a.denominator ? perturb_scale(arena, a.denominator, b.denominator) : b.denominator;
  a.way *= b.way;
  return a;
}

static inline perturb_exact perturb_exact_sum(perturb_arena* arena, perturb_exact a, int way,
                                              perturb_exact b) {
  if (a.denominator != b.denominator) {
    a.numerator = perturb_scale(arena, a.numerator, b.denominator);
    b.numerator = perturb_scale(arena, b.numerator, a.denominator);
    a.denominator = a.denominator ? perturb_scale(arena, a.denominator, b.denominator) : b.denominator;
    a.way *= b.way;
  }
  a.numerator = perturb_add(arena, a.numerator, way, b.numerator);
  return a;
}

static inline perturb_exact perturb_exact_add(perturb_arena* arena, perturb_exact a, perturb_exact b) {
  return perturb_exact_sum(arena, a, 1, b);
}

static inline perturb_exact perturb_exact_subtract(perturb_arena* arena, perturb_exact a, perturb_exact b) {
  return perturb_exact_sum(arena, a, -1, b);
}

static inline perturb_exact perturb_exact_divide(perturb_arena* arena, perturb_exact a, perturb_exact b) {
  const int way = perturb_sign(arena, b.numerator);
  arena->undefined |= way == 0;
  if (arena->undefined) return perturb_exact_of(arena, 0);
  const perturb_exact result = {perturb_scale(arena, a.numerator, b.denominator),
                                perturb_scale(arena, b.numerator, a.denominator), a.way * way};
  return result;
}

// sqrt(n / d) = way sqrt(n d) / d. Each root of a formula has a level of its own, above all earlier ones.
static inline perturb_exact perturb_exact_sqrt(perturb_arena* arena, perturb_exact a, int level) {
  const int sign = a.way * perturb_sign(arena, a.numerator);
  arena->undefined |= sign < 0;
  if (arena->undefined || sign == 0) return perturb_exact_of(arena, 0);
  const struct perturb_parts root = {level,
                                     0,
                                     0,
                                     0,
                                     NULL,
                                     NULL,
                                     perturb_from_double(arena, a.way),
                                     perturb_scale(arena, a.numerator, a.denominator)};
  a.numerator = perturb_store(arena, root);
  return a;
}

// A formula takes the coordinates of its sites, end to end.
typedef struct {
  perturb_exact (*value)(perturb_arena* arena, const perturb_exact* x);
  int sites, coordinates;
  const int* sizes;
} perturb_formula;

static inline perturb_exact* perturb_read_sites(perturb_arena* arena, const perturb_formula* formula,
                                                const double* const* sites) {
  perturb_exact* const x = (perturb_exact*)perturb_allocate(arena, (size_t)formula->coordinates * sizeof *x);
  for (int s = 0, i = 0; s < formula->sites; ++s) {
    for (int axis = 0; axis < formula->sizes[s]; ++axis) x[i++] = perturb_exact_of(arena, sites[s][axis]);
  }
  return x;
}

// 2 where it is undefined.
static inline int perturb_sign_at(perturb_arena* arena, const perturb_formula* formula,
                                  const perturb_exact* x) {
  if (arena->undefined) return 2;
  const perturb_exact value = formula->value(arena, x);
  return arena->undefined ? 2 : value.way * perturb_sign(arena, value.numerator);
}

static inline int perturb_exact_sign_of(const perturb_formula* formula, const double* const* sites) {
  struct perturb_parts memory[160];
  perturb_arena arena = {(char*)memory, sizeof memory, NULL, 0};
  const int sign = perturb_sign_at(&arena, formula, perturb_read_sites(&arena, formula, sites));
  perturb_release(&arena);
  return sign;
}

#endif

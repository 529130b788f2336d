// Breaks ties by the pseudorandom symbolic perturbation of Irving and Green.
#ifndef PERTURB_RUNTIME_TIES
#define PERTURB_RUNTIME_TIES

#include "exact.h"

// How far a coordinate moves at a level, in units of that level's infinitesimal: the signed 32-bit word
// number axis % 4 of Threefry2x64-20 (Salmon and others), with counter (id, axis / 4) and key (level, 0).
static inline double perturb_move(uint64_t id, int axis, int level) {
  static const int rotations[8] = {16, 42, 12, 31, 16, 32, 24, 21};
  const uint64_t key[3] = {(uint64_t)level, 0, (uint64_t)level ^ 0x1bd11bdaa9fc1a22U};
  uint64_t first = id + key[0], second = (uint64_t)(axis / 4);
  for (unsigned step = 1; step <= 20; ++step) {
    const int rotation = rotations[(step - 1) % 8];
    first += second;
    second = (second << rotation | second >> (64 - rotation)) ^ first;
    if (step % 4 == 0) {
      first += key[step / 4 % 3];
      second += key[(step / 4 + 1) % 3] + step / 4;
    }
  }
  const int64_t word = (uint32_t)((axis % 4 < 2 ? first : second) >> axis % 2 * 32);
  return (double)(word - (word >> 31 << 32));
}

// Adds one level of moves to x, each times a new infinitesimal. Without `infinitesimal`, the moves replace x.
static inline void perturb_move_sites(perturb_arena* arena, const perturb_formula* formula,
                                      const uint64_t* ids, int level, int infinitesimal, perturb_exact* x) {
  const struct perturb_parts generator = {level, 0, 0, 0, NULL, NULL, NULL, NULL};
  for (int s = 0; s < formula->sites; ++s) {
    for (int axis = 0; axis < formula->sizes[s]; ++axis, ++x) {
      const perturb_number move = perturb_from_double(arena, perturb_move(ids[s], axis, level));
      x->numerator = infinitesimal ? perturb_join(arena, &generator, x->numerator, move) : move;
    }
  }
}

static inline int perturb_id_has_two_positions(perturb_arena* arena, const perturb_formula* formula,
                                               const uint64_t* ids, const perturb_exact* x) {
  const int* const sizes = formula->sizes;
  for (int s = 0, i = 0; s < formula->sites; i += sizes[s++]) {
    for (int t = 0, j = 0; t < s; j += sizes[t++]) {
      for (int axis = 0; ids[s] == ids[t] && axis < sizes[s] && axis < sizes[t]; ++axis) {
        if (perturb_add(arena, x[i + axis].numerator, -1, x[j + axis].numerator)) return 1;
      }
    }
  }
  return 0;
}

// A polynomial of degree d that is not identically zero vanishes at a pseudorandom point with probability at
// most d / 2^32. This tries 20.
static inline int perturb_is_identically_zero(perturb_arena* arena, const perturb_formula* formula,
                                              const uint64_t* ids, const double* const* sites) {
  perturb_exact* const x = perturb_read_sites(arena, formula, sites);
  for (int level = 1; level <= 20; ++level) {
    perturb_move_sites(arena, formula, ids, level, 0, x);
    if (perturb_sign_at(arena, formula, x) != 0) return 0;
  }
  return 1;
}

// For a polynomial that is 0 at the sites: its sign at the moved sites, or 2 if it has none.
static inline int perturb_break_tie(const perturb_formula* formula, const uint64_t* ids,
                                    const double* const* sites) {
  struct perturb_parts memory[160];
  perturb_arena arena = {(char*)memory, sizeof memory, NULL, 0};
  perturb_exact* const x = perturb_read_sites(&arena, formula, sites);
  int sign = perturb_id_has_two_positions(&arena, formula, ids, x) ? 2 : 0;
  for (int level = 1; sign == 0; ++level) {
    perturb_move_sites(&arena, formula, ids, level, 1, x);
    sign = perturb_sign_at(&arena, formula, x);
    if (sign == 0 && level == 1 && perturb_is_identically_zero(&arena, formula, ids, sites)) sign = 2;
  }
  perturb_release(&arena);
  return sign;
}

#endif

// Numbers that never round: big integers times powers of two. They ignore the floating-point mode.
#ifndef PERTURB_RUNTIME_INTEGERS
#define PERTURB_RUNTIME_INTEGERS

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#ifdef __SIZEOF_INT128__
typedef uint64_t perturb_limb;
__extension__ typedef unsigned __int128 perturb_two_limbs;
#else
typedef uint32_t perturb_limb;
typedef uint64_t perturb_two_limbs;
#endif
enum { perturb_limb_bits = 8 * sizeof(perturb_limb) };

// The memory of one call, which is freed all at once. It starts on the stack.
typedef struct {
  char* next;
  size_t room;
  void* blocks;   // from malloc; each starts with the address of the one before
  int undefined;  // whether the formula has met a zero divisor or a negative radicand
} perturb_arena;

// Aborts if memory runs out.
static inline void* perturb_allocate(perturb_arena* arena, size_t bytes) {
  bytes = (bytes + 15) / 16 * 16;
  if (bytes > arena->room) {
    arena->room = 4 * bytes + 16384;
    void** const block = (void**)malloc(16 + arena->room);
    if (!block) abort();
    *block = arena->blocks;
    arena->blocks = block;
    arena->next = (char*)block + 16;
  }
  arena->room -= bytes;
  arena->next += bytes;
  return arena->next - bytes;
}

static inline void perturb_release(perturb_arena* arena) {
  while (arena->blocks) {
    void* const block = arena->blocks;
    arena->blocks = *(void**)block;
    free(block);
  }
}

// A null pointer is zero. Numbers never change, so they share their parts. One of level 0 is
// sign * limbs * 2^(perturb_limb_bits * exponent); the exact stage gives a meaning to higher levels.
typedef const struct perturb_parts* perturb_number;
struct perturb_parts {
  int level, sign, exponent, size;
  const perturb_limb* limbs;  // least significant first; neither the first nor the last is 0
  perturb_number low, high, square;
};

static inline perturb_limb* perturb_new_limbs(perturb_arena* arena, int size) {
  return (perturb_limb*)perturb_allocate(arena, (size_t)size * sizeof(perturb_limb));
}

static inline perturb_number perturb_store(perturb_arena* arena, struct perturb_parts parts) {
  struct perturb_parts* const number = (struct perturb_parts*)perturb_allocate(arena, sizeof parts);
  *number = parts;
  return number;
}

static inline perturb_number perturb_from_limbs(perturb_arena* arena, int sign, const perturb_limb* limbs,
                                                int size, int exponent) {
  int zeros = 0;
  while (size > 0 && limbs[size - 1] == 0) --size;
  if (size == 0) return NULL;
  while (limbs[zeros] == 0) ++zeros;
  const struct perturb_parts parts = {0,    sign, exponent + zeros, size - zeros, limbs + zeros, NULL,
                                      NULL, NULL};
  return perturb_store(arena, parts);
}

// What is not finite gives any number, and marks the call as undefined.
static inline perturb_number perturb_from_double(perturb_arena* arena, double x) {
  enum { size = 128 / perturb_limb_bits, bias = 1088 };  // The least multiple of 64 above 1075.
  uint64_t bits;
  memcpy(&bits, &x, sizeof bits);
  const int field = (int)(bits >> 52 & 0x7ff), place = (field ? field : 1) - 1075 + bias, shift = place % 64;
  const uint64_t digits = (bits << 12 >> 12) | (uint64_t)(field != 0) << 52;
  const uint64_t words[2] = {digits << shift, digits >> 1 >> (63 - shift)};
  perturb_limb* const limbs = perturb_new_limbs(arena, size);
  for (int i = 0; i < size; ++i) limbs[i] = (perturb_limb)(words[2 * i / size] >> i * perturb_limb_bits % 64);
  arena->undefined |= field == 0x7ff;
  return perturb_from_limbs(arena, bits >> 63 ? -1 : 1, limbs, size,
                            (place - shift - bias) / perturb_limb_bits);
}

// a + way * b, for nonzero numbers of level 0 and a way of 1 or -1.
static inline perturb_number perturb_add_limbs(perturb_arena* arena, perturb_number a, int way,
                                               perturb_number b) {
  const int exponent = a->exponent < b->exponent ? a->exponent : b->exponent;
  const int start_a = a->exponent - exponent, start_b = b->exponent - exponent;
  const int size = 1 + (start_a + a->size > start_b + b->size ? start_a + a->size : start_b + b->size);
  // In two's complement, where -b is ~b + 1.
  const perturb_limb flip = a->sign == way * b->sign ? 0 : ~(perturb_limb)0;
  perturb_limb* const limbs = perturb_new_limbs(arena, size);
  perturb_two_limbs carry = flip & 1;
  for (int i = 0; i < size; ++i, carry >>= perturb_limb_bits) {
    carry += (unsigned)(i - start_a) < (unsigned)a->size ? a->limbs[i - start_a] : 0;
    carry += ((unsigned)(i - start_b) < (unsigned)b->size ? b->limbs[i - start_b] : 0) ^ flip;
    limbs[i] = (perturb_limb)carry;
  }
  if (limbs[size - 1] <= 1) return perturb_from_limbs(arena, a->sign, limbs, size, exponent);
  carry = 1;
  for (int i = 0; i < size; ++i, carry >>= perturb_limb_bits) limbs[i] = (perturb_limb)(carry += ~limbs[i]);
  return perturb_from_limbs(arena, -a->sign, limbs, size, exponent);
}

// a b, likewise. Coordinates of very different sizes leave long runs of zeros, which are skipped.
static inline perturb_number perturb_multiply_limbs(perturb_arena* arena, perturb_number a,
                                                    perturb_number b) {
  const int rows = a->size, columns = b->size;
  perturb_limb* const limbs = perturb_new_limbs(arena, rows + columns);
  for (int i = 0; i < rows; ++i) {
    const perturb_two_limbs factor = a->limbs[i];
    perturb_two_limbs carry = 0;
    for (int j = 0; factor != 0 && j < columns; ++j, carry >>= perturb_limb_bits) {
      carry += factor * b->limbs[j] + (i > 0 ? limbs[i + j] : 0);
      limbs[i + j] = (perturb_limb)carry;
    }
    limbs[i + columns] = (perturb_limb)carry;
  }
  return perturb_from_limbs(arena, a->sign * b->sign, limbs, rows + columns, a->exponent + b->exponent);
}

#endif

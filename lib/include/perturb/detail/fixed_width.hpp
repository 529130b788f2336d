// Rung 3's fast path: integers whose widths are fixed at compile time.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

#include <perturb/detail/filters.hpp>

PERTURB_BEGIN_STRICT_MATH

namespace perturb::detail {

/// Coordinates are scaled to integers below 2^61, so atoms are below 2^62 and sums of a few products of two
/// fit in 128 bits.
inline constexpr int fixed_atom_bits = 62;
inline constexpr int max_fixed_limbs = 9;

/// limbs * 2^exponent, in two's complement.
struct FixedValue {
  std::uint64_t limbs[max_fixed_limbs];
  int size, exponent;

  int sign() const {
    std::uint64_t any = 0;
    for (int i = 0; i < size; ++i) any |= limbs[i];
    return limbs[size - 1] >> 63 != 0 ? -1 : any != 0;
  }
};

constexpr int limbs_for(const Shape& shape) { return (shape.bits(fixed_atom_bits) + 63) / 64; }

/// All ones if the N-limb number is negative.
template <int N>
PERTURB_INLINE std::uint64_t sign_mask(const std::uint64_t* a) {
  return static_cast<std::uint64_t>(static_cast<std::int64_t>(a[N - 1]) >> 63);
}

/// result = a + b or a - b, where R, A and B count limbs. `result` may be `a`.
template <int R, int A, int B, bool Subtract>
inline void add_limbs(std::uint64_t* result, const std::uint64_t* a, const std::uint64_t* b) {
  const std::uint64_t above_a = sign_mask<A>(a), above_b = sign_mask<B>(b);
  if constexpr (R == 2) {
    const DoubleWord sum =
        add_words({a[0], A > 1 ? a[A - 1] : above_a}, {b[0], B > 1 ? b[B - 1] : above_b}, Subtract);
    result[0] = sum.low;
    result[1] = sum.high;
  } else {
    std::uint64_t carry = Subtract;
    PERTURB_UNROLL
    for (int i = 0; i < R; ++i) {
      const std::uint64_t x = i < A ? a[i] : above_a, y = i < B ? b[i] : above_b;
      const std::uint64_t partial = x + (Subtract ? ~y : y);
      result[i] = partial + carry;
      carry = (partial < x) | (result[i] < partial);
    }
  }
}

/// result = a * b modulo 2^(64 R), which is the true product because R limbs hold it.
template <int R, int A, int B>
inline void multiply_limbs(std::uint64_t* result, const std::uint64_t* a, const std::uint64_t* b) {
  if constexpr (A == 1 && B == 1 && R == 2) {
    const DoubleWord product =
        signed_product(static_cast<std::int64_t>(a[0]), static_cast<std::int64_t>(b[0]));
    result[0] = product.low;
    result[1] = product.high;
  } else {
    std::uint64_t product[A + B] = {}, b_if_a_negative[B], a_if_b_negative[A];
    PERTURB_UNROLL
    for (int i = 0; i < A; ++i) {
      std::uint64_t carry = 0;
      PERTURB_UNROLL
      for (int j = 0; j < B; ++j) {
        const DoubleWord sum = multiply_add(a[i], b[j], product[i + j], carry);
        product[i + j] = sum.low;
        carry = sum.high;
        b_if_a_negative[j] = b[j] & sign_mask<A>(a);
      }
      product[i + B] = carry;
      a_if_b_negative[i] = a[i] & sign_mask<B>(b);
    }
    // Read as unsigned, a negative a is too large by 2^(64 A), and likewise b.
    add_limbs<B, B, B, true>(product + A, product + A, b_if_a_negative);
    add_limbs<A, A, A, true>(product + B, product + B, a_if_b_negative);
    PERTURB_UNROLL
    for (int i = 0; i < R; ++i) result[i] = product[i];
  }
}

template <class Code, int I>
PERTURB_INLINE void fixed_step(std::uint64_t (*values)[max_fixed_limbs], const std::int64_t* x) {
  constexpr Node node = Code::nodes[I];
  if constexpr (node.has_operands()) {
    constexpr int r = limbs_for(Code::shapes[I]);
    constexpr int a = limbs_for(Code::shapes[node.a]), b = limbs_for(Code::shapes[node.b]);
    if constexpr (node.step == Step::multiply) {
      multiply_limbs<r, a, b>(values[I], values[node.a], values[node.b]);
    } else if constexpr (node.step == Step::negate) {
      const std::uint64_t zero = 0;
      add_limbs<r, 1, a, true>(values[I], &zero, values[node.a]);
    } else {
      add_limbs<r, a, b, node.step == Step::subtract>(values[I], values[node.a], values[node.b]);
    }
  } else {
    values[I][0] = static_cast<std::uint64_t>(node.is_atom() ? atom_value(node, x) : node.value);
  }
}

/// Writes the N finite coordinates as integers below 2^61 times 2^exponent, if they can be. Only a
/// homogeneous formula allows an exponent other than 0.
template <int N, bool Homogeneous>
PERTURB_INLINE bool to_integers(const double* x, std::int64_t* integers, int& exponent) {
  const auto two_to = [](int power) { return std::bit_cast<double>(std::int64_t{power + 1023} << 52); };
  double largest = 0x1p-900;
  PERTURB_UNROLL
  for (int i = 0; i < N; ++i) largest = std::max(std::abs(x[i]), largest);
  if (!Homogeneous && largest >= 0x1p61) return false;
  exponent = Homogeneous ? static_cast<int>(std::bit_cast<std::int64_t>(largest) >> 52) - 1023 - 60 : 0;
  const double scale = two_to(-exponent), unit = two_to(exponent);
  std::uint64_t lost = 0;
  PERTURB_UNROLL
  for (int i = 0; i < N; ++i) {
    integers[i] = static_cast<std::int64_t>(x[i] * scale);
    lost |= std::bit_cast<std::uint64_t>(static_cast<double>(integers[i]) * unit - x[i]);
  }
  return lost << 1 == 0;
}

/// The exact value, if the coordinates span few enough bits.
template <class Code>
PERTURB_NOINLINE bool fixed_value(const double* coordinates, FixedValue& result) {
  constexpr Shape shape = Code::shape;
  constexpr int size = static_cast<int>(Code::nodes.size());
  std::int64_t x[Code::coordinates];
  int exponent = 0;
  if (!to_integers<Code::coordinates, shape.homogeneous>(coordinates, x, exponent)) return false;

  // On a small lattice one limb holds every node.
  std::uint64_t used = 0;
  Code{}.template evaluate<std::uint64_t>([&](const Node& atom) PERTURB_INLINE_LAMBDA {
    used |= static_cast<std::uint64_t>(std::abs(atom_value(atom, x)));
    return std::uint64_t{0};
  });
  const int zeros = shape.homogeneous && used != 0 ? std::countr_zero(used) : 0;
  if (shape.bits(64 - std::countl_zero(used >> zeros)) <= 64) {
    result.limbs[0] = Code{}.template evaluate<std::uint64_t>([&](const Node& atom) PERTURB_INLINE_LAMBDA {
      return static_cast<std::uint64_t>(atom_value(atom, x) >> zeros);
    });
    result.size = 1;
    result.exponent = (exponent + zeros) * shape.degree;
    return true;
  }

  std::uint64_t values[size][max_fixed_limbs];
  [&]<int... I>(std::integer_sequence<int, I...>) PERTURB_INLINE_LAMBDA {
    (fixed_step<Code, I>(values, x), ...);
  }(std::make_integer_sequence<int, size>{});
  result.size = limbs_for(shape);
  result.exponent = exponent * shape.degree;
  for (int i = 0; i < result.size; ++i) result.limbs[i] = values[size - 1][i];
  return true;
}

}  // namespace perturb::detail

PERTURB_END_STRICT_MATH

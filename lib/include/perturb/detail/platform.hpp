// What the library needs of the compiler and of the floating-point unit.
#pragma once

#include <bit>
#include <cfloat>
#include <concepts>
#include <cstdint>
#include <limits>
#include <type_traits>

#if FLT_EVAL_METHOD != 0 && FLT_EVAL_METHOD != 16
#error "perturb needs doubles to be evaluated as doubles, not in the x87's extended precision."
#endif

static_assert(std::numeric_limits<double>::is_iec559, "perturb needs IEEE 754 doubles");

#if defined(__GNUC__) || defined(__clang__)
#define PERTURB_INLINE [[gnu::always_inline]] inline
#define PERTURB_INLINE_LAMBDA __attribute__((always_inline))
#define PERTURB_NOINLINE [[gnu::noinline]]
#define PERTURB_UNROLL _Pragma("GCC unroll 32")
#else
#define PERTURB_INLINE __forceinline
#define PERTURB_INLINE_LAMBDA
#define PERTURB_NOINLINE __declspec(noinline)
#define PERTURB_UNROLL
#endif

// Marks a function that may run only if PERTURB_HAS_AVX(). On Windows GCC misaligns the stack for AVX.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)
#define PERTURB_AVX [[gnu::target("avx")]]
#define PERTURB_HAS_AVX() __builtin_cpu_supports("avx")
#else
#define PERTURB_AVX
#define PERTURB_HAS_AVX() false
#endif

// The compiler says that it may reorder sums, or assume that no number is NaN or infinite. The headers with
// inline error bounds then refuse to be included; the others do no arithmetic that this could change.
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(_M_FP_FAST) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#define PERTURB_FAST_MATH
#endif

// Clang may reorder sums without saying so, as under -funsafe-math-optimizations. Between these it may not.
#ifdef __clang__
#define PERTURB_BEGIN_STRICT_MATH \
  _Pragma("float_control(precise, on, push)") _Pragma("clang fp contract(off)")
#define PERTURB_END_STRICT_MATH _Pragma("float_control(pop)")
#else
#define PERTURB_BEGIN_STRICT_MATH
#define PERTURB_END_STRICT_MATH
#endif

PERTURB_BEGIN_STRICT_MATH

namespace perturb::detail {

#ifdef PERTURB_CHECKED
inline constexpr bool checked_build = true;
#else
inline constexpr bool checked_build = false;
#endif

/// GMP's limb on a 64-bit target.
using Limb = std::conditional_t<sizeof(long) == 8, unsigned long, unsigned long long>;

/// 128 bits, in two's complement where they have a sign.
struct DoubleWord {
  std::uint64_t low, high;
};

#ifdef __SIZEOF_INT128__

__extension__ using Int128 = __int128;
__extension__ using Uint128 = unsigned __int128;

/// In strict C++ these are not `std::integral`, and would quietly convert to double.
template <class T>
concept WideInteger = std::same_as<T, Int128> || std::same_as<T, Uint128>;

PERTURB_INLINE constexpr DoubleWord words_of(Uint128 x) {
  return {static_cast<std::uint64_t>(x), static_cast<std::uint64_t>(x >> 64)};
}

/// a + b or a - b.
PERTURB_INLINE constexpr DoubleWord add_words(DoubleWord a, DoubleWord b, bool subtract) {
  const Uint128 x = Uint128{a.high} << 64 | a.low, y = Uint128{b.high} << 64 | b.low;
  return words_of(subtract ? x - y : x + y);
}

/// a * b + c + d, which always fits.
PERTURB_INLINE constexpr DoubleWord multiply_add(std::uint64_t a, std::uint64_t b, std::uint64_t c,
                                                 std::uint64_t d) {
  return words_of(Uint128{a} * b + c + d);
}

PERTURB_INLINE constexpr DoubleWord signed_product(std::int64_t a, std::int64_t b) {
  return words_of(static_cast<Uint128>(Int128{a} * b));
}

#else

template <class T>
concept WideInteger = false;

constexpr DoubleWord add_words(DoubleWord a, DoubleWord b, bool subtract) {
  if (subtract) return {a.low - b.low, a.high - b.high - (a.low < b.low)};
  return {a.low + b.low, a.high + b.high + (a.low + b.low < a.low)};
}

// The same identity on halves keeps each partial sum within 64 bits.
constexpr DoubleWord multiply_add(std::uint64_t a, std::uint64_t b, std::uint64_t c, std::uint64_t d) {
  constexpr std::uint64_t half = 0xffffffff;
  const std::uint64_t low = (a & half) * (b & half) + (c & half) + (d & half);
  const std::uint64_t first = (a >> 32) * (b & half) + (low >> 32) + (c >> 32);
  const std::uint64_t second = (a & half) * (b >> 32) + (first & half) + (d >> 32);
  return {second << 32 | (low & half), (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32)};
}

constexpr DoubleWord signed_product(std::int64_t a, std::int64_t b) {
  const auto x = static_cast<std::uint64_t>(a), y = static_cast<std::uint64_t>(b);
  const DoubleWord product = multiply_add(x, y, 0, 0);
  return {product.low, product.high - (a < 0 ? y : 0) - (b < 0 ? x : 0)};
}

#endif

template <class T>
concept Integer = std::integral<T> || WideInteger<T>;

/// The absolute value, which always fits.
template <Integer I>
constexpr DoubleWord magnitude_of(I value) {
  DoubleWord words{static_cast<std::uint64_t>(value), value < I{} ? ~std::uint64_t{0} : 0};
  if constexpr (sizeof(I) > 8) words.high = static_cast<std::uint64_t>(value >> 64);
  return add_words({}, words, value < I{});
}

/// Replaces std::isfinite, which the linker may take from a file built with -ffast-math if it is not inlined.
PERTURB_INLINE bool is_finite(double x) { return std::bit_cast<std::uint64_t>(x) << 1 < 0xffe0000000000000; }

/// Whether doubles round to nearest and keep subnormals. Tries the arithmetic instead of reading a control
/// register, which is portable and also right under valgrind, where the register is ignored.
inline bool standard_arithmetic() {
  static const volatile double one = 1, least = 0x1p-1074;
  return one + 0x1.8p-53 != 1 && one + 0x1p-54 == 1 && least + least != 0;
}

/// 2^exponent for -1074 <= exponent <= 1023, usable at compile time.
constexpr double power_of_two(int exponent) {
  double result = 1;
  for (double base = exponent < 0 ? 0.5 : 2; exponent != 0; exponent /= 2) {
    if (exponent % 2 != 0) result *= base;
    if (exponent / 2 != 0) base *= base;
  }
  return result;
}

}  // namespace perturb::detail

PERTURB_END_STRICT_MATH

#include <gmp.h>

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <type_traits>

#include <perturb/error.hpp>
#include <perturb/exact.hpp>

namespace perturb {

static_assert(std::is_same_v<Exact::Limb, mp_limb_t> && GMP_NUMB_BITS == 64, "perturb needs 64-bit limbs");

namespace {

/// Both count limbs, and are so small that two exponents and a few lengths add up within an int.
constexpr int max_length = 1 << 27, max_exponent = 1 << 29;

[[noreturn]] void throw_out_of_range(const char* what) {
  throw LimitExceeded(std::string("an exact number would have ") + what);
}

int limbs_in(int bits) { return static_cast<int>((std::int64_t{bits} + 63) / 64); }

}  // namespace

Exact::Exact(double value) {
  const auto bits = std::bit_cast<Limb>(value);
  const int field = static_cast<int>(bits >> 52 & 0x7ff);
  if (field == 0x7ff) throw InvalidInput("NaN and infinity have no exact value");
  const Limb mantissa = (bits & ((Limb{1} << 52) - 1)) | Limb{field != 0} << 52;
  const int exponent = std::max(field, 1) - 1075;
  const int shift = exponent & 63;
  local_[0] = mantissa << shift;
  local_[1] = mantissa >> 1 >> (63 - shift);
  exponent_ = exponent >> 6;
  trim(2, bits >> 63 != 0);
}

Exact::Exact(std::span<const Limb> magnitude, bool negative, int exponent) : exponent_(exponent >> 6) {
  Limb* out = reserve(std::ssize(magnitude) + 1);
  const int count = static_cast<int>(magnitude.size()), shift = exponent & 63;
  Limb carried = 0;
  for (int i = 0; i < count; ++i) {
    out[i] = magnitude[i] << shift | carried;
    carried = magnitude[i] >> 1 >> (63 - shift);
  }
  out[count] = carried;
  trim(count + 1, negative);
}

Exact& Exact::operator=(const Exact& other) {
  if (this != &other) {
    std::copy_n(other.limbs(), other.length(), reserve(other.length()));
    size_ = other.size_;
    exponent_ = other.exponent_;
  }
  return *this;
}

Exact& Exact::operator=(Exact&& other) noexcept {
  if (this != &other) {
    delete[] std::exchange(heap_, std::exchange(other.heap_, nullptr));
    if (heap_ == nullptr) std::copy_n(other.local_, other.length(), local_);
    size_ = other.size_;
    exponent_ = other.exponent_;
    other.size_ = other.exponent_ = 0;
  }
  return *this;
}

/// Makes room for `length` limbs, and discards the value.
Exact::Limb* Exact::reserve(std::int64_t length) {
  if (length > max_length) throw_out_of_range("more than 2^33 bits");
  delete[] std::exchange(heap_, length > local_capacity ? new Limb[length] : nullptr);
  return limbs();
}

/// Becomes |source| with zero limbs appended at the low end to make `length`, which breaks the invariant.
void Exact::pad(const Exact& source, int length) {
  const int padding = length - source.length();
  Limb* out = reserve(length);
  std::copy_n(source.limbs(), source.length(), std::fill_n(out, padding, 0));
  exponent_ = source.exponent_ - padding;
}

/// Restores the invariant after `length` limbs were written.
void Exact::trim(int length, bool negative) {
  Limb* data = limbs();
  while (length > 0 && data[length - 1] == 0) --length;
  if (length == 0) {
    exponent_ = 0;
  } else if (data[0] == 0) {
    int low = 1;
    while (data[low] == 0) ++low;
    length -= low;
    for (int i = 0; i < length; ++i) data[i] = data[i + low];
    exponent_ += low;
  }
  if (std::abs(exponent_) > max_exponent) throw_out_of_range("an exponent beyond 2^35 in size");
  size_ = negative ? -length : length;
}

Exact Exact::sum(const Exact& a, const Exact& b, int signed_size_of_b) {
  Exact result;
  if (a.size_ == 0 || b.size_ == 0) {
    result = b.size_ == 0 ? a : b;
    if (b.size_ != 0) result.size_ = signed_size_of_b;
    return result;
  }
  // Lay a out with a spare limb on top, then add or subtract b in place.
  result.exponent_ = std::min(a.exponent_, b.exponent_);
  const int offset_a = a.exponent_ - result.exponent_, offset_b = b.exponent_ - result.exponent_;
  const int length = std::max(offset_a + a.length(), offset_b + b.length()) + 1;
  Limb* out = result.reserve(length);
  const Limb* source = a.limbs();
  for (int i = 0; i < length; ++i)
    out[i] = i >= offset_a && i - offset_a < a.length() ? source[i - offset_a] : 0;
  bool negative = a.size_ < 0;
  if (negative == (signed_size_of_b < 0)) {
    mpn_add(out + offset_b, out + offset_b, length - offset_b, b.limbs(), b.length());
  } else if (mpn_sub(out + offset_b, out + offset_b, length - offset_b, b.limbs(), b.length()) != 0) {
    mpn_neg(out, out, length);
    negative = !negative;
  }
  result.trim(length, negative);
  return result;
}

Exact operator*(const Exact& a, const Exact& b) {
  Exact result;
  const Exact& longer = a.length() < b.length() ? b : a;
  const Exact& shorter = a.length() < b.length() ? a : b;
  if (shorter.size_ == 0) return result;
  const int length = a.length() + b.length();
  Exact::Limb* out = result.reserve(length);
  if (shorter.length() == 1) {
    out[length - 1] = mpn_mul_1(out, longer.limbs(), longer.length(), shorter.limbs()[0]);
  } else {
    mpn_mul(out, longer.limbs(), longer.length(), shorter.limbs(), shorter.length());
  }
  result.exponent_ = a.exponent_ + b.exponent_;
  result.trim(length, (a.size_ < 0) != (b.size_ < 0));
  return result;
}

bool operator==(const Exact& a, const Exact& b) {
  return a.size_ == b.size_ && a.exponent_ == b.exponent_ && mpn_cmp(a.limbs(), b.limbs(), a.length()) == 0;
}

Exact Exact::divided_exactly(unsigned divisor) const {
  Exact result;
  const int padded = length() + 1;  // The extra limb takes the divisor's power of two.
  result.pad(*this, padded);
  Limb* data = result.limbs();
  mpn_divexact_1(data, data, padded, divisor);
  result.trim(padded, size_ < 0);
  return result;
}

Exact quotient(const Exact& a, const Exact& b, int bits) {
  if (b.size_ == 0) throw InvalidInput("division by zero");
  Exact result, dividend, remainder;
  if (a.size_ == 0) return result;
  // With k more limbs than the divisor, the quotient exceeds 2^(64 (k - 1)).
  const int padded = std::max(a.length(), b.length() + 1 + limbs_in(bits));
  const int length = padded - b.length() + 1;
  dividend.pad(a, padded);
  Exact::Limb* out = result.reserve(length);
  Exact::Limb* rest = remainder.reserve(b.length());
  mpn_tdiv_qr(out, rest, 0, dividend.limbs(), padded, b.limbs(), b.length());
  out[0] |= mpn_zero_p(rest, b.length()) == 0;
  result.exponent_ = dividend.exponent_ - b.exponent_;
  result.trim(length, (a.size_ < 0) != (b.size_ < 0));
  return result;
}

Exact root(const Exact& a, int bits) {
  if (a.size_ < 0) throw InvalidInput("square root of a negative number");
  Exact result, radicand;
  if (a.size_ == 0) return result;
  int padded = std::max(a.length(), 1 + 2 * limbs_in(bits));
  padded += (a.exponent_ - (padded - a.length())) & 1;
  radicand.pad(a, padded);
  const int length = (padded + 1) / 2;
  Exact::Limb* out = result.reserve(length);
  const bool cut = mpn_sqrtrem(out, nullptr, radicand.limbs(), padded) != 0;
  out[0] |= cut;
  result.exponent_ = radicand.exponent_ / 2;
  result.trim(length, false);
  return result;
}

double Exact::to_double(Round mode) const {
  if (size_ == 0) return 0;
  // The leading 64 bits, with the last one set if any further bit is. The first has the weight 2^top.
  const int count = length();
  const Limb high = limbs()[count - 1], next = count > 1 ? limbs()[count - 2] : 0;
  const int spare = std::countl_zero(high);
  const Limb head = high << spare | next >> 1 >> (63 - spare) | Limb{next << spare != 0 || count > 2};
  // All numbers beyond 2^(64 * 20) round alike, and so do all below its reciprocal.
  const int top = 64 * std::clamp(exponent_ + count, -20, 20) - 1 - spare;

  const bool negative = size_ < 0, to_integer = mode == Round::integer && top < 53;
  const int quantum = to_integer ? 0 : std::max(top - 52, -1074);
  const int dropped = quantum - (top - 63);
  Limb kept = dropped < 64 ? head >> dropped : 0;
  if (dropped <= 64) {
    const Limb rest = head << (64 - dropped), half = Limb{1} << 63;
    kept += rest > half || (rest == half && (to_integer ? !negative : (kept & 1) != 0));
  }
  if (to_integer)
    return static_cast<double>(negative ? -static_cast<std::int64_t>(kept) : static_cast<std::int64_t>(kept));
  // The leading bit of `kept`, and any carry out of it, add themselves to the exponent field.
  constexpr Limb infinity = Limb{0x7ff} << 52;
  const Limb magnitude = top > 1023 ? infinity : (static_cast<Limb>(quantum + 1074) << 52) + kept;
  return std::bit_cast<double>(magnitude | Limb{negative} << 63);
}

std::string to_string(const Exact& a) {
  if (a.size_ == 0) return "0";
  mpz_t view, odd;
  const int zeros = std::countr_zero(a.limbs()[0]);
  std::int64_t exponent = std::int64_t{64} * a.exponent_ + zeros;
  mpz_init(odd);
  mpz_tdiv_q_2exp(odd, mpz_roinit_n(view, a.limbs(), a.size_), zeros);
  if (exponent > 0 && exponent <= 64) {
    mpz_mul_2exp(odd, odd, static_cast<mp_bitcnt_t>(exponent));
    exponent = 0;
  }
  std::string text(mpz_sizeinbase(odd, 10) + 2, '\0');
  mpz_get_str(text.data(), 10, odd);
  mpz_clear(odd);
  text.resize(text.find('\0'));
  return exponent == 0 ? text : text + "*2^" + std::to_string(exponent);
}

}  // namespace perturb

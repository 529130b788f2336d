// The one source of decisions for random runs and for fuzzers.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <span>

namespace perturb::detail {

/// Reads a fuzzer's bytes while they last, and then SplitMix64. A crash file must decode alike under every
/// compiler, so never draw twice in one expression whose order of evaluation is open.
class Choices {
 public:
  Choices(std::uint64_t seed, std::uint64_t stream) : state_(mix(mix(seed) + stream)) {}
  explicit Choices(std::span<const std::uint8_t> bytes) : bytes_(bytes) {
    for (const std::uint8_t byte : bytes) state_ = mix(state_ + byte + 1);
  }
  /// Past the end of the bytes, every choice is the first and simplest.
  static Choices padded(std::span<const std::uint8_t> bytes) {
    Choices choices(bytes);
    choices.padded_ = true;
    return choices;
  }

  /// Whether the bytes are used up.
  bool empty() const { return bytes_.empty(); }
  /// Whether every further choice is the first.
  bool spent() const { return padded_ && bytes_.empty(); }

  std::uint64_t word() { return take(8); }
  /// In [0, count).
  int below(std::size_t count) { return static_cast<int>(take(count <= 256 ? 1 : 3) % count); }
  /// In [low, high].
  int between(int low, int high) { return low + below(high - low + 1); }
  /// 0, 1, -1, 2, -2 and so on, up to `most`.
  int around_zero(int most) {
    const int step = below(2 * most + 1);
    return step % 2 != 0 ? (step + 1) / 2 : -step / 2;
  }
  bool one_in(int count) { return below(count) == count - 1; }
  double sign() { return one_in(2) ? -1 : 1; }
  /// In [0, 1).
  double fraction() { return static_cast<double>(take(7) & ((std::uint64_t{1} << 53) - 1)) * 0x1p-53; }
  /// Of either sign, with a full mantissa and a magnitude in [1, 2).
  double mantissa() {
    const double size = 1 + static_cast<double>(take(7) & ((std::uint64_t{1} << 52) - 1)) * 0x1p-52;
    return size * sign();
  }
  /// An integer in [-reach, reach].
  double integer(double reach) {
    return reach < 100 ? between(-static_cast<int>(reach), static_cast<int>(reach))
                       : std::round((2 * fraction() - 1) * reach);
  }

  template <class Range>
  const auto& among(const Range& options) {
    return options[below(std::size(options))];
  }
  template <class T>
  T among(std::initializer_list<T> options) {
    return options.begin()[below(options.size())];
  }

 private:
  static std::uint64_t mix(std::uint64_t z) {
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
  }

  std::uint64_t take(std::size_t count) {
    if (bytes_.size() < count && !padded_) return mix(state_ += 0x9e3779b97f4a7c15);
    std::uint64_t result = 0;
    for (std::size_t i = 0; i < count; ++i) result = result << 8 | (i < bytes_.size() ? bytes_[i] : 0);
    bytes_ = bytes_.subspan(std::min(count, bytes_.size()));
    return result;
  }

  std::span<const std::uint8_t> bytes_;
  std::uint64_t state_ = 0;
  bool padded_ = false;
};

}  // namespace perturb::detail

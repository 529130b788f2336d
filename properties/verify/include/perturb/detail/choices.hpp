// The one source of decisions for random runs and for fuzzers.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <optional>
#include <span>
#include <vector>

namespace perturb::detail {

/// Thrown when a generator draws far past the end of a record, as rejection sampling may.
struct Overrun {};

/// Reads a fuzzer's bytes while they last, and then SplitMix64. A saved input must decode alike under every
/// compiler, so never draw twice in one expression whose order of evaluation is open.
class Choices {
 public:
  /// Every choice that a generator made. A shorter record, or one with lower numbers, is simpler.
  using Record = std::vector<std::uint64_t>;
  struct Origin {
    std::uint64_t seed, index;
  };

  Choices(std::uint64_t seed, std::uint64_t stream)
      : origin_(Origin{seed, stream}), state_(mix(mix(seed) + stream)) {}
  explicit Choices(std::span<const std::uint8_t> bytes) : bytes_(bytes) {
    for (const std::uint8_t byte : bytes) state_ = mix(state_ + byte + 1);
  }
  /// Past the end of the bytes, every choice is the first and simplest.
  static Choices padded(std::span<const std::uint8_t> bytes) {
    Choices choices(bytes);
    choices.padded_ = true;
    return choices;
  }
  /// Reads bytes for a `Property`, with up to 5 for each `below` or `between`. The constructor and `padded`
  /// read at most 3, and so reach only 2^24 values.
  static Choices fuzzed(std::span<const std::uint8_t> bytes) {
    Choices choices(bytes);
    choices.widest_ = 5;
    return choices;
  }
  /// Replays a record, which must outlive the result. Past its end, every choice is the first.
  static Choices replaying(const Record& record) {
    Choices choices = padded({});
    choices.replayed_ = record;
    choices.spare_ = 10'000 + 4 * record.size();
    return choices;
  }
  void record_in(Record& record) { record_ = &record; }

  /// The seed of a run and the number of the case, if that is where the choices come from.
  const std::optional<Origin>& origin() const { return origin_; }
  /// Whether the bytes are used up.
  bool empty() const { return bytes_.empty() && replayed_.empty(); }
  /// Whether every further choice is the first.
  bool spent() const { return padded_ && empty(); }

  /// All the bytes that are left. A seed gives from 16 to 255, and mostly under 100.
  std::vector<std::uint8_t> rest() {
    std::vector<std::uint8_t> bytes(bytes_.size() + replayed_.size());
    if (origin_) bytes.resize(16 + mix(state_) % (mix(~state_) % 4 == 0 ? 240 : 80));
    for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(take(1, 256));
    return bytes;
  }

  std::uint64_t word() { return take(8, 0); }
  /// In [0, count).
  int below(std::size_t count) { return static_cast<int>(take(width_of(count), count)); }
  /// In [low, high].
  int between(int low, int high) {
    const std::int64_t count = std::int64_t{high} - low + 1;
    return static_cast<int>(low + static_cast<std::int64_t>(take(width_of(count), count)));
  }
  /// 0, 1, -1, 2, -2 and so on, up to `most`.
  int around_zero(int most) {
    const int step = below(2 * most + 1);
    return step % 2 != 0 ? (step + 1) / 2 : -step / 2;
  }
  bool one_in(int count) { return below(count) == count - 1; }
  double sign() { return one_in(2) ? -1 : 1; }
  /// In [0, 1).
  double fraction() { return static_cast<double>(take(7, std::uint64_t{1} << 53)) * 0x1p-53; }
  /// A double of either sign, with a full mantissa and a magnitude in [1, 2).
  double mantissa() {
    const double size = 1 + static_cast<double>(take(7, std::uint64_t{1} << 52)) * 0x1p-52;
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

  std::size_t width_of(std::uint64_t count) const {
    return count <= 256 ? 1 : count <= 1 << 24 ? 3 : widest_;
  }

  /// A modulus of 0 stands for 2^64.
  std::uint64_t take(std::size_t width, std::uint64_t modulus) {
    std::uint64_t result = 0;
    if (!replayed_.empty()) {
      result = replayed_[0];
      replayed_ = replayed_.subspan(1);
    } else if (bytes_.size() < width && !padded_) {
      result = mix(state_ += 0x9e3779b97f4a7c15);
    } else {
      if (--spare_ == 0) throw Overrun{};
      for (std::size_t i = 0; i < width; ++i) result = result << 8 | (i < bytes_.size() ? bytes_[i] : 0);
      bytes_ = bytes_.subspan(std::min(width, bytes_.size()));
    }
    if (modulus != 0) result %= modulus;
    if (record_ != nullptr) record_->push_back(result);
    return result;
  }

  std::optional<Origin> origin_;
  std::span<const std::uint8_t> bytes_;
  std::span<const std::uint64_t> replayed_;
  Record* record_ = nullptr;
  std::uint64_t state_ = 0, spare_ = UINT64_MAX;
  std::size_t widest_ = 3;
  bool padded_ = false;
};

}  // namespace perturb::detail

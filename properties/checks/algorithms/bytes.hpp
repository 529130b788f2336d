#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>

namespace perturb::trials {

/// Choices read from bytes. Past the end, every choice is the first and simplest.
class Bytes {
 public:
  explicit Bytes(std::span<const std::uint8_t> bytes) : rest_(bytes) {}

  bool empty() const { return rest_.empty(); }

  /// For `count` up to 256.
  int below(int count) {
    if (rest_.empty()) return 0;
    const int byte = rest_.front();
    rest_ = rest_.subspan(1);
    return byte % count;
  }
  /// 0, 1, -1, 2, -2 and so on, up to `reach`.
  int around_zero(int reach) {
    const int step = below(2 * reach + 1);
    return step % 2 != 0 ? (step + 1) / 2 : -step / 2;
  }
  bool one_in(int count) { return below(count) == count - 1; }
  template <class T>
  T among(std::initializer_list<T> choices) {
    return choices.begin()[below(static_cast<int>(choices.size()))];
  }
  std::uint64_t word() {
    std::uint64_t result = 0;
    for (int i = 0; i < 8; ++i) result = result << 8 | static_cast<std::uint64_t>(below(256));
    return result;
  }

 private:
  std::span<const std::uint8_t> rest_;
};

}  // namespace perturb::trials

// Fuzz targets as plain functions, so that libFuzzer and the replay program run the same code.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <random>
#include <span>
#include <string>

namespace perturb::fuzz {

using Input = std::span<const std::uint8_t>;
using Mutate = std::size_t (*)(std::uint8_t* data, std::size_t size, std::size_t capacity);

struct Target {
  /// Throws on a finding, with the fault and the input in readable form.
  std::function<void(Input)> run;
  /// If set, applies libFuzzer's mutation to a part of the input, and returns the new size.
  std::function<std::size_t(std::span<std::uint8_t> buffer, std::size_t size, unsigned seed, Mutate)> mutate =
      {};
  /// If set, draws what `run` threw as an SVG file.
  std::function<void(const std::exception& finding, const std::string& path)> draw = {};
};

/// For decoders that give all bytes a meaning: one input in four is wholly random. Small mutations alone take
/// minutes to build up a busy scene, and are then drawn to the slowest rungs.
inline std::size_t mutate_or_start_afresh(std::span<std::uint8_t> buffer, std::size_t size, unsigned seed,
                                          Mutate mutate) {
  std::minstd_rand random(seed);
  if (random() % 4 != 0) return mutate(buffer.data(), size, buffer.size());
  size = std::min<std::size_t>(buffer.size(), 16 + random() % std::max<std::size_t>(128, buffer.size() / 2));
  for (std::uint8_t& byte : buffer.first(size)) byte = static_cast<std::uint8_t>(random() >> 8);
  return size;
}

using Targets = std::map<std::string, Target>;

// One function for each file in targets/. A fuzzer links only its own, which keeps rebuilds small.
Targets core_targets();
Targets stock_targets();
Targets algorithms_targets();
Targets readers_targets();

}  // namespace perturb::fuzz

// Properties of byte strings, which RapidCheck generates and shrinks.
#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cstdlib>
#include <cstring>
#include <optional>

namespace perturb::tests {

using Bytes = std::vector<std::uint8_t>;

/// A property fails by throwing. Strings have up to `longest` bytes. The seed is 1, unless the environment
/// has RC_PARAMS="seed=N".
inline void for_all_bytes(int count, int longest, const std::function<void(const Bytes&)>& property) {
  const char* settings = std::getenv("RC_PARAMS");
  const char* chosen = settings != nullptr ? std::strstr(settings, "seed=") : nullptr;
  const std::uint64_t seed = chosen != nullptr ? std::strtoull(chosen + 5, nullptr, 10) : 1;
  const auto strings =
      rc::gen::container<Bytes>(rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint8_t>()));
  std::string failure;
  const auto fails = [&](const Bytes& bytes) {
    try {
      property(bytes);
      return false;
    } catch (const std::exception& error) {
      failure = error.what();
      return true;
    }
  };
  rc::Random random(seed);
  for (int i = 0; i < count; ++i) {
    const rc::Shrinkable<Bytes> tree = strings(random.split(), longest);
    if (!fails(tree.value())) continue;
    int steps = 0;
    const Bytes least =
        rc::shrinkable::findLocalMin(tree, [&](const Bytes& b) { return ++steps < 500 && fails(b); }).first;
    FAIL() << "seed " << seed << ", bytes " << rc::toString(least) << ": " << failure;
  }
}

}  // namespace perturb::tests

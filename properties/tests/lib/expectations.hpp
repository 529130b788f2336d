#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <string>

#include <perturb/probe.hpp>

namespace perturb {

inline void PrintTo(const Decision& decision, std::ostream* out) {
  *out << decision.sign << " by " << rung_names[static_cast<int>(decision.rung)] << " at level "
       << decision.level;
}

/// The call throws an `E` whose message contains `text`.
template <class E>
testing::AssertionResult throws(const std::string& text, const std::function<void()>& call) {
  try {
    call();
  } catch (const E& error) {
    if (std::string(error.what()).find(text) != std::string::npos) return testing::AssertionSuccess();
    return testing::AssertionFailure() << "the message is: " << error.what();
  }
  return testing::AssertionFailure() << "nothing was thrown";
}

}  // namespace perturb

#define EXPECT_ERROR(E, text, ...) EXPECT_TRUE(::perturb::throws<E>(text, [&] { (void)(__VA_ARGS__); }))

// The settings that our own properties share.
#pragma once

#include <perturb/verify/property.hpp>

namespace perturb::checks {

/// Gives a property a long timeout, since its slowest cases take seconds under a sanitizer. Each property has
/// a fuzzer to itself, so its inputs carry no name.
template <class Input>
Property<Input> ours(Property<Input> property, std::uint64_t cases,
                     std::function<double(detail::Bytes)> cost = {}) {
  property.plan().nameless = true;
  property.plan().cost = std::move(cost);
  // Failures are alike if their messages agree up to the first number.
  property.plan().alike = [](const Failure& a, const Failure& b) {
    const auto start = [](const std::string& text) {
      return text.substr(0, text.find_first_of("-0123456789"));
    };
    return start(a.what) == start(b.what);
  };
  return property.timeout(120).parallel().cases(cases);
}

/// For a decoder of any bytes, none of which is costly. `Case` has `check(verdict)` and `text()`.
template <class Case>
auto property_of_bytes(std::uint64_t cases) {
  using Input = std::vector<std::uint8_t>;
  Property property([](gen::Choices& choices) { return choices.rest(); },
                    [](const Input& bytes, Verdict& verdict) { Case(bytes).check(verdict); });
  property.described_by([](const Input& bytes, Failure& failure) { failure.source = Case(bytes).text(); });
  return ours(property, cases, [](detail::Bytes) { return 1.0; });
}

}  // namespace perturb::checks

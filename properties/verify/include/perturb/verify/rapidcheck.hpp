// Adapts our generators to RapidCheck. A program that includes this links RapidCheck itself.
//
//   const std::vector<Point> points = *perturb::gen::for_rapidcheck(perturb::gen::point_sets());
#pragma once

#include <rapidcheck.h>

#include <perturb/verify/generators.hpp>

namespace perturb::gen {

/// RapidCheck draws the bytes, and shrinks them. Fewer and lower ones give simpler values.
template <std::copyable T>
rc::Gen<T> for_rapidcheck(Of<T> generator) {
  using Bytes = std::vector<std::uint8_t>;
  const auto byte = rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint8_t>());
  return rc::gen::map(rc::gen::scale(6, rc::gen::container<Bytes>(byte)), [=](const Bytes& bytes) {
    Choices choices = Choices::padded(bytes);
    return generator(choices);
  });
}

}  // namespace perturb::gen

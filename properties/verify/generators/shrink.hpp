// Makes shapes or sites simpler: it drops polygons, holes and vertices, and shortens numbers.
#pragma once

#include "generators/parts.hpp"

namespace perturb::detail {

/// Counts vertices, then digits, then the sizes of exponents. Every step lowers it, so shrinking ends.
std::tuple<std::size_t, std::size_t, double> complexity(const Parts& parts);

/// `attempt` applies a change to a copy of the shapes that `best` has, and keeps it if it is better.
void shrink_parts(const std::function<Parts()>& best,
                  const std::function<bool(const std::function<void(Parts)>&)>& attempt);

/// A local minimum among the shapes for which `fails` holds.
template <class Shapes, std::predicate<const Shapes&> Fails>
Shapes shrink_shapes(
    Shapes best, const Fails& fails,
    const std::function<Parts(std::type_identity_t<Shapes>&)>& parts_of = [](Shapes& s) {
      return Parts(s);
    }) {
  auto least = complexity(parts_of(best));
  shrink_parts([&] { return parts_of(best); },
               [&](const std::function<void(Parts)>& change) {
                 Shapes other = best;
                 change(parts_of(other));
                 const auto size = complexity(parts_of(other));
                 return size < least && fails(other) && (best = std::move(other), least = size, true);
               });
  return best;
}

}  // namespace perturb::detail

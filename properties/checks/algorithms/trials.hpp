// The algorithms' properties, as functions of bytes. RapidCheck, the fuzzers and `perturb verify` all call
// these. Any bytes decode to a small, mostly degenerate input, to options, and to one law to try on top of
// the public checker. Saved inputs keep their meaning: a test pins the decoders, so add a trial instead of
// changing one.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <perturb/detail/problem.hpp>

namespace perturb::trials {

/// The decoded input. Each ring stands as a polygon of its own.
struct Scene {
  std::string source;  ///< the call, as C++
  detail::Task task = detail::Task::arcs;
  detail::Problem shapes = {};
};

/// what() is the fault and the source.
struct Finding : Error {
  Finding(Scene input, Fault found)
      : Error(found.message + "\n" + input.source), scene(std::move(input)), fault(std::move(found)) {}

  std::string picture() const;

  Scene scene;
  Fault fault;
};

struct Trial {
  std::string_view name;
  /// Throws `Finding`. Chooses the probe's generator and adds to its counts.
  void (*run)(std::span<const std::uint8_t> bytes, Probe& probe);
  /// The same, but a finding has its rings and numbers shrunk first.
  void (*run_and_shrink)(std::span<const std::uint8_t> bytes, Probe& probe);
  Scene (*decode)(std::span<const std::uint8_t> bytes);
  /// A quick guess at the time that `run` takes, where an easy input takes 1.
  double (*cost)(std::span<const std::uint8_t> bytes);
};

/// On a small lattice.
extern const Trial on_delaunay, on_polygons, on_arcs, on_circles;
/// On `gen::drawings`.
extern const Trial on_drawn_delaunay, on_drawn_polygons, on_drawn_arcs, on_snapping, on_offsets;
/// On both, and on pencils of edges.
extern const Trial on_constraints, on_triangulate, on_voronoi;
inline constexpr std::array all{&on_delaunay, &on_drawn_delaunay, &on_polygons,    &on_drawn_polygons,
                                &on_arcs,     &on_drawn_arcs,     &on_circles,     &on_snapping,
                                &on_offsets,  &on_constraints,    &on_triangulate, &on_voronoi};

/// The same bytes for the same seed, on every machine.
std::vector<std::uint8_t> random_bytes(std::uint64_t seed, std::uint64_t number);

}  // namespace perturb::trials

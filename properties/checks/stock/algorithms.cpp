// Our own algorithms, judged as anyone else's would be. checks/algorithms holds them to their further laws.
#include <perturb/arcs.hpp>
#include <perturb/offset.hpp>
#include <perturb/polygons.hpp>
#include <perturb/triangulate.hpp>
#include <perturb/verify/algorithms.hpp>
#include <perturb/voronoi.hpp>

#include "verify/generators/shapes.hpp"

namespace perturb {
namespace {

constexpr auto triangles = [](const std::vector<Point>& points) { return delaunay(points).triangles; };
constexpr auto interior = [](const Polygon& polygon) { return triangulate(std::vector{polygon}).triangles; };
constexpr auto of_polygons = [](Op op, const auto& a, const auto& b) { return overlay(op, a, b); };
constexpr auto of_arcs = [](Op op, const auto& a, const auto& b) {
  return boolean(op, detail::rings_of(a), detail::rings_of(b));
};
constexpr auto of_loose_rings = [](Op op, const auto& a, const auto& b) {
  return boolean(op, detail::rings_of(a), detail::rings_of(b), {.fill = Fill::evenodd});
};
constexpr auto with_edges = [](const auto& points, const auto& edges) {
  return delaunay(points, edges).triangles;
};
constexpr auto cells = [](const auto& points, const auto& box) {
  return voronoi(points, {.box = box}).cells;
};
constexpr auto grown = [](const std::vector<Polygon>& polygons, double by) {
  return detail::with_chords(offset(polygons, by), std::abs(by) / 200);
};
/// The hull. Collinear points have no mesh, so theirs is the two ends.
constexpr auto outline = [](const std::vector<Point>& points) {
  std::vector<std::uint32_t> hull = delaunay(points).hull;
  if (!hull.empty() || points.empty()) return hull;
  const auto [low, high] = std::ranges::minmax_element(points);
  return std::vector{std::uint32_t(low - points.begin()), std::uint32_t(high - points.begin())};
};

/// Their slowest case takes milliseconds, but a sanitizer on a busy machine must not look like a hang.
AlgorithmVerifier on_all_doubles(AlgorithmVerifier verifier) {
  return verifier.magnitudes(0, INFINITY).timeout(60).cases(200);
}

}  // namespace

PERTURB_VERIFY(delaunay_judged, on_all_doubles(AlgorithmVerifier::delaunay(triangles)));
PERTURB_VERIFY(triangulate_judged, on_all_doubles(AlgorithmVerifier::triangulator(interior)));
PERTURB_VERIFY(polygons_judged, on_all_doubles(AlgorithmVerifier::clipper(of_polygons).valid_as_written()));
PERTURB_VERIFY(arcs_judged, on_all_doubles(AlgorithmVerifier::arc_clipper(of_arcs).valid_as_written()));
PERTURB_VERIFY(
    polygons_loose_judged,
    on_all_doubles(AlgorithmVerifier::clipper(of_loose_rings).fill(Fill::evenodd).valid_as_written()));
PERTURB_VERIFY(constraints_judged, on_all_doubles(AlgorithmVerifier::constrained(with_edges)));
PERTURB_VERIFY(voronoi_judged, on_all_doubles(AlgorithmVerifier::voronoi(cells)));
PERTURB_VERIFY(offsets_judged,
               on_all_doubles(AlgorithmVerifier::offset(grown).valid_as_written()).cases(100));
PERTURB_VERIFY(hull_judged, on_all_doubles(AlgorithmVerifier::hull(outline)));

}  // namespace perturb

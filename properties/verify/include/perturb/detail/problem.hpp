// What an AlgorithmVerifier hands to the compiled harness.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <perturb/boolean.hpp>
#include <perturb/detail/domain.hpp>
#include <perturb/verify/report.hpp>

namespace perturb::detail {

enum class Task { delaunay, triangulate, polygons, arcs };

enum class Validity { self_touching, up_to_rounding, as_written };

/// The input of any task. The points for Delaunay are the shell of a[0], and a polygon to triangulate is
/// a[0].
struct Problem {
  Op op = Op::unite;
  std::vector<ArcPolygon> a = {}, b = {};
  friend bool operator==(const Problem&, const Problem&) = default;
};

struct Solution {
  std::vector<std::array<std::int64_t, 3>> triangles = {};
  std::vector<ArcPolygon> polygons = {};
};

struct AlgorithmSubject {
  Task task = Task::delaunay;
  std::string name = "unnamed";
  std::function<Solution(const Problem&)> solve = {};
  /// In place of `solve`: another program, given the question as JSON and the seconds to wait. Throws
  /// `Mishap`.
  std::function<Solution(const std::string&, double)> remote = {};

  Domain domain = {0x1p-20, 0x1p24};
  std::optional<double> tolerance = {};
  double timeout = 3;
  Validity validity = Validity::up_to_rounding;
  std::vector<Defect> waived = {};
  std::uint64_t cases = 0;  ///< of a full run; 0 leaves it to the harness
};

std::vector<Polygon> straight(const std::vector<ArcPolygon>& polygons);
std::vector<ArcPolygon> curved(const std::vector<Polygon>& polygons);

}  // namespace perturb::detail

// The Voronoi cells of distinct points, within a box that holds them.
//
// A true cell is the meet of half planes: four of the box, and one for each neighbour. A ring is right if no
// vertex is farther than the tolerance outside any of them, and it winds once around all that is farther than
// that inside them all. A cell with no point at twice that depth may be left empty.
//
// Distances are computed in doubles, scaled so that the box's coordinates are below 1, where a unit in the
// last place of the largest is u = 2^-53. A midpoint errs by u/2, a difference of up to 2 by u more, and each
// part of a normal by 4u. So a distance, with its own three roundings, errs by under 24u. That is added to
// the tolerance.
#include <perturb/voronoi.hpp>

#include "subjects/mesh.hpp"
#include "subjects/subject.hpp"

namespace perturb::detail {

struct VoronoiCells {
  using Input = std::tuple<Ring, Corners>;
  using Answer = std::vector<Ring>;
  static constexpr Facts facts{
      .name = "voronoi",
      .keys = {"points", "box"},
      .easy_question = R"({"points": [[2, 2], [9, 3], [4, 8], [5, 4]], "box": [1, 1, 12, 11]})",
      .rounds = true,
      .extra_points = 2};

  static bool holds(const Corners& box, const Point& p) {
    return box[0][0] < p[0] && p[0] < box[1][0] && box[0][1] < p[1] && p[1] < box[1][1];
  }

  static Input draw(Supply& supply) {
    Ring points = supply.distinct_points();
    check::Bounds bounds;
    for (const Point& p : points) bounds.add(p);
    const Wide extent = std::max(Wide{bounds.high[0]} - bounds.low[0], Wide{bounds.high[1]} - bounds.low[1]);
    Corners box{{bounds.low, bounds.high}};
    for (int k = 0; k < 4; ++k) {
      double& x = box[k / 2][k % 2];
      const int way = k < 2 ? -1 : 1;
      const Wide room = extent * supply.choices.among({0.25, 0.5, 1.0, 0.1, 0.0, 8.0});
      const double moved = supply.space.snap(x + way * room);
      x = (moved != x ? moved : supply.space.neighbour(x, way)) + 0.0;
    }
    if (supply.order.is_spoiled && !points.empty() && supply.choices.one_in(2))
      box[supply.choices.below(2)] = supply.choices.among(points);
    if (!supply.order.is_spoiled) std::erase_if(points, [&](const Point& p) { return !holds(box, p); });
    return {points, box};
  }

  static bool is_valid(const Input& input) {
    const Ring& points = std::get<Ring>(input);
    return !points.empty() && check::Places(points).sorted.size() == points.size() &&
           std::ranges::all_of(points, [&](const Point& p) { return holds(std::get<Corners>(input), p); });
  }

  static Answer solve(const Input& input) {
    return voronoi(std::get<Ring>(input), {.box = std::get<Corners>(input)}).cells;
  }

  /// Each point's Delaunay neighbours. They come from our own mesh, which is therefore judged first.
  static std::vector<std::vector<check::Index>> neighbours_in(const Ring& points) {
    const Triangulation mesh = delaunay(points);
    if (!judge_delaunay(points, {}, widened(mesh.triangles)).empty())
      throw Disagreement("our own mesh is wrong");
    std::vector<std::vector<check::Index>> neighbours(points.size());
    for (const auto& t : mesh.triangles) {
      for (int k = 0; k < 3; ++k) neighbours[t[k]].push_back(t[(k + 1) % 3]);
    }
    const std::vector<check::Index> chain = mesh.triangles.empty() ? check::Places(points).sorted : mesh.hull;
    for (std::size_t i = 0; i < chain.size() && chain.size() > 1; ++i) {
      const check::Index a = chain[i], b = chain[(i + 1) % chain.size()];
      neighbours[b].push_back(a);
      if (mesh.triangles.empty()) neighbours[a].push_back(b);
    }
    return neighbours;
  }

  struct HalfPlane {
    Point on, outward;
    double excess(const Point& p) const { return (p[0] - on[0]) * outward[0] + (p[1] - on[1]) * outward[1]; }
  };

  static Point direction(const Point& from, const Point& to) {
    Point step{to[0] - from[0], to[1] - from[1]};
    if (!check::all_finite(step)) step = {to[0] / 2 - from[0] / 2, to[1] / 2 - from[1] / 2};
    const double longer = std::max(std::abs(step[0]), std::abs(step[1])), x = step[0] / longer,
                 y = step[1] / longer;
    return {x / std::sqrt(x * x + y * y), y / std::sqrt(x * x + y * y)};
  }

  /// A point about `depth` inside all the half planes, if there is one: the mean of that region's corners.
  static std::optional<Point> point_within(const std::vector<HalfPlane>& planes, double depth) {
    Ring ring{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}, kept;
    for (const HalfPlane& plane : planes) {
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const Point &p = ring[i], &q = ring[(i + 1) % ring.size()];
        const double a = plane.excess(p) + depth, b = plane.excess(q) + depth;
        if (a < 0) kept.push_back(p);
        if ((a < 0) != (b < 0))
          kept.push_back({p[0] + a / (a - b) * (q[0] - p[0]), p[1] + a / (a - b) * (q[1] - p[1])});
      }
      ring.swap(kept), kept.clear();
    }
    Point mean{};
    for (const auto& [x, y] : ring)
      mean = {mean[0] + x / double(ring.size()), mean[1] + y / double(ring.size())};
    const auto is_deep = [&](const HalfPlane& plane) { return plane.excess(mean) < -0.75 * depth; };
    return !ring.empty() && std::ranges::all_of(planes, is_deep) ? std::optional(mean) : std::nullopt;
  }

  static bool cuts_through(const Point& p, const Point& q, const std::vector<HalfPlane>& planes,
                           double depth) {
    double enters = 0, leaves = 1;
    for (const HalfPlane& plane : planes) {
      const double a = plane.excess(p) + depth, b = plane.excess(q) + depth;
      if (a >= 0 && b >= 0) return false;
      if (a >= 0) enters = std::max(enters, a / (a - b));
      if (b >= 0) leaves = std::min(leaves, a / (a - b));
    }
    return enters < leaves;
  }

  /// `ring` is the cell, scaled.
  static std::optional<Fault> check_cell(const Ring& cell, const Ring& ring,
                                         const std::vector<HalfPlane>& planes, double tolerance) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      if (std::ranges::all_of(planes,
                              [&](const HalfPlane& plane) { return plane.excess(ring[i]) <= tolerance; }))
        continue;
      return check::all_finite(cell[i]) ? check::fault_at(" reaches beyond the true one", cell[i])
                                        : Fault{" has a number that is not finite"};
    }
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const std::size_t j = (i + 1) % ring.size();
      if (cuts_through(ring[i], ring[j], planes, tolerance))
        return Fault{" has a side that cuts through the true one", {cell[i], cell[j]}};
    }
    const std::optional<Point> inner = point_within(planes, 2 * tolerance);
    const int turns = inner ? std::abs(winding_number(ring, *inner).value_or(0)) : 1;
    if (turns == 1) return std::nullopt;
    return Fault{turns == 0 ? " lacks the inside of the true one" : " winds more than once", cell};
  }

  static Faults judge(const Contract& contract, const Input& input, const Answer& cells) {
    const auto& [points, box] = input;
    if (cells.size() != points.size())
      return {{Defect::invalid_output,
               {"there are " + std::to_string(cells.size()) + " cells for " + std::to_string(points.size()) +
                " points"}}};
    const check::Bounds bounds{box[0], box[1], false};
    const bool whole = std::ranges::all_of(cells, [](const Ring& cell) {
      return std::ranges::all_of(cell, [](const Point& p) { return is_whole(p); });
    });
    const double tolerance = tolerance_for(contract, bounds, whole);
    const int shift = -1 - std::ilogb(bounds.largest());
    const auto scaled = [&](const Point& p) {
      return Point{std::ldexp(p[0], shift), std::ldexp(p[1], shift)};
    };
    const std::vector<std::vector<check::Index>> neighbours = neighbours_in(points);
    const Point low = scaled(box[0]), high = scaled(box[1]);
    std::vector<HalfPlane> planes{{low, {-1, 0}}, {low, {0, -1}}, {high, {1, 0}}, {high, {0, 1}}};
    Faults faults;
    for (std::size_t i = 0; i < points.size() && faults.empty(); ++i) {
      planes.resize(4);
      for (const Point p = scaled(points[i]); const check::Index j : neighbours[i]) {
        const Point q = scaled(points[j]);
        planes.push_back({{(p[0] + q[0]) / 2, (p[1] + q[1]) / 2}, direction(points[i], points[j])});
      }
      Ring ring(cells[i].size());
      std::ranges::transform(cells[i], ring.begin(), scaled);
      std::optional<Fault> fault =
          check_cell(cells[i], ring, planes, std::ldexp(tolerance, shift) + 24 * 0x1p-53);
      if (fault) fault->message.insert(0, "the cell of point " + std::to_string(i));
      if (fault && fault->where.empty()) fault->where = {points[i]};
      add_fault(faults, Defect::wrong_region, fault, tolerance);
    }
    return faults;
  }
};

template const AnySubject* erased<VoronoiCells>();

}  // namespace perturb::detail

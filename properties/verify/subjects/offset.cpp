// Valid polygons, grown or shrunk by a distance with round joins.
//
// An answer must cover the true offset by the distance less the tolerance, and lie within that by the
// distance plus the tolerance. Each of those is the region with, or without, a disc at each vertex and a
// strip along each edge. Let u be a unit in the last place of the largest coordinate that they reach. Their
// corners are rounded, by under 8u. A strip under 64u long might then fold, and is left to its discs, which
// cover all but 32u of it; a radius under 64u is rounded outward to that. So the tolerance is widened by 64u.
#include <perturb/offset.hpp>
#include <perturb/polygons.hpp>

#include "check/curves.hpp"
#include "subjects/subject.hpp"

namespace perturb::detail {

struct Offsetting {
  using Input = std::tuple<std::vector<Polygon>, double>;
  using Answer = std::vector<Polygon>;
  static constexpr Facts facts{
      .name = "offset",
      .keys = {"polygons", "by"},
      .easy_question = R"({"polygons": [[[[10, 10], [90, 20], [40, 80], [10, 10]]]], "by": 5})",
      .cases = 500,
      .rounds = true,
      .of_polygons = true,
      .extra_points = 1,
      .largest = 100'000};

  /// The distance is a share of a step between two vertices; a half closes that gap exactly. Long distances
  /// make many edges' strips cross, so only small inputs get them.
  static Input draw(Supply& supply) {
    const std::vector<Polygon> polygons = straight(supply.regions(1)[0]);
    const Ring points = vertices_of(polygons);
    const double share = supply.choices.among({0.5, 0.25, 0.1, 1.0, 0.5, 0.01, 2.0}),
                 sign = supply.choices.sign();
    const auto step = [&](std::size_t i, std::size_t j) {
      return std::max(std::abs(Wide{points[i][0]} - points[j][0]),
                      std::abs(Wide{points[i][1]} - points[j][1]));
    };
    Wide length = points.empty() ? 1 : INFINITY;
    for (int tries = 1 + static_cast<int>(points.size() / 8); tries > 0 && !points.empty(); --tries) {
      const std::size_t i = supply.choices.below(points.size());
      const Wide next =
          step(i, (i + 1 + (points.size() < 24 ? supply.choices.below(points.size()) : 0)) % points.size());
      if (next > 0) length = std::min(length, next);
    }
    length *= share;
    const double by =
        std::max(supply.space.snap(std::isfinite(length) ? length : 1), supply.space.domain.least);
    return {polygons, by * sign};
  }

  static bool is_valid(Input input) {
    return std::get<double>(input) != 0 && Parts(input).magnitude() < 0x1p1000 &&
           !check_valid(std::get<0>(input));
  }

  static Answer solve(const Input& input) {
    const auto& [polygons, by] = input;
    return with_chords(offset(polygons, by), std::abs(by) / 200);
  }

  /// Contours that wind positively around the true offset, and nowhere else.
  static void add_truth(const std::vector<Ring>& rings, double by, double least, check::Curves& curves,
                        std::vector<check::Segment>& segments) {
    const double r = std::abs(by);
    const check::Windings weight{by > 0 ? 1 : -1, 0};
    for (const Ring& ring : rings) {
      curves.add(with_bulges({ring})[0], {1, 0}, segments);
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const Point &p = ring[i], &q = ring[(i + 1) % ring.size()];
        curves.add(ArcRing{{{p[0] + r, p[1]}, 1}, {{p[0] - r, p[1]}, 1}}, weight, segments);
        const double longer = std::max(std::abs(q[0] - p[0]), std::abs(q[1] - p[1]));
        if (longer < least) continue;
        const double dx = (q[0] - p[0]) / longer, dy = (q[1] - p[1]) / longer,
                     length = std::sqrt(dx * dx + dy * dy);
        const double x = r * (dy / length), y = -r * (dx / length);
        curves.add(ArcRing{{{p[0] + x, p[1] + y}},
                           {{q[0] + x, q[1] + y}},
                           {{q[0] - x, q[1] - y}},
                           {{p[0] - x, p[1] - y}}},
                   weight, segments);
      }
    }
  }

  static Faults judge(const Contract& contract, const Input& input, const Answer& answer) {
    const auto& [polygons, by] = input;
    Faults faults;
    const std::optional<Region> region = region_of(curved(answer), faults);
    if (!region) return faults;
    judge_nesting(contract, *region, faults);
    check::Bounds bounds;
    for (const auto& [x, y] : vertices_of(polygons))
      bounds.add({x - std::abs(by), y - std::abs(by)}), bounds.add({x + std::abs(by), y + std::abs(by)});
    const double tolerance = std::min(
        tolerance_for(contract, bounds, region->is_whole) + (contract.tolerance ? 0 : std::abs(by) / 50),
        0x1p1010);
    const double least = 64 * check::last_place(bounds.largest() + 2 * tolerance);
    for (const int side : {-1, 1}) {
      const double distance = by + side * (tolerance + least);
      check::Curves curves{check::Frame(bounds)};
      std::vector<check::Segment> segments;
      add_truth(rings_of(polygons), std::abs(distance) < least ? side * least : distance, least, curves,
                segments);
      for (const ArcRing& ring : rings_of(region->polygons)) curves.add(ring, {0, 1}, segments);
      std::optional<Fault> fault;
      check::Sweep(curves).run(std::move(segments), [&](const check::Event& event) {
        for (const check::Segment& s : event.after) {
          const bool is_inside = s.above.first > 0, is_covered = s.above.second > 0;
          if (fault || is_inside == is_covered || is_inside != (side < 0)) continue;
          fault = check::fault_at(is_inside ? "the result lacks points that should be inside"
                                            : "the result covers points that should be outside",
                                  check::point_of(curves.precise(event.point)));
        }
        return fault ? check::Then::stop : check::Then::go_on;
      });
      add_fault(faults, Defect::wrong_region, fault, tolerance);
    }
    return faults;
  }
};

template const AnySubject* erased<Offsetting>();

}  // namespace perturb::detail

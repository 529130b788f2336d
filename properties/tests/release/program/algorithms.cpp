#include <perturb/arcs.hpp>
#include <perturb/delaunay.hpp>
#include <perturb/jitter.hpp>
#include <perturb/polygons.hpp>

#include "expect.hpp"

using namespace perturb;

namespace {

const Ring square{{0, 0}, {2, 0}, {2, 2}, {0, 2}}, other{{1, 1}, {3, 1}, {3, 3}, {1, 3}};

void meshes() {
  Probe probe;
  const DelaunayOptions options{false, &probe, [](double) {}};
  const Triangulation mesh = delaunay(std::span(square), options);
  EXPECT(mesh.triangles.size() == 2 && mesh.neighbors.size() == 2 && mesh.hull.size() == 4);
  EXPECT(mesh.vertex_of[3] == 3 && !check_delaunay(square, mesh, options) && probe.signs() > 0);
  EXPECT(delaunay({{0, 0}, {1, 0}, {0, 1}}).neighbors[0][0] == Triangulation::none);
  EXPECT(delaunay({{0, 0}, {0, 0}, {0, 0}}, {.perturbed = true}).triangles.size() == 1);
  const std::optional<Fault> fault = check_delaunay(square, Triangulation{{}, {}, {}, {0, 1, 2, 3}});
  EXPECT(fault && !fault->message.empty() && !fault->where.empty() && max_delaunay_points > 1000);
  EXPECT(jitter(square, 0.1) != square && jitter(std::vector<Ring>{square}, 0, 7)[0] == square);
}

void polygons() {
  const std::vector<Ring> a{square}, b{other};
  const BooleanOptions options{Fill::positive, false, 1, 0.5, 1000, nullptr, [](double) {}};
  const std::vector<Polygon> both = boolean(Op::intersect, a, b, options);
  EXPECT(both == std::vector<Polygon>{{{{1, 1}, {2, 1}, {2, 2}, {1, 2}}, {}}});
  EXPECT(!check_boolean(Op::intersect, a, b, both, options) && !check_valid(both));
  EXPECT(boolean(Op::unite, {square, other}, {}, {.fill = Fill::nonzero, .at_least = 2}) == both);
  EXPECT(boolean(Op::unite, a, {}, {.fill = Fill::negative}).empty());
  EXPECT(boolean(Op::exclusive_or, a, b, {.fill = Fill::evenodd, .perturbed = true}).size() == 2);
  EXPECT(throws<LimitExceeded>([&] { boolean(Op::unite, a, b, {.max_crossings = 1}); }));
  const auto run = overlay;
  const auto check = check_overlay;
  const std::vector<Polygon> rest = run(Op::subtract, {{square}}, both, {});
  EXPECT(rest[0].shell.size() == 6 && rest[0].holes.empty() &&
         !check(Op::subtract, {{square}}, both, rest, {}));
  std::vector<Polygon> (*const chosen)(Op, const std::vector<Ring>&, const std::vector<Ring>&,
                                       const BooleanOptions&) = boolean;
  EXPECT(chosen(Op::intersect, a, b, {}) == both && jitter(both, 0) == both);
  EXPECT(polygon_accuracy(1) == 0x1p-51 && polygon_accuracy(1, 0.5) > 0.25);
}

void arcs() {
  const std::vector<ArcRing> disc{{{{-2, 0}, 1}, {{2, 0}, 1}}};
  const std::vector<ArcRing> bore{{{{-1, 0}, 1}, {.point = {1, 0}, .bulge = 1}}};
  const std::vector<ArcPolygon> washer = boolean(Op::subtract, disc, bore);
  EXPECT(washer.size() == 1 && washer[0].holes.size() == 1 &&
         !check_boolean(Op::subtract, disc, bore, washer));
  EXPECT(std::abs(signed_area(washer[0].shell) - 12.566370614359172) < 1e-12);
  EXPECT(arc_accuracy(disc) == 4e-12 && arc_accuracy(disc, bore) == 4e-12 && jitter(disc, 0) == disc);
  const Site<3> left{0, {0, 0, 5}}, right{1, {6, 0, 5}};
  const CircleRing lens{{left, true, Side::left}, {.circle = right, .counterclockwise = true}};
  EXPECT(boolean_on_circles(Op::unite, {lens}, {})[0].shell.size() == 2);
}

}  // namespace

int main() {
  meshes();
  polygons();
  arcs();
}

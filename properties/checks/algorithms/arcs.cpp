#include <algorithm>

#include <perturb/polygons.hpp>

#include "booleans.hpp"
#include "lattice.hpp"

namespace perturb::checks {
namespace {

using ArcRings = std::vector<ArcRing>;

constexpr double quarter = 0.41421356237309503;  // tan(pi / 8)

double decode_radius(Choices& bytes) { return bytes.among({1.0, 0.5, 2.0, 1.5, 5.0, 2.5, 1.25, 3.0}); }

/// The same circle can be written in several ways, of which only some are exact.
ArcRing decode_disc(Choices& bytes, const Point& c) {
  const double r = decode_radius(bytes);
  const auto at = [&](double x, double y) { return Point{c[0] + r * x, c[1] + r * y}; };
  switch (bytes.below(6)) {
    case 0:
    case 1: return {{at(1, 0), 1}, {at(-1, 0), 1}};
    case 2: return {{at(0, 1), 1}, {at(0, -1), 1}};
    case 3: return {{at(1, 0), quarter}, {at(0, 1), quarter}, {at(-1, 0), quarter}, {at(0, -1), quarter}};
    case 4: return {{at(0.6, -0.8), 0.5}, {at(0.6, 0.8), 2}};
    default: return {{at(0.8, 0.6), 1}, {at(-0.8, -0.6), 1}};
  }
}

/// A line with round caps, as on a circuit board.
ArcRing decode_track(Choices& bytes, const Point& p, const Point& q) {
  const double dx = q[0] - p[0], dy = q[1] - p[1];
  if (p == q) return decode_disc(bytes, p);
  const double scale = decode_radius(bytes) / std::sqrt(dx * dx + dy * dy), nx = -dy * scale, ny = dx * scale;
  return {{{p[0] - nx, p[1] - ny}, 0},
          {{q[0] - nx, q[1] - ny}, 1},
          {{q[0] + nx, q[1] + ny}, 0},
          {{p[0] + nx, p[1] + ny}, 1}};
}

ArcRing decode_rounded_box(Choices& bytes, const Point& p, const Point& q) {
  const double r = bytes.among({0.5, 1.0, 0.0, 0.25}), bulge = bytes.among({quarter, quarter, -quarter, 0.0});
  const auto [x0, x1] = std::minmax(p[0], q[0]);
  const auto [y0, y1] = std::minmax(p[1], q[1]);
  return {{{x0, y0 - r}, 0}, {{x1, y0 - r}, bulge}, {{x1 + r, y0}, 0}, {{x1 + r, y1}, bulge},
          {{x1, y1 + r}, 0}, {{x0, y1 + r}, bulge}, {{x0 - r, y1}, 0}, {{x0 - r, y0}, bulge}};
}

double decode_bulge(Choices& bytes) {
  const double sign = bytes.one_in(2) ? -1 : 1;
  if (bytes.one_in(8))
    return sign * bytes.among({1e-3, 1e-6, 1e-9, 1e-12, 1e-14, 1e-17, 1e-300, 1 + 0x1p-52, 40.0, 1e6});
  return sign * bytes.among({0.0, 1.0, quarter, 0.5, 2.0, 1.0 / 3, 1 / quarter, 0.25});
}

ArcRing decode_arc_ring(Choices& bytes, const Lattice& lattice, const ArcRings& earlier, bool straight) {
  const int kind = straight ? 6 : bytes.below(8);
  ArcRing ring;
  if (kind == 7 && !earlier.empty()) {
    ring = earlier[bytes.below(static_cast<int>(earlier.size()))];
    if (bytes.one_in(2)) ring[0].bulge = std::nextafter(ring[0].bulge, 1e9);
  } else if (kind >= 5) {
    for (int n = bytes.among({2, 3, 4, 3, 5, 7}); n > 0; --n) {
      const Point point = lattice.point(bytes);
      ring.push_back({point, straight ? 0 : decode_bulge(bytes)});
    }
  } else {
    const Point p = lattice.node(bytes), q = kind >= 2 ? lattice.node(bytes) : p;
    ring = kind == 4 ? decode_rounded_box(bytes, p, q) : decode_track(bytes, p, q);
    for (ArcVertex& vertex : ring) vertex.point = lattice.place(vertex.point);
  }
  return bytes.one_in(4) ? reversed(ring) : ring;
}

class ArcCase : public BooleanCase<ArcRing> {
 public:
  explicit ArcCase(Choices& bytes) : BooleanCase(bytes), law_(bytes.below(10)) {
    const Lattice lattice(bytes, !bytes.one_in(4));
    ArcRings all;
    Allowance allowance(choices_, 12);
    while (!bytes.empty() && all.size() < 10 && !allowance.is_spent()) {
      ArcRings& operand = bytes.one_in(2) ? b_ : a_;
      operand.push_back(
          all.emplace_back(allowance.take(decode_arc_ring(bytes, lattice, all, law_ == straight))));
    }
  }

  ArcCase(Choices& bytes, Drawn /*tag*/) : BooleanCase(bytes), law_(bytes.below(16)) {
    const auto [a, b] = draw_operands(bytes, choices_, 12);
    a_ = law_ == straight ? with_bulges(without_bulges(a)) : a;
    b_ = law_ == straight ? with_bulges(without_bulges(b)) : b;
  }

  double cost() const { return cost_of(12, 8, 6); }
  std::string source() const { return choices_.source(operands("ArcRing", a_, b_), "boolean"); }

  void check(Probe& probe) {
    const Op op = choices_.op;
    BooleanOptions& options = choices_.options;
    options.probe = choices_.steering.metering(probe);
    std::vector<ArcPolygon> result;
    try {
      result = run(op, a_, b_);
    } catch (const InvalidInput&) {
      if (is_huge()) return;
      throw;
    }
    check_result(result, law_ % 4);
    if (is_huge()) return;
    if (law_ == areas) check_areas(result, arc_accuracy(a_, b_));
    if (law_ == straight) check_against_polygons(result);
    if (options.perturbed) return;  // Other ids, or turned ones, have another answer.
    if (law_ == commutes && op != Op::subtract) {
      require_no(check_boolean(op, a_, b_, run(op, b_, a_), options), "with the operands swapped");
    }
    if (law_ == turned) check_turned_and_scaled();
    if (law_ == idempotent) check_idempotence();
    const ArcRings rings = rings_of(result);
    require(boolean(Op::unite, rings, law_ == fed_back ? rings : ArcRings()) == result,
            "a result that is fed back is unchanged");
  }

 private:
  enum Law { commutes = 1, idempotent, areas, turned, fed_back, straight };

  /// Whether an arc, or a copy that a law makes of it, may leave the range of doubles.
  bool is_huge() const { return std::max(Measure(a_).largest, Measure(b_).largest) > 1e300; }

  void check_against_polygons(const std::vector<ArcPolygon>& result) const {
    require(with_bulges(without_bulges(rings_of(result))) == rings_of(result),
            "straight edges stay straight");
    const Measure expected(boolean(choices_.op, without_bulges(a_), without_bulges(b_), choices_.options));
    require(agree(Measure(result).area, expected.area, slack(2 * arc_accuracy(a_, b_))),
            "the polygon engine agrees");
  }

  void check_turned_and_scaled() const {
    const auto turn = [](ArcRings rings, double factor) {
      for (ArcRing& ring : rings) {
        for (auto& [p, bulge] : ring) p = {-p[1] * factor, p[0] * factor};
      }
      return rings;
    };
    if (arc_accuracy(a_, b_) < 1e-300) return;  // Scaling back would round.
    std::vector<ArcPolygon> back = run(choices_.op, turn(a_, 2), turn(b_, 2));
    for (ArcPolygon& polygon : back) polygon = {turn({polygon.shell}, -0.5)[0], turn(polygon.holes, -0.5)};
    require_no(check_boolean(choices_.op, a_, b_, back, choices_.options), "turned and doubled");
  }

  int law_;
};

}  // namespace

PERTURB_VERIFY(arcs_random, property_of<ArcCase>());
PERTURB_VERIFY(arcs_drawn_random, property_of<ArcCase, Drawn>());

}  // namespace perturb::checks

// Booleans on arcs that are given by their circles.
#include "booleans.hpp"
#include "engine/text.hpp"

namespace perturb::checks {
namespace {

using CircleRings = std::vector<CircleRing>;

class CircleCase {
 public:
  explicit CircleCase(Choices& bytes) : choices_(bytes) {
    const int size = bytes.among({3, 1, 2, 5, 9});
    // Nearly every input has ties, and those that go to the black box are slow, above all at extreme scales.
    const bool crippled = choices_.steering.crippled;
    const double unit =
        !crippled && bytes.one_in(16) ? bytes.among({0x1p-600, 1e200}) : bytes.among({1.0, 0.1, 1.0});
    const std::size_t most_rings = crippled ? 2 : bytes.among({2, 3, 3, 5});
    Probe probe;
    std::vector<Site<3>> circles;
    const auto decode_circle = [&] {
      if (bytes.one_in(6) && !circles.empty()) return circles[bytes.below(static_cast<int>(circles.size()))];
      const double x = bytes.below(size), y = bytes.below(size),
                   r = bytes.among({1.0, 2.0, 0.5, 5.0, 2.5, 1.5});
      return circles.emplace_back(Site<3>{circles.size(), {x * unit, y * unit, r * unit}});
    };
    while (!bytes.empty() && a_.size() + b_.size() < most_rings) {
      CircleRing ring;
      for (int n = crippled ? 1 + bytes.below(2) : bytes.among({1, 2, 3, 4, 2}); n > 0; --n) {
        const Site<3> circle = decode_circle();
        const int bits = bytes.below(4);
        ring.push_back({circle, bits < 2, bits % 2 == 0 ? Side::left : Side::right});
      }
      const auto closes = [&] {
        for (std::size_t i = 0; i < ring.size(); ++i) {
          const Site<3>&a = ring[i].circle, &b = ring[(i + 1) % ring.size()].circle;
          if (a.id == b.id || !circles_cross(a, b, choices_.steering.applied_to(probe))) return false;
        }
        return true;
      };
      while (ring.size() > 1 && !closes()) ring.pop_back();
      (bytes.one_in(2) ? b_ : a_).push_back(ring);
    }
  }

  double cost() const {
    return static_cast<double>(a_.size() + b_.size()) / 8 * choices_.steering.cost(true);
  }

  std::string source() const {
    const auto text = [](const CircleArc& arc) {
      return '{' + source_of(arc.circle) + ", " + source_of(arc.counterclockwise) +
             (arc.end == Side::left ? ", Side::left}" : ", Side::right}");
    };
    const auto declare = [&](const char* name, const CircleRings& rings) {
      const auto ring = [&](const CircleRing& arcs) { return '{' + detail::joined(arcs, text) + '}'; };
      return "const std::vector<CircleRing> " + (name + (" = {" + detail::joined(rings, ring))) + "};\n";
    };
    return choices_.source(declare("a", a_) + declare("b", b_), "boolean_on_circles");
  }

  /// The whole circles.
  auto shapes() const {
    const auto circles_of = [](const CircleRings& rings) {
      std::vector<ArcRing> circles;
      for (const CircleRing& ring : rings) {
        for (const CircleArc& arc : ring) {
          const auto [x, y, r] = arc.circle.coordinates;
          circles.push_back({{{x + r, y}, 1}, {{x - r, y}, 1}});
        }
      }
      return circles;
    };
    return std::tuple(circles_of(a_), circles_of(b_));
  }

  void check(Probe& probe) {
    BooleanOptions& options = choices_.options;
    options.probe = choices_.steering.metering(probe);
    const std::vector<ArcPolygon> result = boolean_on_circles(choices_.op, a_, b_, options);
    require_no(check_boolean_on_circles(choices_.op, a_, b_, result, options), "the result");
  }

 private:
  BooleanChoices choices_;
  CircleRings a_, b_;
};

}  // namespace

PERTURB_VERIFY(circles_random, property_of<CircleCase>());

}  // namespace perturb::checks

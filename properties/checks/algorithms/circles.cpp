// Booleans on arcs that are given by their circles. The checker wants points and bulges, so each ring is
// converted alone, with trigonometry.
#include <numbers>

#include "judge.hpp"
#include "lattice.hpp"
#include "measure.hpp"

namespace perturb::trials {
namespace {

using Rings = std::vector<CircleRing>;

/// Nothing if the ends of an arc are so close that it could be empty or whole.
std::optional<ArcRing> with_bulges(const CircleRing& ring, Probe* probe) {
  constexpr long double full_turn = 2 * std::numbers::pi_v<long double>;
  const std::size_t n = ring.size();
  if (n == 1) {
    const auto [x, y, r] = ring[0].circle.coordinates;
    const double bulge = ring[0].counterclockwise ? 1 : -1;
    return ArcRing{{{x + r, y}, bulge}, {{x - r, y}, bulge}};
  }
  ArcRing result(n);
  for (std::size_t i = 0; i < n; ++i) {
    const auto [x, y] = enclose({ring[i].circle, ring[(i + 1) % n].circle, ring[i].end}, probe);
    result[(i + 1) % n].point = {x.middle, y.middle};
  }
  for (std::size_t i = 0; i < n; ++i) {
    const auto angle = [&, &centre = ring[i].circle](const Point& p) {
      return std::atan2(static_cast<long double>(p[1]) - centre[1],
                        static_cast<long double>(p[0]) - centre[0]);
    };
    const long double sweep =
        std::fmod(angle(result[(i + 1) % n].point) - angle(result[i].point) + 2 * full_turn, full_turn);
    if (sweep < 0.5 || sweep > full_turn - 0.5) return std::nullopt;
    result[i].bulge =
        static_cast<double>(std::tan((ring[i].counterclockwise ? sweep : sweep - full_turn) / 4));
  }
  return result;
}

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

  Scene scene() const {
    Scene scene{choices_.source(operands("CircleRing", a_, b_), "boolean_on_circles")};
    Probe probe;
    convert(scene, choices_.steering.applied_to(probe));
    return scene;
  }

  void check(Probe& probe) {
    const Op op = choices_.op;
    BooleanOptions& options = choices_.options;
    options.probe = choices_.steering.applied_to(probe);
    const auto run = [&](Op which, const Rings& a, const Rings& b) {
      return boolean_on_circles(which, a, b, options);
    };
    const std::vector<ArcPolygon> result = run(op, a_, b_);
    if (Scene plain; convert(plain, options.probe)) {
      // A point as far out as the circles reach gives the checker the accuracy that applies here.
      plain.a.push_back({{{-reach(), 0}, 0}});
      plain.a.push_back({{{reach(), 0}, 0}});
      return require_no(check_boolean(op, plain.a, plain.b, result, options), "the result");
    }
    const long double a = Measure(run(Op::unite, a_, {})).area, b = Measure(run(Op::unite, {}, b_)).area;
    const long double both = Measure(run(Op::intersect, a_, b_)).area;
    const long double expected[] = {a + b - both, both, a - both, a + b - 2 * both};
    // Four results, at most 24 arcs, none longer than 7 reaches, and a band to each side.
    require(std::abs(Measure(result).area - expected[static_cast<int>(op)]) <=
                4 * 24 * 7 * 2e-12L * reach() * reach(),
            "the areas add up");
  }

 private:
  double reach() const {
    double reach = 0;
    for (const Rings* rings : {&a_, &b_}) {
      for (const CircleRing& ring : *rings) {
        for (const CircleArc& arc : ring)
          reach = std::max(reach, std::max(arc.circle[0], arc.circle[1]) + arc.circle[2]);
      }
    }
    return reach;
  }

  /// Whether every ring could be converted.
  bool convert(Scene& scene, Probe* probe) const {
    for (const Rings* rings : {&a_, &b_}) {
      for (const CircleRing& ring : *rings) {
        if (const auto plain = with_bulges(ring, probe)) (rings == &a_ ? scene.a : scene.b).push_back(*plain);
      }
    }
    return scene.a.size() + scene.b.size() == a_.size() + b_.size();
  }

  BooleanChoices choices_;
  Rings a_, b_;
};

}  // namespace

constinit const Trial on_circles = trial_of<CircleCase>("circles");

}  // namespace perturb::trials

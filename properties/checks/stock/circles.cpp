// The predicates on crossings of circles. Each is held to plain geometry in high precision, and each factored
// one also to the general sign of radicals. One answer packs the bits for both crossings of a pair.
#include <perturb/circles.hpp>
#include <perturb/verify.hpp>

namespace perturb {
namespace {

using namespace detail::circle;
using Circle = Site<3>;
using RealCircle = std::array<Real, 3>;
using RealPoint = std::array<Real, 2>;

Real distance(const auto& p, const auto& q) {
  return sqrt((p[0] - q[0]) * (p[0] - q[0]) + (p[1] - q[1]) * (p[1] - q[1]));
}

/// The left crossing and the right one, by the law of cosines.
std::array<RealPoint, 2> crossings(const RealCircle& a, const RealCircle& b) {
  const Real d = distance(a, b), ux = (b[0] - a[0]) / d, uy = (b[1] - a[1]) / d;
  const Real along = (d * d + a[2] * a[2] - b[2] * b[2]) / (2 * d), aside = sqrt(a[2] * a[2] - along * along);
  const Real x = a[0] + along * ux, y = a[1] + along * uy;
  return {{{x - aside * uy, y + aside * ux}, {x + aside * uy, y - aside * ux}}};
}

/// The answers for both crossings, as two digits in `base`.
int for_both(const Circle& a, const Circle& b, int base, const auto& answer) {
  const int left = answer(CircleCrossing{a, b, Side::left});
  return left * base + answer(CircleCrossing{a, b, Side::right});
}

int for_both(const RealCircle& a, const RealCircle& b, int base, const auto& answer) {
  const auto [left, right] = crossings(a, b);
  return answer(left) * base + answer(right);
}

/// Makes a question about a crossing and further sites into one about its two circles and those sites.
template <int... N>
auto each_crossing(int base, auto answer) {
  return [=](Probe* probe, Circle a, Circle b, Site<N>... rest) {
    return for_both(a, b, base,
                    [&](const CircleCrossing& crossing) { return answer(crossing, rest..., probe); });
  };
}

/// `reference` takes the crossing, the first circle and the further sites.
template <int... N>
Verifier<3, 3, N...> on_crossings(int base, auto answer, auto reference) {
  return Verifier<3, 3, N...>::compound(
             each_crossing<N...>(base, answer),
             [=](RealCircle a, RealCircle b, auto... rest) {
               return for_both(a, b, base, [&](const RealPoint& z) { return reference(z, a, rest...); });
             })
      .positive(2)
      .precondition([](Probe* probe, Circle a, Circle b, Site<N>...) { return circles_cross(a, b, probe); })
      .guided_by([](auto a, auto b, auto...) { return beta2(a, b); })
      .cases(1000);
}

bool is_positive(detail::Case answer, Probe* probe) {
  reach(probe, answer.branch);
  return answer.sign > 0;
}

/// Whether the crossing's coordinate exceeds the point's, by the general sign of a radical.
bool exceeds(const CircleCrossing& z, const Site<2>& point, int axis, Probe* probe) {
  const int side = static_cast<int>(z.side);
  const OneRoot excess{
      [=](auto a, auto b, auto p) {
        return alpha(a, b) * (b[axis] - a[axis]) - 2 * (p[axis] - a[axis]) * c2(b, a);
      },
      [=](auto a, auto b, auto) { return (axis == 0 ? -side : side) * (b[1 - axis] - a[1 - axis]); },
      [](auto a, auto b, auto) { return beta2(a, b); }};
  return sign(probe, excess, z.a, z.b, point) > 0;
}

/// Vanishes where a crossing is level with the point along `axis`.
auto level_with(int axis) {
  return [=](auto a, auto b, auto p) {
    const auto turned = [&](auto s) { return std::array{s[1 - axis], s[axis], s[2]}; };
    return above_squared(turned(a), turned(b), p[axis] - a[axis]);
  };
}

int quadrant_of(bool right, bool upper) { return 2 * !upper + (right != upper); }

Verifier<3, 3> quadrants() {
  const auto factored = [](const CircleCrossing& z, Probe* probe) {
    for (const int axis : {0, 1}) reach(probe, detail::offset_sign(z, axis, probe).branch);
    return quadrant(z, probe);
  };
  const auto general = [](const CircleCrossing& z, Probe* probe) {
    const Site<2> centre{z.a.id, {z.a[0], z.a[1]}};
    return quadrant_of(exceeds(z, centre, 0, probe), exceeds(z, centre, 1, probe));
  };
  return on_crossings(4, factored, [](auto z, auto a) { return quadrant_of(z[0] > a[0], z[1] > a[1]); })
      .against(each_crossing(4, general))
      .guided_by(offset_factor<0, 1>, offset_factor<1, -1>, alpha)
      .branches({"terms agree", "foot wins", "root wins"});
}

Verifier<3, 3, 2> below_point() {
  const auto factored = [](const CircleCrossing& z, Site<2> p, Probe* probe) {
    reach(probe, detail::height_sign(z, p, probe).branch);
    return is_below(z, p, probe);
  };
  const auto general = [](const CircleCrossing& z, Site<2> p, Probe* probe) {
    return !exceeds(z, p, 1, probe);
  };
  return on_crossings<2>(2, factored, [](auto z, auto, auto p) { return z[1] < p[1]; })
      .against(each_crossing<2>(2, general))
      .guided_by(level_with(1))
      .branches({"terms agree", "foot wins", "root wins"});
}

/// Crossings of a with b against crossings of a with c.
Verifier<3, 3, 3> below_on_one_circle() {
  const auto by = [](auto is_lower) {
    return [=](const CircleCrossing& z, Circle c, Probe* probe) {
      return for_both(z.a, c, 2, [&](const CircleCrossing& w) { return is_lower(z, w, probe); });
    };
  };
  const auto factored = [](auto z, auto w, Probe* probe) {
    return is_positive(detail::factored_rise(z, w, probe), probe);
  };
  const auto renamed = [](auto z, auto w, Probe* probe) {
    return is_below(z.side == Side::left ? z : z.flipped(), w.side == Side::left ? w : w.flipped(), probe);
  };
  // The general sign is slow, so it takes one pair of sides, which the ids choose.
  const auto general = [=](auto z, auto w, Probe* probe) {
    const bool chosen =
        (z.side == Side::left) == (z.b.id % 2 == 0) && (w.side == Side::left) == (w.b.id % 2 == 0);
    return chosen ? detail::general_rise(z, w, probe) > 0 : renamed(z, w, probe);
  };
  const auto reference = [](auto z, auto a, auto c) {
    return for_both(a, c, 2, [&](auto w) { return z[1] < w[1]; });
  };
  return on_crossings<3>(4, by(factored), reference)
      .precondition([](Probe* probe, Circle a, Circle, Circle c) { return circles_cross(a, c, probe); })
      .against(each_crossing<3>(4, by(general)))
      .guided_by(last_factor<1>, last_factor<-1>, rise, one_root_moved, both_roots_moved)
      .branches({"terms agree", "both roots oppose", "both roots oppose, squared twice", "first root opposes",
                 "first root opposes, squared twice", "second root opposes",
                 "second root opposes, squared twice"});
}

Verifier<3, 3, 3, 3> below_on_four_circles() {
  return Verifier<3, 3, 3, 3>::compound(
             [](Probe* probe, Circle a, Circle b, Circle c, Circle d) {
               return is_below({a, b, Side::left}, {c, d, Side::right}, probe);
             },
             [](auto a, auto b, auto c, auto d) { return crossings(a, b)[0][1] < crossings(c, d)[1][1]; })
      .positive(2)
      .precondition([](Probe* probe, Circle a, Circle b, Circle c, Circle d) {
        return circles_cross(a, b, probe) && circles_cross(c, d, probe);
      })
      .cases(1000);
}

Verifier<3, 3> below_twin() {
  return Verifier<3, 3>::compound(
             [](Probe* probe, Circle a, Circle b) {
               return is_below({a, b, Side::left}, {b, a, Side::left}, probe);
             },
             [](auto a, auto b) { return crossings(a, b)[0][1] < crossings(a, b)[1][1]; })
      .positive(2)
      .precondition([](Probe* probe, Circle a, Circle b) { return circles_cross(a, b, probe); })
      .antisymmetric(0, 1)
      .cases(1000);
}

Verifier<3, 3, 3> above_ends() {
  const auto ends = [](const CircleCrossing& z, Circle c, Probe* probe) {
    return 2 * (detail::height_sign(z, c, 1, probe) > 0) + (detail::height_sign(z, c, -1, probe) > 0);
  };
  return on_crossings<3>(4, ends,
                         [](auto z, auto, auto c) { return 2 * (z[1] > c[1] + c[2]) + (z[1] > c[1] - c[2]); })
      .guided_by([](auto a, auto b, auto c) { return above_squared(a, b, c[1] + c[2] - a[1]); });
}

/// The enclosure, once it is known to be as narrow as promised; none if it may leave the range of doubles.
std::optional<std::array<Interval, 2>> narrow_enclosure(const CircleCrossing& z, Probe* probe) {
  const Circle& small = z.b[2] < z.a[2] ? z.b : z.a;
  const double extent = std::max(std::abs(small[0]), std::abs(small[1])) + small[2];
  if (extent > 0x1p1023) return std::nullopt;
  const std::array<Interval, 2> point = enclose(z, probe);
  if (!(std::max(point[0].radius, point[1].radius) <= 0x1p-44 * extent + 0x1p-997)) {
    throw Disagreement("an enclosure is wider than its contract allows");
  }
  return point;
}

Verifier<3, 3, 3> inside() {
  const auto plain = [](const CircleCrossing& z, Circle c, Probe* probe) { return is_inside(z, c, probe); };
  const auto filtered = [](const CircleCrossing& z, Circle c, Probe* probe) {
    const auto point = narrow_enclosure(z, probe);
    return point ? detail::inside_sign(z, *point, c, probe) > 0 : is_inside(z, c, probe);
  };
  return on_crossings<3>(2, plain, [](auto z, auto, auto c) { return distance(z, c) < c[2]; })
      .against(each_crossing<3>(2, filtered))
      .guided_by(last_factor<1>);
}

/// Uses an enclosure as a filter. Test points come within an ulp of the crossing, so a wrong one shows.
Verifier<3, 3, 2> enclosure(int axis) {
  const auto filtered = [=](const CircleCrossing& z, Site<2> p, Probe* probe) {
    const auto point = narrow_enclosure(z, probe);
    const bool sure = point && (p[axis] < (*point)[axis].lower() || p[axis] > (*point)[axis].upper());
    reach(probe, sure ? "outside the enclosure" : "inside the enclosure");
    return sure ? p[axis] < (*point)[axis].lower() : exceeds(z, p, axis, probe);
  };
  return on_crossings<2>(2, filtered, [=](auto z, auto, auto p) { return z[axis] > p[axis]; })
      .guided_by(level_with(axis))
      .branches({"outside the enclosure", "inside the enclosure"});
}

}  // namespace

PERTURB_VERIFY(circle_crosses_circle,
               Verifier<3, 3>::compound([](Probe* probe, Circle a,
                                           Circle b) { return circles_cross(a, b, probe); },
                                        [](auto a, auto b) {
                                          return distance(a, b) < a[2] + b[2] &&
                                                 distance(a, b) > abs(a[2] - b[2]);
                                        })
                   .positive(2)
                   .guided_by(not_apart, not_nested)
                   .symmetric(0, 1)
                   .translation_invariant(2)
                   .cases(1000));
PERTURB_VERIFY(circle_quadrant, quadrants());
PERTURB_VERIFY(circle_below_point, below_point());
PERTURB_VERIFY(circle_below_shared, below_on_one_circle());
PERTURB_VERIFY(circle_below_general, below_on_four_circles());
PERTURB_VERIFY(circle_below_twin, below_twin());
PERTURB_VERIFY(circle_above_ends, above_ends());
PERTURB_VERIFY(circle_inside, inside());
PERTURB_VERIFY(circle_enclosure_x, enclosure(0));
PERTURB_VERIFY(circle_enclosure_y, enclosure(1));

}  // namespace perturb

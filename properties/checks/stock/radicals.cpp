// The general signs of radicals, and the radicals that order a line's passages through circles.
#include <perturb/circles.hpp>
#include <perturb/verify.hpp>

namespace perturb {
namespace {

template <int Axis>
constexpr auto part = [](auto site) { return site[Axis]; };

/// The foot of the perpendicular from the centre, measured along the line from p, and the centre's distance.
std::array<Real, 2> foot_and_distance(const auto& p, const auto& q, const auto& circle) {
  const Real dx = q[0] - p[0], dy = q[1] - p[1], length = sqrt(dx * dx + dy * dy);
  const Real x = circle[0] - p[0], y = circle[1] - p[1];
  return {(x * dx + y * dy) / length, abs(y * dx - x * dy) / length};
}

/// How far from p the line enters the circle and leaves it.
std::array<Real, 2> passages(const auto& p, const auto& q, const auto& circle) {
  const auto [foot, distance] = foot_and_distance(p, q, circle);
  const Real half_chord = sqrt(circle[2] * circle[2] - distance * distance);
  return {foot - half_chord, foot + half_chord};
}

bool line_crosses(Probe* probe, Site<2> p, Site<2> q, Site<3> circle) {
  return sign(probe, line_crosses_circle, p, q, circle) > 0;
}

/// Vanishes where the point is on the circle.
constexpr auto power = [](auto point, auto circle) {
  return detail::squared_distance<2>(point, circle) - circle[2] * circle[2];
};

Verifier<2, 2, 3> passages_after_start() {
  const auto count = [](Probe* probe, Site<2> p, Site<2> q, Site<3> c) {
    return 2 * (sign(probe, passage_after_start<Passage::entry>, p, q, c) > 0) +
           (sign(probe, passage_after_start<Passage::exit>, p, q, c) > 0);
  };
  const auto reference = [](auto p, auto q, auto c) {
    const auto [entry, exit] = passages(p, q, c);
    return 2 * (entry > 0) + (exit > 0);
  };
  return Verifier<2, 2, 3>::compound(count, reference)
      .precondition(line_crosses)
      .guided_by([](auto p, auto, auto c) { return power(p, c); }, line_crosses_circle);
}

Verifier<2, 2, 3, 3> passages_in_order() {
  using enum Passage;
  const auto order = [](Probe* probe, Site<2> p, Site<2> q, Site<3> a, Site<3> b) {
    const auto holds = [&](const auto& radical) { return sign(probe, radical, p, q, a, b) > 0; };
    return holds(passage_before<entry, entry>) + 2 * holds(passage_before<entry, exit>) +
           4 * holds(passage_before<exit, entry>) + 8 * holds(passage_before<exit, exit>);
  };
  const auto reference = [](auto p, auto q, auto a, auto b) {
    const std::array<Real, 2> s = passages(p, q, a), t = passages(p, q, b);
    return (s[0] < t[0]) + 2 * (s[0] < t[1]) + 4 * (s[1] < t[0]) + 8 * (s[1] < t[1]);
  };
  // The resultant of the two circles' quadratics along the line.
  const auto share_a_passage = [](auto p, auto q, auto a, auto b) {
    const auto gap = power(p, a) - power(p, b), drift = detail::dot(p, q, b, a);
    return gap * (detail::squared_distance<2>(p, q) * gap - 4 * drift * detail::dot(p, q, p, a)) +
           4 * drift * drift * power(p, a);
  };
  return Verifier<2, 2, 3, 3>::compound(order, reference)
      .precondition([](Probe* probe, Site<2> p, Site<2> q, Site<3> a, Site<3> b) {
        return line_crosses(probe, p, q, a) && line_crosses(probe, p, q, b);
      })
      .guided_by(share_a_passage);
}

}  // namespace

PERTURB_VERIFY(one_root,
               Verifier<3>(OneRoot{part<0>, part<1>, part<2>}).scale_invariant({2, 1, 2}).cases(2000));
PERTURB_VERIFY(two_roots, Verifier<5>(TwoRoots{part<0>, part<1>, part<2>, part<3>, part<4>})
                              .scale_invariant({2, 1, 2, 1, 2})
                              .cases(2000));

PERTURB_VERIFY(circle_crosses_horizontal,
               Verifier<3, 2>::compound([](Probe* probe, Site<3> c,
                                           Site<2> p) { return sign(probe, crosses_horizontal, c, p) > 0; },
                                        [](auto c, auto p) { return abs(p[1] - c[1]) < c[2]; })
                   .guided_by(crosses_horizontal)
                   .positive(2)
                   .cases(1000));
PERTURB_VERIFY(circle_crosses_line, Verifier<2, 2, 3>::compound(line_crosses,
                                                                [](auto p, auto q, auto c) {
                                                                  return foot_and_distance(p, q, c)[1] < c[2];
                                                                })
                                        .guided_by(line_crosses_circle)
                                        .symmetric(0, 1)
                                        .positive(2)
                                        .cases(1000));
PERTURB_VERIFY(circle_passage_after_start, passages_after_start().positive(2).cases(1000));
PERTURB_VERIFY(circle_passage_before, passages_in_order().positive(2).cases(1000));

}  // namespace perturb

// The stock constructions, one coordinate at a time.
#include <perturb/verify.hpp>

namespace perturb {
namespace {

/// Judges a function that returns a point on one of its coordinates. It may throw because the other
/// coordinate is infinite, and then the plain ratio answers in its place.
template <int Axis, Round Mode, int... N>
auto coordinate(auto point, auto numerator, auto denominator) {
  return [=](Probe* probe, const Site<N>&... sites) {
    try {
      return point(sites..., probe)[Axis];
    } catch (const InfiniteLimit&) {
      return ratio<Mode>(probe, numerator, denominator, sites...);
    }
  };
}

template <int Axis>
Verifier<2, 2, 2, 2> crossing() {
  constexpr auto f = intersection_numerator<Axis>;
  constexpr auto g = intersection_denominator;
  return Verifier<2, 2, 2, 2>::ratio(f, g)
      .against(coordinate<Axis, Round::nearest, 2, 2, 2, 2>(segment_intersection<Round::nearest>, f, g))
      .against(coordinate<Axis, Round::integer, 2, 2, 2, 2>(segment_intersection<Round::integer>, f, g),
               Round::integer)
      .symmetric(0, 1)
      .symmetric(2, 3);
}

template <int Axis>
Verifier<2, 2, 2> centre() {
  constexpr auto f = circumcenter_numerator<Axis>;
  constexpr auto g = circumcenter_denominator;
  return Verifier<2, 2, 2>::ratio(f, g)
      .against(coordinate<Axis, Round::nearest, 2, 2, 2>(circumcenter<Round::nearest>, f, g))
      .against(coordinate<Axis, Round::integer, 2, 2, 2>(circumcenter<Round::integer>, f, g), Round::integer)
      .symmetric(0, 1)
      .symmetric(1, 2);
}

}  // namespace

PERTURB_VERIFY(segment_intersection_x, crossing<0>());
PERTURB_VERIFY(segment_intersection_y, crossing<1>());
PERTURB_VERIFY(circumcenter_x, centre<0>());
PERTURB_VERIFY(circumcenter_y, centre<1>());

}  // namespace perturb

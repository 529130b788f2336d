// The stock predicates, each with its laws.
#include <perturb/verify.hpp>

namespace perturb {
namespace {

/// Swapping any two of the sites flips the sign, and moving, turning or scaling them all keeps it.
template <int... N>
Verifier<N...> determinant(const auto& formula, int axes, std::vector<int> powers = {}) {
  Verifier<N...> verifier(formula);
  for (int i = 1; i < static_cast<int>(sizeof...(N)); ++i) verifier.antisymmetric(i - 1, i);
  return verifier.translation_invariant(axes).quarter_turn_invariant().scale_invariant(std::move(powers));
}

/// Laws for comparing the site `first` with the next: antisymmetric, and unchanged by moving or scaling.
template <int... N>
Verifier<N...> order(const auto& formula, int first) {
  return Verifier<N...>(formula).antisymmetric(first, first + 1).translation_invariant().scale_invariant();
}

}  // namespace

PERTURB_VERIFY(x_less, order<2, 2>(x_less, 0).positive_if("a is left of b"));
PERTURB_VERIFY(y_less, order<2, 2>(y_less, 0).positive_if("a is below b"));
PERTURB_VERIFY(orient2d, determinant<2, 2, 2>(orient2d, 2).positive_if("a, b, c turn counterclockwise"));
PERTURB_VERIFY(incircle, determinant<2, 2, 2, 2>(incircle, 2)
                             .positive_if("d is inside the circle through counterclockwise a, b, c"));
PERTURB_VERIFY(orient3d,
               determinant<3, 3, 3, 3>(orient3d, 3).positive_if("a, b, c turn clockwise as seen from d"));
PERTURB_VERIFY(insphere, determinant<3, 3, 3, 3, 3>(insphere, 3)
                             .positive_if("e is inside the sphere through positive a, b, c, d"));
PERTURB_VERIFY(power_test,
               determinant<3, 3, 3, 3>(power_test, 3, {1, 1, 2})
                   .positive_if("d has negative power to the circle orthogonal to counterclockwise a, b, c"));
PERTURB_VERIFY(closer,
               order<2, 2, 2>(closer, 1).quarter_turn_invariant().positive_if("a is closer to b than to c"));
PERTURB_VERIFY(closer3d, order<3, 3, 3>(closer, 1).positive_if("a is closer to b than to c"));

}  // namespace perturb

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

}  // namespace

PERTURB_VERIFY(x_less, Verifier<2, 2>(x_less).antisymmetric(0, 1).translation_invariant().scale_invariant());
PERTURB_VERIFY(y_less, Verifier<2, 2>(y_less).antisymmetric(0, 1).translation_invariant().scale_invariant());
PERTURB_VERIFY(orient2d, determinant<2, 2, 2>(orient2d, 2));
PERTURB_VERIFY(incircle, determinant<2, 2, 2, 2>(incircle, 2));
PERTURB_VERIFY(orient3d, determinant<3, 3, 3, 3>(orient3d, 3));
PERTURB_VERIFY(insphere, determinant<3, 3, 3, 3, 3>(insphere, 3));
PERTURB_VERIFY(power_test, determinant<3, 3, 3, 3>(power_test, 3, {1, 1, 2}));
PERTURB_VERIFY(closer, Verifier<2, 2, 2>(closer)
                           .antisymmetric(1, 2)
                           .translation_invariant()
                           .quarter_turn_invariant()
                           .scale_invariant());
PERTURB_VERIFY(closer3d,
               Verifier<3, 3, 3>(closer).antisymmetric(1, 2).translation_invariant().scale_invariant());

}  // namespace perturb

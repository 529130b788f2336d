#include <perturb/verify.hpp>

PERTURB_VERIFY(order, perturb::Verifier<2, 2>(perturb::x_less).antisymmetric(0, 1));

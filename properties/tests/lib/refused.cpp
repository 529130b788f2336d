// Compiled with formulas and flags that the library must refuse, with a readable message.
#include <perturb/sign.hpp>

#ifndef FORMULA
#define FORMULA (a[0] - a[1])
#endif

int refused(const perturb::Site<2>& site) {
  return perturb::sign([](auto a) { return FORMULA; }, site);
}

// Compiled with formulas, calls and flags that the library must refuse, with one readable message.
#include <perturb/perturb.hpp>

#ifdef VERIFIER
#include <perturb/verify.hpp>
#endif

#ifndef FORMULA
#define FORMULA (a[0] - a[1])
#endif

#ifndef CALL
#define CALL sign([](auto a) { return FORMULA; }, s)
#endif

using namespace perturb;

void refused(const Site<2>& s) { CALL; }

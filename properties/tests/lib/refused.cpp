// Compiled with formulas, calls and flags that the library must refuse, with one readable message.
#include <perturb/perturb.hpp>

#ifdef VERIFIER
#include <perturb/verify.hpp>
#endif

#ifndef FORMULA
#define FORMULA (a[0] - a[1])
#endif

#ifdef RATIO
#define CALL ratio([](auto a) { return FORMULA; }, [](auto a) { return a[0]; }, s)
#endif

#ifndef CALL
#define CALL sign([](auto a) { return FORMULA; }, s)
#endif

using namespace perturb;

void refused(const Site<2>& s) { CALL; }

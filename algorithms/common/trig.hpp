// Elementary functions that give the same bits on every platform, which those of <cmath> do not.
//
// They use only IEEE arithmetic and square roots. Each is computed to about 60 bits and then rounded, so it
// is nearly always the nearest double. No topology rests on their accuracy.
#pragma once

namespace perturb::detail::trig {

/// For |x| <= 8. Beyond that the reduction of the argument loses accuracy.
double sin(double x);
double cos(double x);
double tan(double x);

double atan(double x);
double atan2(double y, double x);
/// These two may be off by 3 units in the last place. The second does not overflow or underflow needlessly.
double asin(double x);
double hypot(double x, double y);

}  // namespace perturb::detail::trig

#include "candidates.hpp"

#include <set>

#include <perturb/circles.hpp>
#include <perturb/verify.hpp>

#include "numbers.hpp"

namespace perturb::candidates {
namespace {

using Coordinates = std::span<const double>;
template <class Number>
using Evaluator = std::function<Number(Coordinates)>;

/// A formula with its sizes erased, so that each candidate is compiled once.
struct Polynomial {
  const char* name;
  int degree;
  Evaluator<Exact> exact;
  Evaluator<Tracked> tracked;
  Evaluator<Extended> extended;
  Evaluator<DoubleDouble> doubled;
  Evaluator<Wrapping> wrapping;
  Evaluator<Mistyped> mistyped;
  /// Verifies a candidate, among the integers within 2^integer_bits unless that is 0.
  std::function<Report(const Evaluator<int>&, int integer_bits, const RunOptions&)> verify;
};

template <int... N>
Polynomial polynomial(const char* name, auto formula) {
  const auto on = [=]<class Number>(Number) -> Evaluator<Number> {
    return [=](Coordinates x) {
      std::array<Number, (N + ...)> numbers;
      for (std::size_t i = 0; i < numbers.size(); ++i) numbers[i] = Number(x[i]);
      return detail::Layout<N...>::with_arrays(numbers.data(), formula);
    };
  };
  // With a capture the formula is interpreted, which compiles several times faster.
  const auto interpreted = [formula](auto... sites) { return formula(sites...); };
  const Verifier<N...> plain(interpreted);
  const auto verify = [=](const Evaluator<int>& candidate, int integer_bits, const RunOptions& options) {
    Verifier<N...> verifier = plain;
    if (integer_bits != 0) verifier.integers().magnitudes(1, std::ldexp(1.0, integer_bits));
    return verifier.named(name)
        .against(
            [&](const Site<N>&... sites) { return candidate(detail::Packed<N...>(sites...).coordinates); })
        .run(options);
  };
  return {name,           traits<N...>(interpreted).degree,
          on(Exact()),    on(Tracked()),
          on(Extended()), on(DoubleDouble()),
          on(Wrapping()), on(Mistyped()),
          verify};
}

int sign_of(auto value) { return (value > 0) - (value < 0); }

/// Whether the doubles were free of underflow and overflow.
bool in_range(const Tracked& t) { return !t.underflowed && t.permanent < 0x1p1000; }

/// Doubles where they exceed `share` of the error bound, and otherwise the exact sign. Right for a share
/// of 1.
int filtered(const Polynomial& f, Coordinates x, double share = 1) {
  const Tracked t = f.tracked(x);
  return in_range(t) && std::abs(t.value) > share * t.bound() ? sign_of(t.value) : f.exact(x).sign();
}

struct Fault {
  const char* name;
  int (*sign)(const Polynomial&, Coordinates);
  bool integers = false;  ///< it claims only the integers at which 128 bits begin to overflow
};

// All are right where doubles underflow or overflow, unless that is their fault, so that each
// is caught for the reason that it names.
const Fault all_faults[] = {
    {"PlainDoubles", [](const Polynomial& f, Coordinates x) { return filtered(f, x, 0); }},
    {"FixedEpsilon",
     [](const Polynomial& f, Coordinates x) {
       const Tracked t = f.tracked(x);
       return in_range(t) && std::abs(t.value) > 1e-3 ? sign_of(t.value) : f.exact(x).sign();
     }},
    {"ExtendedPrecision",
     [](const Polynomial& f, Coordinates x) {
       const int sign = f.extended(x).value.sign();
       return in_range(f.tracked(x)) && sign != 0 ? sign : f.exact(x).sign();
     }},
    {"DoubleDouble",
     [](const Polynomial& f, Coordinates x) {
       const double value = f.doubled(x).high;
       return in_range(f.tracked(x)) && value != 0 ? sign_of(value) : f.exact(x).sign();
     }},
    {"SmallBound", [](const Polynomial& f, Coordinates x) { return filtered(f, x, 0.25); }},
    {"NoUnderflowGuard",
     [](const Polynomial& f, Coordinates x) {
       const Tracked t = f.tracked(x);
       return std::abs(t.value) > t.bound() ? sign_of(t.value) : f.exact(x).sign();
     }},
    {"NoOverflowGuard",
     [](const Polynomial& f, Coordinates x) {
       const Tracked t = f.tracked(x);
       return !t.underflowed && t.value != 0 && std::abs(t.value) >= t.bound() ? sign_of(t.value)
                                                                               : f.exact(x).sign();
     }},
    {"Int128",
     [](const Polynomial& f, Coordinates x) { return sign_of(static_cast<Int128>(f.wrapping(x).bits)); },
     true},
    {"MistypedTerm",
     [](const Polynomial& f, Coordinates x) {
       const Tracked t = f.tracked(x);  // The filter is right, and hides the typo on ordinary input.
       Mistyped::subtractions_before_typo = 3;
       return !in_range(t) || std::abs(t.value) > t.bound() ? filtered(f, x) : f.mistyped(x).value.sign();
     }},
    {"ZeroIsPositive", [](const Polynomial& f, Coordinates x) { return filtered(f, x) >= 0 ? 1 : -1; }},
    {"ZeroInGeneralPosition",
     [](const Polynomial& f, Coordinates x) {
       const int right = filtered(f, x);
       const Tracked t = f.tracked(x);
       const bool general = std::set(x.begin(), x.end()).size() == x.size() && std::ranges::count(x, 0) == 0;
       return right == 0 && general && in_range(t) && t.permanent > 0x1p60 ? 1 : right;
     }},
    {"NegativeZero",
     [](const Polynomial& f, Coordinates x) {
       const int right = filtered(f, x);
       return right == 0 && x[0] == 0 && std::signbit(x[0]) ? -1 : right;
     }},
    {"FlushedSubnormals", [](const Polynomial& f, Coordinates x) {
       std::vector<double> flushed(x.begin(), x.end());
       for (double& c : flushed) c = std::isnormal(c) ? c : 0;
       return filtered(f, flushed);
     }}};

const std::vector<Polynomial>& polynomials() {
  static const std::vector<Polynomial> all{
      polynomial<2, 2, 2>("orient2d", orient2d), polynomial<3, 3, 3, 3>("orient3d", orient3d),
      polynomial<3, 3, 3, 3>("power_test", power_test),
      polynomial<3, 3, 3>("last_factor", detail::circle::last_factor<1>),
      polynomial<3, 3, 3>("one_root_moved", detail::circle::one_root_moved)};
  return all;
}

}  // namespace

std::vector<std::string> faults() {
  std::vector<std::string> names;
  for (const Fault& fault : all_faults) names.emplace_back(fault.name);
  return names;
}

Report verify_faulty(const std::string& name, int polynomial, const RunOptions& options) {
  const Polynomial& f = polynomials().at(polynomial);
  const Fault& fault = *std::ranges::find(all_faults, name, &Fault::name);
  return f.verify([&](Coordinates x) { return fault.sign(f, x); }, fault.integers ? 127 / f.degree + 1 : 0,
                  options);
}

Report verify_right(int polynomial, const RunOptions& options) {
  const Polynomial& f = polynomials().at(polynomial);
  return f.verify([&](Coordinates x) { return filtered(f, x); }, 0, options);
}

}  // namespace perturb::candidates

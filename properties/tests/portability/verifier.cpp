// The Verifier's verdicts, which must not depend on the widths of `long` and of the widest float.
#include <iostream>

#include <perturb/verify.hpp>

int main() {
  using namespace perturb;
  using Three = Verifier<2, 2, 2>;
  const auto plain = [](Site<2> a, Site<2> b, Site<2> c) { return orient2d(a, b, c); };
  const OneRoot radical{x_less, y_less, detail::squared_distance<2>};
  bool passed = !Three(orient2d).against(plain).run().passed();
  for (const Check& check :
       std::initializer_list<Check>{Three(orient2d).antisymmetric(0, 1), Verifier<2, 2>(radical),
                                    Three::ratio(circumcenter_numerator<0>, circumcenter_denominator)}) {
    const Report report = check.run({.cases = 500});
    std::cout << report;
    passed &= report.passed();
  }
  return passed ? 0 : 1;
}

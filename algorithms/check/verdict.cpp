#include "check/verdict.hpp"

#include <algorithm>
#include <cmath>

#include <perturb/site.hpp>

namespace perturb::detail::check {

std::string text_of(const Point& point) {
  const std::string site = to_string(Packed<2>({0, point}));
  return site.substr(site.find('('));
}

Fault fault_at(const std::string& what, const Point& point) {
  return {what + " at " + text_of(point), {point}};
}

bool all_finite(std::span<const double> numbers) {
  return std::ranges::all_of(numbers, [](double x) { return is_finite(x); });
}

void require_finite(std::uint64_t id, std::span<const double> coordinates) {
  if (all_finite(coordinates)) return;
  SiteList site;
  site.add(id, coordinates);
  throw InvalidInput("a number is NaN or infinite in site " + to_string(site));
}

void require_sensible(Op op, const BooleanOptions& options) {
  const auto require = [](bool holds, const char* what) {
    if (!holds) throw InvalidInput(std::string("a result cannot be checked unless ") + what);
  };
  require(op >= Op::unite && op <= Op::exclusive_or, "the operation is one of the four");
  require(options.fill >= Fill::evenodd && options.fill <= Fill::negative, "the fill is one of the four");
  require(options.at_least >= 1, "at_least is 1 or more");
  require(options.at_least == 1 || options.fill != Fill::evenodd, "at_least is 1 under the evenodd fill");
  require(is_finite(options.grid) && options.grid >= 0, "the grid is finite and not negative");
  require(options.grid == 0 || !options.perturbed, "the grid is 0 for the perturbed answer");
  require(is_finite(options.snap) && options.snap >= 0, "snap is finite and not negative");
  require(options.snap == 0 || !options.perturbed, "snap is 0 for the perturbed answer");
}

double last_place(double magnitude) {
  int exponent = 0;
  std::frexp(std::clamp(magnitude, DBL_MIN, DBL_MAX), &exponent);
  return std::ldexp(1.0, exponent - 53);
}

}  // namespace perturb::detail::check

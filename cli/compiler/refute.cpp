#include "refute.hpp"

#include <perturb/exact.hpp>

#include "predicates/inputs/near_roots.hpp"
#include "predicates/inputs/patterns.hpp"
#include "predicates/inputs/worst_rounding.hpp"

namespace perturb::cli {
namespace {

using perturb::detail::Coordinates;

std::optional<WrongSign> wrong_sign_at(const Filter& filter, const Coordinates& x) {
  using enum perturb::detail::Step;
  struct Cell {
    double value, permanent;
    Exact exact;
  };
  std::vector<Cell> cells;
  for (const auto& [step, i, j, number] : filter.nodes) {
    if (step == constant) {
      cells.push_back({static_cast<double>(number), static_cast<double>(std::abs(number)), number});
    } else if (step == coordinate || step == difference) {
      const double other = step == difference ? x[j] : 0, size = std::abs(x[i] - other);
      if (size != 0 && !(size >= filter.shape.floor && size < filter.shape.ceiling)) return std::nullopt;
      cells.push_back({x[i] - other, size, Exact(x[i]) - Exact(other)});
    } else {
      const Cell &a = cells[i], &b = cells[j];
      cells.push_back(step == negate ? Cell{-a.value, a.permanent, -a.exact}
                      : step == multiply
                          ? Cell{a.value * b.value, a.permanent * b.permanent, a.exact * b.exact}
                      : step == add ? Cell{a.value + b.value, a.permanent + b.permanent, a.exact + b.exact}
                                    : Cell{a.value - b.value, a.permanent + b.permanent, a.exact - b.exact});
    }
  }
  const auto& [value, permanent, exact] = cells.back();
  if (value == 0 || exact.sign() == (value > 0 ? 1 : -1)) return std::nullopt;
  return WrongSign{x, value, permanent, exact.sign()};
}

}  // namespace

bool WrongSign::refutes(double factor) const { return std::abs(value) > factor * permanent; }

std::optional<WrongSign> worst_wrong_sign(const FormulaFile& polynomial, double factor) {
  const Filter filter = filter_of(polynomial);
  const perturb::detail::Expression f(subject_of(polynomial).parts[0]);
  const perturb::detail::Space space(polynomial.sizes, {});
  std::optional<WrongSign> worst;
  // An attempt takes time in proportion to the formula's length.
  const std::size_t attempts = 20 + 40000 / (f.items().size() + 10);
  for (std::size_t attempt = 0; attempt < attempts && !(worst && worst->refutes(factor)); ++attempt) {
    perturb::detail::Choices choices(0, attempt);
    const int exponent = choices.between(-3, 3);
    Coordinates x = cloud(space, choices, exponent, choices.among({0, 3, 8}));
    approach_root(f, space, x, choices);
    worsen_rounding(f, space, x, choices);
    const std::optional<WrongSign> found = wrong_sign_at(filter, x);
    if (found && (!worst || found->refutes(std::abs(worst->value) / worst->permanent))) worst = found;
  }
  return worst;
}

}  // namespace perturb::cli

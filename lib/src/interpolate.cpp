#include "interpolate.hpp"

#include <numeric>
#include <utility>

namespace perturb::detail {
namespace {

/// The points of the easy corner, which are also the powers of the monomials, dominant first.
std::vector<Monomial> easy_corner(int variables, int degree) {
  std::vector<Monomial> corner;
  std::vector<int> point(variables);
  int total = 0, digit = 0;
  do {
    corner.push_back({point, {}});
    for (digit = 0; digit < variables && total == degree; ++digit) total -= std::exchange(point[digit], 0);
    if (digit < variables) ++point[digit];
    ++total;
  } while (digit < variables);
  return corner;
}

using LatticeLine = std::vector<Exact*>;

/// Calls `visit` for each line of the corner along which only `variable` changes.
void for_each_line(std::vector<Monomial>& corner, int variable, int degree,
                   void (*visit)(const LatticeLine&)) {
  LatticeLine line;
  for (const Monomial& start : corner) {
    if (start.powers[variable] != 0) continue;
    std::vector<int> point = start.powers;
    line.clear();
    for (int room = degree - std::accumulate(point.begin(), point.end(), 0); room >= 0; --room) {
      line.push_back(&std::ranges::lower_bound(corner, point, dominates, &Monomial::powers)->coefficient);
      ++point[variable];
    }
    visit(line);
  }
}

/// Values at 0, 1, 2, ... to coefficients of 1, x, x(x - 1), ... Every division is exact, because k! divides
/// the k-th forward difference of an integer polynomial.
void divided_differences(const LatticeLine& line) {
  for (std::size_t order = 1; order < line.size(); ++order) {
    for (std::size_t i = line.size() - 1; i >= order; --i) {
      *line[i] = (*line[i] - *line[i - 1]).divided_exactly(static_cast<unsigned>(order));
    }
  }
}

/// Multiplies out c0 + x (c1 + (x - 1) (c2 + ...)) from the inside.
void newton_to_monomials(const LatticeLine& line) {
  for (int node = static_cast<int>(line.size()) - 2; node > 0; --node) {
    for (std::size_t i = node; i + 1 < line.size(); ++i) *line[i] -= node * *line[i + 1];
  }
}

}  // namespace

std::vector<Monomial> interpolate(int variables, int degree,
                                  const std::function<Exact(const std::vector<int>&)>& value) {
  std::vector<Monomial> terms = easy_corner(variables, degree);
  for (Monomial& term : terms) term.coefficient = value(term.powers);
  // Both maps are triangular in each variable, so neither needs a point outside the corner.
  for (int v = 0; v < variables; ++v) for_each_line(terms, v, degree, divided_differences);
  for (int v = 0; v < variables; ++v) for_each_line(terms, v, degree, newton_to_monomials);
  std::erase_if(terms, [](const Monomial& term) { return term.coefficient.sign() == 0; });
  return terms;
}

}  // namespace perturb::detail

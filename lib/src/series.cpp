#include "series.hpp"

#include <algorithm>

namespace perturb::detail {
namespace {

PERTURB_NOINLINE int sign_at_any_order(const Program& program, const double* x, const double* y) {
  const bool in_range = std::ranges::all_of(program.nodes, [&](const Node& node) {
    return !node.is_atom() || series_in_range(program.shape, atom_value(node, x));
  });
  if (!in_range) return exact_series_sign(program, x, y);
  Series<Estimate> estimates(program, x, y);
  Series<Exact> exact(program, x, y);
  for (int order = 1; order <= program.shape.degree; ++order) {
    const Estimate estimate = estimates.coefficient(order);
    if (estimate.magnitude.value == 0) continue;
    if (const int sure = estimate.sign(program.shape)) return sure;
    if (const int sure = exact.coefficient(order).sign()) return sure;
  }
  return 0;
}

}  // namespace

int filtered_series_sign(const Program& program, const double* x, const double* y) {
  const int sure = program.first_order != nullptr ? program.first_order(x, y)
                                                  : first_order_sign(Interpreter(program), x, y);
  return sure != 0 ? sure : sign_at_any_order(program, x, y);
}

int exact_series_sign(const Program& program, const double* x, const double* y) {
  Series<Exact> series(program, x, y);
  for (int order = 0; order <= program.shape.degree; ++order) {
    if (const int sure = series.coefficient(order).sign()) return sure;
  }
  return 0;
}

}  // namespace perturb::detail

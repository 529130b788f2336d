// Takes a sign down the rungs, or down all of them at once to compare their answers.
#include <perturb/sign.hpp>

#include <perturb/detail/default_mode.hpp>

#include "algebraic.hpp"
#include "interpreter.hpp"
#include "levels.hpp"
#include "series.hpp"
#include "sites.hpp"

namespace perturb {
namespace detail {
namespace {

PERTURB_NOINLINE Decision by_black_box(const Program& program, const Sites& sites, const Probe* probe,
                                       int first_level) {
  const std::optional<Monomial> leading = leading_term(as_black_box(program), sites, probe, first_level);
  if (!leading) return {0, Rung::black_box, 2};
  return {leading->coefficient.sign(), Rung::black_box, static_cast<int>(leading->powers.size())};
}

PERTURB_NOINLINE int general_sign(const Program& program, const double* x) {
  return general_value(program, x).sign();
}

/// Outside the standard floating-point mode, only rung 1 and integer arithmetic can be trusted.
Decision first_sure_rung(const Program& program, const Sites& sites, Ties ties, const Probe* probe,
                         bool filtered) {
  const double* x = sites.coordinates.data();
  if (!filtered) {
    if (const int sure = filter_of(program, x)) return {sure, Rung::filter, 0};
  }
  const bool standard = standard_arithmetic();
  if (standard) {
    if (const int sure = interval_of(program, x).sign()) return {sure, Rung::interval, 0};
  }
  if (!program.shape.polynomial) return algebraic_sign(program, sites, ties, generator_of(probe));
  FixedValue value;
  const bool fits = standard && program.fixed != nullptr && program.fixed(x, value);
  const int exact = fits ? value.sign() : general_sign(program, x);
  if (exact != 0 || ties == Ties::keep) return {exact, Rung::exact, 0};

  require_one_position_per_id(sites);
  // These callers often ask about identities, which would otherwise cost a whole series and a second level.
  if (ties == Ties::perturb_or_zero && is_identically_zero(as_black_box(program), sites)) {
    return {0, Rung::black_box, 2};
  }
  const FirstLevel y(sites, generator_of(probe));
  const int series = (standard ? filtered_series_sign : exact_series_sign)(program, x, y.data());
  return series != 0 ? Decision{series, Rung::series, 1} : by_black_box(program, sites, probe, 2);
}

Audit audit_level_zero(const Program& program, const double* x) {
  Audit result;
  const Exact value = general_value(program, x);
  result.exact = value.sign();
  result.filter = if_sure(filter_of(program, x));
  if (standard_arithmetic()) {
    const Interval interval = interval_of(program, x);
    const std::optional<Exact> fixed = fixed_width_value(program, x);
    result.interval = if_sure(interval.sign());
    if (fixed) result.fixed_width = fixed->sign();
    result.values_agree = encloses(interval, value) && (!fixed || *fixed == value);
  }
  return result;
}

/// With quotients or roots, rungs 4 and 5 are one method. A refusal after perturbation counts as no sign.
Audit audit_algebraic(const Program& program, const Sites& sites, const Probe* probe) {
  const Generator generator = generator_of(probe);
  const double* x = sites.coordinates.data();
  Decision moved = algebraic_sign(program, sites, Ties::keep, generator);
  Audit result{.filter = if_sure(filter_of(program, x)),
               .interval = {},
               .fixed_width = {},
               .exact = moved.sign,
               .filtered_series = {}};
  if (standard_arithmetic()) result.interval = if_sure(interval_of(program, x).sign());
  try {
    if (moved.sign == 0) moved = algebraic_sign(program, sites, Ties::perturb, generator);
  } catch (const InvalidInput&) {
    moved.level = 1;
  }
  result.series = moved.level <= 1 ? moved.sign : 0;
  result.black_box = moved.sign;
  result.level = moved.level;
  return result;
}

Audit audit_polynomial(const Program& program, const Sites& sites, const Probe* probe) {
  const double* x = sites.coordinates.data();
  Audit result = audit_level_zero(program, x);
  const FirstLevel y(sites, generator_of(probe));
  if (result.exact == 0 && standard_arithmetic()) {
    result.filtered_series = filtered_series_sign(program, x, y.data());
  }
  result.series = exact_series_sign(program, x, y.data());
  const Decision reference = by_black_box(program, sites, probe, 0);
  result.black_box = reference.sign;
  result.level = reference.level;
  return result;
}

/// Where the perturbation is not needed, the leading term of rungs 4 and 5 is the exact value itself.
PERTURB_NOINLINE void cross_check(const Program& program, const Sites& sites, Ties ties, const Probe* probe,
                                  const Decision& decision) {
  if (!program.shape.polynomial && decision.rung >= Rung::exact) return;  // No other rung has an answer.
  Audit all = program.shape.polynomial ? audit_level_zero(program, sites.coordinates.data())
                                       : audit_algebraic(program, sites, probe);
  all.series = all.black_box = all.exact;
  if (all.exact == 0 && ties != Ties::keep)
    all = (program.shape.polynomial ? audit_polynomial : audit_algebraic)(program, sites, probe);
  if (!all.consistent() || decision.sign != all.black_box || decision.level != all.level) {
    throw Disagreement("the rungs disagree at sites " + to_string(sites) + ": the ladder said " +
                       std::to_string(decision.sign) + " at level " + std::to_string(decision.level) + "; " +
                       to_string(all));
  }
}

}  // namespace

int descend(const Program& program, const Sites& sites, Ties ties, Probe* probe, bool filtered) {
  const WithoutTraps mode;
  require_finite(sites);
  const Decision decision = first_sure_rung(program, sites, ties, probe, filtered);
  if (checking(probe)) cross_check(program, sites, ties, probe, decision);
  if (decision.sign == 0 && ties == Ties::perturb) throw_identically_zero(sites);
  if (probe != nullptr) probe->record(decision);
  return decision.sign;
}

Audit audit(const Program& program, const Sites& sites, Generator generator) {
  const WithoutTraps mode;
  require_finite(sites);
  const Probe probe{generator};
  Audit result = (program.shape.polynomial ? audit_polynomial : audit_algebraic)(program, sites, &probe);
  const Interval first = bounded_value(Interpreter(program), sites.coordinates.data());
  const Interval second = standard_arithmetic() ? interval_of(program, sites.coordinates.data())
                                                : Interval(0, std::numeric_limits<double>::infinity());
  result.estimates = {{{first.middle, first.radius}, {second.middle, second.radius}}};
  return result;
}

void confirm(const char* filter, std::optional<int> claimed, int actual, const Sites& sites) {
  if (claimed.value_or(actual) == actual) return;
  throw Disagreement(std::string(filter) + " said " + std::to_string(*claimed) + ", but the sign is " +
                     std::to_string(actual) + ", at sites " + to_string(sites));
}

}  // namespace detail

bool Audit::consistent() const {
  const bool unperturbed = filter.value_or(exact) == exact && interval.value_or(exact) == exact &&
                           fixed_width.value_or(exact) == exact && values_agree;
  return unperturbed && exact == (level == 0 ? black_box : 0) && series == (level <= 1 ? black_box : 0) &&
         filtered_series.value_or(series) == series;
}

std::string to_string(const Audit& audit) {
  const auto text = [](std::optional<int> sign) -> std::string {
    return !sign ? "no answer" : *sign > 0 ? "+1" : *sign < 0 ? "-1" : "0";
  };
  return "filter " + text(audit.filter) + ", interval " + text(audit.interval) + ", fixed width " +
         text(audit.fixed_width) + ", exact " + text(audit.exact) + ", filtered series " +
         text(audit.filtered_series) + ", series " + text(audit.series) + ", black box " +
         text(audit.black_box) + " at level " + std::to_string(audit.level) +
         (audit.values_agree ? "" : "; the interval or the fixed-width value is wrong");
}

}  // namespace perturb

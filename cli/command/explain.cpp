// How one sign is decided.
#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>

#include <formats/output.hpp>

#include "arguments.hpp"
#include "predicates/oracles/expression.hpp"
#include "subjects.hpp"
#include "verbs.hpp"

namespace perturb::cli {
namespace {

using detail::counted;

/// Also takes a hexadecimal float, as findings print them.
double parse_coordinate(const std::string& text) {
  const std::size_t start = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
  if (detail::lower(text.substr(start, 2)) != "0x") return parse_finite("a coordinate", text);
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);  // The command stays in the C locale.
  if (*end != '\0' || !std::isfinite(value)) reject("a coordinate", text, "a finite number");
  return value;
}

SiteList parse_sites(const perturb::detail::Subject& predicate, const std::vector<std::string>& coordinates,
                     const std::vector<std::string>& ids) {
  const std::vector<int>& sizes = predicate.sizes;
  const std::size_t count = std::accumulate(sizes.begin(), sizes.end(), std::size_t{0});
  if (coordinates.size() != count) {
    std::string each;
    for (const int size : sizes) detail::add_to_list(each, std::to_string(size));
    if (std::ranges::count(sizes, sizes[0]) == std::ssize(sizes))
      each = std::to_string(sizes[0]) + " for each";
    throw InvalidInput(predicate.name + " takes " + counted(count, "number") + ", " + each +
                       (each.ends_with("each") ? " of " : " for its ") + counted(sizes.size(), "site") +
                       ", not " + std::to_string(coordinates.size()));
  }
  if (!ids.empty() && ids.size() != sizes.size())
    throw InvalidInput(predicate.name + " takes " + counted(sizes.size(), "id") + ", not " +
                       std::to_string(ids.size()));
  SiteList sites;
  for (std::size_t i = 0, next = 0; i < sizes.size(); ++i) {
    std::vector<double> position(sizes[i]);
    for (double& x : position) x = parse_coordinate(coordinates[next++]);
    sites.add(ids.empty() ? i : parse_whole<std::uint64_t>("an id", ids[i]), position);
  }
  return sites;
}

std::string_view signed_unit(int sign) { return sign > 0 ? "+1" : sign < 0 ? "-1" : "0"; }

template <class Number>
void write_vector(Output& out, std::span<const Number> numbers) {
  for (const Number& number : numbers) out << (&number == numbers.data() ? "(" : ", ") << number;
  out << ')';
}

void write_sites(Output& out, const Sites& sites, const std::vector<std::string>& names, int levels) {
  out << "\nThe sites, moved by infinitesimals:\n";
  for (std::size_t i = 0, start = 0; i < sites.ids.size(); start += sites.sizes[i++]) {
    out << "  " << names[i] << " (id " << sites.ids[i] << ") = ";
    write_vector(out, sites.coordinates.subspan(start, sites.sizes[i]));
    for (int level = 1; level <= levels; ++level) {
      std::vector<int> words;
      for (int c = 0; c < sites.sizes[i]; ++c) words.push_back(threefry(sites.ids[i], c / 4, level)[c % 4]);
      write_vector<int>(out << " + e" << level << ' ', words);
    }
    out << '\n';
  }
}

void write_rungs(Output& out, const Audit& audit, std::optional<Rung> decider) {
  const auto if_sure = [](std::optional<int> sign) { return sign ? signed_unit(*sign) : "unsure"; };
  const std::array said = {if_sure(audit.filter), if_sure(audit.interval), signed_unit(audit.exact),
                           signed_unit(audit.series), signed_unit(audit.black_box)};
  out << "\nWhat each rung says:\n";
  for (std::size_t i = 0; i < said.size(); ++i) {
    out << "  " << rung_names[i] << std::string(11 - rung_names[i].size(), ' ') << said[i]
        << (static_cast<Rung>(i) == decider ? "  <- decides\n" : "\n");
  }
}

/// Writes a short whole number, or one beyond the doubles, in full. A number that is rounded is marked ~.
void write_magnitude(Output& out, const Exact& value) {
  const std::string digits = to_string(value);
  const double nearest = value.to_double();
  if (!std::isnormal(nearest) || (digits.size() <= 60 && digits.find('*') == std::string::npos)) {
    out << digits;
  } else {
    out << (Exact(nearest) == value ? "" : "~") << nearest;
  }
}

void write_values(Output& out, const perturb::detail::Dyadic& value, const Audit& audit) {
  const mpz_srcptr digits = value.mantissa.get_mpz_t();
  const std::span limbs(mpz_limbs_read(digits), mpz_size(digits));
  const Exact whole(limbs, value.sign() < 0, static_cast<int>(value.exponent));
  out << "\nThe value, and each filter's estimate with its bound on the error:\n  value        ";
  if (const double nearest = whole.to_double(); value.sign() == 0 || std::isnormal(nearest)) {
    out << (Exact(nearest) == whole ? "" : "~") << nearest;
  } else {
    out << '~' << Exact(limbs, value.sign() < 0, static_cast<int>(1 - value.width())).to_double() << "*2^"
        << value.top() - 1;
  }
  for (std::size_t i = 0; i < audit.estimates.size(); ++i) {
    const auto [estimate, bound] = audit.estimates[i];
    out << "\n  by " << rung_names[i] << std::string(10 - rung_names[i].size(), ' ');
    std::isfinite(estimate) && std::isfinite(bound) ? out << estimate << " +- " << bound : out << "no bound";
  }
  out << '\n';
}

void write_polynomial(Output& out, const std::vector<Monomial>& terms) {
  out << "\nThe polynomial at the moved sites, largest term first:\n";
  for (const Monomial& term : terms) {
    const bool negative = term.coefficient.sign() < 0;
    write_magnitude(out << (negative ? "  - " : "  + "), negative ? -term.coefficient : term.coefficient);
    for (std::size_t k = 0; k < term.powers.size(); ++k) {
      if (term.powers[k] > 0) out << " e" << k + 1;
      if (term.powers[k] > 1) out << '^' << term.powers[k];
    }
    out << (&term == terms.data() ? "  <- decides\n" : "\n");
  }
}

}  // namespace

Exit run_explain(const ExplainRequest& request) {
  if (!request.formula && request.predicate.empty()) throw InvalidInput("PREDICATE or --formula is required");
  const auto [predicate, names] =
      request.formula ? predicate_in_file(*request.formula) : named_predicate(request.predicate);
  std::vector<std::string> coordinates = request.coordinates;
  if (request.formula && !request.predicate.empty())
    coordinates.insert(coordinates.begin(), request.predicate);
  const SiteList sites = parse_sites(predicate, coordinates, request.ids);
  const perturb::detail::Expression formula(predicate.parts[0]);
  const Audit audit = predicate.audit(threefry, sites);  // It throws where the formula is undefined.
  const std::optional<perturb::detail::Dyadic> value = formula.precise(Sites(sites).coordinates);
  if (!value || value->sign() != audit.exact) throw Disagreement("the exact rung and the oracle disagree");
  Probe probe{.check = true};
  std::string refusal;
  try {
    predicate.answer(&probe, sites);
  } catch (const IdenticallyZero&) {
    if (formula.is_polynomial()) throw;
    refusal = "the formula is zero all around them";
  } catch (const InvalidInput& error) {
    if (!std::string_view(error.what()).starts_with("a radicand")) throw;
    refusal = "a radicand is negative there";
  }
  const Decision decision = probe.last;
  const int levels = std::max(1, decision.level);
  std::vector<Monomial> terms;
  if (formula.is_polynomial()) terms = expand(black_box_of(predicate.parts[0]), sites, levels);

  write_file("-", [&, &subject = predicate, &site_names = names](Output& out) {
    out << detail::printable(subject.name)
        << (!subject.meaning.empty()  ? " is positive if " + subject.meaning
            : formula.is_polynomial() ? written(" has degree ", subject.traits[0].degree)
                                      : " has quotients or roots")
        << ".\n";
    write_sites(out, sites, site_names, levels);
    write_values(out, *value, audit);
    write_rungs(out, audit, refusal.empty() ? std::optional(decision.rung) : std::nullopt);
    if (formula.is_polynomial()) write_polynomial(out, terms);
    if (!refusal.empty()) return void(out << "\nthe moved sites have no sign, since " << refusal << '\n');
    out << "\nsign " << signed_unit(decision.sign) << ", decided at level " << decision.level << " by the "
        << rung_names[static_cast<int>(decision.rung)] << " rung\n";
  });
  return Exit::success;
}

}  // namespace perturb::cli

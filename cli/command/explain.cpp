// How one sign is decided.
#include <algorithm>
#include <cmath>
#include <numeric>

#include <formats/output.hpp>

#include "arguments.hpp"
#include "subjects.hpp"
#include "verbs.hpp"

namespace perturb::cli {
namespace {

using detail::counted;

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
    for (double& x : position) x = parse_finite("a coordinate", coordinates[next++]);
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

void write_rungs(Output& out, const Audit& audit, Rung decider) {
  const auto if_sure = [](std::optional<int> sign) { return sign ? signed_unit(*sign) : "unsure"; };
  const std::array said = {if_sure(audit.filter), if_sure(audit.interval), signed_unit(audit.exact),
                           signed_unit(audit.series), signed_unit(audit.black_box)};
  out << "\nWhat each rung says:\n";
  for (std::size_t i = 0; i < said.size(); ++i) {
    out << "  " << rung_names[i] << std::string(11 - rung_names[i].size(), ' ') << said[i]
        << (static_cast<Rung>(i) == decider ? "  <- decides\n" : "\n");
  }
}

/// Every digit of a short whole number, or of one beyond the doubles. Others are rounded, and then marked ~.
void write_magnitude(Output& out, const Exact& value) {
  const std::string digits = to_string(value);
  const double nearest = value.to_double();
  if (!std::isnormal(nearest) || (digits.size() <= 60 && digits.find('*') == std::string::npos)) {
    out << digits;
  } else {
    out << (Exact(nearest) == value ? "" : "~") << nearest;
  }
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
  Probe probe{.check = true};
  predicate.answer(&probe, sites);
  const Decision decision = probe.last;
  const Audit audit = predicate.audit(threefry, sites);
  const int levels = std::max(1, decision.level);
  const std::vector<Monomial> terms = expand(black_box_of(predicate.parts[0]), sites, levels);

  write_file("-", [&, &subject = predicate, &site_names = names](Output& out) {
    if (subject.meaning.empty()) out << subject.name << " has degree " << subject.traits[0].degree << ".\n";
    if (!subject.meaning.empty()) out << subject.name << " is positive if " << subject.meaning << ".\n";
    write_sites(out, sites, site_names, levels);
    write_rungs(out, audit, decision.rung);
    write_polynomial(out, terms);
    out << "\nsign " << signed_unit(decision.sign) << ", decided at level " << decision.level << " by the "
        << rung_names[static_cast<int>(decision.rung)] << " rung\n";
  });
  return Exit::success;
}

}  // namespace perturb::cli

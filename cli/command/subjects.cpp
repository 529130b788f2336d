#include "subjects.hpp"

#include <filesystem>

#include <formats/formula.hpp>
#include <formats/output.hpp>
#include <formats/strings.hpp>
#include <perturb/arcs.hpp>

#include "console.hpp"
#include "engine/isolation.hpp"
#include "subjects/subjects.hpp"

namespace perturb::cli {
namespace {

using perturb::detail::Contract;
using perturb::detail::Domain;
using perturb::detail::Subject;

void narrow(Domain& domain, const SubjectRequest& request) {
  domain.floats |= request.contract.domain.floats;
  domain.integers |= request.contract.domain.integers;
  if (request.magnitudes.empty()) return;
  domain.least = request.magnitudes[0];
  domain.greatest = request.magnitudes[1];
}

const Subject* polynomial_of(const Check& check) {
  const Subject* subject = perturb::detail::subject_of(check);
  return subject != nullptr && subject->kind == Subject::Kind::polynomial ? subject : nullptr;
}

Check check_of_predicate(Subject subject, const SubjectRequest& request) {
  const Contract& contract = request.contract;
  if (contract.tolerance || contract.validity != Contract{}.validity || !contract.waived.empty())
    throw InvalidInput(
        "--tolerance, --valid, --self-touching and --waive are for algorithms; a sign is right or wrong");
  if (!request.from.empty() || contract.size || !contract.without.empty() || contract.invalid ||
      contract.fill)
    throw InvalidInput("--from, --size, --without, --invalid and --fill are for algorithms, not for signs");
  narrow(subject.domain, request);
  subject.command = contract.command;
  subject.self_judged = contract.self_judged;
  subject.timeout = contract.timeout;
  subject.replay = contract.replay;
  perturb::detail::Plan plan = perturb::detail::check_of(subject).plan();
  if (!contract.baseline_command) return Check(plan);
  subject.command = contract.baseline_command, subject.replay = {};
  try {
    plan.baseline = std::make_shared<perturb::detail::Plan>(perturb::detail::check_of(subject).plan());
  } catch (const InvalidInput& error) {
    throw InvalidInput(std::string("the baseline: ") + error.what());
  }
  return Check(plan);
}

/// A subject of points takes a file's outlines only if it has no points, but `constrained` prefers them.
perturb::detail::Fixture fixture_in(const std::string& path, const perturb::detail::AnySubject& subject) {
  const Source source = load(path);
  perturb::detail::Fixture fixture{source.name};
  const bool takes_points = subject.takes_points() || subject.largest == 0;
  const PointFile cloud = takes_points ? read_points(source, as_stored()) : PointFile();
  if (cloud.points.empty() || (cloud.outlines != 0 && subject.name == "constrained")) {
    const ShapeFile file = read_shapes(source, as_stored());
    fixture.polygons = file.contours.empty() ? perturb::detail::curved(file.polygons)
                                             : boolean(Op::unite, file.contours, {}, {.fill = Fill::evenodd});
    fixture.polygons.insert(fixture.polygons.end(), file.regions.begin(), file.regions.end());
    return fixture;
  }
  for (std::size_t i = 0; i < cloud.points.size(); ++i) {
    const bool has_height =
        subject.name == "hull3" && i < cloud.heights.size() && !std::isnan(cloud.heights[i]);
    fixture.points.push_back({cloud.points[i][0], cloud.points[i][1], has_height ? cloud.heights[i] : 0});
  }
  return fixture;
}

Check plain_check_of(const SubjectRequest& request) {
  const std::string& name = request.contract.subject;
  if (name.empty() == !request.formula) throw InvalidInput("name one SUBJECT, or else give --formula");
  if (request.formula) return check_of_predicate(predicate_in_file(*request.formula).subject, request);
  if (perturb::detail::subject_named(name) != nullptr) return perturb::detail::check_of(contract_of(request));
  if (std::ranges::none_of(declared_checks(),
                           [&](const Check& c) { return c.name() == name && polynomial_of(c); }))
    throw InvalidInput("no subject is named " + detail::in_quotes(name) + "; there are " + algorithm_names() +
                       ", " + predicate_names());
  return check_of_predicate(named_predicate(name).subject, request);
}

}  // namespace

std::string predicate_names() {
  std::string names;
  for (const Check& check : declared_checks()) {
    if (polynomial_of(check) != nullptr) detail::add_to_list(names, check.name());
  }
  return names;
}

Predicate named_predicate(const std::string& name) {
  const auto check = std::ranges::find(declared_checks(), name, &Check::name);
  if (check == declared_checks().end() || polynomial_of(*check) == nullptr)
    throw InvalidInput("no predicate is named " + detail::in_quotes(name) + "; there are " +
                       predicate_names());
  Predicate predicate{*polynomial_of(*check), {}};
  for (std::size_t s = 0; s < predicate.subject.sizes.size(); ++s)
    predicate.site_names.emplace_back(1, static_cast<char>('a' + s));
  return predicate;
}

Predicate predicate_in_file(const std::string& path) {
  const FormulaFile file = read_formula(load(path));
  Predicate predicate{subject_of(file), file.names};
  predicate.subject.name = path == "-" ? "formula" : std::filesystem::path(path).stem().string();
  return predicate;
}

std::string algorithm_names() {
  std::string names;
  for (const auto& subject : perturb::detail::subjects()) detail::add_to_list(names, subject->name);
  return names;
}

Contract contract_of(const SubjectRequest& request) {
  Contract contract = request.contract;
  contract.name = contract.subject;
  narrow(contract.domain, request);
  for (const std::string& path : request.from)
    contract.fixtures.push_back(fixture_in(path, *perturb::detail::subject_named(contract.subject)));
  return contract;
}

std::string for_the_shell(const std::string& word) {
  const auto is_plain = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 ||
           std::string_view("_-+./,").find(c) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string{c};
  return quoted + '\'';
}

Check check_of(const SubjectRequest& request) {
  return on_terms(plain_check_of(request), request.contract,
                  [](const std::string& path) { return text_in(load(path)); });
}

Exit run_cases(const VerifyRequest& request) {
  const Check check = check_of(request.subject);
  const RunOptions& limits = request.campaign.limits;
  write_file("-", [&](Output& out) {
    check.for_each_case(limits.seed, limits.cases != 0 ? limits.cases : 100,
                        [&](const std::string& line) { out << line << '\n'; });
  });
  return Exit::success;
}

}  // namespace perturb::cli

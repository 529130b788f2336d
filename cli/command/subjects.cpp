#include "subjects.hpp"

#include <filesystem>

#include <formats/formula.hpp>
#include <formats/output.hpp>
#include <formats/strings.hpp>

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

Check check_of_predicate(Subject subject, const SubjectRequest& request) {
  const Contract& contract = request.contract;
  if (contract.tolerance || contract.validity != Contract{}.validity || !contract.waived.empty())
    throw InvalidInput(
        "--tolerance, --valid, --self-touching and --waive are for algorithms; a sign is right or wrong");
  narrow(subject.domain, request);
  subject.command = contract.command;
  subject.self_judged = contract.self_judged;
  subject.timeout = contract.timeout;
  return perturb::detail::check_of(std::move(subject));
}

const Subject* polynomial_of(const Check& check) {
  const Subject* subject = perturb::detail::subject_of(check);
  return subject != nullptr && subject->kind == Subject::Kind::polynomial ? subject : nullptr;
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
  for (const auto& subject : perturb::detail::subjects()) detail::add_to_list(names, subject.name);
  return names;
}

Check check_of(const SubjectRequest& request) {
  Contract contract = request.contract;
  const std::string& name = contract.name = contract.subject;
  if (name.empty() == !request.formula) throw InvalidInput("name one SUBJECT, or else give --formula");
  if (request.formula) return check_of_predicate(predicate_in_file(*request.formula).subject, request);
  narrow(contract.domain, request);
  if (perturb::detail::subject_named(name) != nullptr) return perturb::detail::check_of(contract);
  if (std::ranges::none_of(declared_checks(),
                           [&](const Check& c) { return c.name() == name && polynomial_of(c); }))
    throw InvalidInput("no subject is named " + detail::in_quotes(name) + "; there are " + algorithm_names() +
                       ", " + predicate_names());
  return check_of_predicate(named_predicate(name).subject, request);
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

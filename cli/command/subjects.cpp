#include "subjects.hpp"

#include <filesystem>

#include <formats/answers.hpp>
#include <formats/formula.hpp>
#include <formats/output.hpp>
#include <formats/strings.hpp>

#include "child.hpp"

namespace perturb::cli {
namespace {

using perturb::detail::AlgorithmSubject;
using perturb::detail::Domain;
using perturb::detail::Mishap;
using perturb::detail::Subject;
using perturb::detail::Task;

/// Indexed by `Task`: its name, and a question with nothing hard about it.
constexpr std::array<std::pair<std::string_view, std::string_view>, 4> known_tasks{{
    {"delaunay", R"({"points": [[1, 1], [9, 2], [4, 8], [5, 4]]})"},
    {"triangulate", R"({"polygon": [[[1, 1], [9, 2], [8, 7], [2, 9]]]})"},
    {"polygons",
     R"({"op": "union", "a": [[[[1, 1], [9, 2], [4, 8], [1, 1]]]], "b": [[[[21, 3], [29, 4], [24, 10], [21, 3]]]]})"},
    {"arcs",
     R"({"op": "union", "a": [[[[1, 1, 0], [9, 2, 0.25], [4, 8, 0]]]], "b": [[[[21, 3, 0], [29, 4, 0], [24, 10, 0]]]]})"},
}};

/// A command that is started again whenever it has failed. Each start is followed by the easy question, so
/// the time that it takes to load is not held against the next.
template <class Answer>
class Remote {
 public:
  using Reader = std::function<Answer(std::string_view)>;

  Remote(std::string command, std::vector<std::string> easy, Reader read, double timeout)
      : command_(std::move(command)), read_(std::move(read)), seconds_to_start_(timeout + 5) {
    std::string trouble;
    for (const std::string& question : easy) {
      try {
        greeting_ = question;
        start();
        return;
      } catch (const Mishap& mishap) {
        if (trouble.empty()) trouble = "to " + question + ", " + mishap.what();
        if (mishap.defect != Defect::hang) continue;
        trouble += "; does it end each answer with a newline, and flush it?";
        break;
      }
    }
    throw InvalidInput("the command does not speak the protocol: " + trouble);
  }

  Answer operator()(const std::string& question, double seconds) {
    if (!child_) start();
    return ask(question, seconds);
  }

 private:
  void start() {
    child_.emplace(command_);
    ask(greeting_, seconds_to_start_);
  }

  Answer ask(const std::string& question, double seconds) {
    std::string line;
    try {
      return read_(line = child_->ask(question, seconds));
    } catch (const Mishap&) {
      child_.reset();
      throw;
    } catch (const InvalidInput& error) {
      child_.reset();  // Its real answer may be still to come.
      std::ranges::replace_if(line, [](char c) { return (c & 0x80) != 0; }, '?');
      throw Mishap(Defect::invalid_output,
                   "it answered \"" + detail::printable(line, 200) + "\"; " + error.what());
    }
  }

  std::string command_, greeting_;
  Reader read_;
  double seconds_to_start_;
  std::optional<Child> child_;
};

/// `first` and a few of the check's own cases, in case the command fails on just that one.
template <class Answer>
auto remote(const SubjectRequest& request, const Check& check, std::vector<std::string> easy,
            typename Remote<Answer>::Reader read) {
  check.for_each_case(0, 12, [&](const std::string& line) {
    easy.push_back(line.substr(0, line.rfind(", \"answer\"")) + '}');
  });
  const auto shared =
      std::make_shared<Remote<Answer>>(*request.against, std::move(easy), std::move(read), request.timeout);
  return [shared](const std::string& question, double seconds) { return (*shared)(question, seconds); };
}

void narrow(Domain& domain, const SubjectRequest& request) {
  domain.floats |= request.floats;
  domain.integers |= request.integers;
  if (request.magnitudes.empty()) return;
  domain.least = request.magnitudes[0];
  domain.greatest = request.magnitudes[1];
}

bool holds_small_integers(const Domain& domain) { return domain.least <= 1 && domain.greatest >= 30; }

Check check_of_algorithm(Task task, const SubjectRequest& request) {
  AlgorithmSubject subject{.task = task,
                           .name = request.name,
                           .tolerance = request.tolerance,
                           .timeout = request.timeout,
                           .validity = request.validity,
                           .waived = request.waived};
  narrow(subject.domain, request);
  if (!request.against) return Check(subject);
  std::vector<std::string> easy;
  if (holds_small_integers(subject.domain)) easy.emplace_back(known_tasks[static_cast<int>(task)].second);
  subject.remote = remote<perturb::detail::Solution>(
      request, Check(subject), easy, [task](std::string_view line) { return read_solution(task, line); });
  return Check(subject);
}

Check check_of_predicate(Subject subject, const SubjectRequest& request) {
  if (request.tolerance || request.validity != perturb::detail::Validity::up_to_rounding ||
      !request.waived.empty())
    throw InvalidInput(
        "--tolerance, --valid, --self-touching and --waive are for algorithms; a sign is right or wrong");
  narrow(subject.domain, request);
  if (!request.against) return Check(subject);
  subject.laws.clear();
  subject.timeout = request.timeout;
  std::string sites;
  for (int i = 0; const int size : subject.sizes) {
    std::string site;
    for (int c = 0; c < size; ++c, ++i)
      detail::add_to_list(site, std::to_string(1 + (i * i * i + 3 * i) % 29));
    detail::add_to_list(sites, '[' + site + ']');
  }
  std::vector<std::string> easy;
  if (holds_small_integers(subject.domain)) easy.push_back("{\"sites\": [" + sites + "]}");
  auto ask = remote<double>(request, Check(subject), easy, read_sign);
  subject.candidates.emplace_back().remote = std::move(ask);
  return Check(subject);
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
  Predicate predicate{perturb::detail::subject_of(file.sizes, file.polynomial), file.names};
  predicate.subject.name = path == "-" ? "formula" : std::filesystem::path(path).stem().string();
  return predicate;
}

Check check_of(const SubjectRequest& request) {
  if (request.name.empty() == !request.formula)
    throw InvalidInput("name one SUBJECT, or else give --formula");
  if (request.formula) return check_of_predicate(predicate_in_file(*request.formula).subject, request);
  for (std::size_t task = 0; task < known_tasks.size(); ++task) {
    if (known_tasks[task].first == request.name) return check_of_algorithm(static_cast<Task>(task), request);
  }
  if (std::ranges::none_of(declared_checks(),
                           [&](const Check& c) { return c.name() == request.name && polynomial_of(c); }))
    throw InvalidInput("no subject is named " + detail::in_quotes(request.name) +
                       "; there are delaunay, triangulate, polygons, arcs, " + predicate_names());
  return check_of_predicate(named_predicate(request.name).subject, request);
}

Exit run_cases(const CasesRequest& request) {
  const Check check = check_of(request.subject);
  write_file("-", [&](Output& out) {
    check.for_each_case(request.seed, request.count, [&](const std::string& line) { out << line << '\n'; });
  });
  return Exit::success;
}

}  // namespace perturb::cli

// The harness for a triangulator or a clipper.
#include <cstring>
#include <mutex>

#include "algorithms/judge.hpp"
#include "algorithms/notation.hpp"
#include "algorithms/picture.hpp"
#include "algorithms/problems.hpp"
#include "algorithms/reference.hpp"
#include "algorithms/shrink.hpp"
#include "harness.hpp"
#include "isolation.hpp"
#include "oracles/outcome.hpp"

namespace perturb::detail {
namespace {

/// Between a child process and its parent: each list is its length and then its items.
struct Wire {
  std::string bytes = {};
  std::size_t read = 0;
  bool reading = false;

  template <class T>
    requires std::is_trivially_copyable_v<T>
  void pass(T& item) {
    if (!reading) bytes.append(reinterpret_cast<const char*>(&item), sizeof item);
    if (reading) std::memcpy(&item, &bytes.at((read += sizeof item) - 1) + 1 - sizeof item, sizeof item);
  }
  template <class T>
  void pass(std::vector<T>& items) {
    std::size_t size = items.size();
    pass(size);
    items.resize(size);
    for (T& item : items) pass(item);
  }
  void pass(ArcPolygon& polygon) { pass(polygon.shell), pass(polygon.holes); }
  void pass(Solution& solution) { pass(solution.triangles), pass(solution.polygons); }
};

/// An answer and what is wrong with it.
struct Attempt {
  std::optional<Solution> answer;
  Findings findings;
};

class AlgorithmHarness : public Harness {
 public:
  explicit AlgorithmHarness(AlgorithmSubject declared) : subject_(std::move(declared)) {
    if (!(subject_.timeout > 0)) throw InvalidInput("a timeout must be positive");
    const double tolerance = subject_.tolerance.value_or(0);
    if (!(tolerance >= 0 && std::isfinite(tolerance)))
      throw InvalidInput("a tolerance must be finite and not negative");
    if ((subject_.tolerance || subject_.validity != Validity::up_to_rounding) && !is_clipping(task_))
      throw InvalidInput("a tolerance and rules of validity are for clippers; triangles are judged exactly");
  }

  const std::string& name() const override { return subject_.name; }
  std::string_view kind() const override { return "algorithm"; }

  void run(const RunOptions& options, Report& report) const override {
    const std::uint64_t usual = subject_.cases != 0 ? subject_.cases : task_ == Task::arcs ? 1000 : 2000;
    const std::uint64_t wanted = options.cases != 0    ? options.cases
                                 : options.seconds > 0 ? UINT64_MAX
                                                       : usual;
    const Stopwatch watch;
    Patience patience(subject_.timeout);
    bool telling = false;
    for (std::uint64_t index = 0; report.cases < wanted && report.skipped / 50 < wanted; ++index) {
      if (options.seconds > 0 && index >= 20 && watch.seconds() > options.seconds) break;
      const std::optional<Problem> problem = draw(options.seed, index);
      ++(problem ? report.cases : report.skipped);
      if (!problem) continue;
      const Attempt attempt = try_apart(*problem, patience);
      if (const Finding* finding = first_not_waived(attempt)) {
        const auto next = [&] { return draw(options.seed, ++index); };
        report.failures.push_back(explain(*problem, attempt, finding->defect, patience, next));
        return;
      }
      for (const Defect defect : all_defects) {
        if (find(attempt, defect) != nullptr) ++report.waived[std::string(name_of(defect))];
      }
      // A right answer shows nothing where an empty one would pass too.
      telling = telling ||
                (attempt.findings.empty() && !judged(*problem, [] { return Solution{}; }).findings.empty());
    }
    if (is_clipping(task_) && subject_.domain.integers && !subject_.tolerance)
      report.notes.emplace_back(
          "whole answers could be off by 2; a clipper that does not round needs no such tolerance");
    if (!telling && (report.cases >= 50 || !report.waived.empty())) {
      report.failures.push_back(
          {"nothing was checked",
           "every answer had a waived defect, or else an empty one would have passed in its place; "
           "is the tolerance too large for the domain?"});
    }
  }

  /// A fuzzer must see the candidate's coverage, so the first call is made in this process.
  std::optional<Failure> try_bytes(std::span<const std::uint8_t> bytes) const override {
    const Problem problem = draw(bytes);
    if (!is_admissible(task_, problem, space_)) return std::nullopt;
    Patience patience(subject_.timeout);
    const bool must_survive = subject_.remote || is_waived(Defect::crash) || is_waived(Defect::hang);
    const Attempt attempt = must_survive ? try_apart(problem, patience) : judged(problem, [&] {
      const LastWords last_words(source_of(task_, problem));
      return solve(problem);
    });
    const Finding* finding = first_not_waived(attempt);
    if (finding == nullptr) return std::nullopt;
    return explain(problem, attempt, finding->defect, patience, [] { return std::optional<Problem>(); });
  }

  std::string decode(std::span<const std::uint8_t> bytes) const override {
    const Problem problem = draw(bytes);
    return is_admissible(task_, problem, space_) ? source_of(task_, problem) : "";
  }

  /// The same hard inputs, or those with every vertex moved at random. The candidate answers them all.
  Workload workload(bool degenerate, bool of_candidate) const override {
    if (subject_.remote) return {};
    std::vector<Problem> problems;
    Patience patience(subject_.timeout);
    for (std::uint64_t index = 0; index < 1000 && problems.size() < 64; ++index) {
      std::optional<Problem> problem = draw(0, index);
      if (problem && !degenerate) {
        Choices choices(1, index);
        for_each_vertex(*problem, [&](ArcVertex& vertex) {
          for (double& x : vertex.point) x = space_.snap(x + (std::abs(x) + 1) * choices.mantissa() / 1024);
        });
      }
      if (problem && is_admissible(task_, *problem, space_) && try_apart(*problem, patience).answer)
        problems.push_back(*problem);
    }
    const auto ours = [task = task_](const Problem& problem) { return reference_solution(task, problem); };
    return {problems.size(), [problems, solve = of_candidate ? subject_.solve : ours] {
              for (const Problem& problem : problems) solve(problem);
            }};
  }

  std::string example(std::uint64_t seed, std::uint64_t index) const override {
    const std::optional<Problem> problem = draw(seed, index);
    if (!problem) return "";
    const Attempt ours = judged(*problem, [&] { return reference_solution(task_, *problem); });
    if (ours.findings.empty())
      return question_of(task_, *problem, "\"answer\": " + answer_of(task_, *ours.answer));
    throw Disagreement("our own answer to " + question_of(task_, *problem) +
                       " is wrong: " + ours.findings[0].fault.message);
  }

 private:
  /// Every fourth case is from the corpus, while that lasts. Nothing if the case is not admissible.
  std::optional<Problem> draw(std::uint64_t seed, std::uint64_t index) const {
    std::call_once(corpus_read_, [&] { corpus_ = corpus_problems(task_, space_); });
    Choices choices(seed, index);
    const bool stored = index % 4 == 3 && index / 4 < corpus_.size();
    Problem problem = stored ? corpus_[index / 4] : draw_problem(task_, space_, choices);
    return is_admissible(task_, problem, space_) ? std::optional(std::move(problem)) : std::nullopt;
  }

  Problem draw(std::span<const std::uint8_t> bytes) const {
    Choices choices = Choices::padded(bytes);
    return draw_problem(task_, space_, choices);
  }

  Solution solve(const Problem& problem) const try {
    return subject_.solve(problem);
  } catch (const std::exception& error) {
    throw Mishap(Defect::crash, std::string("it threw: ") + error.what());
  } catch (...) {
    throw Mishap(Defect::crash, "it threw something that is no std::exception");
  }

  Solution solve_apart(const Problem& problem, double seconds) const {
    if (subject_.remote) return subject_.remote(question_of(task_, problem), seconds);
    const auto work = [&] {
      try {
        Solution solution = solve(problem);
        Wire out{"="};
        out.pass(solution);
        return out.bytes;
      } catch (const Mishap& mishap) {
        return '!' + std::string(mishap.what());
      }
    };
    Wire in{isolated(work, seconds), 1, true};
    if (!in.bytes.starts_with('=')) throw Mishap(Defect::crash, in.bytes.substr(1));
    Solution solution;
    in.pass(solution);
    return solution;
  }

  Attempt judged(const Problem& problem, const std::function<Solution()>& ask) const {
    Solution answer;
    try {
      answer = ask();
    } catch (const Mishap& mishap) {
      return {std::nullopt, {{mishap.defect, {mishap.what()}}}};
    }
    if (is_clipping(task_)) return {answer, judge_clipping(subject_, problem, answer)};
    return {answer, (task_ == Task::delaunay ? judge_delaunay : judge_triangulation)(problem, answer)};
  }

  Attempt try_apart(const Problem& problem, Patience& patience) const {
    return judged(problem,
                  [&] { return patience([&](double seconds) { return solve_apart(problem, seconds); }); });
  }

  bool is_waived(Defect defect) const { return std::ranges::count(subject_.waived, defect) != 0; }

  static const Finding* find(const Attempt& attempt, Defect defect) {
    const auto found = std::ranges::find(attempt.findings, defect, &Finding::defect);
    return found != attempt.findings.end() ? &*found : nullptr;
  }

  const Finding* first_not_waived(const Attempt& attempt) const {
    const auto found =
        std::ranges::find_if(attempt.findings, [&](const Finding& f) { return !is_waived(f.defect); });
    return found != attempt.findings.end() ? &*found : nullptr;
  }

  /// Shrinks the problem, keeping its defect. If it stays large, the `next` few with that defect get their
  /// turn.
  Failure explain(const Problem& first, const Attempt& first_attempt, Defect defect, Patience& patience,
                  const std::function<std::optional<Problem>()>& next) const {
    const Stopwatch watch;
    const auto in_time = [&] { return watch.seconds() < shrinking_seconds; };
    std::vector<Problem> failing{first};
    const auto fails = [&](const Problem& other) {
      if (!in_time() || !is_admissible(task_, other, space_) ||
          find(try_apart(other, patience), defect) == nullptr)
        return false;
      failing.push_back(other);
      return true;
    };
    const auto size = [](const Problem& problem) { return points_of(problem).size(); };
    const std::size_t small_enough = task_ == Task::delaunay ? 8 : 14;
    std::size_t least = size(shrink(first, fails));
    for (int tries = 0; tries < 400 && in_time() && least > small_enough; ++tries) {
      const std::optional<Problem> other = next();
      if (!other || !fails(*other)) continue;
      least = std::min(least, size(shrink(*other, fails)));
      tries += 100;
    }
    // The simplest that fails again. Haste may have taken a slow answer for a hang.
    std::ranges::reverse(failing);
    std::ranges::stable_sort(failing, {}, size);
    Problem problem = first;
    Attempt attempt = first_attempt;
    bool repeats = false;
    for (auto other = failing.begin(); other != failing.end() && !repeats; ++other) {
      patience.hurried = false;
      const Attempt again = try_apart(*other, patience);
      repeats = find(again, defect) != nullptr;
      if (repeats) problem = *other, attempt = again;
    }

    Fault fault = find(attempt, defect)->fault;
    Failure failure{std::string(name_of(defect)), fault.message, {},
                    source_of(task_, problem),    defect,        question_of(task_, problem),
                    wkt_of(task_, problem)};
    if (!repeats) failure.details += "\nthe failure did not repeat, so it may depend on earlier inputs";
    failure.answer = attempt.answer ? answer_of(task_, *attempt.answer) : json_string(fault.message);
    failure.expected = answer_of(task_, reference_solution(task_, problem));
    fault.message = failure.what + (is_clipping(task_) ? " of the " + std::string(verb_of(problem.op)) : "") +
                    ": " + fault.message;
    failure.picture = picture_of(task_, problem, attempt.answer.value_or(Solution{}), fault);
    return failure;
  }

  const AlgorithmSubject subject_;
  const Task task_ = subject_.task;
  const Space space_{{2}, subject_.domain};
  mutable std::once_flag corpus_read_;
  mutable std::vector<Problem> corpus_;
};

}  // namespace
}  // namespace perturb::detail

perturb::Check::Check(detail::AlgorithmSubject subject)
    : harness_(std::make_shared<const detail::AlgorithmHarness>(std::move(subject))) {}

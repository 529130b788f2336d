// Judges a triangulator or a clipper, given nothing but a function that calls it.
//
//   PERTURB_VERIFY(mine, AlgorithmVerifier::delaunay([](const std::vector<Point>& p) { return mesh(p); }));
//
// It gets the corpus and generated degenerate input, and every answer is judged with exact predicates. Any
// right answer passes; docs/judging.md says what that means for each task. A failure is classed as a
// `Defect`, and its input is shrunk. Under POSIX a run makes each call in a child process, so it survives
// crashes and hangs, and a call changes no state of the caller's.
#pragma once

#include <concepts>
#include <ranges>
#include <string>
#include <utility>
#include <vector>

#include <perturb/detail/problem.hpp>
#include <perturb/verify/check.hpp>

namespace perturb {

/// Called with an `Input`, it returns a range of things with three indices each, as [0], [1] and [2].
template <class F, class Input>
concept Triangulator = requires(F& function, const Input& input) {
  requires std::integral<
      std::remove_cvref_t<decltype((*std::declval<decltype(function(input))&>().begin())[2])>>;
};

/// Called with an operation and two operands, it returns polygons.
template <class F, class AnyPolygon>
concept Clipper = requires(F& function, const std::vector<AnyPolygon>& operand) {
  { function(Op::unite, operand, operand) } -> std::convertible_to<std::vector<AnyPolygon>>;
};

/// Settings that make no sense throw `InvalidInput` from `run`, or from the conversion to `Check`.
class AlgorithmVerifier {
  using Problem = detail::Problem;
  using Solution = detail::Solution;
  using Task = detail::Task;

 public:
  /// The points may be few, repeated or collinear.
  template <Triangulator<std::vector<Point>> F>
  static AlgorithmVerifier delaunay(F function) {
    return {Task::delaunay, [function](const Problem& problem) mutable {
              return of_triangles(function(std::as_const(detail::straight(problem.a)[0].shell)));
            }};
  }

  /// Indices count through the shell and then the holes of a valid polygon.
  template <Triangulator<Polygon> F>
  static AlgorithmVerifier triangulator(F function) {
    return {Task::triangulate, [function](const Problem& problem) mutable {
              return of_triangles(function(std::as_const(detail::straight(problem.a)[0])));
            }};
  }

  /// @{
  /// Each operand is valid, with shells counterclockwise and holes clockwise, and may be empty.
  template <Clipper<Polygon> F>
  static AlgorithmVerifier clipper(F function) {
    return {Task::polygons, [function](const Problem& problem) mutable {
              const std::vector<Polygon> a = detail::straight(problem.a), b = detail::straight(problem.b);
              return Solution{.polygons = detail::curved(function(problem.op, a, b))};
            }};
  }
  template <Clipper<ArcPolygon> F>
  static AlgorithmVerifier arc_clipper(F function) {
    return {Task::arcs, [function](const Problem& problem) mutable {
              return Solution{.polygons = function(problem.op, problem.a, problem.b)};
            }};
  }
  /// @}

  /// Coordinates are zero, or have a magnitude in [least, greatest]. That is [2^-20, 2^24] at first.
  AlgorithmVerifier& magnitudes(double least, double greatest) {
    subject_.domain.least = least;
    subject_.domain.greatest = greatest;
    return *this;
  }
  /// Coordinates are whole numbers.
  AlgorithmVerifier& integers() {
    subject_.domain.integers = true;
    return *this;
  }
  /// Coordinates are values that a float holds.
  AlgorithmVerifier& floats() {
    subject_.domain.floats = true;
    return *this;
  }

  /// A clipper may be wrong within this distance of the operands' edges. At first that is 10^-9 of their
  /// extent, and 64 units in the last place of the largest coordinate; for `floats` 16 of theirs; for
  /// `integers` 2, if the answer is whole too.
  AlgorithmVerifier& tolerance(double distance) {
    subject_.tolerance = distance;
    return *this;
  }
  /// A clipper's answer must be valid in OGC's sense, but for what rounding explains. This takes away that
  /// excuse.
  AlgorithmVerifier& valid_as_written() {
    subject_.validity = detail::Validity::as_written;
    return *this;
  }
  /// This instead lets rings touch themselves, and cut an interior in two, as some libraries choose to.
  AlgorithmVerifier& self_touching_rings() {
    subject_.validity = detail::Validity::self_touching;
    return *this;
  }
  /// A call that takes longer is a hang. At first 3.
  AlgorithmVerifier& timeout(double seconds) {
    subject_.timeout = seconds;
    return *this;
  }
  /// Such failures are only counted.
  AlgorithmVerifier& waive(Defect defect) {
    subject_.waived.push_back(defect);
    return *this;
  }
  /// The number of cases in a full run.
  AlgorithmVerifier& cases(std::uint64_t count) {
    subject_.cases = count;
    return *this;
  }
  /// For reports.
  AlgorithmVerifier& named(std::string name) {
    subject_.name = std::move(name);
    return *this;
  }

  /// Erases the types.
  operator Check() const { return Check(subject_); }
  /// As `Check::run`.
  Report run(const RunOptions& options = {}) const { return Check(subject_).run(options); }

 private:
  AlgorithmVerifier(Task task, std::function<Solution(const Problem&)> solve)
      : subject_{.task = task, .solve = std::move(solve)} {}

  template <std::ranges::input_range Triangles>
  static Solution of_triangles(Triangles&& triangles) {
    Solution solution;
    for (const auto& corners : triangles) {
      const auto index = [&](int k) { return static_cast<std::int64_t>(corners[k]); };
      solution.triangles.push_back({index(0), index(1), index(2)});
    }
    return solution;
  }

  detail::AlgorithmSubject subject_;
};

}  // namespace perturb

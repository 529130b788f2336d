// What the properties of the Booleans share, on straight rings and on arcs.
#pragma once

#include <limits>

#include "cases.hpp"
#include "measure.hpp"

namespace perturb::checks {

struct BooleanChoices {
  explicit BooleanChoices(Choices& bytes);

  /// Like `boolean(Op::unite, a, b, {...});`, after `operands`.
  std::string source(const std::string& operands, const std::string& function) const;

  /// Whether ties go to the black box, which can take milliseconds each. Such inputs are kept small.
  bool costly() const { return options.perturbed && (steering.crippled || steering.checked); }

  Op op;
  BooleanOptions options;
  Steering steering;
};

/// Deals the rings of one of `gen::drawings` to two operands, within the allowance.
std::array<std::vector<ArcRing>, 2> draw_operands(Choices& bytes, const BooleanChoices& choices,
                                                  std::size_t allowance);

/// Keeps a perturbed input small. A fuzzer sends each of its ties to the black box, and n vertices can have
/// n^2 of them. Level 2 and numbers that are far from 1 each make a tie several times dearer, so each halves
/// the number of vertices.
class Allowance {
 public:
  Allowance(const BooleanChoices& choices, std::size_t vertices)
      : most_(!choices.options.perturbed ? std::numeric_limits<std::size_t>::max()
              : choices.costly()         ? vertices / 2
                                         : vertices) {}

  bool is_spent() const { return used_ >= limit(); }

  /// As much of the ring as is allowed.
  template <class Vertex>
  std::vector<Vertex> take(std::vector<Vertex> ring) {
    extreme_ |= std::ranges::any_of(ring, is_extreme<Vertex>);
    ring.resize(is_spent() ? 0 : std::min(ring.size(), limit() - used_));
    used_ += ring.size();
    return ring;
  }

 private:
  std::size_t limit() const { return extreme_ ? most_ / 2 : most_; }

  std::size_t most_, used_ = 0;
  bool extreme_ = false;
};

/// Declarations of `a` and `b`.
template <class T>
std::string operands(const std::string& type, const std::vector<T>& a, const std::vector<T>& b) {
  const std::string start = "const std::vector<" + type + "> ";
  return start + "a = " + source_of(a) + ";\n" + start + "b = " + source_of(b) + ";\n";
}

template <class AnyRing>
class BooleanCase {
 public:
  auto shapes() { return std::tie(a_, b_); }

 protected:
  using Rings = std::vector<AnyRing>;

  explicit BooleanCase(Choices& bytes) : choices_(bytes) {}

  auto run(Op op, const Rings& a, const Rings& b) const { return boolean(op, a, b, choices_.options); }
  Exact slack(double distance) const { return Measure(a_).band(distance) + Measure(b_).band(distance); }

  /// Estimates a case's time. Its factor for the crossings grows with the vertices, up to `most`.
  double cost_of(double unit, double crowd, double most) const {
    double vertices = 0;
    for (const Rings* rings : {&a_, &b_}) {
      for (const AnyRing& ring : *rings) vertices += static_cast<double>(ring.size());
    }
    return vertices / unit * std::min(1 + vertices / crowd, most) *
           choices_.steering.cost(choices_.options.perturbed) *
           std::max(cost_of_range(a_), cost_of_range(b_));
  }

  /// Runs the checker. A checking probe splits even tiny inputs into slabs, so threads are compared then.
  void check_result(const auto& result, int threads) const {
    require_no(check_boolean(choices_.op, a_, b_, result, choices_.options), "the result");
    BooleanOptions options = choices_.options;
    options.threads = threads;
    if (!choices_.steering.watched) options.probe = nullptr;  // With a probe, no thread would start.
    if (threads > 1 && detail::checking(options.probe))
      require(boolean(choices_.op, a_, b_, options) == result, "threads change nothing");
  }

  void check_idempotence() const {
    const auto alone = run(Op::unite, a_, {});
    require(run(Op::unite, a_, a_) == alone && run(Op::intersect, a_, a_) == alone, "a and a, or a, is a");
    require(run(Op::subtract, a_, a_).empty() && run(Op::exclusive_or, a_, a_).empty(), "a less a is empty");
  }

  /// Each of the four results may be off by the accuracy.
  void check_areas(const auto& result, double accuracy) const {
    const auto area = [&](Op op, const Rings& a, const Rings& b) { return Measure(run(op, a, b)).area; };
    const Exact a = area(Op::unite, a_, {}), b = area(Op::unite, {}, b_), both = area(Op::intersect, a_, b_);
    const Exact expected[] = {a + b - both, both, a - both, a + b - 2 * both};
    require(agree(Measure(result).area, expected[static_cast<int>(choices_.op)], slack(4 * accuracy)),
            "the areas add up");
  }

  BooleanChoices choices_;
  Rings a_, b_;
};

}  // namespace perturb::checks

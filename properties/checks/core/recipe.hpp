// Random polynomials that any number type can evaluate.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <perturb/detail/choices.hpp>

namespace perturb::checks {

/// A straight-line program. Its values are the inputs, and then the result of each step.
class Recipe {
 public:
  Recipe(detail::Choices& choices, int inputs, int steps, int max_degree) : degrees_(inputs, 1) {
    for (int i = 0; i < steps; ++i) {
      Step step{choices.among({'-', '*', '+', '*', '-', '*', 'c', 'k'})};
      step.a = operand(choices, inputs);
      step.b = operand(choices, inputs);
      if (step.operation == '*' && degrees_[step.a] + degrees_[step.b] > max_degree) step.operation = '+';
      const int a = degrees_[step.a], b = degrees_[step.b];
      if (step.operation == 'c' || step.operation == 'k') {
        step.constant =
            choices.among<std::int64_t>({-1, 2, 3, -5, 1, 1 << 30, (1LL << 53) + 1, INT64_MIN + 1});
      }
      degrees_.push_back(step.constant != 0 ? a : step.operation == '*' ? a + b : std::max(a, b));
      steps_.push_back(step);
    }
  }

  /// Appends the result of each step to the inputs.
  template <class Number>
  void run(std::vector<Number>& v) const {
    v.reserve(degrees_.size());
    for (const auto& [operation, a, b, constant] : steps_) {
      switch (operation) {
        case '+': v.push_back(v[a] + v[b]); break;
        case '-': v.push_back(v[a] - v[b]); break;
        case '*': v.push_back(v[a] * v[b]); break;
        case 'c': v.push_back(v[a] + Number(constant)); break;
        default: v.push_back(constant == -1 ? -v[a] : v[a] * Number(constant));
      }
    }
  }

  int size() const { return static_cast<int>(degrees_.size()); }

  /// Like "v3 = v0 * v2; ".
  std::string text() const {
    std::string result;
    std::size_t next = degrees_.size() - steps_.size();
    for (const auto& [operation, a, b, constant] : steps_) {
      result.append("v").append(std::to_string(next++)).append(" = v").append(std::to_string(a)) += ' ';
      result += operation == 'c' ? '+' : operation == 'k' ? '*' : operation;
      result.append(constant != 0 ? " " : " v").append(std::to_string(constant != 0 ? constant : b)) += "; ";
    }
    return result;
  }

 private:
  struct Step {
    char operation;  ///< also 'c', which adds the constant, and 'k', which multiplies by it
    int a = 0, b = 0;
    std::int64_t constant = 0;
  };

  /// Picks an operand: often a recent result, so that the last step depends on most others.
  int operand(detail::Choices& choices, int inputs) const {
    const int recent = std::min(size() - inputs, 2);
    return recent > 0 && choices.one_in(2) ? size() - 1 - choices.below(recent) : choices.below(size());
  }

  std::vector<Step> steps_;
  std::vector<int> degrees_;
};

}  // namespace perturb::checks

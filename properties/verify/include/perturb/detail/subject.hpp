// What a Verifier hands to the compiled harness.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <perturb/black_box.hpp>
#include <perturb/exact.hpp>
#include <perturb/formula.hpp>
#include <perturb/probe.hpp>
#include <perturb/verify/real.hpp>
#include <perturb/verify/settings.hpp>

namespace perturb::detail {

enum class Operation { variable, integer, sum, difference, product, quotient, root };

/// The harness's own record of a formula, so that the oracle does not depend on the ladder's.
class Symbol {
 public:
  struct Tree;

  Symbol() : Symbol(0) {}
  template <Integer I>
  Symbol(I value) : Symbol(Operation::integer, formula_constant(value)) {}
  Symbol(Operation leaf, std::int64_t value);
  Symbol(Operation operation, const Symbol& a, const Symbol& b);

  const Tree& tree() const { return *tree_; }
  bool is_polynomial() const;

  friend Symbol operator+(const Symbol& a, const Symbol& b) { return {Operation::sum, a, b}; }
  friend Symbol operator-(const Symbol& a, const Symbol& b) { return {Operation::difference, a, b}; }
  friend Symbol operator*(const Symbol& a, const Symbol& b) { return {Operation::product, a, b}; }
  friend Symbol operator/(const Symbol& a, const Symbol& b) { return {Operation::quotient, a, b}; }
  friend Symbol sqrt(const Symbol& a) { return {Operation::root, a, a}; }
  friend Symbol operator-(const Symbol& a) { return 0 - a; }
  friend Symbol operator+(const Symbol& a) { return a; }
  Symbol& operator*=(const Symbol& factor) { return *this = *this * factor; }
  Symbol& operator/=(const Symbol& divisor) { return *this = *this / divisor; }
  Symbol& operator+=(const Symbol& term) { return *this = *this + term; }
  Symbol& operator-=(const Symbol& term) { return *this = *this - term; }

 private:
  std::shared_ptr<const Tree> tree_;
};

/// The variables 0 to count - 1.
std::vector<Symbol> variables(int count);

struct Law {
  enum class Kind { symmetric, antisymmetric, translation, quarter_turn, scaling } kind;
  std::vector<int> arguments;  ///< two sites; the number of axes; nothing; each axis's power
};

/// Any question about sites. Signs, truth values and enumerators all fit a double.
using Question = std::function<double(Probe*, const Sites&)>;

struct Candidate {
  Question ask;
  Round mode = Round::nearest;
  bool perturbed = false;    ///< it takes a probe, and answers for the perturbed sites
  bool breaks_ties = false;  ///< it breaks ties in a way of its own
  bool sees_ids = true;
  bool boolean = false, single = false;  ///< it returns a bool, or a float
  double ulps = 0;
};

struct Subject : Terms {
  /// A radical is any formula with a quotient or a root.
  enum class Kind { polynomial, radical, ratio, sqrt_ratio, compound } kind = Kind::polynomial;
  std::string meaning;
  std::vector<int> sizes;
  bool has_parameters = false;  ///< the last site stands for the parameters
  std::vector<Symbol> parts;    ///< the formula, or A, B1, C1, ...; the numerator and denominator; nothing
  std::vector<Symbol> guides;
  std::vector<Traits> traits;  ///< of the parts, if they are polynomials

  Question answer;       ///< `sign`, the construction to the nearest double, or the compound function
  Question alternative;  ///< `exact_sign`, or the construction to the nearest integer
  std::function<Audit(Generator, const Sites&)> audit;
  std::function<double(std::span<const Real>)> reference;
  bool boolean = false;  ///< the answer is a truth value

  std::vector<Candidate> candidates;
  std::vector<int> positive_axes;
  std::vector<Question> preconditions;
  std::vector<Law> laws;
  std::vector<std::string> branches;
  std::function<void(std::span<double>)> map;  ///< takes the coordinates into the domain
  bool checks_library = true;                  ///< if false, only the candidates for a sign are judged

  bool has_sign() const { return kind == Kind::polynomial || kind == Kind::radical; }
};

/// Starts the command, if there is one. Throws `InvalidInput` for settings that make no sense.
Check check_of(Subject subject);
/// Null unless the check is of a predicate or a construction.
const Subject* subject_of(const Check& check);

/// For a formula that is known only at run time. Throws `InvalidInput` if the ladder cannot take it.
Subject subject_of(const std::vector<int>& sizes, const Symbol& formula);
BlackBox black_box_of(const Symbol& polynomial);

template <class Number, int>
using Pointer = Number*;

/// Cuts flat lists into the sites of a call.
template <int... N>
struct Layout {
  template <bool Checked = false, class Number, class F>
  static decltype(auto) with_arrays(const Number* numbers, F&& f) {
    return std::apply(f, std::tuple<SiteArray<Checked, Number, N>...>{take<N>(numbers)...});
  }

  template <class F>
  static decltype(auto) with_sites(const Sites& sites, F&& f) {
    std::array<std::uint64_t, sizeof...(N)> ids{};  // Parameters have none.
    for (std::size_t i = 0; i < std::min(ids.size(), sites.ids.size()); ++i) ids[i] = sites.ids[i];
    const std::uint64_t* id = ids.data();
    const double* x = sites.coordinates.data();
    return std::apply(f, std::tuple<Site<N>...>{Site<N>{*id++, take<N>(x)}...});
  }

  template <class F>
  static Symbol symbol(const F& formula) {
    return with_arrays<needs_checks<F, N...>>(variables((N + ...)).data(),
                                              [&](auto... sites) -> Symbol { return formula(sites...); });
  }

  /// Passes the probe only to a function that cannot do without it.
  template <class F>
  static Question question(F function) {
    return [function = std::move(function)](Probe* probe, const Sites& all) mutable {
      return with_sites(all, [&](auto... sites) {
        if constexpr (std::invocable<F&, Site<N>&...>) {
          return static_cast<double>(function(sites...));
        } else {
          return static_cast<double>(function(probe, sites...));
        }
      });
    };
  }

  /// Wraps a function of pointers. Sites lie in memory in the order of their ids, so the function may break
  /// ties by address.
  template <class Number, class F>
  static Question question_by_pointers(F function) {
    return [function = std::move(function)](Probe* /*probe*/, const Sites& all) mutable {
      std::array<Number, std::max({N...})> memory[sizeof...(N)];
      const double* x = all.coordinates.data();
      auto place = [&, s = std::size_t{0}](int size) mutable {
        const auto precedes = [&](std::uint64_t id) { return s == all.ids.size() || id < all.ids[s]; };
        Number* const start = memory[std::ranges::count_if(all.ids, precedes)].data();
        for (int c = 0; c < size; ++c) start[c] = static_cast<Number>(*x++);
        return ++s, start;
      };
      return static_cast<double>(std::apply(function, std::tuple<Pointer<Number, N>...>{place(N)...}));
    };
  }

 private:
  template <int M, class Number>
  static std::array<Number, M> take(const Number*& next) {
    std::array<Number, M> numbers;
    for (Number& number : numbers) number = *next++;
    return numbers;
  }
};

}  // namespace perturb::detail

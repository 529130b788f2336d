// Watching and steering the ladder, for harnesses.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <perturb/detail/platform.hpp>
#include <perturb/generator.hpp>
#include <perturb/site.hpp>

namespace perturb {

/// The methods that a sign tries, in order, until one is sure.
enum class Rung {
  filter,     ///< doubles, with an error bound derived from the expression
  interval,   ///< doubles, with a running error bound
  exact,      ///< big integers
  series,     ///< level 1, as a power series in e1
  black_box,  ///< further levels: for a polynomial, by evaluation and interpolation
};

/// Indexed by `Rung`.
inline constexpr std::array<std::string_view, 5> rung_names{"filter", "interval", "exact", "series",
                                                            "black box"};

/// A sign, and how it was decided.
struct Decision {
  int sign = 0;              ///< -1, 0 or +1
  Rung rung = Rung::filter;  ///< the first rung that was sure
  int level = 0;             ///< how many infinitesimals were needed
  /// Compares all three members.
  friend bool operator==(const Decision&, const Decision&) = default;
};

/// Passed by pointer to signs, constructions and algorithms; null means the defaults, at no cost. One thread
/// at a time may use a probe.
struct Probe {
  /// The source of the perturbation. Any but the default changes the perturbed signs, and is for tests.
  Generator generator = threefry;
  /// Run every rung and every other filter, and throw `Disagreement` if two differ, as a checked build does.
  bool check = false;

  std::array<std::uint64_t, 5> by_rung = {};          ///< signs decided, indexed by `Rung`
  std::array<std::uint64_t, 4> by_level = {};         ///< signs decided at level 0, 1, 2, and 3 or more
  std::uint64_t constructions = 0;                    ///< constructions made
  Decision last = {};                                 ///< the latest sign
  std::vector<std::string_view>* branches = nullptr;  ///< if set, `reach` appends to it
  /// If set, is called before each expansion of a black box, with its degree and the number of levels. By
  /// throwing, it bounds the time of a call.
  void (*before_expansion)(const Sites& sites, int degree, int levels) = nullptr;

  /// Counts a sign.
  void record(const Decision& decision) {
    ++by_rung[static_cast<int>(decision.rung)];
    ++by_level[std::min(decision.level, 3)];
    last = decision;
  }
  /// How many signs that rung decided.
  std::uint64_t decided_by(Rung rung) const { return by_rung[static_cast<int>(rung)]; }
  /// How many signs were decided in all.
  std::uint64_t signs() const { return std::accumulate(by_rung.begin(), by_rung.end(), std::uint64_t{0}); }
};

/// Names the branch of a case analysis that was taken, so that a harness can show that it reached them all.
/// `name` must outlive the probe; a literal does.
inline void reach(Probe* probe, std::string_view name) {
  if (probe != nullptr && probe->branches != nullptr) probe->branches->push_back(name);
}

/// What every rung says about one call. An empty entry gave up or does not apply.
struct Audit {
  std::optional<int> filter;           ///< rung 1
  std::optional<int> interval;         ///< rung 2
  std::optional<int> fixed_width;      ///< the exact rung's fast path
  int exact = 0;                       ///< the unperturbed sign, by GMP
  bool values_agree = true;            ///< the interval contains, and the fast path equals, the exact value
  std::optional<int> filtered_series;  ///< level 1 as the ladder computes it; 0 if f1 = 0
  int series = 0;                      ///< level 1 with exact coefficients; 0 if f1 = 0
  int black_box = 0;                   ///< the perturbed sign; 0 if there is none
  int level = 0;                       ///< the level at which the black box decided
  /// What rungs 1 and 2 computed, each with its bound on the error. A bound that is not finite claims
  /// nothing.
  std::array<std::array<double, 2>, 2> estimates = {};

  /// Whether all the rungs that were sure agree.
  bool consistent() const;
};

/// What each rung said, for people.
std::string to_string(const Audit& audit);

namespace detail {

inline bool checking(const Probe* probe) { return checked_build || (probe != nullptr && probe->check); }
inline Generator generator_of(const Probe* probe) { return probe != nullptr ? probe->generator : threefry; }

}  // namespace detail
}  // namespace perturb

// The inputs that a subject accepts.
#pragma once

#include <array>
#include <functional>
#include <tuple>
#include <vector>

#include <perturb/detail/choices.hpp>
#include <perturb/site.hpp>
#include <perturb/verify/settings.hpp>

namespace perturb::detail {

/// The coordinates of all sites, end to end.
using Coordinates = std::vector<double>;

/// For searches, which need range more than precision. No verdict rests on it.
using Wide = long double;

class Space {
 public:
  /// Throws `InvalidInput` if the domain holds nothing but zero, or if no site has a positive axis.
  Space(std::vector<int> site_sizes, Domain bounds, const std::vector<int>& positive_axes = {},
        bool parameters = false, std::function<void(std::span<double>)> narrowing = {});

  std::vector<int> sizes, starts;  ///< of each site
  std::vector<int> site, axis;     ///< of each coordinate
  std::vector<int> positive;  ///< the coordinates that must be above zero, which only `make_positive` heeds
  int axes = 0;
  Domain domain;
  int lowest = 0, highest = 0;                 ///< the domain's exponents
  int precision = 53;                          ///< in bits
  bool has_parameters;                         ///< the last site stands for the parameters
  std::function<void(std::span<double>)> map;  ///< the user's map into a narrower domain, if any

  int count() const { return static_cast<int>(axis.size()); }
  int sites() const { return static_cast<int>(sizes.size()) - has_parameters; }
  bool is_parameter(int i) const { return site[i] == sites(); }
  /// The coordinate on i's axis in a random site, or i if that site has none.
  int sibling(int i, Choices& choices) const;

  /// A nearby member of the domain, for any value at all.
  double snap(Wide value) const;
  bool contains(std::span<const double> x) const;
  /// Moves x into the domain: by a common power of two if possible, which keeps many roots.
  void fit(Coordinates& x) const;
  /// Makes the `positive` coordinates so. Dropping a sign keeps the roots of a polynomial in squared radii.
  void make_positive(Coordinates& x) const;
  /// Applies `map`, if there is one. The result need not be in the domain.
  Coordinates mapped(Coordinates x) const;
  /// The distance from `value` to the next member away from zero.
  double spacing(double value) const;
  /// The member that lies `steps` places above `value`.
  double neighbour(double value, int steps) const;
};

/// Pairs of ids that defeat the real generator: the same x and y at level 1; the same x at levels 1 and 2.
inline constexpr std::array<std::uint64_t, 2> colliding_ids[] = {
    {11400284221264272765U, 15677237724728023524U}, {11031427981339354371U, 15011229876628606481U}};

/// The input of a predicate.
struct Input {
  std::vector<std::uint64_t> ids;
  Coordinates x;
  int weakened = 0;  ///< which generator to try besides the real one, if any

  auto members() { return std::tie(ids, x, weakened); }
  Sites sites(const Space& space) const {
    return {std::span(ids).first(space.sites()), std::span(space.sizes).first(space.sites()), x};
  }
  /// A copy in which two sites of one size are exchanged.
  Input swapped(const Space& space, int a, int b) const;
  bool repeats_a_position(const Space& space) const;
};

}  // namespace perturb::detail

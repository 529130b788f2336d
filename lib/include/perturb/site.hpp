// The inputs of predicates.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include <perturb/detail/platform.hpp>

namespace perturb {

/// An id and N finite coordinates, taken exactly. The id alone selects the perturbation, so it must name
/// one position wherever signs are meant to be consistent with each other.
template <int N>
  requires(N > 0)
struct Site {
  std::uint64_t id = 0;                    ///< any number
  std::array<double, N> coordinates = {};  ///< finite

  /// @{
  /// Coordinate c, unchecked.
  constexpr double operator[](std::size_t c) const { return coordinates[c]; }
  constexpr double& operator[](std::size_t c) { return coordinates[c]; }
  /// @}
  /// The same id and position.
  friend constexpr bool operator==(const Site&, const Site&) = default;
};

/// A view of the sites of one call, with their coordinates end to end.
struct Sites {
  std::span<const std::uint64_t> ids;   ///< by site
  std::span<const int> sizes;           ///< how many coordinates each has
  std::span<const double> coordinates;  ///< as many as the sizes add up to
};

/// Sites whose number or sizes are known only at run time.
class SiteList {
 public:
  /// Appends a site, copying its coordinates.
  void add(std::uint64_t id, std::span<const double> coordinates) {
    ids_.push_back(id);
    sizes_.push_back(static_cast<int>(coordinates.size()));
    coordinates_.insert(coordinates_.end(), coordinates.begin(), coordinates.end());
  }
  /// The view is valid until the list changes.
  operator Sites() const { return {ids_, sizes_, coordinates_}; }

 private:
  std::vector<std::uint64_t> ids_;
  std::vector<int> sizes_;
  std::vector<double> coordinates_;
};

/// Like "#0 (1, 2.5), #7 (0, 0)", with numbers that read back as the same doubles.
std::string to_string(const Sites& sites);

namespace detail {

/// A copy of the sites of one call, laid out for `Sites`.
template <int... N>
struct Packed {
  static constexpr std::array<int, sizeof...(N)> sizes{N...};
  std::array<std::uint64_t, sizeof...(N)> ids;
  std::array<double, (N + ... + 0)> coordinates;

  PERTURB_INLINE explicit Packed(const Site<N>&... sites) : ids{sites.id...} {
    double* next = coordinates.data();
    (append(next, sites), ...);
  }
  operator Sites() const { return {ids, sizes, coordinates}; }

 private:
  template <int M>
  PERTURB_INLINE static void append(double*& next, const Site<M>& site) {
    PERTURB_UNROLL
    for (int c = 0; c < M; ++c) *next++ = site[c];
  }
};

}  // namespace detail
}  // namespace perturb

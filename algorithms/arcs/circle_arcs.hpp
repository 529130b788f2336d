// Arcs given by perturbed circles, as a geometry for the sweep. The height of a point is its y.
#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include <perturb/arcs.hpp>
#include <perturb/circles.hpp>

#include "arcs/arc.hpp"
#include "arcs/frame.hpp"
#include "arrangement/geometry.hpp"

namespace perturb::detail {

/// Curve 2c + 1 is the right half of circle c, and 2c its left half. Nothing is ever zero here except by
/// construction, which comparing indices reveals.
class CircleArcs {
 public:
  static constexpr bool cross_once = false;

  /// The crossing on the left of the line from circle a's centre to b's; or, if b is `no_index`, the top
  /// (`end` is +1) or the bottom (-1) of a.
  struct Crossing {
    Index a = 0, b = no_index;
    int end = 0;
    std::array<Interval, 2> point;
    Bounds height = {};
    static constexpr bool touches = false;
  };

  CircleArcs(const std::vector<CircleRing>& a, const std::vector<CircleRing>& b, const Frame& frame,
             Probe* probe);

  const std::vector<Subcurve>& subcurves() const { return subcurves_; }

  // For outline_of.
  Point position(Index node) const;
  bool is_input(Index node) const { return node < input_nodes_; }
  Arc input_edge(Index circle) const;

  Index nodes() const { return static_cast<Index>(nodes_.size()); }
  Bounds height(Index node) const { return nodes_[node].height; }
  // These two bounds are the whole line, so the sweep always asks the predicates.
  static Bounds abscissa(Index /*node*/) {
    return {-std::numeric_limits<double>::max(), std::numeric_limits<double>::max()};
  }
  static Bounds breadth(Index /*curve*/, Index /*low*/, Index /*high*/) {
    return {-Box::infinity, Box::infinity};
  }
  int compare(Index a, Index b) const { return compare(nodes_[a], nodes_[b]); }
  int compare(const Crossing& a, Index b) const { return compare(a, nodes_[b]); }
  int compare(const Crossing& a, const Crossing& b) const;
  int side(Index curve, Index node) const;
  int order(Index a, Index b, Index node) const;
  static bool identical(Index a, Index b) { return a == b; }
  static bool continues(Index a, Index b) { return a == b; }
  std::optional<Crossing> next_crossing(Index left, Index right, const Tops& tops, const Crossing& now,
                                        std::vector<Point>& near_misses) const;
  std::optional<Crossing> next_crossing(Index left, Index right, const Tops& tops, Index now,
                                        std::vector<Point>& near_misses) const {
    return next_crossing(left, right, tops, nodes_[now], near_misses);
  }
  Index keep(const Crossing& crossing);

 private:
  Index circle_of(const Site<3>& site);
  void add(const CircleRing& ring, Winding weight);
  void add_arc(Index circle, Index from, Index to, Winding weight);
  Crossing crossing_of(Index a, Index b) const;
  Crossing end_of(Index circle, int end) const;
  CircleCrossing named(const Crossing& crossing) const {
    return {circles_[crossing.a], circles_[crossing.b]};
  }
  int half(Index circle, const Crossing& at) const;
  int compare_exactly(const Crossing& a, const Crossing& b) const;
  template <class Exactly>
  int filtered(int quick, const Crossing& at, const Exactly& exactly) const;

  int exponent_;
  Probe* probe_;
  std::vector<Site<3>> circles_;
  std::unordered_map<std::uint64_t, Index> index_of_id_;
  std::vector<Crossing> nodes_;
  Index input_nodes_ = 0;
  std::vector<Subcurve> subcurves_;
};

}  // namespace perturb::detail

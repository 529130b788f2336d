#include "polygons/chords.hpp"

#include <perturb/predicates.hpp>

#include "common/box_tree.hpp"

namespace perturb::detail {
namespace {

/// From one vertex to a later one, or else the edge that closes a ring.
struct Chain {
  Index first, last;
  int quadrant = 0;

  Index edges() const { return first < last ? last - first : 1; }
};

/// One of the four open quadrants, or 0 along an axis. Neighbouring quadrants have opposite signs.
int quadrant_of(const Point& from, const Point& to) {
  const auto sign = [&](int c) { return (to[c] > from[c]) - (to[c] < from[c]); };
  return sign(0) * sign(1) * (2 + sign(0));
}

/// Splits the rings into chains. Returns none if there are more than `most`.
std::vector<Chain> find_chains(std::span<const Point> points, std::span<const Index> ring_starts,
                               std::size_t most, Probe* probe) {
  const auto site = [&](Index v) { return Site<2>{v, points[v]}; };
  std::vector<Chain> chains;
  if (3 * (ring_starts.size() - 1) > most) return {};
  for (std::size_t ring = 1; ring < ring_starts.size(); ++ring) {
    const Index begin = ring_starts[ring - 1], end = ring_starts[ring];
    for (Index first = begin, last = begin; first + 1 < end; first = last) {
      const int heading = quadrant_of(points[first], points[++last]);
      while (heading != 0 && last + 1 < end && quadrant_of(points[last], points[last + 1]) == heading &&
             exact_sign(probe, orient2d, site(last - 1), site(last), site(last + 1)) != 0) {
        ++last;
      }
      chains.push_back({first, last, heading});
      if (chains.size() > most) return {};
    }
    if (begin < end) chains.push_back({end - 1, begin});
  }
  return chains;
}

/// Halves chains until every two parts have disjoint boxes or are single edges.
class Splitter {
 public:
  explicit Splitter(std::span<const Point> points)
      : skipped(points.size(), 1), points_(points), budget_(std::ssize(points) / 4) {}

  Box box(const Chain& chain) const { return Box::around(points_[chain.first], points_[chain.last]); }
  /// Boxes can overlap quadratically often, so their comparisons are rationed, chain by chain.
  void allow_for(const Chain& chain) { budget_ += budget_ > 0 ? 4 * std::ptrdiff_t{chain.edges()} : 0; }
  bool may_compare() { return --budget_ > 0; }

  void separate(Chain a, Chain b) {
    if (a.edges() < b.edges()) std::swap(a, b);
    if (a.edges() == 1 || !may_compare() || !box(a).meets(box(b))) return;
    const Index middle = a.first + a.edges() / 2;
    skipped[middle] = 0;
    separate({a.first, middle}, b);
    separate({middle, a.last}, b);
  }

  std::vector<std::uint8_t> skipped;

 private:
  std::span<const Point> points_;
  std::ptrdiff_t budget_;
};

}  // namespace

std::vector<std::uint8_t> vertices_to_skip(std::span<const Point> points, std::span<const Index> ring_starts,
                                           Probe* probe) {
  const std::vector<Chain> chains = find_chains(points, ring_starts, points.size() / 8, probe);
  if (chains.empty()) return {};
  Splitter splitter(points);
  const BoxTree tree(chains.size(), [&](Index i) { return splitter.box(chains[i]); });
  for (Index i = 0; i < chains.size() && splitter.may_compare(); ++i) {
    splitter.allow_for(chains[i]);
    splitter.skipped[chains[i].first] = 0;
    const Box box = splitter.box(chains[i]);
    tree.search([&](const Box& other) { return splitter.may_compare() && other.meets(box); },
                [&](Index j) {
                  // After a turn into the next quadrant, the boxes touch but the chains cannot.
                  const bool turns = j + 1 == i && chains[i].quadrant * chains[j].quadrant < 0;
                  if (j < i && !turns) splitter.separate(chains[i], chains[j]);
                });
  }
  return splitter.may_compare() ? std::move(splitter.skipped) : std::vector<std::uint8_t>();
}

}  // namespace perturb::detail

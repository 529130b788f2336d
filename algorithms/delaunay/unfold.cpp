// Milenkovic's shortest path rounding, cell by cell. Rounding is monotone in each coordinate, so a side can
// still run between its rounded ends with every rounded corner on its true side or on the way. It takes the
// shortest such way. Shortest ways may touch but do not cross, and none leaves the band of half a unit in
// the last place about its exact side, because it turns only at corners that rounding has moved across.
//
// No exact corner is needed for that. A cell is convex, so its corners are on the inner side of all its
// sides. A corner that a side is bent around thereby reaches the next cell, and is on the inner side of the
// other sides of that one. The work spreads no farther than the corners do.
#include "delaunay/unfold.hpp"

#include <algorithm>
#include <deque>
#include <set>

#include <perturb/predicates.hpp>

#include "common/box.hpp"

namespace perturb::detail {
namespace {

/// Cuts a closed walk into simple rings wherever it returns to a point, and drops what goes to and fro.
std::vector<Ring> loops_of(const Ring& walk) {
  std::vector<Ring> loops;
  Ring open;
  std::map<Point, std::size_t> place;
  for (std::size_t i = 0; i <= walk.size() && !walk.empty(); ++i) {
    const auto [found, is_new] = place.emplace(walk[i % walk.size()], open.size());
    if (is_new) open.push_back(found->first);
    if (open.size() > found->second + 2)
      loops.emplace_back(open.begin() + static_cast<std::ptrdiff_t>(found->second), open.end());
    for (; open.back() != found->first; open.pop_back()) place.erase(open.back());
  }
  return loops;
}

class Unfolder {
 public:
  Unfolder(const SidesOf& sides_of, Probe* probe) : sides_of_(sides_of), probe_(probe) {}

  std::map<Index, std::vector<Ring>> run(std::span<const Index> suspects) {
    for (const Index suspect : suspects) wake(suspect);
    for (; !waiting_.empty(); waiting_.pop_front()) {
      cells_[waiting_.front()].is_waiting = false;
      bend(waiting_.front());
    }
    std::map<Index, std::vector<Ring>> pieces;
    for (const auto& [index, cell] : cells_) pieces[index] = loops_of(bend(index));
    return pieces;
  }

 private:
  struct Cell {
    std::vector<CellSide> sides;
    /// The corners that its sides must respect, each with the cell that passed it on, or with this one.
    std::set<std::pair<Point, Index>> pegs;
    bool is_waiting = false;
  };

  /// A corner that one side must keep on its left (1) or right (-1), or else pass through.
  struct Peg {
    Point point;
    int hand;
  };

  Cell& wake(Index index) {
    const auto [entry, is_new] = cells_.try_emplace(index);
    Cell& cell = entry->second;
    if (is_new) {
      cell.sides = sides_of_(index);
      for (const CellSide& side : cell.sides) cell.pegs.emplace(side.from, index);
    }
    if (!std::exchange(cell.is_waiting, true)) waiting_.push_back(index);
    return cell;
  }

  /// Returns the cell's boundary as it now runs, and hands each peg on it to the cell beyond.
  Ring bend(Index index) {
    const std::vector<CellSide>& sides = cells_[index].sides;
    Ring walk;
    for (std::size_t i = 0; i < sides.size(); ++i) {
      const auto& [from, neighbour] = sides[i];
      const Point& to = sides[(i + 1) % sides.size()].from;
      std::vector<Peg> pegs;
      add_pegs(index, neighbour, Box::around(from, to), 1, pegs);
      add_pegs(neighbour, index, Box::around(from, to), -1, pegs);
      walk.push_back(from);
      for (const auto& [point, hand] : pull_taut(from, to, std::move(pegs))) {
        walk.push_back(point);
        const auto [giver, taker] = hand > 0 ? std::pair(index, neighbour) : std::pair(neighbour, index);
        if (taker != no_index && !(cells_.contains(taker) && cells_[taker].pegs.contains({point, giver})))
          wake(taker).pegs.emplace(point, giver);
      }
    }
    return walk;
  }

  /// Adds the pegs of cell `index` that lie in the box of its side towards `other`.
  void add_pegs(Index index, Index other, const Box& range, int hand, std::vector<Peg>& pegs) const {
    const auto cell = cells_.find(index);
    if (cell == cells_.end()) return;
    const auto& all = cell->second.pegs;
    for (auto peg = all.lower_bound({range.low, 0}); peg != all.end() && peg->first <= range.high; ++peg) {
      if (peg->second != other && range.meets({peg->first, peg->first})) pegs.push_back({peg->first, hand});
    }
  }

  /// The pegs on the shortest path, in order. Of the pegs that a chord touches or leaves on the wrong side,
  /// the farthest from it is always on that path.
  std::vector<Peg> pull_taut(const Point& from, const Point& to, std::vector<Peg> pegs) const {
    std::erase_if(pegs, [&](const Peg& peg) { return peg.point == from || peg.point == to; });
    const auto along = [&](const Point& p) {
      return Point{from[0] <= to[0] ? p[0] : -p[0], from[1] <= to[1] ? p[1] : -p[1]};
    };
    const auto rank = [&](const Peg& peg) { return along(peg.point); };
    std::ranges::sort(pegs, {}, rank);
    std::vector<Peg> way;
    Point here = from;
    for (Ring ahead{to}; !pegs.empty() && !ahead.empty();) {
      const Site<2> a{0, here}, b{1, ahead.back()};
      const Box range = Box::around(here, ahead.back());
      const Peg* worst = nullptr;
      for (auto peg = std::ranges::upper_bound(pegs, along(here), {}, rank);
           peg != pegs.end() && rank(*peg) < along(ahead.back()); ++peg) {
        if (!range.meets({peg->point, peg->point}) || (worst != nullptr && worst->hand != peg->hand))
          continue;
        const Site<2> best{2, worst != nullptr ? worst->point : here};
        if (peg->hand * exact_sign(probe_, cross, a, b, best, Site<2>{3, peg->point}) <= 0) worst = &*peg;
      }
      if (worst != nullptr) {
        ahead.push_back(worst->point);
      } else {
        here = ahead.back();
        ahead.pop_back();
        std::ranges::copy(std::ranges::equal_range(pegs, along(here), {}, rank), std::back_inserter(way));
      }
    }
    return way;
  }

  const SidesOf& sides_of_;
  Probe* probe_;
  std::map<Index, Cell> cells_;
  std::deque<Index> waiting_;
};

}  // namespace

std::map<Index, std::vector<Ring>> unfold(std::span<const Index> suspects, const SidesOf& sides_of,
                                          Probe* probe) {
  return Unfolder(sides_of, probe).run(suspects);
}

}  // namespace perturb::detail

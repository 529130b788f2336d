#include "arcs/snap.hpp"

#include <algorithm>
#include <ranges>
#include <tuple>

#include "common/box_tree.hpp"
#include "common/radix_sort.hpp"

namespace perturb::detail {
namespace {

using Edge = Outline::Edge;

class Snapper {
 public:
  explicit Snapper(Outline& outline)
      : outline_(outline),
        points_(outline.points),
        tolerance_(outline.frame.tolerance),
        tree_(points_.size(), [&](Index i) { return Box{points_[i], points_[i]}; }),
        site_of_(points_.size(), no_index),
        edges_near_(points_.size()),
        altered_(outline.edges.size()) {}

  bool run(Contacts contacts) {
    choose_sites();
    parts_.reserve(outline_.edges.size());
    for (Index e = 0; e < outline_.edges.size(); ++e) weld(e);
    cancel();
    if (bend()) {
      cancel();
      if (contacts == Contacts::left_whole) restore();
    }
    if (parts_.size() == altered_.size() && std::ranges::count(altered_, true) == 0) return false;
    outline_.edges.assign(parts_.begin(), parts_.end());
    return true;
  }

 private:
  struct Part : Edge {
    Index whole;  ///< the edge of the outline
  };
  static constexpr Index batch = 8;
  using Stops = std::vector<std::pair<double, Index>>;  ///< points, by the share of the way at which they lie

  /// Input vertices come first, then the other vertices. Each point goes to the nearest site.
  void choose_sites() {
    for (const Edge& edge : outline_.edges) edges_near_[edge.start] = 2;
    const double radius = weld_radius * tolerance_;
    claim_lone_points(radius);
    for (const bool vertices : {true, false}) {
      for (Index i = 0; i < points_.size(); ++i) {
        if ((edges_near_[i] > 0) != vertices || site_of_[i] != no_index) continue;
        const Box around = Box{points_[i], points_[i]}.grown(radius);
        const auto claim = [&](Index j) {
          const auto distance = [&](Index site) { return length(between(points_[site], points_[j])); };
          if (site_of_[j] == no_index ? distance(i) <= radius : distance(i) < distance(site_of_[j]))
            site_of_[j] = i;
        };
        tree_.search([&](const Box& box) { return box.meets(around); }, claim);
      }
    }
    const auto is_site = [&](Index i) { return site_of_[i] == i; };
    outline_.has_contacts =
        !std::ranges::all_of(std::views::iota(Index{0}, static_cast<Index>(points_.size())), is_site);
    if (outline_.has_contacts) tree_.keep_only(is_site);
  }

  /// Makes a site of each point that is far from all others when they are projected on an oblique line. That
  /// holds for most points, and spares them a search of the tree.
  void claim_lone_points(double radius) {
    Box range;
    for (const Point& point : points_) range.add(point);
    if (range.empty() || !(range.extent() > radius)) return;
    const Quantizer column(range, 0, 0x1p31), row(range, 1, 0x1p31 * 0.618);
    std::vector<std::uint64_t> items(points_.size());
    for (Index i = 0; i < items.size(); ++i) items[i] = keyed(column(points_[i][0]) + row(points_[i][1]), i);
    sort_keyed(items);
    const double gap = 0x1p32 * radius / range.extent() + 4;
    for (std::size_t i = 0; i < items.size(); ++i) {
      if ((i == 0 || key_of(items[i]) - key_of(items[i - 1]) > gap) &&
          (i + 1 == items.size() || key_of(items[i + 1]) - key_of(items[i]) > gap))
        site_of_[index_of(items[i])] = index_of(items[i]);
    }
  }

  /// A site within the weld radius that is not an end of the edge, or else a new point.
  Index site_at(const Point& point, const Edge& edge) {
    Index found = no_index;
    const Box around = Box{point, point}.grown(weld_radius * tolerance_);
    tree_.search([&](const Box& box) { return box.meets(around); },
                 [&](Index i) {
                   if (i != edge.start && i != edge.end &&
                       length(between(point, points_[i])) <= weld_radius * tolerance_)
                     found = std::min(found, i);
                 });
    return found != no_index ? found : outline_.add(point);
  }

  /// Moving the ends of more than a half circle would swing it, so it is halved first.
  std::array<Part, 2> halves(const Part& part) {
    const Arc first = outline_.arc(part).halves().first;
    std::array<Part, 2> both{part, part};
    both[0].end = both[1].start = site_at(first.to(), part);
    both[0].bulge = both[1].bulge = first.bulge();
    return both;
  }

  void weld(Index e) {
    Part part{outline_.edges[e], e};
    const Index start = site_of_[part.start], end = site_of_[part.end];
    altered_[e] = start != part.start || end != part.end || start == end;
    if (altered_[e]) outline_.keep_track(part);
    if (altered_[e] && std::abs(part.bulge) > 1) {
      const auto [first, second] = halves(part);
      parts_.emplace_back(first).start = start;
      parts_.emplace_back(second).end = end;
    } else if (start != end) {
      part.start = start, part.end = end;
      parts_.push_back(part);
    }
  }

  bool passes_near(const Edge& edge, const Arc& arc, Index site) const {
    return site != edge.start && site != edge.end && arc.distance(points_[site]) <= tolerance_;
  }

  template <class Visit>
  void for_each_site_near(const Edge& edge, const Arc& arc, const Visit& visit) const {
    const Box around = arc.box().grown(2 * tolerance_);
    tree_.search([&](const Box& box) { return box.meets(around) && arc.may_pass_near(box, tolerance_); },
                 [&](Index i) { passes_near(edge, arc, i) ? void(visit(i)) : void(); });
  }

  /// Appends each part from `first` up to `last` with each site near it. Consecutive parts tend to lie
  /// together, so they share one search, unless that finds many sites.
  void find_sites_near(std::span<const Part> parts, Index first, Index last,
                       std::vector<std::pair<Index, Index>>& near) const {
    SmallVector<Arc, batch> arcs;
    SmallVector<Box, batch> boxes;
    Box all;
    for (Index p = first; p < last; ++p) {
      arcs.push_back(outline_.arc(parts[p]));
      boxes.push_back(arcs.back().box().grown(2 * tolerance_));
      all.add(boxes.back().low), all.add(boxes.back().high);
    }
    constexpr std::size_t many = 4 * batch;
    SmallVector<Index, 2 * many> sites;
    tree_.search([&](const Box& box) { return box.meets(all) && sites.size() < many; },
                 [&](Index i) { sites.push_back(i); });
    for (Index p = first; p < last; ++p) {
      const auto add = [&](Index site) { near.emplace_back(p, site); };
      if (sites.size() >= many) {
        for_each_site_near(parts[p], arcs[p - first], add);
        continue;
      }
      const Box& box = boxes[p - first];
      for (const Index i : sites) {
        if (box.meets({points_[i], points_[i]}) && passes_near(parts[p], arcs[p - first], i)) add(i);
      }
    }
  }

  /// Bends the edges through the sites near them, and returns whether any edge was cut. A site that is not a
  /// vertex marks a possible contact, so it is used only if two edges pass it. Edges with a common end,
  /// such as the sides of a cusp, are close anyway and count as one, unless edges still cross.
  bool bend() {
    const std::vector<Part> welded = std::exchange(parts_, {});
    std::vector<std::vector<std::pair<Index, Index>>> near(outline_.threads.parts(welded.size(), 2048));
    outline_.threads.for_each(near.size(), [&](std::size_t k) {
      const auto last = static_cast<Index>(welded.size() * (k + 1) / near.size());
      for (auto p = static_cast<Index>(welded.size() * k / near.size()); p < last; p += batch)
        find_sites_near(welded, p, std::min(p + batch, last), near[k]);
    });
    std::vector<std::array<Index, 2>> common_ends(points_.size());
    for (const auto& [p, site] : std::views::join(near)) {
      outline_.has_contacts = true;
      std::array<Index, 2>& ends = common_ends[site];
      if (edges_near_[site] == 0) {
        ends = {welded[p].start, welded[p].end}, edges_near_[site] = 1;
        continue;
      }
      for (Index& end : ends) end = end == welded[p].start || end == welded[p].end ? end : no_index;
      if (outline_.has_crossings || ends == std::array{no_index, no_index}) edges_near_[site] = 2;
    }
    std::vector<bool> has_stops(welded.size());
    for (const auto& [p, site] : std::views::join(near)) has_stops[p] = has_stops[p] || edges_near_[site] > 1;
    parts_.reserve(welded.size());
    for (Index p = 0; p < welded.size(); ++p) {
      has_stops[p] || welded[p].track != no_index ? route(welded[p], 0) : parts_.push_back(welded[p]);
    }
    return parts_.size() > welded.size();
  }

  /// Bending may bring an edge near further sites, and so on without limit. Once an end has strayed too far,
  /// the edge returns to its track at a new vertex nearby.
  Stops way_back(const Part& part, const Arc& arc) {
    const double step = 2 * weld_radius * tolerance_;
    if (part.track == no_index || arc.chord() <= 2 * step) return {};
    const Arc& track = outline_.tracks[part.track].arc;
    const bool at_start = track.distance(arc.from()) > outline_.leeway(part);
    if (!at_start && track.distance(arc.to()) <= outline_.leeway(part)) return {};
    const double share = at_start ? step / arc.length() : 1 - step / arc.length();
    const Point point = track.foot_of(arc.at(share));
    if (length(between(point, at_start ? arc.from() : arc.to())) > 2 * step) return {};
    altered_[part.whole] = true;
    return {{share, site_at(point, part)}};
  }

  void route(Part part, int depth) {
    constexpr int deepest = 12;  // The next round goes on from there.
    const Arc arc = outline_.arc(part);
    const bool is_major = std::abs(part.bulge) > 1;
    Stops stops = is_major ? Stops() : way_back(part, arc);
    if (stops.empty() && depth < deepest) {
      for_each_site_near(part, arc, [&](Index site) {
        const double share = edges_near_[site] > 1 ? arc.share_of(points_[site]) : 0;
        if (share > 0 && share < 1) stops.emplace_back(share, site);
      });
    }
    if (stops.empty()) return parts_.push_back(part);
    outline_.keep_track(part);
    if (is_major) return void(std::ranges::for_each(halves(part), [&](const Part& p) { route(p, depth); }));
    std::ranges::sort(stops);
    stops.emplace_back(1, part.end);
    for (double done = 0; const auto& [share, point] : stops) {
      part.end = point;
      part.bulge = arc.bulge_of_share(share - std::exchange(done, share));
      route(part, depth + 1);
      part.start = point;
    }
  }

  void cancel() {
    // Between the same two sites, edges are then ordered from left to right.
    std::ranges::stable_sort(parts_, {}, [](const Part& p) {
      return p.start < p.end ? std::tuple(p.start, p.end, p.bulge) : std::tuple(p.end, p.start, -p.bulge);
    });
    // A nearly flat arc beside a straight edge becomes straight, so that the edge that survives cancelling is
    // straight.
    const auto align = [&](Part& part, const Part& other) {
      if (other.bulge != 0 || part.bulge == 0 ||
          std::minmax(part.start, part.end) != std::minmax(other.start, other.end) ||
          outline_.arc(part).sagitta() > tolerance_ / 4)
        return;
      part.bulge = 0;
      altered_[part.whole] = true;
    };
    for (std::size_t i = 1; i < parts_.size(); ++i) align(parts_[i], parts_[i - 1]);
    for (std::size_t i = parts_.size(); i-- > 1;) align(parts_[i - 1], parts_[i]);
    std::size_t kept = 0;
    for (const Part& part : parts_) {
      const Part& last = parts_[kept > 0 ? kept - 1 : 0];
      // Two arcs on one chord are farthest apart at their middles.
      if (kept > 0 && last.start == part.end && last.end == part.start &&
          std::abs(last.bulge + part.bulge) * outline_.arc(part).chord() / 2 <= tolerance_) {
        altered_[last.whole] = altered_[part.whole] = true;
        --kept;
      } else {
        parts_[kept++] = part;
      }
    }
    parts_.resize(kept);
  }

  /// An edge that another ring only touches needs no vertex there, so this undoes cuts that did nothing else.
  /// A cut stays if the contacts between the rings of its polygon form a cycle, which splits the interior. It
  /// also stays if another edge meets the cut one twice, and so may lie along it, or if points were welded at
  /// the cut, which a finer tolerance would make two contacts.
  void restore() {
    std::vector<std::array<Index, 3>> passes;
    std::vector<std::pair<Index, Index>> edges_at, sites_on;
    for (const Part& part : parts_) {
      passes.push_back({part.start, outline_.polygon_of[part.ring], part.ring});
      edges_at.emplace_back(part.start, part.whole);
      if (part.end == outline_.edges[part.whole].end) edges_at.emplace_back(part.end, part.whole);
      if (part.start != outline_.edges[part.whole].start) sites_on.emplace_back(part.whole, part.start);
    }
    std::ranges::sort(passes), std::ranges::sort(edges_at), std::ranges::sort(sites_on);
    UnionFind touching(outline_.polygon_of.size());
    std::vector<bool> has_cycle(outline_.polygon_of.size());
    for (std::size_t i = 1; i < passes.size(); ++i) {
      const auto [site, polygon, ring] = passes[i];
      if (passes[i - 1][0] == site && passes[i - 1][1] == polygon && !touching.unite(passes[i - 1][2], ring))
        has_cycle[polygon] = true;
    }
    const auto is_restored = [&](Index e) {
      return !altered_[e] && !has_cycle[outline_.polygon_of[outline_.edges[e].ring]];
    };
    std::vector<bool> has_welded(points_.size());
    for (Index i = 0; i < site_of_.size(); ++i) {
      if (points_[i] != points_[site_of_[i]]) has_welded[site_of_[i]] = true;
    }
    std::vector<Index> last_met(altered_.size(), no_index);
    for (const auto& [e, site] : sites_on) {
      if (has_welded[site]) altered_[e] = true;
      if (!is_restored(e)) continue;
      for (const auto& [same, other] :
           std::ranges::equal_range(edges_at, site, {}, &std::pair<Index, Index>::first)) {
        const auto has = [&](Index end) {
          return std::ranges::binary_search(edges_at, std::pair(end, other));
        };
        if (other != e && (std::exchange(last_met[other], e) == e || has(outline_.edges[e].start) ||
                           has(outline_.edges[e].end)))
          altered_[e] = true;
      }
    }
    std::erase_if(parts_, [&](const Part& part) { return is_restored(part.whole); });
    for (Index e = 0; e < altered_.size(); ++e) {
      if (is_restored(e)) parts_.push_back({outline_.edges[e], e});
    }
  }

  Outline& outline_;
  const std::vector<Point>& points_;
  double tolerance_;
  BoxTree tree_;
  std::vector<Index> site_of_, edges_near_;  ///< by point; a vertex has at least two edges
  std::vector<bool> altered_;                ///< by edge: more than cut
  std::vector<Part> parts_;
};

}  // namespace

bool snap_edges(Outline& outline, Contacts contacts) { return Snapper(outline).run(contacts); }

}  // namespace perturb::detail

#include "check/carriers.hpp"

#include <map>
#include <set>

namespace perturb::detail::check {
namespace {

/// Whether the arc is at most a half circle, give or take rounding. The bound below has room for the excess.
bool is_minor(const Arc& arc) { return at_most(magnitude(arc.bulge), Exact(1.01)); }

// With d the distance, an edge of at most a half circle is within 0.8 d of the carrier if its ends and its
// middle are within d/3. Along it, the carrier's equation is a mean of its values at those three points, with
// weights whose sizes sum to at most sqrt(2). For a radius over 4d that keeps it within 0.55 d of the circle.
// It can pass the carrier's end only where it runs across, by 0.21 of a chord under d long, on top of d/3.
class Carrier {
 public:
  Carrier(const Arc& edge, const Frame& frame, const Exact& distance)
      : arc(edge), from_(frame.local(edge.from)) {
    const Equation<Exact> exact = edge.equation();
    if (at_most(exact.g.norm(), 64 * exact.k * exact.k * distance * distance)) arc = {edge.from, edge.from};
    to_ = frame.local(arc.to);
    const Estimate chord{frame.span(arc.to.x - arc.from.x), frame.span(arc.to.y - arc.from.y)};
    curve_ = Equation<Interval>::of_edge(from_, chord, Interval::rounded(arc.bulge.to_double(), 0));
    box_ = grown(hull(from_, to_), (length(chord) * magnitude(curve_.k)).upper() / 4);
  }

  /// True only if the point is surely within the distance. The equation's square term is under 1/16 of its
  /// linear term there.
  bool is_near(const Estimate& z, double distance) const {
    if (length(z - from_).upper() <= distance || length(z - to_).upper() <= distance) return true;
    return curve_.g.cross(z - from_).sign() > 0 && curve_.gradient(to_).cross(z - to_).sign() < 0 &&
           (magnitude(curve_.value(z)) / length(curve_.g)).upper() <= distance * 15 / 16;
  }
  bool may_be_near(const Estimate& box, double distance) const {
    const Estimate around = grown(box, distance);
    return may_meet(around, box_) && curve_.value(around).sign() == 0;
  }
  /// A key that increases along the carrier, for sorting the points near it.
  double place_of(const Estimate& z) const { return (length(z - from_) - length(z - to_)).middle; }

  Arc arc;

 private:
  Estimate from_, to_, box_;
  Equation<Interval> curve_;
};

class Flow {
 public:
  Flow(const std::vector<Cover::Edge>& contours, const Frame& frame, const Exact& distance)
      : frame_(frame), distance_(distance), span_(frame.span(distance).lower()) {
    const auto precedes = [](const Position& a, const Position& b) {
      return a.x == b.x ? (a.y - b.y).sign() < 0 : (a.x - b.x).sign() < 0;
    };
    std::map<Position, Index, decltype(precedes)> index_of;
    const auto vertex = [&](const Position& p) {
      const auto [entry, is_new] = index_of.try_emplace(p, static_cast<Index>(positions_.size()));
      if (is_new) positions_.push_back(p), estimates_.push_back(frame.local(p)), leaving_.emplace_back();
      return entry->second;
    };
    for (const Cover::Edge& edge : contours) add(link_of(vertex(edge.arc.from), vertex(edge.arc.to), edge));
    tree_.emplace(estimates_);
    rank_.assign(estimates_.size(), none);
  }

  /// Replaces the edges that run along a carrier by their net flow, and adds their guides to `done`.
  void cancel_along(const Arc& edge, Index guide, std::set<Index>& done) {
    const Carrier carrier(edge, frame_, distance_);
    const std::vector<std::pair<double, Index>> chain = chain_along(carrier);
    for (Index i = 0; i < chain.size(); ++i) rank_[chain[i].second] = i;
    const auto is_inside = [&](const Link& link) {
      return link.is_minor && carrier.is_near(link.middle, span_ / 3);
    };
    std::vector<int> gain(chain.size());
    std::vector<Link*> replaced;
    for (const auto& [place, v] : chain) {
      for (Link& link : leaving_[v]) {
        if (rank_[link.to] == none || !is_inside(link)) continue;
        gain[rank_[v]] += link.edge.weight;
        gain[rank_[link.to]] -= link.edge.weight;
        replaced.push_back(&link);
      }
    }
    for (const auto& [place, v] : chain) rank_[v] = none;
    if (replaced.size() < 2) return;

    // A vertex where no flow starts or ends is passed over.
    std::vector<Link> links;
    int flow = 0;
    for (Index i = 0, start = 0; i < chain.size(); ++i) {
      if (gain[i] == 0) continue;
      if (flow != 0) {
        Arc arc = frame_.shortened(
            Arc::along(carrier.arc.equation(), positions_[start], positions_[chain[i].second]));
        arc.from = positions_[start], arc.to = positions_[chain[i].second];
        if (arc.is_major())
          arc.bulge = at_most((arc.to - arc.from).norm(), distance_ * distance_) ? 0 : arc.bulge.sign();
        if (!is_inside(links.emplace_back(link_of(start, chain[i].second, {arc, flow, guide})))) return;
      }
      flow += gain[i];
      start = chain[i].second;
    }
    for (Link* link : replaced) {
      done.insert(link->edge.guide);
      link->edge.weight = 0;
    }
    for (const auto& [place, v] : chain)
      std::erase_if(leaving_[v], [](const Link& link) { return link.edge.weight == 0; });
    for (const Link& link : links) add(link);
  }

  /// Cuts an edge, without moving it, beside each vertex, since its parts may lie along different carriers.
  void cut(const Cover::Edge& edge, std::vector<Cover::Edge>& parts) const {
    if (!is_minor(edge.arc)) {
      const Arc half = frame_.shortened(edge.arc.first_half());
      cut({half, edge.weight}, parts);
      return cut({{half.to, edge.arc.to, half.bulge}, edge.weight}, parts);
    }
    const Equation<Exact> curve = edge.arc.equation();
    const auto are_apart = [&](const Position& a, const Position& b) {
      return !at_most((a - b).norm(), distance_ * distance_);
    };
    Arc rest = edge.arc;
    for (const auto& [place, v] : chain_along(Carrier(edge.arc, frame_, distance_))) {
      const Position &z = positions_[v], normal = curve.gradient(z);
      if (!are_apart(z, rest.from) || !are_apart(z, rest.to) || !edge.arc.reaches_first(rest.from, z))
        continue;
      const Exact size = length(normal);
      const Position foot = z - over(2 * curve.value(z), size * (size + length(curve.g))) * normal;
      parts.push_back({frame_.shortened(Arc::along(curve, rest.from, foot)), edge.weight});
      rest = frame_.shortened(Arc::along(curve, parts.back().arc.to, rest.to));
    }
    parts.push_back({rest, edge.weight});
  }

  std::vector<Cover::Edge> contours() const {
    std::vector<Cover::Edge> all;
    for (const std::vector<Link>& links : leaving_) {
      for (const Link& link : links) all.push_back(link.edge);
    }
    return all;
  }

 private:
  struct Link {
    Index from, to;
    Cover::Edge edge;
    Estimate middle;
    bool is_minor;
  };

  std::vector<std::pair<double, Index>> chain_along(const Carrier& carrier) const {
    std::vector<std::pair<double, Index>> chain;
    tree_->any([&](const Estimate& box) { return carrier.may_be_near(box, span_); },
               [&](Index v) {
                 if (carrier.is_near(estimates_[v], span_ / 4))
                   chain.emplace_back(carrier.place_of(estimates_[v]), v);
                 return false;
               });
    std::ranges::sort(chain);
    return chain;
  }

  Link link_of(Index from, Index to, const Cover::Edge& edge) const {
    return {from, to, edge, frame_.local(edge.arc.middle()), is_minor(edge.arc)};
  }
  void add(const Link& link) {
    if (link.from != link.to) leaving_[link.from].push_back(link);
  }

  const Frame& frame_;
  Exact distance_;
  double span_;
  std::vector<Position> positions_;
  std::vector<Estimate> estimates_;
  std::vector<std::vector<Link>> leaving_;
  std::optional<KdTree> tree_;
  std::vector<Index> rank_;  ///< in the chain at hand, by vertex
};

}  // namespace

std::vector<Cover::Edge> cancel_along_carriers(const std::vector<Cover::Edge>& contours, const Frame& frame,
                                               const Exact& distance,
                                               const std::function<Arc(Index)>& carrier_of) {
  if (contours.empty()) return {};
  std::vector<Cover::Edge> rest, parts;
  const Flow whole(contours, frame, distance);
  for (const Cover::Edge& edge : contours)
    edge.guide == none ? whole.cut(edge, parts) : parts.push_back(edge);
  Flow flow(parts, frame, distance);
  for (rest = parts; !rest.empty();) {
    std::set<Index> tried;
    for (const Cover::Edge& edge : rest) {
      if (edge.guide != none && tried.insert(edge.guide).second)
        flow.cancel_along(carrier_of(edge.guide), edge.guide, tried);
    }
    const std::size_t before = std::exchange(rest, flow.contours()).size();
    if (rest.size() >= before) break;
  }
  return rest;
}

}  // namespace perturb::detail::check

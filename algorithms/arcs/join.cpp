#include "arcs/join.hpp"

#include <algorithm>

namespace perturb::detail {
namespace {

/// Beyond this bulge an arc is nearly a whole circle, and moving one of its ends swings it far.
constexpr double steep_bulge = 1000;

/// The distance between two nearby circles is a sinusoid along them, so five samples bound it.
double deviation(const Arc& part, const Arc& whole) {
  const double ends = std::max(whole.distance(part.from()), whole.distance(part.to()));
  if (part.bulge() == 0 && whole.bulge() == 0) return ends;
  const auto [first, second] = part.halves();
  return std::max({ends, whole.distance(first.middle()), whole.distance(first.to()),
                   whole.distance(second.middle())}) *
         (std::abs(part.bulge()) > 1 ? 1.5 : 1.1);
}

class Joiner {
 public:
  explicit Joiner(Outline& outline)
      : outline_(outline), edges_(outline.edges), in_(outline.points.size(), no_index), out_(in_) {
    std::vector<Index> passes(in_.size());
    for (Index e = 0; e < edges_.size(); ++e) {
      in_[edges_[e].end] = out_[edges_[e].start] = e;
      ++passes[edges_[e].start];
    }
    for (Index v = 0; v < in_.size(); ++v) {
      if (passes[v] != 1) in_[v] = no_index;
      if (passes[v] == 1 && join_at(v, outline.frame.tolerance)) joints_.push_back(v);
    }
  }

  /// The best fits go first, so that a corner outlasts a vertex beside it. Each pass joins disjoint pairs, so
  /// that a long chain is joined as a balanced tree.
  bool run() {
    if (joints_.empty()) return false;
    original_ = edges_;
    error_.assign(edges_.size(), -1);
    std::vector<Index> pass_of(in_.size()), todo, later;
    Index pass = 0;
    for (const double share : {0x1p-10, 0x1p-4, 1.0}) {
      for (todo = joints_; !todo.empty(); todo = std::exchange(later, {})) {
        ++pass;
        for (const Index v : todo) {
          if (in_[v] == no_index || pass_of[v] == pass) continue;
          const Index e = in_[v];
          if (!remove(v, share * outline_.frame.tolerance)) continue;
          for (const Index end : {edges_[e].start, edges_[e].end}) {
            if (std::exchange(pass_of[end], pass) != pass) later.push_back(end);
          }
        }
        joints_.insert(joints_.end(), later.begin(), later.end());
      }
    }
    for (Index e = 0; e < edges_.size(); ++e) {
      if (error_[e] < 0 || edges_[e].start == no_index) continue;
      if (outline_.restore_bulge(edges_[e])) error_[e] = 0;
      edges_[e].track = static_cast<Index>(outline_.tracks.size());
      outline_.tracks.push_back({outline_.arc(edges_[e]), error_[e]});
    }
    return std::erase_if(edges_, [](const Outline::Edge& edge) { return edge.start == no_index; }) > 0;
  }

 private:
  std::optional<Joined> join_at(Index v, double tolerance) const {
    return join(outline_.arc(edges_[in_[v]]), outline_.arc(edges_[out_[v]]), tolerance);
  }

  /// How far an original edge is from the input.
  double error_of(const Outline::Edge& edge) const {
    if (edge.track == no_index) return 0;
    const Outline::Track& track = outline_.tracks[edge.track];
    return track.error + deviation(outline_.arc(edge), track.arc);
  }

  bool remove(Index v, double tolerance) {
    const std::optional<Joined> joined = join_at(v, tolerance);
    if (!joined) return false;
    const Index a = in_[v], b = out_[v], end = edges_[b].end;
    const auto so_far = [&](Index e) { return error_[e] < 0 ? error_of(edges_[e]) : error_[e]; };
    const double limit = (most_error - 0.5) * outline_.frame.tolerance;  // which leaves room to bend it
    double error = std::max(so_far(a), so_far(b)) + joined->deviation;
    if (error > limit) {
      // Deviations seldom add up, so measure afresh from the originals.
      error = 0;
      for (Index e = a;; e = out_[original_[e].end]) {
        error = std::max(error, error_of(original_[e]) + deviation(outline_.arc(original_[e]), joined->arc));
        if (original_[e].end == end) break;
      }
      if (error > limit) return false;
    }
    error_[a] = error;
    edges_[a].end = end;
    edges_[a].bulge = joined->arc.bulge() + 0.0;
    edges_[b].start = in_[v] = no_index;
    if (in_[end] != no_index) in_[end] = a;
    return true;
  }

  Outline& outline_;
  std::vector<Outline::Edge>& edges_;
  std::vector<Outline::Edge> original_;
  std::vector<Index> in_, out_;  ///< by vertex. It may be removed only while it has `in_`.
  std::vector<Index> joints_;
  std::vector<double> error_;  ///< by edge, or negative if it was not joined
};

}  // namespace

std::optional<Joined> join(const Arc& a, const Arc& b, double tolerance) {
  const Arc& longer = a.extent() < b.extent() ? b : a;
  const Point &from = a.from(), &to = b.to();
  // The new edge would be within the tolerance of all of the longer part, so at the far end of the shorter
  // one their supports would still be within some tens of tolerances.
  const Point& far = &longer == &a ? to : from;
  if (!longer.may_pass_near({far, far}, 512 * tolerance)) return std::nullopt;
  const double bulge = longer.bulge() == 0 ? 0 : bulge_through(from, longer.middle(), to);
  // Between ends that nearly meet, the least error would swing the circle, or run around it the other way.
  const bool reverses = std::abs(bulge) > 1 && bulge * longer.bulge() < 0;
  if (from == to || reverses || !(std::abs(bulge) < std::max(steep_bulge, 2 * std::abs(longer.bulge()))))
    return std::nullopt;
  const Arc whole(from, to, bulge);
  if (!(whole.distance(a.to()) <= tolerance)) return std::nullopt;
  // The new edge must not go anywhere else either.
  const double astray = std::min(a.distance(whole.middle()), b.distance(whole.middle()));
  const double most = std::max({deviation(a, whole), deviation(b, whole), astray});
  return most <= tolerance ? std::optional(Joined{whole, most}) : std::nullopt;
}

bool join_edges(Outline& outline) { return Joiner(outline).run(); }

}  // namespace perturb::detail

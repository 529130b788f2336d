#include "arcs/edges.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "arcs/exact_edges.hpp"
#include "arcs/separation.hpp"
#include "arrangement/rule.hpp"

namespace perturb::detail {
namespace {

template <class Arithmetic>
constexpr bool is_rough = std::is_same_v<Arithmetic, const IntervalEdges>;

/// These give a question one way to ask about a crossing in any arithmetic.
template <class T>
auto place(ExactEdges<T>& in, const Edges::Crossing& crossing) {
  return in.point(crossing.implicit);
}
const IntervalEdges::Place& place(const IntervalEdges& /*in*/, const Edges::Crossing& crossing) {
  return crossing.point;
}

}  // namespace

template class SweepLine<Edges>;
template class Sweep<Edges>;

/// `question` takes an arithmetic and returns one sign. `filtered` is that sign, if plain doubles have proved
/// it. By continuity, a sign that is not zero for the limits holds for the perturbed input too.
template <class Question>
int Edges::ask(const Question& question, int filtered) const {
  const int quick = filtered != 0 ? filtered : question(intervals_);
  int result = quick;
  if (quick == 0 || checking(table_.probe)) {
    ExactEdges<Exact> exact(table_);
    result = question(exact);
    if (result == 0 && table_.perturbed) {
      ExactEdges<Term> perturbed(table_);
      result = question(perturbed);
    }
    if (quick != 0 && quick != result) throw Disagreement("a filter on arcs gave a wrong sign");
  }
  if (table_.probe != nullptr)
    table_.probe->record({result,
                          filtered != 0 ? Rung::filter
                          : quick != 0  ? Rung::interval
                                        : Rung::exact,
                          0});
  return result;
}

Edges::Edges(EdgeTable table, const Frame& frame)
    : table_(std::move(table)), frame_(frame), intervals_(table_, frame.exponent) {
  const auto count = static_cast<Index>(table_.vertices.size());
  arcs_.resize_for_overwrite(count);
  breadths_.resize_for_overwrite(count);
  nodes_.reserve(count + count / 2);
  table_.threads.for_ranges(count, 2048, [&](std::size_t first, std::size_t last) {
    for (auto edge = static_cast<Index>(first); edge < last; ++edge) {
      const Arc& arc =
          arcs_[edge] = {scaled(unscaled(edge), -frame_.exponent),
                         scaled(unscaled(table_.next[edge]), -frame_.exponent), table_.vertices[edge].bulge};
      // The box errs by a few roundings, unless so great a bulge magnifies an underflow of the chord.
      const Box box = arc.box().grown(std::abs(arc.bulge()) < 0x1p100 ? 2 * frame_.tolerance + least_margin
                                                                      : Box::infinity);
      breadths_[edge] = {box.low[0], box.high[0]};
    }
  });

  // An edge rules out at most two directions, so this ends, and almost always at once.
  const SmallVector<Winding, 64> weights = table_.summed_edges();
  distinct_edges_ = count - std::ranges::count(weights, Winding{});
  subcurves_.reserve(distinct_edges_ + distinct_edges_ / 2);
  for (int attempt = 0;; ++attempt) {
    table_.up = {usual_up[0] + attempt, usual_up[1]};
    nodes_.resize_for_overwrite(count);
    subcurves_.clear();
    for (Index vertex = 0; vertex < count; ++vertex) {
      const Vector<Interval> point = intervals_.vertex(vertex);
      nodes_[vertex] = {{ImplicitPoint::vertex, vertex}, point, height_of(point), true};
    }
    Index edge = 0;
    while (edge < count && (weights[edge] == Winding{} || add_subcurves(edge, weights[edge], subcurves_)))
      ++edge;
    if (edge == count) break;
  }
}

// The two products and their sum each round by 2^-53 of at most `size`, and so do the bounds. The factor on
// the radii pays for their own roundings.
Bounds Edges::height_of(const Vector<Interval>& point) const {
  const Vector<double> up{1.0 * table_.up[0], 1.0 * table_.up[1]};
  const double size = up.dot({std::abs(point.x.middle), std::abs(point.y.middle)});
  const double middle = up.dot({point.x.middle, point.y.middle});
  const double error = 0x1p-51 * size + (1 + 0x1p-48) * up.dot({point.x.radius, point.y.radius}) + 0x1p-1000;
  constexpr double most = std::numeric_limits<double>::max();
  return error < 0x1p900 ? Bounds{middle - error, middle + error} : Bounds{-most, most};
}

/// Cuts an edge at its turning points. Fails if it is level at an end.
bool Edges::add_subcurves(Index edge, Winding weight, std::vector<Subcurve>& subcurves) {
  const Index end = table_.next[edge];
  int rising = rise(edge, nodes_[edge]);
  const int last = table_.bend(edge) == 0 ? rising : rise(edge, nodes_[end]);
  if (rising == 0 || last == 0) return false;
  const auto is_major = [&] {
    return ask([&](auto& in) { return in.sign(in.bulge(edge) * in.bulge(edge) - 1); }) > 0;
  };
  Index from = edge;
  for (int turns = rising != last                                     ? 1
                   : std::abs(arcs_[edge].bulge()) >= 1 && is_major() ? 2
                                                                      : 0;
       turns >= 0; --turns) {
    const Index to = turns > 0 ? keep(locate({ImplicitPoint::turning_point, edge, edge, rising})) : end;
    subcurves.push_back(rising > 0 ? Subcurve{2 * edge + 1, from, to, -weight}
                                   : Subcurve{2 * edge, to, from, weight});
    from = to;
    rising = -rising;
  }
  return true;
}

Index Edges::keep(const Crossing& crossing) {
  require_countable(nodes_.size());
  nodes_.push_back(crossing);
  return nodes() - 1;
}

Point Edges::position(Index node) const {
  // Turning points are joined away, so they need not be the nearest doubles.
  const auto& [x, y] = nodes_[node].point;
  const bool will_do = nodes_[node].implicit.kind == ImplicitPoint::turning_point &&
                       x.radius + y.radius < frame_.accuracy / 32;
  if (is_input(node) || nodes_[node].is_rounded || will_do) return {x.middle, y.middle};
  return construct(table_, nodes_[node].implicit, -frame_.exponent);
}

// Edges that cancelled took no part in choosing the direction of height, so one of them may be level at an
// end. Then this returns no contours.
std::vector<Contour> Edges::contours() {
  std::vector<Contour> contours;
  for (Index edge = 0; edge < table_.vertices.size(); ++edge) {
    const int operand = edge < table_.first_of_b ? 0 : 1;
    if (edge == 0 || table_.next[edge - 1] != edge) contours.push_back({{}, operand, unscaled(edge)});
    if (table_.same_vertex(edge, table_.next[edge])) continue;
    if (!add_subcurves(edge, {1 - operand, operand}, contours.back().subcurves)) return {};
  }
  return contours;
}

// If the tangency is more than a quarter of a radius from the crossing, the two edges lie on copies of one
// circle, and form no neck.
std::optional<Point> Edges::tangency_near(Index node) const {
  const ImplicitPoint& implicit = nodes_[node].implicit;
  const Vector<Interval>& point = nodes_[node].point;
  if (implicit.kind != ImplicitPoint::meeting) return std::nullopt;
  const Arc& tight = arcs_[implicit.first];
  const std::optional<Point> found = tangency(tight, arcs_[implicit.second], frame_.tolerance);
  if (!found) return found;
  const double distance = length(between(*found, {point.x.middle, point.y.middle}));
  return distance * std::abs(tight.curvature()) < 0.25 ? found : std::nullopt;
}

Edges::Crossing Edges::locate(const ImplicitPoint& implicit, Vector<Interval> point) const {
  // Loose bounds would be right too, but would send many later questions to exact arithmetic.
  const bool tight =
      point.x.radius + point.y.radius < 0x1p-32 * (1 + std::abs(point.x.middle) + std::abs(point.y.middle)) &&
      is_finite(point.x.middle + point.y.middle);
  if (!tight || checking(table_.probe)) {
    const Point exact = construct(table_, implicit, -frame_.exponent);
    const auto within_one_unit = [](double x) { return Interval::rounded(x, std::abs(x) * 0x1p-52); };
    const Vector<Interval> refined{within_one_unit(exact[0]), within_one_unit(exact[1])};
    if ((point.x - refined.x).sign() != 0 || (point.y - refined.y).sign() != 0) {
      throw Disagreement("the interval around a point on an arc misses it");
    }
    if (!tight) point = refined;
  }
  return {implicit, point, height_of(point), implicit.root == 0, !tight};
}

int Edges::compare(const Crossing& a, const Crossing& b) const {
  const bool vertices = a.implicit.kind == ImplicitPoint::vertex && b.implicit.kind == ImplicitPoint::vertex;
  if (vertices ? table_.same_vertex(a.implicit.first, b.implicit.first) : a.implicit == b.implicit) return 0;
  const int quick = (a.height.low > b.height.high) - (a.height.high < b.height.low);
  if (quick != 0 && !checking(table_.probe)) return quick;
  const auto along = [&](bool upward) {
    return ask([&]<class Arithmetic>(Arithmetic& in) {
      const auto p = place(in, a), q = place(in, b);
      const auto measure = [&](const auto& z) { return upward ? z.dot(in.up()) : z.cross(in.up()); };
      if constexpr (is_rough<Arithmetic>) {
        return measure(p - q).sign();
      } else {
        return in.sign_of_difference(measure(p.numerator) * q.weight, measure(q.numerator) * p.weight);
      }
    });
  };
  const int above = along(true);
  if (quick != 0 && quick != above)
    throw Disagreement("the bounds on the height of a point on an arc miss it");
  return above != 0 ? above : along(false);
}

/// Whether the point lies on the edge's support by the way in which it is constructed. It may lie there even
/// if this is false.
bool Edges::lies_on(Index edge, const ImplicitPoint& implicit) const {
  return implicit.kind == ImplicitPoint::vertex ? table_.ends_at(edge, implicit.first)
                                                : edge == implicit.first || edge == implicit.second;
}

/// Positive on the side of the support's vertical diameter where the edge's direction rises.
int Edges::rise(Index edge, const Crossing& at) const {
  if (at.implicit.kind == ImplicitPoint::turning_point && at.implicit.first == edge) return 0;
  // The normal errs by under 2^-47 of the size of its two terms, and by the curvature times the point's
  // error. The bound on the chord keeps underflow out of that. Both components of `up` are below 2^26.
  const Arc& arc = arcs_[edge];
  const auto& [x, y] = at.point;
  const Vector<double> z = between(arc.from(), {x.middle, y.middle});
  const double value = arc.normal_at({x.middle, y.middle}).cross({1.0 * table_.up[0], 1.0 * table_.up[1]});
  const double error =
      0x1p27 * (0x1p-44 + std::abs(arc.curvature()) *
                              (0x1p-44 * (std::abs(z.x) + std::abs(z.y)) + x.radius + y.radius));
  const int filtered = arc.chord() > 0x1p-400 ? (value > error) - (value < -error) : 0;
  if (filtered != 0 && table_.probe == nullptr && !checking(nullptr)) return filtered;
  const auto question = [&](auto& in) {
    return in.sign(
        (table_.bend(edge) == 0 ? in.support(edge).g : in.gradient(edge, place(in, at))).cross(in.up()));
  };
  return ask(question, filtered);
}

/// The sign of the cross product of two edges' directions at a point on both supports.
int Edges::turn(Index a, Index b, const Crossing& at) const {
  if (a == b) return 0;
  return ask([&](auto& in) {
    const auto& point = place(in, at);
    return in.sign(in.gradient(a, point).cross(in.gradient(b, point)));
  });
}

int Edges::side(Index curve, Index node) const {
  const Index edge = curve / 2;
  const Crossing& at = nodes_[node];
  // Beyond the diameter, the point is on the side of the curve that faces the centre.
  if (table_.bend(edge) != 0 && sense(curve) * rise(edge, at) < 0) return -sense(curve) * table_.bend(edge);
  if (lies_on(edge, at.implicit)) return 0;
  return sense(curve) * ask([&](auto& in) { return in.sign(in.value(edge, place(in, at))); });
}

int Edges::order(Index a, Index b, Index node) const {
  if (const int sign = turn(a / 2, b / 2, nodes_[node])) return sense(a) * sense(b) * sign;
  // The curves are tangent, so the one that curls more to the left is on the left. If they leave a lowest
  // point in opposite directions, though, the one that heads right is the one that curls left.
  const int curl_a = sense(a) * table_.bend(a / 2), curl_b = sense(b) * table_.bend(b / 2);
  if (curl_a * curl_b < 0 && rise(a / 2, nodes_[node]) == 0) return curl_a;
  if (curl_a != curl_b) return curl_a > curl_b ? -1 : 1;
  if (curl_a == 0 || a == b) return 0;
  const int tighter = ask([&](auto& in) {
    const auto &p = in.support(a / 2), &q = in.support(b / 2);
    return in.sign(q.k * q.k * p.g.dot(p.g) - p.k * p.k * q.g.dot(q.g));
  });
  if (tighter == 0) arcs_overlap_ = true;
  return curl_a * tighter;
}

/// Whether a vertex that both edges share is the only point where they can meet with this turn, or touch.
bool Edges::meet_only_at_vertices(Index a, Index b, int wanted_turn) const {
  const bool at_start = table_.ends_at(b, a), at_end = table_.ends_at(b, table_.next[a]);
  if (at_start == at_end) return at_start;
  return turn(a, b, nodes_[at_start ? a : table_.next[a]]) != -wanted_turn;
}

std::optional<Edges::Crossing> Edges::next_crossing(Index left, Index right, const Tops& tops,
                                                    const Crossing& now,
                                                    std::vector<Point>& near_misses) const {
  const Index a = left / 2, b = right / 2;
  if (a == b) return std::nullopt;
  const bool are_clear = table_.next[a] == b   ? part_at_joint(arcs_[a], arcs_[b], 0)
                         : table_.next[b] == a ? part_at_joint(arcs_[b], arcs_[a], 0)
                                               : are_apart(arcs_[a], arcs_[b], 2 * frame_.tolerance);
  if (are_clear && !checking(table_.probe)) return std::nullopt;
  const std::size_t known_misses = near_misses.size();
  const std::optional<Crossing> crossing = find_crossing(left, right, tops, now, near_misses);
  if (are_clear && (crossing || near_misses.size() > known_misses))
    throw Disagreement("a filter parted two edges that meet");
  return crossing;
}

// Two circles cross twice, once with each sign of the cross product of their directions. Only one of those
// crossings can take `left` to the right of `right`.
std::optional<Edges::Crossing> Edges::find_crossing(Index left, Index right, const Tops& tops,
                                                    const Crossing& now,
                                                    std::vector<Point>& near_misses) const {
  const Index a = left / 2, b = right / 2;
  const int wanted_turn = sense(left) * sense(right);
  // The tighter support is the better conditioned base. The choice must not depend on which is on the left,
  // nor on how the edges are numbered: it decides how a near miss is rounded, also when a result is fed back.
  const auto tightness = [&](Index edge) {
    const Support<Interval>& support = intervals_.support(edge);
    const double value =
        std::abs(support.k.middle) / (std::abs(support.g.x.middle) + std::abs(support.g.y.middle));
    return std::tuple(table_.bend(edge) != 0, value >= 0 ? value : 0, arcs_[edge].from(), edge);
  };
  ImplicitPoint implicit = tightness(a) > tightness(b)
                               ? ImplicitPoint{ImplicitPoint::meeting, a, b, -wanted_turn}
                               : ImplicitPoint{ImplicitPoint::meeting, b, a, wanted_turn};

  if (table_.bend(implicit.first) == 0) {
    if (tops.order == 0) return std::nullopt;
    const int beyond = tops.order < 0 ? side(right, tops.left) : -side(left, tops.right);
    return beyond > 0 ? std::optional(locate(implicit)) : std::nullopt;
  }
  if (meet_only_at_vertices(a, b, wanted_turn)) return std::nullopt;
  const IntervalEdges::Found found = intervals_.meeting(implicit);
  const int meetings = ask([&]<class Arithmetic>(Arithmetic& in) {
    if constexpr (is_rough<Arithmetic>) {
      return found.discriminant;
    } else {
      return in.sign(in.discriminant(implicit));
    }
  });
  if (meetings < 0) {
    if (const auto point = tangency(arcs_[implicit.first], arcs_[implicit.second], frame_.tolerance))
      near_misses.push_back(*point);
    return std::nullopt;
  }
  if (meetings == 0) {
    // The supports are tangent, unless they are the same circle, whose curves meet only at turning points.
    const Vector<Interval> normal = intervals_.line(implicit).normal;
    if (normal.dot(normal).sign() == 0 && ExactEdges<Exact>(table_).point(implicit).weight.a.sign() == 0) {
      return std::nullopt;
    }
    implicit.root = 0;
  }
  const Crossing crossing = meetings == 0 ? locate(implicit) : locate(implicit, found.point);
  const Crossing& top = nodes_[tops.order < 0 ? tops.left : tops.right];
  const auto lies_on_curve = [&](Index curve) {
    return table_.bend(curve / 2) == 0 || sense(curve) * rise(curve / 2, crossing) > 0;
  };
  if (!lies_on_curve(left) || !lies_on_curve(right)) return std::nullopt;
  if (compare(crossing, now) <= 0 || compare(crossing, top) >= 0) return std::nullopt;
  return crossing;
}

}  // namespace perturb::detail

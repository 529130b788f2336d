#include "arcs/circle_arcs.hpp"

#include <cmath>

#include "arrangement/rule.hpp"

namespace perturb::detail {
namespace {

/// The height of a's end above b's.
template <int EndOfA, int EndOfB>
constexpr auto end_above_end =
    [](auto a, auto b) { return (a[1] - b[1]) + EndOfA * (EndOfA == EndOfB ? a[2] - b[2] : a[2] + b[2]); };

/// a's end is outside b.
template <int End>
constexpr auto end_outside =
    [](auto a, auto b) { return circle::alpha(a, b) + 2 * End * a[2] * (a[1] - b[1]); };

/// The left crossing of a and b is to the right of c's centre.
constexpr OneRoot right_of_centre{[](auto a, auto b, auto c) {
                                    return circle::alpha(a, b) * (b[0] - a[0]) +
                                           2 * (a[0] - c[0]) * circle::c2(b, a);
                                  },
                                  [](auto a, auto b, auto) { return a[1] - b[1]; },
                                  [](auto a, auto b, auto) { return circle::beta2(a, b); }};

}  // namespace

CircleArcs::CircleArcs(const std::vector<CircleRing>& a, const std::vector<CircleRing>& b, const Frame& frame,
                       Probe* probe)
    : exponent_(frame.exponent), probe_(probe) {
  for (const CircleRing& ring : a) add(ring, {1, 0});
  for (const CircleRing& ring : b) add(ring, {0, 1});
  input_nodes_ = nodes();
}

Index CircleArcs::circle_of(const Site<3>& site) {
  const auto [entry, is_new] = index_of_id_.try_emplace(site.id, static_cast<Index>(circles_.size()));
  if (is_new) circles_.push_back(site);
  if (circles_[entry->second] != site) {
    throw InvalidInput("one id names two circles: " + to_string(Packed(circles_[entry->second], site)));
  }
  return entry->second;
}

void CircleArcs::add(const CircleRing& ring, Winding weight) {
  if (ring.size() == 1) {
    const Index circle = circle_of(ring[0].circle), bottom = keep(end_of(circle, -1)),
                top = keep(end_of(circle, 1));
    if (!ring[0].counterclockwise) weight = -weight;
    subcurves_.push_back({2 * circle, bottom, top, weight});
    subcurves_.push_back({2 * circle + 1, bottom, top, -weight});
    return;
  }
  const Index first = nodes(), count = static_cast<Index>(ring.size());
  for (Index i = 0; i < count; ++i) {
    const Index a = circle_of(ring[i].circle), b = circle_of(ring[(i + 1) % count].circle);
    if (a == b || !circles_cross(circles_[a], circles_[b], probe_)) {
      throw InvalidInput("the circles of consecutive arcs do not cross: " +
                         to_string(Packed(circles_[a], circles_[b])));
    }
    keep(ring[i].end == Side::left ? crossing_of(a, b) : crossing_of(b, a));
  }
  for (Index i = 0; i < count; ++i) {
    const Index circle = circle_of(ring[i].circle), from = first + (i + count - 1) % count, to = first + i;
    if (ring[i].counterclockwise) {
      add_arc(circle, from, to, weight);
    } else {
      add_arc(circle, to, from, -weight);
    }
  }
}

/// Counterclockwise. An arc that ends where it starts is empty.
void CircleArcs::add_arc(Index circle, Index from, Index to, Winding weight) {
  const int climb = compare(to, from), last = half(circle, nodes_[to]);
  if (climb == 0) return;
  int rising = half(circle, nodes_[from]);
  for (int turns = rising != last ? 1 : climb == rising ? 0 : 2; turns >= 0; --turns) {
    const Index next = turns > 0 ? keep(end_of(circle, rising)) : to;
    subcurves_.push_back(rising > 0 ? Subcurve{2 * circle + 1, from, next, -weight}
                                    : Subcurve{2 * circle, next, from, weight});
    from = next;
    rising = -rising;
  }
}

Index CircleArcs::keep(const Crossing& crossing) {
  require_countable(nodes_.size());
  nodes_.push_back(crossing);
  return nodes() - 1;
}

CircleArcs::Crossing CircleArcs::crossing_of(Index a, Index b) const {
  const std::array<Interval, 2> point = enclose({circles_[a], circles_[b]}, probe_);
  return {a, b, 0, point, {point[1].lower(), point[1].upper()}};
}

CircleArcs::Crossing CircleArcs::end_of(Index circle, int end) const {
  const Site<3>& c = circles_[circle];
  const Interval y = Interval::rounded(c[1] + end * c[2], 0);
  return {circle, no_index, end, {Interval(c[0]), y}, {y.lower(), y.upper()}};
}

Point CircleArcs::position(Index node) const {
  const auto& [x, y] = nodes_[node].point;
  return {std::ldexp(x.middle, -exponent_), std::ldexp(y.middle, -exponent_)};
}

/// The upper half, counterclockwise.
Arc CircleArcs::input_edge(Index circle) const {
  const auto scaled = [&](int c) { return std::ldexp(circles_[circle][c], -exponent_); };
  return {{scaled(0) + scaled(2), scaled(1)}, {scaled(0) - scaled(2), scaled(1)}, 1};
}

template <class Exactly>
int CircleArcs::filtered(int quick, const Crossing& at, const Exactly& exactly) const {
  if (quick != 0 && !checking(probe_)) [[likely]]
    return quick;
  const int full = exactly();
  confirm("the enclosure of a point on a circle", if_sure(quick), full,
          Packed(circles_[at.a], circles_[at.b == no_index ? at.a : at.b]));
  return full;
}

int CircleArcs::compare(const Crossing& a, const Crossing& b) const {
  if (a.a == b.a && a.b == b.b && a.end == b.end) return 0;
  return filtered((a.height.low > b.height.high) - (a.height.high < b.height.low), a,
                  [&] { return compare_exactly(a, b); });
}

int CircleArcs::compare_exactly(const Crossing& a, const Crossing& b) const {
  if (b.end == 0) return a.end != 0 ? -compare_exactly(b, a) : is_below(named(a), named(b), probe_) ? -1 : 1;
  if (a.a == b.a || a.b == b.a) return -b.end;
  if (a.end == 0) return height_sign(named(a), circles_[b.a], b.end, probe_);
  const auto ask = [&](auto formula) { return sign(probe_, formula, circles_[a.a], circles_[b.a]); };
  if (a.end > 0) return b.end > 0 ? ask(end_above_end<1, 1>) : ask(end_above_end<1, -1>);
  return b.end > 0 ? ask(end_above_end<-1, 1>) : ask(end_above_end<-1, -1>);
}

/// Positive to the right of the circle's centre.
int CircleArcs::half(Index circle, const Crossing& at) const {
  if (at.end != 0) return at.a == circle ? 0 : sign(probe_, x_less, circles_[circle], circles_[at.a]);
  return filtered((at.point[0] - Interval(circles_[circle][0])).sign(), at, [&] {
    if (circle == at.a || circle == at.b)
      return offset_sign(circle == at.a ? named(at) : named(at).flipped(), 0, probe_).sign;
    return sign(probe_, right_of_centre, circles_[at.a], circles_[at.b], circles_[circle]);
  });
}

int CircleArcs::side(Index curve, Index node) const {
  const Index circle = curve / 2;
  const Crossing& at = nodes_[node];
  if (sense(curve) * half(circle, at) < 0) return -sense(curve);
  if (circle == at.a || circle == at.b) return 0;
  if (at.end == 0) return -sense(curve) * inside_sign(named(at), at.point, circles_[circle], probe_);
  const auto ask = [&](auto formula) { return sign(probe_, formula, circles_[at.a], circles_[circle]); };
  return sense(curve) * (at.end > 0 ? ask(end_outside<1>) : ask(end_outside<-1>));
}

// At the crossing on the left of the line from a to b, b's direction is a left turn from a's.
int CircleArcs::order(Index a, Index b, Index node) const {
  if (a / 2 == b / 2) return (sense(a) - sense(b)) / 2;
  return sense(a) * sense(b) * (nodes_[node].a == a / 2 ? 1 : -1);
}

std::optional<CircleArcs::Crossing> CircleArcs::next_crossing(Index left, Index right, const Tops& tops,
                                                              const Crossing& now,
                                                              std::vector<Point>& /*near_misses*/) const {
  const Index a = left / 2, b = right / 2;
  if (a == b || !circles_cross(circles_[a], circles_[b], probe_)) return std::nullopt;
  const Crossing crossing = sense(left) == sense(right) ? crossing_of(a, b) : crossing_of(b, a);
  if (half(a, crossing) != sense(left) || half(b, crossing) != sense(right)) return std::nullopt;
  if (compare(crossing, now) <= 0 || compare(crossing, tops.order < 0 ? tops.left : tops.right) >= 0)
    return std::nullopt;
  return crossing;
}

}  // namespace perturb::detail

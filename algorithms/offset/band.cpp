#include "offset/band.hpp"

#include <algorithm>

#include "arcs/arc.hpp"

namespace perturb::detail {

// The normals come from the chord and the bulge alone, so they are as accurate for a tiny edge as for any.
std::vector<Leg> legs_of(const ArcRing& vertices, bool closed) {
  std::vector<Leg> legs;
  for (std::size_t i = 0; i + (closed ? 0 : 1) < vertices.size(); ++i) {
    const auto& [from, bulge] = vertices[i];
    const Point& to = vertices[(i + 1) % vertices.size()].point;
    if (from == to) continue;
    const Vector<double> step = between(from, to);
    const int exponent = std::ilogb(std::max(std::abs(step.x), std::abs(step.y)));
    const Arc arc({0, 0}, scaled({step.x, step.y}, -exponent), bulge);
    const double chord = length(step), radius = std::ldexp(1 / std::abs(arc.curvature()), exponent);
    const Vector<double> first = arc.normal_at(arc.from()), last = -1.0 * arc.reversed().normal_at(arc.to());
    if (std::abs(bulge) <= 1) {
      legs.push_back({from, to, bulge, first, last, chord, radius});
      continue;
    }
    const Arc half = arc.halves().first;
    const Point middle = moved(from, between({0, 0}, scaled(half.to(), exponent)));
    const Vector<double> across = (1 / arc.chord()) * between(arc.to(), arc.from()).turned_left();
    legs.push_back({from, middle, half.bulge(), first, across, chord, radius});
    legs.push_back({middle, to, half.bulge(), across, last, chord, radius});
  }
  return legs;
}

std::vector<Leg> reversed(const std::vector<Leg>& legs) {
  std::vector<Leg> back;
  for (auto leg = legs.rbegin(); leg != legs.rend(); ++leg) back.push_back(leg->reversed());
  return back;
}

Band::Band(const OffsetOptions& options, bool has_caps, double slack)
    : options_(options),
      is_round_(options.join == Join::round && (!has_caps || options.cap == Cap::round)),
      slack_(slack) {}

ArcRing Band::corner(const Leg& a, const Leg& b, double width, bool is_cap, bool may_trim) const {
  const Point &vertex = b.from, p = moved(vertex, width * a.last), q = moved(vertex, width * b.first);
  const double sine = a.last.cross(b.first), cosine = a.last.dot(b.first);
  // Of half the turn.
  const double half_sine = length(a.last - b.first) / 2, half_cosine = length(a.last + b.first) / 2;
  const Vector<double> sum = a.last + b.first;
  const auto tip = [&] { return moved(vertex, (2 * width / sum.dot(sum)) * sum); };
  if (2 * half_sine * width <= slack_) return {{b.bulge == 0 ? q : p}};
  if (is_cap && options_.cap != Cap::round) {
    const Vector<double> ahead = width * a.last.turned_left();
    return options_.cap == Cap::butt ? ArcRing{{p}, {vertex}, {q}}
                                     : ArcRing{{p}, {moved(p, ahead)}, {moved(q, ahead)}, {q}};
  }
  // A cusp counts as an outer corner, whichever way its normals were rounded.
  if (sine < (cosine < 0 ? -0x1p-48 : 0)) {
    // Where the overlap of two straight strips is whole, one layer of it can go.
    const bool overlap_is_whole =
        a.bulge == 0 && b.bulge == 0 && cosine > 0 && -sine * width <= std::min(a.chord, b.chord);
    return may_trim && overlap_is_whole ? ArcRing{{tip()}} : ArcRing{{p}, {vertex}, {q}};
  }
  if (is_cap || options_.join == Join::round) return {{p, half_sine / (1 + half_cosine)}, {q}};
  if (options_.join == Join::bevel || half_cosine * options_.miter_limit < 1) return {{p}, {q}};
  return {{p}, {tip()}, {q}};
}

// The contours are sums of strips and wedges that each wind positively, with their shared sides cancelled.
void Band::add(const std::vector<Leg>& legs, double width, std::initializer_list<std::size_t> ends) {
  constexpr std::size_t legs_in_a_contour = 8;
  const auto corner_before = [&](std::size_t i) {
    i %= legs.size();
    return corner(legs[(i > 0 ? i : legs.size()) - 1], legs[i], width, std::ranges::count(ends, i) > 0,
                  i % legs_in_a_contour != 0);
  };
  for (std::size_t first = 0; first < legs.size(); first += legs_in_a_contour) {
    const std::size_t last = std::min(first + legs_in_a_contour, legs.size());
    ArcRing ring{{legs[first].from}, corner_before(first).back()};
    for (std::size_t i = first; i < last; ++i) {
      const Leg& leg = legs[i];
      const ArcRing way = corner_before(i + 1);
      if (leg.bulge < 0 && leg.radius <= width) {
        // Beyond the centre the normals wind backwards. Round joins cover those points anyway.
        const Point centre = moved(leg.from, leg.radius * leg.first);
        if (!is_round_) contours.push_back({{centre}, {way[0].point, -leg.bulge}, {ring.back().point}});
        ring.push_back({centre});
      } else {
        ring.back().bulge = leg.bulge;
      }
      ring.insert(ring.end(), way.begin(), way.end());
    }
    for (std::size_t i = last; i-- > first;) ring.push_back({legs[i].to, -legs[i].bulge});
    contours.push_back(std::move(ring));
  }
}

}  // namespace perturb::detail

#include "offset/band.hpp"

#include <algorithm>

#include "arcs/arc.hpp"

namespace perturb::detail {
namespace {

/// Of half the turn from one leg to the next, positive at an outer corner.
double half_tangent(const Leg& a, const Leg& b) {
  const double sine = a.last.cross(b.first), cosine = a.last.dot(b.first);
  return cosine > 0 ? sine / (1 + cosine) : (1 - cosine) / sine;
}

/// A cusp counts as an outer corner, whichever way its normals were rounded.
bool is_inner(const Leg& a, const Leg& b) {
  return a.last.cross(b.first) < (a.last.dot(b.first) < 0 ? -0x1p-48 : 0);
}

}  // namespace

// The normals come from the chord and the bulge alone, so they are as accurate for a tiny edge as for any.
std::vector<Leg> legs_of(const ArcRing& vertices, bool closed) {
  std::vector<Leg> legs;
  legs.reserve(vertices.size());
  for (std::size_t i = 0; i + (closed ? 0 : 1) < vertices.size(); ++i) {
    const auto& [from, bulge] = vertices[i];
    const Point& to = vertices[i + 1 < vertices.size() ? i + 1 : 0].point;
    if (from == to) continue;
    const Vector<double> step = between(from, to);
    const double chord = length(step);
    if (bulge == 0 && std::isnormal(chord)) {
      const Vector<double> normal{step.y / chord, -step.x / chord};  // exact along an axis
      legs.push_back({from, to, 0, normal, normal, chord, Box::infinity});
      continue;
    }
    const int exponent = std::ilogb(std::max(std::abs(step.x), std::abs(step.y)));
    const Arc arc({0, 0}, scaled({step.x, step.y}, -exponent), bulge);
    const double radius = std::ldexp(1 / std::abs(arc.curvature()), exponent);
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
  back.reserve(legs.size());
  for (auto leg = legs.rbegin(); leg != legs.rend(); ++leg) back.push_back(leg->reversed());
  return back;
}

Band::Band(const OffsetOptions& options, bool has_caps, double slack)
    : options_(options),
      is_round_(options.join == Join::round && (!has_caps || options.cap == Cap::round)),
      slack_(slack) {}

// At an inner corner, the far side runs to the vertex and out again, around a kite whose tip is where the two
// offset lines cross. *Trimming* goes straight to the tip, which takes one layer off the kite and spares a
// crossing. That must leave every point of the band covered.
//
// Under a right angle's turn, the kite lies in both strips if they are long enough. A point in k consecutive
// kites is then in k + 1 strips, unless these are all the kites of the path.
//
// At a sharper turn, each half of the kite lies in one strip, and is nearer to the other strip's leg. A round
// band covers each point from its nearest leg or vertex, so the half can go, if no other kite takes it too.
//
// Returns how far each trimmed kite reaches along its legs, and 0 for the other corners, which include every
// multiple of `period`.
std::vector<double> Band::trims(const Path& path, std::size_t period) const {
  const std::size_t count = path.legs.size();
  std::vector<double> reach(count);
  for (const bool sharp : {false, true}) {
    for (std::size_t i = 0; i < count && (is_round_ || !sharp); ++i) {
      const Leg &a = path.before(i), &b = path.legs[i];
      if (a.bulge != 0 || b.bulge != 0 || (a.last.dot(b.first) <= 0) != sharp || !is_inner(a, b) ||
          (period > 0 && i % period == 0))
        continue;
      const double own = -path.width * (sharp ? half_tangent(a, b) : a.last.cross(b.first));
      const double before = sharp ? reach[(i > 0 ? i : count) - 1] : 0,
                   after = sharp ? reach[i + 1 < count ? i + 1 : 0] : 0;
      if (own + before <= a.chord && own + after <= b.chord) reach[i] = own;
    }
  }
  if (std::ranges::count(reach, 0) == 0) reach[0] = 0;
  return reach;
}

/// Appends the way from the far side of the leg before to that of leg i, both ends included.
void Band::add_corner(const Path& path, std::size_t i, bool is_trimmed, ArcRing& ring) const {
  const Leg &a = path.before(i), &b = path.legs[i];
  const double width = path.width;
  const bool is_cap = path.has_caps && (i == 0 || 2 * i == path.legs.size());
  const Point &vertex = b.from, p = moved(vertex, width * a.last), q = moved(vertex, width * b.first);
  const Vector<double> ahead = width * a.last.turned_left();
  const auto add = [&](const auto&... points) { (ring.push_back({points}), ...); };
  // Of half the turn.
  const double half_sine = length(a.last - b.first) / 2;
  const auto half_cosine = [&] { return length(a.last + b.first) / 2; };
  // A sharp tip is ill conditioned only along the two lines, so it stays within a few roundings of both. It
  // is exactly on one that is parallel to an axis.
  const auto tip = [&] {
    return b.first.x == 0 || b.first.y == 0 ? moved(q, (-half_tangent(a, b) * width) * b.first.turned_left())
                                            : moved(p, half_tangent(a, b) * ahead);
  };
  if (2 * half_sine * width <= slack_) return add(b.bulge == 0 ? q : p);
  if (is_cap && options_.cap != Cap::round)
    return options_.cap == Cap::butt ? add(p, vertex, q) : add(p, moved(p, ahead), moved(q, ahead), q);
  if (is_inner(a, b)) return is_trimmed ? add(tip()) : add(p, vertex, q);
  if (is_cap || options_.join == Join::round)
    return ring.push_back({p, half_sine / (1 + half_cosine())}), add(q);
  options_.join == Join::bevel || half_cosine() * options_.miter_limit < 1 ? add(p, q) : add(p, tip(), q);
}

/// Of the legs from `first` up to `last`, and the corner after each. Parts of the band that it leaves out go
/// to `rings`.
ArcRing Band::far_side(const Path& path, std::span<const double> trims, std::size_t first, std::size_t last,
                       std::vector<ArcRing>& rings) const {
  ArcRing ring;
  ring.reserve(3 * (last - first) + 4);
  add_corner(path, first, trims[first] > 0, ring);
  ring.erase(ring.begin(), ring.end() - 1);
  for (std::size_t i = first; i < last; ++i) {
    const Leg& leg = path.legs[i];
    const std::size_t start = ring.size() - 1, next = i + 1 < path.legs.size() ? i + 1 : 0;
    // Beyond the centre the normals wind backwards. Round joins cover those points anyway.
    const bool passes_centre = leg.bulge < 0 && leg.radius <= path.width;
    passes_centre ? ring.push_back({moved(leg.from, leg.radius * leg.first)})
                  : void(ring[start].bulge = leg.bulge);
    add_corner(path, next, trims[next] > 0, ring);
    if (passes_centre && !is_round_)
      rings.push_back({ring[start + 1], {ring[start + 2].point, -leg.bulge}, ring[start]});
  }
  return ring;
}

std::vector<ArcRing> Band::far_sides() const {
  std::vector<ArcRing> rings;
  for (const Path& path : paths_) {
    ArcRing ring = far_side(path, trims(path, 0), 0, path.legs.size(), rings);
    ring.pop_back();
    rings.push_back(std::move(ring));
  }
  return rings;
}

std::vector<ArcRing> Band::pieces() const {
  constexpr std::size_t legs_in_a_piece = 8;
  std::vector<ArcRing> rings;
  for (const Path& path : paths_) {
    const std::vector<double> reach = trims(path, legs_in_a_piece);
    for (std::size_t first = 0; first < path.legs.size(); first += legs_in_a_piece) {
      const std::size_t last = std::min(first + legs_in_a_piece, path.legs.size());
      ArcRing ring = far_side(path, reach, first, last, rings);
      for (std::size_t i = last; i-- > first;) ring.push_back({path.legs[i].to, -path.legs[i].bulge});
      ring.push_back({path.legs[first].from});
      rings.push_back(std::move(ring));
    }
  }
  return rings;
}

}  // namespace perturb::detail

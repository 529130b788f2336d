#include "check/pieces.hpp"

#include <perturb/predicates.hpp>

namespace perturb::detail::check {
namespace {

int turn_of(const Point& a, const Point& b, const Point& c) {
  return exact_sign(orient2d, Site<2>{0, a}, Site<2>{1, b}, Site<2>{2, c});
}

/// A ring's winding number is the sum of those of a fan of triangles and of the lens on each edge.
bool surely_winds_positively(const ArcRing& ring) {
  for (std::size_t i = 2; i < ring.size(); ++i) {
    if (turn_of(ring[0].point, ring[i - 1].point, ring[i].point) < 0) return false;
  }
  return std::ranges::none_of(ring, [](const ArcVertex& vertex) { return vertex.bulge < 0; });
}

void append_as_second(const std::vector<Segment>& boundary, std::vector<Segment>& segments) {
  for (const Segment& s : boundary) segments.emplace_back(s).weight = {0, s.weight.first};
}

}  // namespace

Course::Course(const ArcRing& vertices, bool is_closed, double by) : closed(is_closed), distance(by) {
  for (std::size_t i = closed ? 0 : 1; i < vertices.size(); ++i) {
    const ArcVertex& from = vertices[(i > 0 ? i : vertices.size()) - 1];
    if (from.point != vertices[i].point)
      edges.push_back({position_of(from.point), position_of(vertices[i].point), Exact(from.bulge)});
  }
  if (!edges.empty() || vertices.empty()) return;
  edges.push_back({position_of(vertices[0].point), position_of(vertices[0].point)});
  closed = false;
}

void Pieces::add(const Course& course, bool backwards, const Exact& distance) {
  const std::size_t n = course.edges.size();
  if (n == 0) return;
  distance_ = distance;
  const auto edge = [&](std::size_t i) {
    return backwards ? course.edges[n - 1 - i].reversed() : course.edges[i];
  };
  Arc arc = edge(0);
  Position first = normal(arc, arc.from, backwards);
  for (std::size_t i = 1; i <= n; ++i) {
    const Position last = arc.bulge.sign() == 0 ? first : normal(arc, arc.to, backwards);
    add_strip(arc, first, last);
    if (i == n && !course.closed) return add_cap(arc.to, last);
    arc = edge(i % n);
    first = normal(arc, arc.from, backwards);
    add_join(arc.from, last, first);
  }
}

// Where the distance is many edges long, n pieces cross n^2 times, though their union has about n corners. So
// a sweep that meets far more crossings than vertices is given up, and is repeated on the unions of four
// parts.
std::vector<Segment> Pieces::boundary(Op op, const std::vector<Segment>& region, std::size_t first,
                                      std::size_t last) {
  constexpr std::size_t parts = 4;
  std::vector<Segment> input = region;
  input.insert(input.end(), sides_.data() + starts_[first], sides_.data() + starts_[last]);
  std::int64_t allowance = last - first > parts ? 32 : INT64_MAX / 2;
  const auto is_sparse = [&](const Event& event) {
    const bool is_crossing = event.before.size() > 1 && event.before[0].right != event.point;
    return (allowance += is_crossing ? -1 : 2) >= 0;
  };
  std::vector<Segment> whole =
      true_boundary(curves_, sweep_, std::move(input), {op, Fill::positive}, is_sparse);
  if (allowance >= 0) return whole;
  input = region;
  const auto cut = [&](std::size_t part) { return first + (last - first) * part / parts; };
  for (std::size_t part = 0; part < parts; ++part)
    append_as_second(boundary(Op::unite, {}, cut(part), cut(part + 1)), input);
  return true_boundary(curves_, sweep_, std::move(input), {op, Fill::positive});
}

void Pieces::add_piece(const ArcRing& ring) {
  if (surely_winds_positively(ring)) {
    curves_.add(ring, {0, 1}, sides_);
  } else {
    std::vector<Segment> own;
    own.reserve(2 * ring.size());
    curves_.add(ring, {1, 0}, own);
    append_as_second(true_boundary(curves_, sweep_, std::move(own), {Op::unite, Fill::nonzero}), sides_);
  }
  starts_.push_back(sides_.size());
}

/// The normal to the right, as long as the distance.
Position Pieces::normal(const Arc& arc, const Position& point, bool backwards) const {
  const Position gradient = arc.is_point() ? Position{0, backwards ? 1 : -1} : arc.equation().gradient(point);
  const Exact size = length(gradient);
  return {over(distance_ * gradient.x, size), over(distance_ * gradient.y, size)};
}

// Where the normals pass the centre of an arc, the sides of its strip cross, and the far part winds
// backwards.
void Pieces::add_strip(const Arc& arc, const Position& first, const Position& last) {
  const auto add_sector = [&](const Arc& part, const Position& a, const Position& b) {
    const double bulge = part.bulge.to_double();
    add_piece({{point_of(part.from)},
               {point_of(part.from + a), bulge},
               {point_of(part.to + b)},
               {point_of(part.to), -bulge}});
  };
  if (arc.is_point()) return;
  if (!arc.is_major()) return add_sector(arc, first, last);
  const Arc half = arc.first_half();
  const Position middle = normal(arc, half.to, false);
  add_sector(half, first, middle);
  add_sector({half.to, arc.to, half.bulge}, middle, last);
  // This fills what lies between the edge and its rounded halves.
  add_piece({{point_of(arc.from), half.bulge.to_double()},
             {point_of(half.to), half.bulge.to_double()},
             {point_of(arc.to), -arc.bulge.to_double()}});
}

// At a slight corner, the rounded sides of the strips decide whether there is a gap to fill.
void Pieces::add_join(const Position& vertex, const Position& a, const Position& b) {
  const Point centre = point_of(vertex), p = point_of(vertex + a), q = point_of(vertex + b);
  const Exact square = distance_ * distance_;
  const bool is_outer = at_most(-two_to(-100) * square, a.cross(b));
  if (a.dot(b).sign() > 0 ? turn_of(centre, p, q) <= 0 : !is_outer) return;
  const Exact sum = length(a + b);
  if (is_outer && options_.join == Join::miter && at_most(2 * distance_, Exact(options_.miter_limit) * sum))
    return add_piece({{centre}, {p}, {point_of(vertex + over(2 * square, sum * sum) * (a + b))}, {q}});
  const double bulge =
      options_.join == Join::round ? over(length(a - b), 2 * distance_ + sum).to_double() : 0;
  add_piece({{centre}, {p, bulge}, {q}});
}

void Pieces::add_cap(const Position& end, const Position& a) {
  const auto at = [&](const Position& step) { return point_of(end + step); };
  const Position b = Position{} - a;
  if (options_.cap == Cap::round) add_piece({{at({})}, {at(a), 1}, {at(b)}});
  if (options_.cap == Cap::square)
    add_piece({{at({})}, {at(a)}, {at(a + a.left())}, {at(b + a.left())}, {at(b)}});
}

}  // namespace perturb::detail::check

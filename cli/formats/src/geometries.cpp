#include "geometries.hpp"

#include <algorithm>
#include <cfloat>

#include <formats/convert.hpp>
#include <formats/strings.hpp>

#include "arcs/arc.hpp"

namespace perturb::cli::detail {
namespace {

using namespace perturb::detail;

/// tan(a / 2), where a is the angle from u to v. By the inscribed angle theorem, that is the bulge of an arc
/// that subtends a, or of one whose two chords turn by a. Taking a single square root keeps the bulge of a
/// half circle exactly 1.
double bulge_of(Vector<double> u, Vector<double> v) {
  for (Vector<double>* w : {&u, &v}) {
    const int exponent = std::ilogb(std::clamp(length(*w), DBL_MIN, DBL_MAX));
    *w = {std::ldexp(w->x, -exponent), std::ldexp(w->y, -exponent)};
  }
  const double sine = u.cross(v), cosine = u.dot(v), size = std::sqrt(u.dot(u) * v.dot(v));
  return sine == 0 ? 0 : cosine > 0 ? sine / (size + cosine) : (size - cosine) / sine;
}

ArcRing vertices_of(std::span<const Position> positions) {
  ArcRing vertices;
  vertices.reserve(positions.size());
  for (const auto& [point, height, bulge] : positions) vertices.push_back({point, bulge});
  return vertices;
}

}  // namespace

void Geometries::add_points(std::span<const Position> positions) {
  for (const Position& position : positions) {
    if (wanted == Wanted::points) drawing_.points.push_back(position.point);
    if (wanted != Wanted::points)
      (wanted == Wanted::shapes ? drawing_.skipped : drawing_.paths).push_back({{{position.point}}});
    wanted == Wanted::shapes ? void(drawing_.bare = position.point)
                             : drawing_.heights.push_back(position.height);
  }
}

void Geometries::add_line(std::span<const Position> line) {
  if (wanted == Wanted::points || line.empty()) return add_points(line);
  if (wanted == Wanted::shapes)
    text_.doubt(doubts::open, place, "a line has no area, even if it is closed; perturb stroke widens lines");
  (wanted == Wanted::shapes ? drawing_.skipped : drawing_.paths)
      .push_back({vertices_of(line),
                  line.size() > (drawing_.is_curved ? 2 : 3) && line.front().point == line.back().point});
  for (std::size_t i = 0; wanted != Wanted::shapes && i < line.size(); ++i)
    drawing_.heights.push_back(line[i].height);
}

void Geometries::add_polygon(std::span<const Line> rings) {
  ArcPolygon polygon;
  drawing_.outlines += !rings.empty();
  for (std::span<const Position> ring : rings) {
    if (ring.empty()) continue;
    const bool is_shell = ring.data() == rings[0].data(), is_closed = ring.front().point == ring.back().point;
    if (is_closed && ring.size() > 1) ring = ring.first(ring.size() - 1);
    if (wanted == Wanted::points) {
      add_points(ring);
      continue;
    }
    for (const Position& position : ring) drawing_.heights.push_back(position.height);
    if (wanted == Wanted::shapes) {
      (is_shell ? polygon.shell : polygon.holes.emplace_back()) = vertices_of(ring);
    } else {
      drawing_.paths.push_back({vertices_of(ring), true});
    }
  }
  if (polygon != ArcPolygon{}) drawing_.regions.push_back(std::move(polygon));
}

void Geometries::extend(Line& curve, Line part, bool is_circular, const char* at) {
  if (part.empty()) return;
  if (is_circular && (part.size() < 3 || part.size() % 2 == 0))
    text_.fail(at, "a CIRCULARSTRING needs an odd number of positions, at least 3, and has " +
                       std::to_string(part.size()));
  if (!curve.empty() && curve.back().point != part[0].point)
    text_.fail(at, "a part of a COMPOUNDCURVE does not start where the last one ends");
  if (!curve.empty()) curve.pop_back();
  drawing_.is_curved |= is_circular;
  const auto slopes = [&](std::size_t i) { return std::abs(part[i + 1].height - part[i].height) > 0; };
  for (std::size_t i = 0; i < part.size(); ++i) {
    curve.push_back(part[i]);
    if (!is_circular || wanted == Wanted::points || i % 2 != 0 || i + 2 >= part.size()) continue;
    const Point &a = part[i].point, &b = part[i + 1].point, &c = part[i + 2].point;
    if (a == b || b == c) continue;
    // An arc of more than a half circle is ill conditioned in its ends, so its middle point stays as a
    // vertex. So does that of an arc whose heights differ.
    const double whole = bulge_of(between(a, b), between(b, c));
    const bool is_one_arc = whole != 0 && std::abs(whole) <= 1 + 1e-9 && !slopes(i) && !slopes(i + 1);
    curve.back().bulge = is_one_arc ? whole : a == c ? 1 : bulge_of(between(c, a), between(c, b));
    part[i + 1].bulge = is_one_arc ? 0 : a == c ? 1 : bulge_of(between(a, b), between(a, c));
    if (!is_finite(curve.back().bulge + part[i + 1].bulge)) text_.fail(at, "an arc overflows a double");
    i += is_one_arc ? 1 : 0;
  }
}

void Geometries::add_system(std::string crs, bool is_srid) {
  drawing_.has_srid |= is_srid;
  if (drawing_.crs.empty()) drawing_.crs = crs;
  if (crs != drawing_.crs)
    text_.doubt(doubts::units, place,
                "the geometries are in two systems, " + printable(drawing_.crs) + " and " + printable(crs) +
                    "; convert them to one");
}

Drawing Geometries::finish() {
  if (without_geometry) text_.warn("skipped " + counted(without_geometry, "feature") + " without a geometry");
  if (with_properties) text_.warn("dropped the properties of " + counted(with_properties, "feature"));
  if (drawing_.bare) text_.warn("skipped points, which have no area; perturb stroke widens them");
  drawing_.states_all = place != nullptr && !without_geometry && !drawing_.bare;
  Box box;
  for (const Point& point : drawing_.points) box.add(point);
  for (const Polyline& path : drawing_.paths) box.add(path.vertices[0].point);
  for (const ArcPolygon& polygon : drawing_.regions)
    box.add(polygon.shell.empty() ? Point() : polygon.shell[0].point);
  drawing_.may_be_lon_lat = !box.empty() && box.magnitude() <= 180;
  if (!drawing_.is_curved) drawing_.polygons = without_bulges(std::exchange(drawing_.regions, {}));
  return std::move(drawing_);
}

}  // namespace perturb::cli::detail

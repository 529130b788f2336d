#include "subjects/scene.hpp"

#include <perturb/verify/source.hpp>

#include "check/arc.hpp"
#include "check/verdict.hpp"
#include "generators/shapes.hpp"
#include "subjects/notation.hpp"

namespace perturb::detail {
namespace {

std::string wkt_of(std::span<const double> point) {
  std::string text;
  for (const double x : point) text.append(text.empty() ? "" : " ") += number_text(x);
  return text;
}

std::string wkt_of(const Ring& ring) {
  const auto point = [](const Point& p) { return wkt_of(p); };
  return ring.empty() ? "EMPTY" : '(' + joined(ring, point) + ", " + wkt_of(ring[0]) + ')';
}

/// An arc is given by three points, of which the second is rounded.
std::string wkt_of(const ArcRing& ring) {
  const auto edge = [&](const ArcVertex& from) {
    const Point& to = (&from == &ring.back() ? ring[0] : (&from)[1]).point;
    if (from.bulge == 0) return '(' + wkt_of(from.point) + ", " + wkt_of(to) + ')';
    const check::Arc arc{check::position_of(from.point), check::position_of(to), Exact(from.bulge)};
    return "CIRCULARSTRING (" + wkt_of(from.point) + ", " + wkt_of(check::point_of(arc.middle())) + ", " +
           wkt_of(to) + ')';
  };
  return "COMPOUNDCURVE (" + joined(ring, edge) + ')';
}

constexpr auto polygon_wkt = []<class AnyPolygon>(const AnyPolygon& polygon) {
  return (std::same_as<AnyPolygon, ArcPolygon> ? "CURVEPOLYGON (" : "(") +
         joined(rings_of(std::vector{polygon}), [](const auto& ring) { return wkt_of(ring); }) + ')';
};

std::string point_wkt(std::span<const double> point) { return '(' + wkt_of(point) + ')'; }
std::string segment_wkt(const Ends& ends) { return '(' + wkt_of(ends[0]) + ", " + wkt_of(ends[1]) + ')'; }

/// The type, and the `text_of` each item in brackets, on a line.
template <class Range, class Text>
std::string wkt_line(const std::string& type, const Range& items, const Text& text_of) {
  return type + (items.empty() ? " EMPTY" : " (" + joined(items, text_of) + ')') + '\n';
}

bool can_be_drawn(const Ring& ring) {
  return std::ranges::all_of(ring, [](const Point& p) { return check::all_finite(p); });
}

}  // namespace

template <class T>
void Scene::declare(const char* type, const std::string& key, const T& value) {
  source += std::string("const ") + type + ' ' + key + " = " + perturb::source_of(value) + ";\n";
}

void Scene::add(const std::string& key, Op op) {
  constexpr std::array names{"unite", "intersect", "subtract", "exclusive_or"};
  source += "const perturb::Op " + key + " = perturb::Op::" + names[static_cast<int>(op)] + ";\n";
  picture_.title = op_words[static_cast<int>(op)];
}

void Scene::add(const std::string& key, std::optional<Fill> fill) {
  if (!fill) return;
  const std::string word(fill_words[static_cast<int>(*fill)]);
  source += "const perturb::Fill " + key + " = perturb::Fill::" + word + ";\n";
  picture_.title += ", filled " + word;
}

void Scene::add(const std::string& key, double length) {
  declare("double", key, length);
  picture_.title = key + ' ' + number_text(length);
}

void Scene::add(const std::string& key, const Point& point) {
  declare("perturb::Point", key, point);
  wkt += "POINT " + point_wkt(point) + '\n';
  points_ = {point};
}

void Scene::add(const std::string& key, const Ring& points) {
  declare("std::vector<perturb::Point>", key, points);
  wkt += wkt_line("MULTIPOINT", points, point_wkt);
  points_ = points;
}

void Scene::add(const std::string& key, const std::vector<Point3>& points) {
  declare("std::vector<std::array<double, 3>>", key, points);
  wkt += wkt_line("MULTIPOINT Z", points, point_wkt);
  std::ranges::transform(points, std::back_inserter(points_), in_view);
  picture_.title = "seen from above and aside";
}

void Scene::add(const std::string& key, const IndexPairs& edges) {
  declare("std::vector<std::array<std::uint32_t, 2>>", key, edges);
  std::vector<Ends> segments;
  picture_.inputs.push_back({key, {}});
  for (const auto& [i, j] : edges) {
    segments.push_back({points_.at(i), points_.at(j)});
    picture_.inputs.back().contours.push_back({{points_[i]}, {points_[j]}});
  }
  wkt += wkt_line("MULTILINESTRING", segments, segment_wkt);
}

void Scene::add(const std::string& key, const Ends& segment) {
  declare("std::array<perturb::Point, 2>", key, std::array{segment});
  wkt += "LINESTRING " + segment_wkt(segment) + '\n';
  picture_.inputs.push_back({key, {{{segment[0]}, {segment[1]}}}});
}

void Scene::add(const std::string& key, const Corners& box) {
  declare("std::array<perturb::Point, 2>", key, std::array<Ends, 1>{box});
  const Ring ring{box[0], {box[1][0], box[0][1]}, box[1], {box[0][0], box[1][1]}};
  wkt += "POLYGON (" + wkt_of(ring) + ")\n";
  picture_.inputs.push_back({key, with_bulges({ring})});
}

void Scene::add(const std::string& key, const Polygon& polygon) {
  declare("perturb::Polygon", key, polygon);
  wkt += "POLYGON " + polygon_wkt(polygon) + '\n';
  picture_.inputs.push_back({key, with_bulges(rings_of(std::vector{polygon}))});
  points_ = vertices_of(std::vector{polygon});
}

void Scene::add(const std::string& key, const std::vector<Polygon>& polygons) {
  declare("std::vector<perturb::Polygon>", key, polygons);
  wkt += wkt_line("MULTIPOLYGON", polygons, polygon_wkt);
  picture_.inputs.push_back({key, with_bulges(rings_of(polygons))});
}

void Scene::add(const std::string& key, const std::vector<ArcPolygon>& polygons) {
  declare("std::vector<perturb::ArcPolygon>", key, polygons);
  wkt += wkt_line("MULTISURFACE", polygons, polygon_wkt);
  picture_.inputs.push_back({key, rings_of(polygons)});
}

void Scene::add_answer(const std::vector<std::int64_t>& outline) {
  ArcRing ring;
  for (const std::int64_t i : outline) {
    if (i >= 0 && i < std::ssize(points_)) ring.push_back({points_[i]});
  }
  picture_.result = {{ring}};
}

void Scene::add_answer(const std::vector<Ring>& cells) {
  for (const Ring& cell : cells) {
    if (can_be_drawn(cell)) picture_.result.push_back({with_bulges({cell})[0]});
  }
}

void Scene::add_answer(const std::vector<Polygon>& polygons) { picture_.result = curved(polygons); }

void Scene::add_answer(const std::variant<bool, Ring>& shared) {
  if (const Ring* points = std::get_if<Ring>(&shared); points != nullptr && can_be_drawn(*points))
    points_ = *points;
}

std::string Scene::svg(const Fault& fault) const {
  return picture_of_mesh(picture_, points_, triangles_, fault);
}

}  // namespace perturb::detail

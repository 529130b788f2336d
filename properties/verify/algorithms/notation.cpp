#include "algorithms/notation.hpp"

#include "algorithms/shapes.hpp"
#include "check/arc.hpp"
#include "oracles/outcome.hpp"

namespace perturb::detail {
namespace {

/// Lists between one kind of brackets.
struct Notation {
  char open, close;
  Task task;

  template <class Range, class Text>
  std::string list(const Range& items, const Text& text_of) const {
    std::string text;
    for (const auto& item : items) text.append(text.empty() ? "" : ", ").append(text_of(item));
    return open + text + close;
  }

  /// In braces, a long integer would be narrowed.
  std::string number(double x) const {
    return number_text(x) + (open == '{' && std::abs(x) > 0x1p53 && std::abs(x) < 0x1p63 ? ".0" : "");
  }

  std::string vertex(const ArcVertex& v) const {
    std::string point = number(v.point[0]) + (open == '(' ? " " : ", ") + number(v.point[1]);
    if (open == '(') return point;
    if (task != Task::arcs) return open + point + close;
    return open + (open == '{' ? open + point + close : point) + ", " + number(v.bulge) + close;
  }

  std::string ring(ArcRing vertices) const {
    if (open == '(' && task == Task::arcs) return compound_curve(vertices);
    const bool closed = open == '(' ? task != Task::delaunay : open == '[' && task == Task::polygons;
    if (closed && !vertices.empty()) vertices.push_back(vertices[0]);
    return list(vertices, [&](const ArcVertex& v) { return vertex(v); });
  }

  std::string compound_curve(const ArcRing& vertices) const {
    return "COMPOUNDCURVE " + list(vertices, [&](const ArcVertex& from) {
             const ArcVertex& to = &from == &vertices.back() ? vertices[0] : (&from)[1];
             const check::Arc arc{check::position_of(from.point), check::position_of(to.point),
                                  Exact(from.bulge)};
             if (from.bulge == 0) return '(' + vertex(from) + ", " + vertex(to) + ')';
             return "CIRCULARSTRING (" + vertex(from) + ", " + vertex({check::point_of(arc.middle())}) +
                    ", " + vertex(to) + ')';
           });
  }

  std::string polygon(const ArcPolygon& p) const {
    const auto rings = [&](const std::vector<ArcRing>& all) {
      return list(all, [&](const ArcRing& r) { return ring(r); });
    };
    if (open == '{') return '{' + ring(p.shell) + (p.holes.empty() ? "" : ", " + rings(p.holes)) + '}';
    return (open == '(' && task == Task::arcs ? "CURVEPOLYGON " : "") + rings(rings_of(std::vector{p}));
  }

  std::string polygons(const std::vector<ArcPolygon>& all) const {
    return open == '(' && all.empty() ? "EMPTY" : list(all, [&](const ArcPolygon& p) { return polygon(p); });
  }
};

}  // namespace

std::string_view verb_of(Op op) {
  return std::array{"union", "intersection", "difference", "xor"}[static_cast<int>(op)];
}

std::string source_of(Task task, const Problem& problem) {
  const Notation cpp{'{', '}', task};
  if (task == Task::delaunay)
    return "const std::vector<perturb::Point> points = " + cpp.ring(problem.a[0].shell) + ";\n";
  if (task == Task::triangulate)
    return "const perturb::Polygon polygon = " + cpp.polygon(problem.a[0]) + ";\n";
  const std::string start =
      task == Task::arcs ? "const std::vector<perturb::ArcPolygon> " : "const std::vector<perturb::Polygon> ";
  const std::string op =
      std::array{"unite", "intersect", "subtract", "exclusive_or"}[static_cast<int>(problem.op)];
  return "const perturb::Op op = perturb::Op::" + op + ";\n" + start + "a = " + cpp.polygons(problem.a) +
         ";\n" + start + "b = " + cpp.polygons(problem.b) + ";\n";
}

std::string question_of(Task task, const Problem& problem, const std::string& members) {
  const Notation json{'[', ']', task};
  const std::string end = (members.empty() ? "" : ", ") + members + '}';
  if (task == Task::delaunay) return "{\"points\": " + json.ring(problem.a[0].shell) + end;
  if (task == Task::triangulate) return "{\"polygon\": " + json.polygon(problem.a[0]) + end;
  return "{\"op\": " + json_string(verb_of(problem.op)) + ", \"a\": " + json.polygons(problem.a) +
         ", \"b\": " + json.polygons(problem.b) + end;
}

std::string answer_of(Task task, const Solution& solution) {
  const Notation json{'[', ']', task};
  if (is_clipping(task)) return json.polygons(solution.polygons);
  return json.list(solution.triangles, [&](const auto& corners) {
    return json.list(corners, [](std::int64_t index) { return std::to_string(index); });
  });
}

std::string wkt_of(Task task, const Problem& problem) {
  const Notation wkt{'(', ')', task};
  if (task == Task::triangulate) return "POLYGON " + wkt.polygon(problem.a[0]) + '\n';
  if (task == Task::delaunay) {
    const ArcRing& points = problem.a[0].shell;
    const auto point = [&](const ArcVertex& v) { return '(' + wkt.vertex(v) + ')'; };
    return "MULTIPOINT " + (points.empty() ? "EMPTY" : wkt.list(points, point)) + '\n';
  }
  const std::string type = task == Task::arcs ? "MULTISURFACE " : "MULTIPOLYGON ";
  return type + wkt.polygons(problem.a) + '\n' + type + wkt.polygons(problem.b) + '\n';
}

}  // namespace perturb::detail

#include <algorithm>
#include <memory>

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include "groups.hpp"
#include "peers.hpp"

namespace perturb::peers {
namespace {

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Points = std::vector<Kernel::Point_2>;
using Constrained =
    CGAL::Constrained_Delaunay_triangulation_2<Kernel, CGAL::Default, CGAL::Exact_predicates_tag>;
using Pairs = std::vector<std::pair<std::size_t, std::size_t>>;

Pairs pairs_of(const std::vector<MeshEdge>& edges) {
  Pairs pairs;
  for (const auto& [a, b] : edges) pairs.emplace_back(a, b);
  return pairs;
}

Kernel::Point_2 convert(const Point& p) { return {p[0], p[1]}; }
Kernel::Point_3 convert(const Point3& p) { return {p[0], p[1], p[2]}; }

template <class AnyPoint, class Work>
Task task_of(const std::vector<AnyPoint>& points, Work work) {
  auto converted = std::make_shared<std::vector<decltype(convert(points[0]))>>();
  for (const AnyPoint& point : points) converted->push_back(convert(point));
  const std::function<double()> summary = [converted, work] { return static_cast<double>(work(*converted)); };
  return {summary, summary};
}

template <std::size_t Size, class AnyPoint, class SignOf>
Task signs_of(const std::vector<AnyPoint>& points, SignOf sign_of) {
  return task_of(points, [sign_of](const auto& all) { return sum_of_signs<Size>(all, sign_of); });
}

}  // namespace

Task cgal_orient2d(const std::vector<Point>& points) {
  return signs_of<3>(points, [](const auto&... p) -> int { return CGAL::orientation(p...); });
}

Task cgal_incircle(const std::vector<Point>& points) {
  return signs_of<4>(points, [](const auto&... p) -> int { return CGAL::side_of_oriented_circle(p...); });
}

Task cgal_orient3d(const std::vector<Point3>& points) {
  return signs_of<4>(points, [](const auto&... p) -> int { return -CGAL::orientation(p...); });
}

Task cgal_insphere(const std::vector<Point3>& points) {
  return signs_of<5>(points, [](const auto&... p) -> int { return -CGAL::side_of_oriented_sphere(p...); });
}

Task cgal_delaunay(const std::vector<Point>& points) {
  return task_of(points, [](const Points& p) {
    return CGAL::Delaunay_triangulation_2<Kernel>(p.begin(), p.end()).number_of_faces();
  });
}

Task cgal_constrained(const Graph& graph) {
  return task_of(graph.points, [pairs = pairs_of(graph.edges)](const Points& p) {
    Constrained mesh;
    mesh.insert_constraints(p.begin(), p.end(), pairs.begin(), pairs.end());
    return mesh.number_of_faces();
  });
}

std::vector<std::array<std::uint32_t, 3>> cgal_triangles(const std::vector<Point>& points,
                                                         const std::vector<MeshEdge>& edges) {
  Constrained mesh;
  std::vector<Constrained::Vertex_handle> vertices;
  for (const auto& [x, y] : points) vertices.push_back(mesh.insert({x, y}));
  for (const auto& [a, b] : edges) {
    if (vertices[a] != vertices[b]) mesh.insert_constraint(vertices[a], vertices[b]);
  }
  std::vector<std::array<std::uint32_t, 3>> triangles;
  for (const auto face : mesh.finite_face_handles()) {
    const auto index = [&](int k) {
      const Kernel::Point_2& corner = face->vertex(k)->point();
      return static_cast<std::uint32_t>(std::ranges::find(points, Point{corner.x(), corner.y()}) -
                                        points.begin());
    };
    triangles.push_back({index(0), index(1), index(2)});
  }
  return triangles;
}

}  // namespace perturb::peers

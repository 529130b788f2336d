// perturb verify SUBJECT --against ./cgal_meshes, for delaunay, constrained and hull3
#include <map>

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/convex_hull_3.h>

#include "serve.hpp"

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Triangles = std::vector<std::array<std::size_t, 3>>;

template <class Mesh>
Triangles in_the_plane(const Json& question) {
  Mesh mesh;
  std::vector<typename Mesh::Vertex_handle> vertices;
  std::map<typename Mesh::Vertex_handle, std::size_t> index;
  for (const auto& [x, y] : question["points"].get<Ring>()) {
    vertices.push_back(mesh.insert(Kernel::Point_2(x, y)));
    index[vertices.back()] = vertices.size() - 1;
  }
  if constexpr (requires { mesh.constrained_edges(); }) {
    for (const Json& edge : question["edges"]) mesh.insert_constraint(vertices[edge[0]], vertices[edge[1]]);
  }
  Triangles triangles;
  for (const auto face : mesh.finite_face_handles())
    triangles.push_back({index[face->vertex(0)], index[face->vertex(1)], index[face->vertex(2)]});
  return triangles;
}

Triangles in_space(const Json& question) {
  std::vector<Kernel::Point_3> points, corners;
  std::map<Kernel::Point_3, std::size_t> index;
  for (const Json& p : question["points"]) {
    points.emplace_back(p[0].get<double>(), p[1].get<double>(), p[2].get<double>());
    index[points.back()] = points.size() - 1;
  }
  Triangles triangles;
  CGAL::convex_hull_3(points.begin(), points.end(), corners, triangles);
  for (auto& triangle : triangles) {
    for (std::size_t& i : triangle) i = index[corners[i]];
  }
  return triangles;
}

int main() {
  serve([](const Json& question) {
    if (question.contains("edges"))
      return in_the_plane<CGAL::Constrained_Delaunay_triangulation_2<Kernel>>(question);
    if (!question["points"].empty() && question["points"][0].size() == 3) return in_space(question);
    return in_the_plane<CGAL::Delaunay_triangulation_2<Kernel>>(question);
  });
}

// perturb verify delaunay --against ./cgal_delaunay
#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

#include "serve.hpp"

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Vertex = CGAL::Triangulation_vertex_base_with_info_2<int, Kernel>;

int main() {
  serve([](const Json& question) {
    CGAL::Delaunay_triangulation_2<Kernel, CGAL::Triangulation_data_structure_2<Vertex>> mesh;
    for (int index = 0; const auto& [x, y] : question["points"].get<Ring>())
      mesh.insert({x, y})->info() = index++;
    std::vector<std::array<int, 3>> triangles;
    for (const auto face : mesh.finite_face_handles())
      triangles.push_back({face->vertex(0)->info(), face->vertex(1)->info(), face->vertex(2)->info()});
    return triangles;
  });
}

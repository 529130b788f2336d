// perturb verify polygons --against ./cgal_overlay
#include <CGAL/Arr_default_overlay_traits.h>
#include <CGAL/Arr_extended_dcel.h>
#include <CGAL/Arr_overlay_2.h>
#include <CGAL/Arr_segment_traits_2.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Polygon_2_algorithms.h>

#include "serve.hpp"

using Traits = CGAL::Arr_segment_traits_2<CGAL::Epeck>;
/// A face holds 1 if it is in a, plus 2 if it is in b.
using Map = CGAL::Arrangement_2<Traits, CGAL::Arr_face_extended_dcel<Traits, int>>;

/// The inside of a valid operand is on the left of its edges.
Map map_of(const MultiPolygon& polygons, int bit) {
  std::vector<Traits::X_monotone_curve_2> edges;
  for (const auto& rings : polygons) {
    for (const Ring& r : rings) {
      for (std::size_t i = 1; i < r.size(); ++i)
        edges.emplace_back(Traits::Point_2(r[i - 1][0], r[i - 1][1]), Traits::Point_2(r[i][0], r[i][1]));
    }
  }
  Map map;
  CGAL::insert(map, edges.begin(), edges.end());
  map.unbounded_face()->set_data(0);
  for (const auto edge : map.halfedge_handles())
    edge->face()->set_data(
        edge->curve().is_directed_right() == (edge->direction() == CGAL::ARR_LEFT_TO_RIGHT) ? bit : 0);
  return map;
}

/// A face's boundary may touch itself, and is cut there into the simple rings that OGC asks for.
void add_boundary(const Map::Ccb_halfedge_circulator first, std::vector<Ring>& rings) {
  std::vector<Traits::Point_2> path{first->source()->point()};
  auto edge = first;
  do {
    const auto earlier = std::find(path.begin(), path.end(), edge->target()->point());
    if (earlier == path.end()) {
      path.push_back(edge->target()->point());
      continue;
    }
    Ring& ring =
        CGAL::orientation_2(earlier, path.end()) == CGAL::CLOCKWISE ? rings.emplace_back() : rings[0];
    for (auto p = earlier; p != path.end(); ++p)
      ring.push_back({CGAL::to_double(p->x().exact()), CGAL::to_double(p->y().exact())});
    path.erase(earlier + 1, path.end());
  } while (++edge != first);
}

int main() {
  serve([](const Json& question) {
    const std::string op = question["op"];
    const int table = op == "union"          ? 0b1110
                      : op == "intersection" ? 0b1000
                      : op == "difference"   ? 0b0010
                                             : 0b0110;
    const auto is_kept = [&](Map::Face_handle face) { return (table >> face->data() & 1) != 0; };
    Map map;
    CGAL::Arr_face_overlay_traits<Map, Map, Map, std::plus<int>> sum;
    CGAL::overlay(map_of(question["a"], 1), map_of(question["b"], 2), map, sum);
    for (auto next = map.edges_begin(); next != map.edges_end();) {
      const Map::Halfedge_handle edge = (next++)->twin();
      if (is_kept(edge->face()) == is_kept(edge->twin()->face())) map.remove_edge(edge);
    }
    MultiPolygon result;
    for (const auto face : map.face_handles()) {
      if (!is_kept(face)) continue;
      add_boundary(face->outer_ccb(), result.emplace_back(1));
      for (auto hole = face->holes_begin(); hole != face->holes_end(); ++hole)
        add_boundary(*hole, result.back());
    }
    return result;
  });
}

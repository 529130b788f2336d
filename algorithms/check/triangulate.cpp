// The laws of triangulate.hpp. Once the whole mesh is proved, a tour of its triangles counts how the paths
// wind.
#include <algorithm>
#include <map>
#include <set>

#include <perturb/triangulate.hpp>

#include "check/truth.hpp"

namespace perturb::detail::check {
namespace {

struct Contour {
  const Ring* ring;
  Index polygon;
  Index hole;  ///< counted from 1, or 0 for what is filled
};

class Tour {
 public:
  Tour(const std::vector<Contour>& contours, const PolygonMesh& mesh, Fill fill)
      : mesh_(mesh), definition_{Op::unite, fill} {
    for (std::size_t e = 0; const Contour& contour : contours) {
      for (std::size_t i = 0; i < contour.ring->size(); ++i) {
        const std::span<const Index> path = mesh.whole.path(e++);
        for (std::size_t j = 1; j < path.size(); ++j) steps_.push_back({{path[j - 1], path[j]}, &contour});
      }
    }
    std::ranges::sort(steps_, {}, &Step::edge);
  }

  /// Goes round a spanning tree of the triangles, from a hull edge and back.
  Verdict run() {
    const Triangulation& whole = mesh_.whole;
    const auto start =
        std::ranges::find_if(whole.neighbors, [](auto& all) { return std::ranges::count(all, none) > 0; });
    if (start == whole.neighbors.end()) return std::nullopt;
    std::vector<Index> parent(whole.triangles.size(), none);
    const auto root = static_cast<Index>(start - whole.neighbors.begin());
    const auto side_to = [&](Index t, Index u) {
      return std::ranges::find(whole.neighbors[t], u) - whole.neighbors[t].begin();
    };
    const auto is_new = [&](Index u) { return u != none && u != root && parent[u] == none; };
    for (Index t = root, last = none; t != none;) {
      const auto k = side_to(t, last);
      pass({whole.triangles[t][(k + 1) % 3], whole.triangles[t][(k + 2) % 3]});
      const Index claimed = t < mesh_.triangles.size() ? mesh_.polygon_of[t] : none;
      if (const Index actual = covering_.empty() ? none : *covering_.begin(); claimed != actual) {
        const auto [a, b, c] = whole.triangles[t];
        return Fault{claimed == none  ? "a triangle inside is missing"
                     : actual == none ? "a triangle is outside"
                                      : "a triangle is not given to the first polygon that covers it",
                     {mesh_.points[a], mesh_.points[b], mesh_.points[c]}};
      }
      const auto child = std::ranges::find_if(whole.neighbors[t], is_new);
      if (child != whole.neighbors[t].end()) parent[*child] = t;
      last = std::exchange(t, child != whole.neighbors[t].end() ? *child : parent[t]);
    }
    return std::nullopt;
  }

 private:
  struct Step {
    MeshEdge edge;
    const Contour* contour;
  };

  /// Updates the winding numbers for a step across the edge, from its right to its left.
  void pass(const MeshEdge& edge) {
    for (const int turns : {1, -1}) {
      for (const Step& step :
           std::ranges::equal_range(steps_, turns > 0 ? edge : MeshEdge{edge[1], edge[0]}, {}, &Step::edge)) {
        const MeshEdge key{step.contour->polygon, step.contour->hole};
        definition_.holds({windings_[key] += turns, 0}) ? void(filled_.insert(key))
                                                        : void(filled_.erase(key));
        const auto hole = filled_.upper_bound({key[0], 0});
        const bool covers = filled_.contains({key[0], 0}) && (hole == filled_.end() || (*hole)[0] != key[0]);
        covers ? void(covering_.insert(key[0])) : void(covering_.erase(key[0]));
      }
    }
  }

  const PolygonMesh& mesh_;
  Definition definition_;
  std::vector<Step> steps_;
  std::map<MeshEdge, std::int64_t> windings_;  ///< by polygon and hole
  std::set<MeshEdge> filled_;
  std::set<Index> covering_;
};

Verdict check_contours(const std::vector<Contour>& contours, const PolygonMesh& result, Fill fill,
                       const TriangulateOptions& options) {
  const DefaultFloatingPoint mode;
  require_sensible(Op::unite, {.fill = fill});
  Ring points;
  std::vector<MeshEdge> edges;
  for (const Contour& contour : contours) {
    const auto first = static_cast<Index>(points.size());
    for (const Point& point : *contour.ring) {
      edges.push_back({static_cast<Index>(points.size()), static_cast<Index>(points.size() + 1)});
      points.push_back(point);
    }
    if (!contour.ring->empty()) edges.back()[1] = first;
  }
  points.insert(points.end(), options.points.begin(), options.points.end());
  if (Verdict fault = check_delaunay(points, edges, result.whole, options.delaunay)) return fault;
  points.insert(points.end(), result.whole.crossings.begin(), result.whole.crossings.end());
  if (points != result.points)
    return Fault{"the points are not those of the rings, the options and the crossings"};
  if (std::ranges::mismatch(result.triangles, result.whole.triangles).in1 != result.triangles.end())
    return Fault{"the whole triangulation does not start with the triangles"};
  if (result.polygon_of.size() != result.triangles.size() || !std::ranges::is_sorted(result.polygon_of) ||
      std::ranges::count(result.polygon_of, none) > 0)
    return Fault{"the triangles are not listed by polygon"};
  return Tour(contours, result, fill).run();
}

}  // namespace
}  // namespace perturb::detail::check

namespace perturb {

using namespace detail::check;

std::optional<Fault> check_triangulate(const std::vector<Polygon>& polygons, const PolygonMesh& result,
                                       const TriangulateOptions& options) {
  std::vector<Contour> contours;
  for (Index p = 0; p < polygons.size(); ++p) {
    contours.push_back({&polygons[p].shell, p, 0});
    for (Index h = 0; h < polygons[p].holes.size(); ++h)
      contours.push_back({&polygons[p].holes[h], p, h + 1});
  }
  return check_contours(contours, result, Fill::nonzero, options);
}

std::optional<Fault> check_triangulate(const std::vector<Ring>& contours, const PolygonMesh& result,
                                       const TriangulateOptions& options) {
  std::vector<Contour> all;
  for (const Ring& ring : contours) all.push_back({&ring, 0, 0});
  return check_contours(all, result, options.fill, options);
}

}  // namespace perturb

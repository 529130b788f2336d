// The constrained Delaunay triangulation of distinct points, with edges that meet only at their ends and pass
// through no point.
#include <map>
#include <set>

#include <perturb/constraints.hpp>

#include "subjects/subject.hpp"

namespace perturb::detail {

struct Constrained {
  using Input = std::tuple<Ring, IndexPairs>;
  using Answer = Triangles;
  static constexpr Facts facts{"constrained",
                               {"points", "edges"},
                               R"({"points": [[1, 1], [9, 2], [4, 8], [5, 4]], "edges": [[0, 3]]})"};

  /// The outlines of polygons, cut where they touch.
  static Input of_outlines(const std::vector<Polygon>& polygons) {
    Ring points;
    IndexPairs edges, cut;
    std::map<Point, std::uint32_t> index;
    for (const Point& p : vertices_of(polygons)) {
      if (index.emplace(p, points.size()).second) points.push_back(p);
    }
    for (const Ring& ring : rings_of(polygons)) {
      for (std::size_t i = 0; i < ring.size(); ++i)
        edges.push_back({index[ring[i]], index[ring[(i + 1) % ring.size()]]});
    }
    const ConstrainedTriangulation mesh = delaunay(points, edges);
    if (!mesh.crossings.empty()) return {points, edges};
    std::set<std::pair<std::uint32_t, std::uint32_t>> seen;
    for (std::size_t e = 0; e < edges.size(); ++e) {
      for (auto path = mesh.path(e); path.size() > 1; path = path.subspan(1)) {
        if (seen.insert(std::minmax(path[0], path[1])).second) cut.push_back({path[0], path[1]});
      }
    }
    return {points, cut};
  }

  /// Some Delaunay edges of the points with one axis squeezed. They cross many of the true Delaunay edges.
  static IndexPairs of_another_mesh(Ring points, Choices& choices) {
    const int axis = choices.below(2), rarity = choices.among({2, 1, 4, 12}),
              shift = choices.among({2, 4, 1, 8});
    for (Point& p : points) p[axis] = std::ldexp(p[axis], -shift);
    IndexPairs edges;
    for (const auto& t : delaunay(points).triangles) {
      for (int k = 0; k < 3; ++k) {
        if (t[k] < t[(k + 1) % 3] && choices.one_in(rarity)) edges.push_back({t[k], t[(k + 1) % 3]});
      }
    }
    return edges;
  }

  static Input draw(Supply& supply) {
    Choices& choices = supply.choices;
    if (supply.prefers_polygons()) return of_outlines(straight(supply.regions(1)[0]));
    Input input{supply.distinct_points(), {}};
    auto& [points, edges] = input;
    const auto any_point = [&] { return static_cast<std::uint32_t>(choices.below(points.size())); };
    if (points.size() > 40 || choices.one_in(2)) edges = of_another_mesh(points, choices);
    for (int tries = points.size() <= 40 && !points.empty() ? choices.below(8) : 0; tries > 0; --tries) {
      edges.push_back({any_point(), any_point()});
      if (!supply.order.is_spoiled && !is_valid(input)) edges.pop_back();
    }
    for (auto& [i, j] : edges) {
      if (choices.one_in(2)) std::swap(i, j);
    }
    shuffle(edges, choices);
    return input;
  }

  /// Dropping points drops their edges, and renumbers the rest.
  static Parts parts_of(Input& input) {
    Parts parts(std::get<Ring>(input));
    IndexPairs& edges = std::get<IndexPairs>(input);
    parts.lists[0].erase = [&edges, erase = parts.lists[0].erase](std::ptrdiff_t first,
                                                                  std::ptrdiff_t count) {
      erase(first, count);
      const auto is_dropped = [&](std::uint32_t i) { return i >= first && i < first + count; };
      std::erase_if(edges, [&](const auto& edge) { return std::ranges::any_of(edge, is_dropped); });
      for (auto& edge : edges) {
        for (std::uint32_t& i : edge) i -= i >= first ? static_cast<std::uint32_t>(count) : 0;
      }
    };
    parts.lists.push_back({0, std::ssize(edges), [&edges](std::ptrdiff_t first, std::ptrdiff_t count) {
                             edges.erase(edges.begin() + first, edges.begin() + first + count);
                           }});
    return parts;
  }

  static bool is_valid(const Input& input) try {
    const auto& [points, edges] = input;
    const ConstrainedTriangulation mesh = delaunay(points, edges, {.refuse_crossings = true});
    std::set<std::pair<std::uint32_t, std::uint32_t>> seen;
    for (std::size_t e = 0; e < edges.size(); ++e) {
      if (mesh.path(e).size() != 2 || !seen.insert(std::minmax(edges[e][0], edges[e][1])).second)
        return false;
    }
    return std::ranges::equal(mesh.vertex_of, std::views::iota(std::size_t{0}, points.size()));
  } catch (const InvalidInput&) {
    return false;
  }

  static Triangles solve(const Input& input) {
    return widened(delaunay(std::get<Ring>(input), std::get<IndexPairs>(input)).triangles);
  }
  static Faults judge(const Contract& /*contract*/, const Input& input, const Triangles& answer) {
    return judge_delaunay(std::get<Ring>(input), std::get<IndexPairs>(input), answer);
  }
};

template const AnySubject* erased<Constrained>();

}  // namespace perturb::detail

// Why these checks suffice: if every triangle is counterclockwise and every edge is either shared in opposite
// directions or on one boundary cycle, then the triangles cover each point as often as that cycle winds
// around it. A convex cycle that turns once winds once, so they tile it. In a tiling, empty circles between
// neighbours imply empty circles everywhere, or as far as one sees past kept edges (Delaunay's lemma).
#include "check/delaunay.hpp"

#include <algorithm>
#include <numeric>

#include <perturb/predicates.hpp>

namespace perturb::detail::check {
namespace {

class MeshChecker {
 public:
  MeshChecker(std::span<const Point> points, const Triangulation& result, const DelaunayOptions& options,
              const Constraints& constraints)
      : points_(points), result_(result), options_(options), constraints_(constraints) {}

  Verdict run() const {
    if (Verdict fault = vertex_map()) return fault;
    if (result_.neighbors.size() != result_.triangles.size()) {
      return Fault{"the numbers of triangles and of neighbour entries differ"};
    }
    if (result_.triangles.empty()) return emptiness();
    for (const auto step :
         {&MeshChecker::coverage, &MeshChecker::orientation, &MeshChecker::edges, &MeshChecker::convexity}) {
      if (Verdict fault = (this->*step)()) return fault;
    }
    return std::nullopt;
  }

 private:
  std::size_t given() const { return points_.size() - constraints_.crossings; }
  Index vertex_of(Index i) const { return i < given() ? result_.vertex_of[i] : i; }

  template <class F, class... I>
  int ask(const F& formula, I... index) const {
    if (constraints_.sign && std::max({index...}) >= given()) return constraints_.sign({index...});
    return decide(options_.perturbed ? Ties::perturb : Ties::keep, options_.probe, formula,
                  Site<2>{index, points_[index]}...);
  }

  Fault fault(const std::string& what, std::initializer_list<Index> indices, const std::string& why) const {
    Fault result{what};
    for (const Index i : indices) {
      result.message.append(" ").append(std::to_string(i));
      result.where.push_back(points_[i]);
    }
    result.message.append(" ").append(why);
    return result;
  }

  Verdict vertex_map() const {
    if (result_.vertex_of.size() != given()) return Fault{"vertex_of does not have one entry a point"};
    std::vector<Index> sorted(points_.size());
    std::iota(sorted.begin(), sorted.end(), 0U);
    if (!options_.perturbed) std::ranges::stable_sort(sorted, {}, [&](Index i) { return points_[i]; });
    Index first = 0;
    for (const Index& i : sorted) {
      if (options_.perturbed || &i == sorted.data() || points_[i] != points_[first]) first = i;
      if (vertex_of(i) != first) return fault("point", {i}, "is mapped to the wrong vertex");
    }
    return std::nullopt;
  }

  Verdict emptiness() const {
    if (!result_.hull.empty()) return Fault{"there is a hull but no triangle"};
    Index second = 0;
    for (Index i = 1; i < points_.size(); ++i) {
      if (vertex_of(i) != i) continue;
      if (second == 0) {
        second = i;
      } else if (ask(orient2d, 0U, second, i) != 0) {
        return fault("points", {0, second, i}, "are not collinear, but there is no triangle");
      }
    }
    return std::nullopt;
  }

  Verdict coverage() const {
    std::vector<bool> used(points_.size());
    for (const auto& [a, b, c] : result_.triangles) {
      if (std::max({a, b, c}) >= points_.size()) return Fault{"a triangle names a point that does not exist"};
      if (a == b || b == c || c == a) return fault("triangle", {a, b, c}, "repeats a corner");
      used[a] = used[b] = used[c] = true;
    }
    for (Index i = 0; i < points_.size(); ++i) {
      if (used[i] != (vertex_of(i) == i)) {
        return fault("point", {i}, used[i] ? "is a duplicate but is used" : "is in no triangle");
      }
    }
    return std::nullopt;
  }

  Verdict orientation() const {
    for (const auto& [a, b, c] : result_.triangles) {
      if (ask(orient2d, a, b, c) <= 0) return fault("triangle", {a, b, c}, "is flat or clockwise");
    }
    return std::nullopt;
  }

  /// The corner of triangle `u` opposite its edge from `from` to `to`, if that edge has `t` as neighbour.
  std::optional<Index> apex(Index u, Index from, Index to, Index t) const {
    for (int k = 0; u < result_.triangles.size() && k < 3; ++k) {
      const auto& corner = result_.triangles[u];
      if (corner[(k + 1) % 3] == from && corner[(k + 2) % 3] == to && result_.neighbors[u][k] == t) {
        return corner[k];
      }
    }
    return std::nullopt;
  }

  Verdict edges() const {
    std::vector<std::pair<Index, Index>> boundary, hull;
    const std::vector<MeshEdge>& kept = constraints_.kept;
    std::vector<bool> has_kept(points_.size()), is_found(kept.size());
    for (const auto& [a, b] : kept) has_kept[a] = has_kept[b] = true;
    const auto find_kept = [&](const MeshEdge& edge) {
      const auto found =
          has_kept[edge[0]] && has_kept[edge[1]] ? std::ranges::lower_bound(kept, edge) : kept.end();
      return found != kept.end() && *found == edge && (is_found[found - kept.begin()] = true);
    };
    for (Index t = 0; t < result_.triangles.size(); ++t) {
      for (int k = 0; k < 3; ++k) {
        const auto& corner = result_.triangles[t];
        const Index a = corner[(k + 1) % 3], b = corner[(k + 2) % 3], u = result_.neighbors[t][k];
        const bool is_kept = find_kept({std::min(a, b), std::max(a, b)});
        if (u == Triangulation::none) {
          boundary.emplace_back(a, b);
          continue;
        }
        const std::optional<Index> far = apex(u, b, a, t);
        if (!far) return fault("edge", {a, b}, "is not shared by the triangle named as its neighbour");
        if (t < u && !is_kept && ask(incircle, a, b, corner[k], *far) > 0)
          return fault("edge", {a, b}, "is not Delaunay");
      }
    }
    for (std::size_t i = 0; i < kept.size(); ++i) {
      if (!is_found[i]) return fault("edge", {kept[i][0], kept[i][1]}, "is on a path but not in the mesh");
    }
    for (std::size_t i = 0; i < result_.hull.size(); ++i) {
      hull.emplace_back(result_.hull[i], result_.hull[(i + 1) % result_.hull.size()]);
    }
    std::ranges::sort(boundary);
    std::ranges::sort(hull);
    if (hull != boundary || hull.size() < 3 || hull.front().first != result_.hull.front()) {
      return Fault{"the hull is not the boundary of the triangles, from its lowest index"};
    }
    const auto twice = std::ranges::adjacent_find(hull, {}, [](const auto& e) { return e.first; });
    if (twice != hull.end()) return fault("point", {twice->first}, "is on the hull twice");
    return std::nullopt;
  }

  Verdict convexity() const {
    const auto precedes = [&](Index a, Index b) {
      return options_.perturbed
                 ? sign(options_.probe, x_less, Site<2>{a, points_[a]}, Site<2>{b, points_[b]}) > 0
                 : points_[a] < points_[b];
    };
    const std::vector<Index>& hull = result_.hull;
    if (const Index last = std::ranges::max(hull); constraints_.sign && last >= given())
      return fault("crossing", {last}, "is on the hull");
    int leftmost = 0;
    for (std::size_t i = 0; i < hull.size(); ++i) {
      const Index a = hull[i], b = hull[(i + 1) % hull.size()], c = hull[(i + 2) % hull.size()];
      if (ask(orient2d, a, b, c) < 0) return fault("the hull at", {a, b, c}, "is not convex");
      leftmost += precedes(b, a) && precedes(b, c) ? 1 : 0;
    }
    if (leftmost != 1) return Fault{"the hull winds more than once"};
    return std::nullopt;
  }

  std::span<const Point> points_;
  const Triangulation& result_;
  const DelaunayOptions& options_;
  const Constraints& constraints_;
};

}  // namespace

Verdict check_mesh(std::span<const Point> vertices, const Triangulation& result,
                   const DelaunayOptions& options, const Constraints& constraints) {
  return MeshChecker(vertices, result, options, constraints).run();
}

}  // namespace perturb::detail::check

std::optional<perturb::Fault> perturb::check_delaunay(std::span<const Point> points,
                                                      const Triangulation& result,
                                                      const DelaunayOptions& options) {
  const detail::DefaultFloatingPoint mode;
  for (std::size_t i = 0; i < points.size(); ++i) detail::check::require_finite(i, points[i]);
  return detail::check::check_mesh(points, result, options, {});
}

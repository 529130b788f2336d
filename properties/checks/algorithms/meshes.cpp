// Constrained triangulations, polygons as triangles, and Voronoi cells.
#include <algorithm>
#include <cfloat>
#include <map>

#include <perturb/polygons.hpp>
#include <perturb/triangulate.hpp>
#include <perturb/voronoi.hpp>

#include "cases.hpp"
#include "lattice.hpp"
#include "measure.hpp"

namespace perturb::checks {
namespace {

/// Edges through one point, as nearly as doubles allow, with points close by.
std::vector<Ring> pencil(Choices& bytes) {
  const Point centre = gen::points(gen::among<double>({0, 1, 0.1, 1e-17, 1.0 / 3, 1024}))(bytes);
  const double width = bytes.among({1.0, 0x1p-30, 0x1p-48}), tilt = bytes.among({0.0, 1.0, 0.7});
  std::vector<Ring> rings;
  while (!bytes.empty() && rings.size() < 40) {
    const double x = bytes.around_zero(50) / 7.0, y = x * tilt + bytes.around_zero(50) / 9.0 * width;
    const double back = bytes.among({-1.0, -1 / 3.0, 0x1p-54, -0x1p-52, 0.3});
    rings.push_back({{centre[0] + back * x, centre[1] + back * y}});
    if (!bytes.one_in(4)) rings.back().push_back({centre[0] + x, centre[1] + y});
  }
  return rings;
}

/// Rings of any size: one vertex is a loose point, and two are an edge.
class Sketch {
 public:
  Sketch(Choices& bytes, bool may_perturb) : steering_(bytes), perturbed_(may_perturb && bytes.one_in(4)) {
    static const gen::Of<gen::Drawing> drawings =
        gen::one_of<gen::Drawing>({gen::outlines(false), gen::drawings()});
    static const gen::Of<Ring> point_sets = gen::point_sets();
    style_ = bytes.below(256);
    const int source = bytes.below(5);
    if (source == 2) rings_ = pencil(bytes);
    if (source == 3) rings_ = without_bulges(drawings(bytes));
    if (source == 4) {
      const Ring points = point_sets(bytes);
      for (const Point& point : points) rings_.push_back({point});
      while (!bytes.empty() && !points.empty()) rings_.push_back({bytes.among(points), bytes.among(points)});
    }
    for (const Lattice lattice(bytes, false); source < 2 && !bytes.empty();) {
      Ring& ring = rings_.emplace_back(1 + bytes.below(source == 0 ? 2 : 6));
      for (Point& point : ring) point = lattice.point(bytes);
    }
    // Ties among perturbed crossings go to the black box.
    std::size_t room = !perturbed_ ? 120 : steering_.crippled || steering_.checked ? 6 : 14;
    for (Ring& ring : rings_) ring.resize(std::min(ring.size(), room)), room -= ring.size();
    std::erase(rings_, Ring());
  }

  double cost() const {
    const auto edges = static_cast<double>(Measure(rings_).edges);
    return edges / 24 * (1 + edges / 24) * steering_.cost(perturbed_) * (perturbed_ ? 4 : 1) *
           cost_of_range(rings_);
  }
  auto shapes() { return std::tie(rings_); }

 protected:
  std::string program(const std::string& declarations, const std::string& call) const {
    return declarations + (steering_.watched ? steering_.source() : "") + call + ";\n";
  }
  std::string options_source() const {
    return std::string("{.perturbed = ") + (perturbed_ ? "true" : "false") +
           (steering_.watched ? ", .probe = &probe}" : "}");
  }

  Steering steering_;
  bool perturbed_;
  int style_ = 0;
  std::vector<Ring> rings_;
};

class ConstraintCase : public Sketch {
 public:
  explicit ConstraintCase(Choices& bytes) : Sketch(bytes, true) {}

  std::string source() const {
    const auto [points, edges] = graph();
    return program("const std::vector<Point> points = " + source_of(points) +
                       ";\nconst std::vector<MeshEdge> edges = " + source_of(edges) + ";\n",
                   "delaunay(points, edges, " + options_source() + ')');
  }

  void check(Probe& probe) const {
    auto [points, edges] = graph();
    DelaunayOptions options{perturbed_, steering_.applied_to(probe)};
    const ConstrainedTriangulation result = delaunay(points, edges, options);
    require_no(check_delaunay(points, edges, result, options), "the triangulation");
    const int law = style_ / 2 % 4;
    if (law == 1) {
      std::ranges::reverse(edges);
      for (MeshEdge& edge : edges) std::swap(edge[0], edge[1]);
      require(sorted(delaunay(points, edges, options).triangles) == sorted(result.triangles),
              "the order and the direction of edges change no triangle");
    } else if (law == 2 && !perturbed_) {
      points.insert(points.end(), result.crossings.begin(), result.crossings.end());
      std::vector<MeshEdge> parts;
      for (std::size_t e = 0; e < edges.size(); ++e) {
        for (std::size_t i = 1; i < result.path(e).size(); ++i)
          parts.push_back({result.path(e)[i - 1], result.path(e)[i]});
      }
      options.refuse_crossings = true;
      require(sorted(delaunay(points, parts, options).triangles) == sorted(result.triangles),
              "the paths, fed back, do not cross and give the same triangles");
    }
  }

 private:
  /// The style says whether equal points are one, and whether rings are closed, which repeats a lone edge.
  std::pair<Ring, std::vector<MeshEdge>> graph() const {
    Ring points;
    std::vector<MeshEdge> edges;
    std::map<Point, std::uint32_t> known;
    for (const Ring& ring : rings_) {
      std::vector<std::uint32_t> ids;
      for (const Point& point : ring) {
        if (style_ % 2 != 0) known.clear();
        ids.push_back(known.emplace(point, points.size()).first->second);
        if (ids.back() == points.size()) points.push_back(point);
      }
      for (std::size_t i = style_ < 128 ? 1 : 0; i < ids.size(); ++i)
        edges.push_back({ids[i], ids[(i + 1) % ids.size()]});
    }
    return {points, edges};
  }
};

class TriangulateCase : public Sketch {
 public:
  explicit TriangulateCase(Choices& bytes) : Sketch(bytes, true) {}

  std::string source() const {
    return program(is_loose() ? "const std::vector<Ring> a = " + source_of(rings_) + ";\n"
                              : "const std::vector<Polygon> a = " + source_of(polygons()) + ";\n",
                   "triangulate(a, {.fill = Fill(" + std::to_string(style_ % 4) + "), .points = " +
                       source_of(loose_points()) + ", .delaunay = " + options_source() + "})");
  }

  void check(Probe& probe) const {
    const TriangulateOptions options{
        Fill(style_ % 4), loose_points(), {perturbed_, steering_.applied_to(probe)}};
    const PolygonMesh mesh = is_loose() ? triangulate(rings_, options) : triangulate(polygons(), options);
    require_no(
        is_loose() ? check_triangulate(rings_, mesh, options) : check_triangulate(polygons(), mesh, options),
        "the triangles");
    std::vector<Ring> triangles;
    for (const auto& [a, b, c] : mesh.triangles)
      triangles.push_back({mesh.points[a], mesh.points[b], mesh.points[c]});
    const Measure given(rings_), region(is_loose() ? boolean(Op::unite, rings_, {}, {.fill = options.fill})
                                                   : overlay(Op::unite, polygons(), {}));
    const double accuracy = polygon_accuracy(given.largest);
    require(agree(Measure(triangles).area, region.area, 2 * given.band(accuracy)),
            "the triangles have the area of the union");
  }

 private:
  bool is_loose() const { return style_ / 4 % 2 != 0; }
  Ring loose_points() const {
    Ring points;
    for (const Ring& ring : rings_) {
      if (ring.size() == 1) points.push_back(ring[0]);
    }
    return points;
  }
  std::vector<Polygon> polygons() const {
    std::vector<Polygon> all;
    for (std::size_t i = 0; i < rings_.size(); ++i) {
      if (rings_[i].size() == 1) continue;
      all.empty() || (style_ >> (3 + i % 5) & 1) == 0 ? all.push_back({rings_[i]})
                                                      : all.back().holes.push_back(rings_[i]);
    }
    return all;
  }
};

class VoronoiCase : public Sketch {
 public:
  explicit VoronoiCase(Choices& bytes) : Sketch(bytes, false) {}

  std::string source() const {
    const auto corners = box();
    return program(
        "const std::vector<Point> points = " + source_of(points()) + ";\n",
        "voronoi(points, {" +
            (corners ? ".box = {{{" + source_of((*corners)[0]) + ", " + source_of((*corners)[1]) + "}}}"
                     : "") +
            "})");
  }

  void check(Probe& probe) const {
    const VoronoiOptions options{box(), steering_.applied_to(probe)};
    const Ring sites = points();
    const VoronoiDiagram diagram = voronoi(sites, options);
    require_no(check_voronoi(sites, diagram, options), "the cells");
    const auto& [low, high] = diagram.box;
    const Measure frame(std::vector<Ring>{{low, {high[0], low[1]}, high, {low[0], high[1]}}});
    require(sites.empty() || Measure(diagram.cells).area == frame.area, "the cells have the area of the box");
  }

 private:
  Ring points() const {
    Ring all;
    for (const Ring& ring : rings_) all.insert(all.end(), ring.begin(), ring.end());
    return all;
  }

  /// A box whose sides pass through points, or halfway between two, where bisectors do.
  std::optional<std::array<Point, 2>> box() const {
    const Ring all = points();
    if (all.empty() || style_ % 4 == 0) return std::nullopt;
    const auto corner = [&](std::size_t i) {
      const Point &p = all[i % all.size()], &q = all[(i + style_ % 2) % all.size()];
      return Point{p[0] / 2 + q[0] / 2, p[1] / 2 + q[1] / 2};
    };
    std::array<Point, 2> box{corner(style_ / 4 % 8), corner(style_ / 32 + 8)};
    for (int c = 0; c < 2; ++c) {
      if (box[0][c] > box[1][c]) std::swap(box[0][c], box[1][c]);
      if (box[0][c] == box[1][c]) box[1][c] = std::nextafter(box[1][c], DBL_MAX), box[0][c] = -DBL_MAX;
    }
    return box;
  }
};

}  // namespace

PERTURB_VERIFY(constraints_random, property_of<ConstraintCase>());
PERTURB_VERIFY(triangulate_random, property_of<TriangulateCase>());
PERTURB_VERIFY(voronoi_random, property_of<VoronoiCase>());

}  // namespace perturb::checks

// The verbs delaunay, triangulate and voronoi.
#include <cmath>
#include <map>

#include <formats/convert.hpp>
#include <formats/strings.hpp>
#include <formats/write.hpp>
#include <perturb/jitter.hpp>
#include <perturb/triangulate.hpp>
#include <perturb/voronoi.hpp>

#include "common/rings.hpp"
#include "filling.hpp"
#include "geometry/flatten.hpp"
#include "geometry/relief.hpp"
#include "job.hpp"

namespace perturb::cli {
namespace {

using detail::counted;

DelaunayOptions options_of(const MeshRequest& request, std::function<void(double)> progress = {}) {
  return {request.perturbed,
          nullptr,
          std::move(progress),
          request.refuse_crossings,
          request.options.max_crossings,
          request.options.threads};
}

std::vector<Polygon> flattened(const std::vector<ArcPolygon>& polygons, const MeshRequest& request,
                               Relief& relief) {
  Flattened flat = flatten(polygons, request.read.tolerance);
  if (flat.arcs > 0)
    warn({flattening_warning(flat.arcs, request.read.tolerance, flat.tolerance) + "; --tolerance sets it"});
  for (std::size_t p = 0; p < polygons.size(); ++p) {
    relief.add_chords(polygons[p].shell, flat.polygons[p].shell);
    for (std::size_t h = 0; h < polygons[p].holes.size(); ++h)
      relief.add_chords(polygons[p].holes[h], flat.polygons[p].holes[h]);
  }
  return std::move(flat.polygons);
}

std::vector<Ring> flattened(const std::vector<ArcRing>& rings, const MeshRequest& request, Relief& relief) {
  std::vector<ArcPolygon> polygons;
  for (const ArcRing& ring : rings) polygons.push_back({ring});
  std::vector<Ring> result;
  for (Polygon& polygon : flattened(polygons, request, relief)) result.push_back(std::move(polygon.shell));
  return result;
}

std::vector<double> heights_of(Relief& relief, std::span<const Point> points,
                               const ConstrainedTriangulation& mesh, Warnings& warnings) {
  if (const std::size_t overruled = relief.count_overruled())
    warnings.push_back("ignored " + counted(overruled, "height") +
                       " where an earlier vertex has another; a mesh has no steps");
  return relief.of(points, mesh);
}

void add_metadata(Metadata& into, const Metadata& more) {
  Warnings warnings;
  into = common_metadata(into, more, warnings);
  warn(warnings);
}

/// The vertices of lines and outlines are appended to the points, unless they are among them.
std::vector<MeshEdge> edges_of(const MeshRequest& request, PointFile& into, Relief& relief) {
  EdgeFile file = read_input(*request.second_input,
                             {.gap = request.read.gap, .tolerance = request.read.tolerance}, read_edges);
  add_metadata(into, file);
  if (file.paths.empty()) return std::move(file.pairs);
  std::map<Point, std::uint32_t> known;
  for (std::size_t i = 0; i < into.points.size(); ++i) known.emplace(into.points[i], i);
  const auto index_of = [&](const Point& point) {
    const auto [found, is_new] = known.emplace(point, into.points.size());
    if (is_new) into.points.push_back(point);
    return found->second;
  };
  std::vector<ArcRing> rings;
  for (const Polyline& path : file.paths) rings.push_back(path.vertices);
  relief.add(rings, file.heights);
  for (std::size_t r = 0; const Ring& ring : flattened(rings, request, relief)) {
    const std::size_t count = ring.size() + (file.paths[r++].closed ? 1 : 0);
    for (std::size_t i = 0, last = 0; i < count; ++i) {
      const std::uint32_t next = index_of(ring[i % ring.size()]);
      if (i > 0) file.pairs.push_back({static_cast<std::uint32_t>(last), next});
      last = next;
    }
  }
  return std::move(file.pairs);
}

void require_one_standard_input(const MeshRequest& request) {
  if (request.inputs[0] == "-" && request.second_input == "-")
    throw InvalidInput("only one file can come from standard input");
}

/// `listed` of the mesh's points can be counted in the input.
Exit deliver(const MeshRequest& request, Format format, Picture picture, std::size_t listed,
             const Metadata& metadata, const std::function<std::vector<double>(Warnings&)>& find_heights,
             std::function<std::optional<Fault>()> check) {
  Mesh mesh = picture.mesh;
  const auto write = [&](Output& out) {
    Warnings warnings;
    std::vector<double> heights =
        format == Format::obj || format == Format::off ? find_heights(warnings) : std::vector<double>();
    const auto is_missing = [](double height) { return std::isnan(height); };
    if (const auto missing = std::ranges::count_if(heights, is_missing))
      warnings.push_back("wrote the height 0 for " + counted(static_cast<std::size_t>(missing), "point") +
                         " without one");
    std::ranges::replace_if(heights, is_missing, 0);
    mesh.heights = heights;
    write_mesh(out, format, mesh, carried(request, metadata));
    if (format == Format::table && listed != mesh.points.size()) {
      warnings.push_back("the vertices from " + std::to_string(listed) + " on cannot be counted in " +
                         request.inputs[0] + "; -o FILE.obj writes their coordinates too");
    }
    return warnings;
  };
  return deliver(request,
                 {counted(mesh.points.size(), "point") + ", " + counted(mesh.triangles.size(), "triangle"),
                  std::move(check), [&] { return picture; }, write});
}

}  // namespace

Exit run_delaunay(const MeshRequest& request) {
  const Format format = mesh_output_format(request.output);
  require_one_standard_input(request);
  PointFile file = read_input(request.inputs[0], request.read, read_points);
  if (file.outlines > 0 && !request.second_input) {
    warn({request.inputs[0] + ": the edges and holes of " + counted(file.outlines, "outline") +
          " are ignored; perturb triangulate keeps them"});
  }
  const std::size_t listed = file.points.size();
  std::vector<Point>& points = file.points;
  Relief relief;
  if (request.second_input) relief.add(points, file.heights);
  const std::vector<MeshEdge> edges =
      request.second_input ? edges_of(request, file, relief) : std::vector<MeshEdge>();
  Ring unmoved = request.jitter > 0 ? std::exchange(points, jitter(points, request.jitter)) : Ring();

  const ConstrainedTriangulation result = [&] {
    Stage stage("triangulating");
    const DelaunayOptions options = options_of(request, stage.on_share());
    return edges.empty() ? ConstrainedTriangulation{delaunay(points, options), {}, {}, {0}}
                         : delaunay(points, edges, options);
  }();
  if (result.triangles.empty() && !points.empty())
    warn({"there are no triangles, because the points lie on one line"});
  const std::size_t given = points.size();
  points.insert(points.end(), result.crossings.begin(), result.crossings.end());

  Picture picture{.title = "delaunay: " + request.inputs[0], .mesh = {points, result.triangles}};
  if (!edges.empty()) picture.inputs = {{"edges: " + *request.second_input, {}}};
  for (const auto& [a, b] : edges) picture.inputs[0].contours.push_back({{points[a]}, {points[b]}});
  const auto heights = [&](Warnings& warnings) {
    unmoved.insert(unmoved.end(), points.begin() + std::ssize(unmoved), points.end());
    std::vector<double> all = heights_of(relief, unmoved, result, warnings);
    all.resize(file.heights.empty() ? all.size() : points.size(), NAN);
    for (std::size_t i = 0; i < file.heights.size(); ++i)
      all[i] = std::isnan(file.heights[i]) ? all[i] : file.heights[i];
    return all;
  };
  return deliver(request, format, std::move(picture), listed, file, heights, [&] {
    return check_delaunay(std::span(points).first(given), edges, result, options_of(request));
  });
}

Exit run_triangulate(const MeshRequest& request) {
  const Format format = mesh_output_format(request.output);
  require_one_standard_input(request);
  ShapeFile file = read_operand(request, 0);
  const bool has_arcs = may_have_arcs(file);
  Relief relief;
  relief.add(contours_of(file), file.heights);
  Filling filling(request);
  TriangulateOptions options;
  if (!request.fill && std::exchange(file.is_curved, false))
    file.polygons = flattened(std::exchange(file.regions, {}), request, relief);
  options.fill = filling.prepare({&file, 1});
  const bool is_loose = !filling.is_overlay();
  const std::vector<Ring> rings =
      is_loose ? flattened(contours_of(file), request, relief) : std::vector<Ring>();
  if (request.second_input) {
    PointFile inside = read_input(*request.second_input, request.table, read_points);
    add_metadata(file, inside);
    relief.add(inside.points, inside.heights);
    options.points = std::move(inside.points);
  }

  const PolygonMesh mesh = [&] {
    Stage stage("triangulating");
    options.delaunay = options_of(request, stage.on_share());
    return is_loose ? triangulate(rings, options) : triangulate(file.polygons, options);
  }();
  options.delaunay = options_of(request);
  std::vector<bool> is_used(mesh.points.size());
  for (const auto& [a, b, c] : mesh.triangles) is_used[a] = is_used[b] = is_used[c] = true;
  const std::size_t given = mesh.whole.vertex_of.size(), listed = given - options.points.size();
  std::size_t outside = 0;
  for (std::size_t i = listed; i < given; ++i) outside += is_used[mesh.whole.vertex_of[i]] ? 0 : 1;
  if (outside > 0)
    warn({*request.second_input + ": left out " + counted(outside, "point") + " outside the polygons"});
  if (mesh.triangles.empty()) warn({"there are no triangles, because nothing has an area"});

  Picture picture{
      .title = "triangulate: " + request.inputs[0],
      .inputs = {{"outlines", contours_of(file)}},
      .mesh = {mesh.points, mesh.triangles, is_loose ? std::span<const std::uint32_t>() : mesh.polygon_of},
      .skipped = file.skipped};
  return deliver(
      request, format, std::move(picture), has_arcs ? 0 : listed, file,
      [&](Warnings& warnings) { return heights_of(relief, mesh.points, mesh.whole, warnings); },
      [&] {
        if (filling.fault()) return filling.fault();
        return is_loose ? check_triangulate(rings, mesh, options)
                        : check_triangulate(file.polygons, mesh, options);
      });
}

Exit run_voronoi(const MeshRequest& request) {
  const Format format = shape_output_format(request.output, Format::wkt);
  const PointFile file = read_input(request.inputs[0], request.read, read_points);
  const VoronoiDiagram diagram = [&] {
    Stage stage("finding cells");
    return voronoi(file.points,
                   {.box = request.box, .progress = stage.on_share(), .threads = request.options.threads});
  }();
  const auto draw = [&] {
    Picture picture{.title = "voronoi: " + request.inputs[0],
                    .mesh = {.points = file.points, .cells = diagram.cells}};
    return picture;
  };
  const auto empty = static_cast<std::size_t>(std::ranges::count(diagram.cells, Ring()));
  return deliver(request,
                 {counted(diagram.cells.size(), "cell") + ", " + std::to_string(empty) + " of them empty",
                  [&] { return check_voronoi(file.points, diagram, {.box = request.box}); }, draw,
                  [&](Output& out) {
                    return write_cells(out, format, diagram.cells, carried(request, file)), Warnings();
                  }});
}

}  // namespace perturb::cli

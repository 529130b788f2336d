// The verbs delaunay, triangulate and voronoi.
#include <cmath>
#include <map>

#include <formats/convert.hpp>
#include <formats/strings.hpp>
#include <formats/write.hpp>
#include <perturb/jitter.hpp>
#include <perturb/triangulate.hpp>
#include <perturb/voronoi.hpp>

#include "common/input.hpp"
#include "common/rings.hpp"
#include "filling.hpp"
#include "geometry/flatten.hpp"
#include "geometry/relief.hpp"
#include "job.hpp"

namespace perturb::cli {
namespace {

using detail::counted;
using perturb::detail::describe;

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
  if (flat.arcs > 0) warn({flattening_warning(flat.arcs, request.read.tolerance) + "; --tolerance sets it"});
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

bool holds_heights(Format format) { return format != Format::table && format != Format::svg; }

/// Raises doubts about missing or double heights. `all` has NaN for a missing one. A flat mesh gets none.
std::vector<double> complete_heights(const MeshRequest& request, Format format, const Mesh& mesh,
                                     std::vector<double> all, std::optional<Point> step) {
  if (step)
    doubt(request, doubts::heights, request.inputs[0],
          "there are two heights at " + describe(*step) +
              ", and a mesh has no steps; mesh each level by itself");
  const auto is_missing = [](double height) { return std::isnan(height); };
  // GeoJSON can hold a surface beside a shape that has no heights at all.
  const auto is_mixed = [&](const std::array<std::uint32_t, 3>& corners) {
    return std::ranges::count_if(corners, [&](std::uint32_t v) { return is_missing(all[v]); }) % 3 != 0;
  };
  if (all.empty() || (format == Format::json && std::ranges::none_of(mesh.triangles, is_mixed) &&
                      std::ranges::any_of(all, [](double z) { return std::abs(z) > 0; })))
    return all;
  if (const auto missing = std::ranges::find_if(all, is_missing); missing != all.end())
    doubt(request, doubts::heights, request.inputs[0],
          "the height at " + describe(mesh.points[missing - all.begin()]) +
              " is missing or is no number; give it, or name only x and y with --columns");
  std::ranges::replace_if(all, is_missing, 0);
  return std::ranges::count(all, 0) == std::ssize(all) ? std::vector<double>() : all;
}

/// The vertices of lines and outlines are appended to the points, unless they are among them.
std::vector<MeshEdge> edges_of(const MeshRequest& request, EdgeFile file, PointFile& into, Relief& relief) {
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

/// Writes a mesh. Only its first `listed` points have indices that can be counted in the input.
Exit deliver(const MeshRequest& request, Format format, Picture picture, std::size_t listed,
             const Metadata& metadata, std::function<std::optional<Fault>()> check) {
  const Mesh mesh = picture.mesh;
  if (format == Format::table && listed != mesh.points.size())
    doubt(request, doubts::indices, request.inputs[0],
          "the vertices from " + std::to_string(listed) +
              " on cannot be counted in the input; -o FILE.obj writes their coordinates too");
  const auto write = [&](Output& out) {
    return write_mesh(out, format, mesh, carried(request, metadata)), Warnings();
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
  EdgeFile lines =
      request.second_input ? read_input(*request.second_input, request.read, read_edges) : EdgeFile();
  const Metadata metadata = common_metadata(request, file, lines);
  if (file.outlines > 0 && !request.second_input) {
    warn({request.inputs[0] + ": the edges and holes of " + counted(file.outlines, "outline") +
          " are ignored; perturb triangulate keeps them"});
  }
  const std::size_t listed = file.points.size();
  std::vector<Point>& points = file.points;
  Relief relief;
  if (holds_heights(format)) relief.add(points, file.heights);
  const std::vector<MeshEdge> edges = edges_of(request, std::move(lines), file, relief);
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
  std::vector<double> heights;
  if (holds_heights(format)) {
    unmoved.insert(unmoved.end(), points.begin() + std::ssize(unmoved), points.end());
    heights = relief.of(unmoved, result, false);
    heights.resize(file.heights.empty() ? heights.size() : points.size(), NAN);
    for (std::size_t i = 0; i < file.heights.size(); ++i)
      heights[i] = std::isnan(file.heights[i]) ? heights[i] : file.heights[i];
    // Once they are moved, points that coincide are vertices of their own.
    const bool are_apart = (request.perturbed || request.jitter > 0) && edges.empty();
    picture.mesh.heights = heights = complete_heights(request, format, picture.mesh, std::move(heights),
                                                      are_apart ? std::nullopt : relief.step());
  }
  return deliver(request, format, std::move(picture), listed, metadata, [&] {
    return check_delaunay(std::span(points).first(given), edges, result, options_of(request));
  });
}

Exit run_triangulate(const MeshRequest& request) {
  const Format format = mesh_output_format(request.output);
  require_one_standard_input(request);
  ShapeFile file = read_operand(request, 0);
  PointFile inside =
      request.second_input ? read_input(*request.second_input, request.read, read_points) : PointFile();
  const Metadata metadata = common_metadata(request, file, inside);
  const bool has_arcs = may_have_arcs(file), has_rings = !contours_of(file).empty();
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
  relief.add(inside.points, inside.heights);
  options.points = std::move(inside.points);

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
  if (mesh.triangles.empty() && has_rings)
    doubt(request, doubts::empty, request.inputs[0], "there are no triangles, because nothing has an area");
  if (outside > 0 && outside == options.points.size()) {
    doubt(request, doubts::empty, *request.second_input, "no point is inside the polygons; check --columns");
  } else if (outside > 0) {
    warn({*request.second_input + ": left out " + counted(outside, "point") + " outside the polygons"});
  }

  Picture picture{
      .title = "triangulate: " + request.inputs[0],
      .inputs = {{"outlines", contours_of(file)}},
      .mesh = {mesh.points, mesh.triangles, is_loose ? std::span<const std::uint32_t>() : mesh.polygon_of},
      .skipped = file.skipped};
  std::vector<double> heights =
      holds_heights(format) ? relief.of(mesh.points, mesh.whole, true) : std::vector<double>();
  if (!heights.empty())
    picture.mesh.heights = heights = complete_heights(request, format, picture.mesh, std::move(heights),
                                                      file.step ? file.step : relief.step());
  return deliver(request, format, std::move(picture), has_arcs ? 0 : given, metadata, [&] {
    if (filling.fault()) return filling.fault();
    return is_loose ? check_triangulate(rings, mesh, options)
                    : check_triangulate(file.polygons, mesh, options);
  });
}

Exit run_voronoi(const MeshRequest& request) {
  const Format format = shape_output_format(request.output, Format::wkt);
  const PointFile file = read_input(request.inputs[0], request.read, read_points);
  const Metadata metadata = common_metadata(request, file);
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
                    return write_cells(out, format, diagram.cells, carried(request, metadata)), Warnings();
                  }});
}

}  // namespace perturb::cli

#include "workloads.hpp"

#include <perturb/jitter.hpp>
#include <perturb/polygons.hpp>

#include "jobs.hpp"

namespace perturb::bench {
namespace {

using Sizes = std::map<std::string, std::vector<int>>;
using MakePoints = Points (*)(int);
using MakeRings = Rings (*)(int);

#ifdef PERTURB_HAS_CGAL
#define IF_CGAL(task) peers::task
#else
#define IF_CGAL(task) nullptr
#endif
#ifdef PERTURB_HAS_SHEWCHUK
#define IF_SHEWCHUK(task) peers::task
#else
#define IF_SHEWCHUK(task) nullptr
#endif

template <class Input>
using MakeTask = std::type_identity_t<peers::Task (*)(const Input&)>;

template <class Input, class MakeJob>
Workload on_points(Input (*input)(int), MakeJob job, Sizes sizes, MakeTask<Input> cgal = nullptr,
                   MakeTask<Input> shewchuk = nullptr) {
  Workload workload{[=](int size) { return job(input(size)); }, std::move(sizes)};
  if (cgal != nullptr) workload.peers["cgal"] = {[=](int size) { return cgal(input(size)); }};
  if (shewchuk != nullptr) workload.peers["shewchuk"] = {[=](int size) { return shewchuk(input(size)); }};
  return workload;
}

template <class Part, class TaskOf>
peers::Task one_by_one(const std::vector<Part>& parts, const TaskOf& task_of) {
  std::vector<peers::Task> tasks;
  for (const Part& part : parts) tasks.push_back(task_of(part));
  return {[=] {
            for (const peers::Task& task : tasks) task.run();
          },
          [=] {
            double sum = 0;
            for (const peers::Task& task : tasks) sum += task.summary();
            return sum;
          }};
}

Workload on_small_sets(Sizes sizes) {
  Workload workload{[](int size) { return delaunay_job(uniform_points(50 * size), false, 50); },
                    std::move(sizes)};
#ifdef PERTURB_HAS_CGAL
  workload.peers["cgal"] = {
      [](int size) { return one_by_one(sets_of(uniform_points(50 * size), 50), peers::cgal_delaunay); }};
#endif
  return workload;
}

Job clean_delaunay(Points points) { return delaunay_job(std::move(points), false); }
Job perturbed_delaunay(Points points) { return delaunay_job(std::move(points), true); }
Job jittered_delaunay(Points points) { return delaunay_job(jitter(std::move(points), 1e-6), true); }

Rings coasts(int vertices) {
  Rings rings;
  for (const Polygon& land : boolean(Op::unite, islands(vertices), {})) rings.push_back(land.shell);
  return rings;
}

Workload on_graph(peers::Graph (*input)(int), Sizes sizes) {
  Workload workload{[=](int size) { return constrained_job(input(size)); }, std::move(sizes)};
#ifdef PERTURB_HAS_CGAL
  workload.peers["cgal"] = {[=](int size) { return peers::cgal_constrained(input(size)); }};
#endif
  return workload;
}

Workload on_inside(MakeRings input, Sizes sizes) {
  Workload workload{[=](int size) { return triangulate_job(input(size)); }, std::move(sizes)};
#ifdef PERTURB_HAS_CGAL
  workload.peers["cgal"] = {[=](int size) { return peers::cgal_constrained(graph_of(input(size))); }};
#endif
  return workload;
}

Workload on_each_inside(MakeRings input, Sizes sizes) {
  Workload workload{[=](int size) { return triangulate_each_job(input(size)); }, std::move(sizes)};
#ifdef PERTURB_HAS_EARCUT
  workload.peers["earcut"] = {[=](int size) { return one_by_one(input(size), peers::earcut_triangles); }};
#endif
  return workload;
}

Workload on_cells(MakePoints input, Sizes sizes) {
  Workload workload = on_points(input, voronoi_job, std::move(sizes));
#ifdef PERTURB_HAS_GEOS
  workload.peers["geos"] = {[=](int size) { return peers::geos_voronoi(input(size)); }};
#endif
  return workload;
}

/// Two rings are two operands, and any other number is one.
Operations union_of(const Rings& rings) {
  return {rings.size() == 2 ? peers::Operation{Op::unite, {rings[0]}, {rings[1]}}
                            : peers::Operation{Op::unite, rings}};
}

/// GEOS takes only simple rings.
Workload on_operations(const std::function<Operations(int)>& input, Sizes sizes,
                       [[maybe_unused]] bool simple = true) {
  Workload workload{[=](int size) { return boolean_job(input(size)); }, std::move(sizes)};
  [[maybe_unused]] const auto add_peer = [&](const char* name, const auto task_of, double tolerance) {
    const auto task = [=](const peers::Operation& in) { return task_of(in.op, in.a, in.b); };
    workload.peers[name] = {[=](int size) { return one_by_one(input(size), task); }, tolerance};
  };
#ifdef PERTURB_HAS_GEOS
  if (simple) add_peer("geos", peers::geos_boolean, 1e-10);
#endif
#ifdef PERTURB_HAS_CLIPPER
  add_peer("clipper", peers::clipper_boolean, 1e-5);
#endif
#ifdef PERTURB_HAS_CLIPPER2
  add_peer("clipper2", peers::clipper2_boolean, 1e-5);
#endif
  return workload;
}

Workload on_rings(MakeRings input, Sizes sizes, bool simple = true) {
  return on_operations([=](int size) { return union_of(input(size)); }, std::move(sizes), simple);
}

Workload on_disjoint_rings(MakeRings input) {
  return on_rings(input, {{"growth", {10'000, 100'000}}, {"gate", {500}}});
}

Workload on_discs(Discs (*input)(int), Sizes sizes) {
  Workload workload{[=](int size) { return union_job(rings_of(input(size))); }, std::move(sizes)};
#ifdef PERTURB_HAS_CGAL
  workload.peers["cgal"] = {[=](int size) { return peers::cgal_discs(Op::unite, input(size), {}); }, 1e-9};
#endif
  return workload;
}

/// All the rings in one call, or each in its own.
Workload on_offsets(MakeRings input, double distance, Sizes sizes, bool together = true) {
  const auto sets = [=](int size) {
    if (together) return std::vector<Rings>{input(size)};
    std::vector<Rings> each;
    for (const Ring& ring : input(size)) each.push_back({ring});
    return each;
  };
  Workload workload{[=](int size) { return offset_job(sets(size), distance); }, std::move(sizes)};
  // GEOS simplifies its input by a hundredth of the distance, and Clipper2 strays from an arc by a 500th.
  [[maybe_unused]] const auto add_peer = [&](const char* name, const auto task_of) {
    const auto task = [=](const Rings& in) { return task_of(in, distance); };
    workload.peers[name] = {[=](int size) { return one_by_one(sets(size), task); }, 1e-3};
  };
#ifdef PERTURB_HAS_GEOS
  add_peer("geos", peers::geos_buffer);
#endif
#ifdef PERTURB_HAS_CLIPPER2
  if (input != islands) add_peer("clipper2", peers::clipper2_offset);  // The islands overlap.
#endif
  return workload;
}

std::map<std::string, Workload> list_workloads() {
  constexpr int million = 1'000'000, calls = 1000;
  const std::vector<int> figure_1{1000, 3000, 10'000, 30'000, 100'000, 300'000, million};
  const std::vector<int> figure_2{10, 20, 50, 100, 200, 500, 1000};
  const Sizes hostile{{"growth", {100'000, million}}, {"gate", {2000}}};
  // A branch predictor learns the signs of a short array by heart, but not those of a long one.
  const Sizes triples{{"table", {3 * calls, 300 * calls}}, {"gate", {3 * calls}}};
  const Sizes quadruples{{"table", {4 * calls, 400 * calls}}, {"gate", {4 * calls}}};
  const Sizes shapes{
      {"table", {10'000}}, {"threads", {10'000}}, {"growth", {10'000, 100'000}}, {"gate", {400}}};
  const Sizes on_circles{{"table", {200}}, {"paper", figure_2}, {"gate", {12}}};
  const auto tenfold = [](int size, int gate, Sizes more = {}) {
    more.insert({{"table", {size}}, {"growth", {size, 10 * size}}, {"gate", {gate}}});
    return more;
  };
  const auto once = [](int size, int gate) { return Sizes{{"table", {size}}, {"gate", {gate}}}; };
  const Sizes for_jitter{{"jitter", {million}}};
  return {
      {"orient2d", on_points(uniform_points, orient2d_job<true>, triples, IF_CGAL(cgal_orient2d),
                             IF_SHEWCHUK(shewchuk_orient2d))},
      {"orient2d_level", on_points(level_triples, orient2d_job<false>, once(3 * calls, 3 * calls),
                                   IF_CGAL(cgal_orient2d), IF_SHEWCHUK(shewchuk_orient2d))},
      {"orient3d_level", on_points(level_quadruples, orient3d_job, once(4 * calls, 4 * calls),
                                   IF_CGAL(cgal_orient3d), IF_SHEWCHUK(shewchuk_orient3d))},
      {"incircle", on_points(uniform_points, incircle_job, quadruples, IF_CGAL(cgal_incircle),
                             IF_SHEWCHUK(shewchuk_incircle))},
      {"incircle_rectangles", on_points(rectangle_corners, incircle_job, once(4 * calls, 4 * calls),
                                        IF_CGAL(cgal_incircle), IF_SHEWCHUK(shewchuk_incircle))},
      {"insphere_cube_exact", on_points(cube_corners, insphere_job<false>, once(5 * calls, 5 * calls),
                                        IF_CGAL(cgal_insphere), IF_SHEWCHUK(shewchuk_insphere))},
      {"insphere_cube", on_points(cube_corners, insphere_job<true>, once(5 * calls, 5 * calls),
                                  IF_CGAL(cgal_insphere), IF_SHEWCHUK(shewchuk_insphere))},
      {"determinant", on_points(uniform_rows, determinant_job, once(6 * calls, 600))},

      {"delaunay_small", on_small_sets(once(5000, 100))},
      {"delaunay_normal", on_points(normal_points, clean_delaunay,
                                    tenfold(million, 10'000, {{"paper", figure_1}, {"threads", {million}}}),
                                    IF_CGAL(cgal_delaunay))},
      {"delaunay_grid",
       on_points(grid_points, clean_delaunay, tenfold(million, 10'000, for_jitter), IF_CGAL(cgal_delaunay))},
      {"delaunay_origin", on_points(copies_of_the_origin, perturbed_delaunay,
                                    tenfold(million, 10'000, {{"paper", figure_1}, {"jitter", {million}}}))},
      {"delaunay_line", on_points(points_on_a_line, perturbed_delaunay,
                                  {{"growth", {100'000, million}}, {"jitter", {million}}, {"gate", {2000}}})},
      {"delaunay_circle", on_points(points_on_a_circle, clean_delaunay, hostile)},
      {"delaunay_parabola", on_points(points_on_a_parabola, clean_delaunay, hostile)},
      {"delaunay_clusters", on_points(clustered_points, clean_delaunay, hostile)},
      {"delaunay_grid_jittered", on_points(grid_points, jittered_delaunay, for_jitter)},
      {"delaunay_origin_jittered", on_points(copies_of_the_origin, jittered_delaunay, for_jitter)},
      {"delaunay_line_jittered", on_points(points_on_a_line, jittered_delaunay, for_jitter)},

      {"constrained_short", on_graph(short_edges, {{"table", {million}}})},
      {"constrained_crossing", on_graph(crossing_edges, {{"table", {million}}, {"gate", {5000}}})},
      {"constrained_parallel", on_graph(edges_through_a_grid, hostile)},
      {"triangulate_islands", on_inside(coasts, {{"table", {120'000}}, {"gate", {3000}}})},
      {"triangulate_spiral", on_inside(spiral, hostile)},
      {"triangulate_comb", on_inside(comb, hostile)},
      {"triangulate_holes", on_inside(square_with_holes, {{"growth", {100'000, million}}, {"gate", {500}}})},
      {"triangulate_12_gons", on_each_inside([](int n) { return stars(n, 12); }, once(3000, 200))},
      {"triangulate_archipelago", on_each_inside(archipelago, once(60'000, 3000))},
      {"voronoi_uniform", on_cells(uniform_points, {{"table", {million}}, {"gate", {2000}}})},

      {"union_16_gons", on_rings(scattered_16_gons, shapes)},
      {"union_squares", on_rings(touching_squares, tenfold(40'000, 2500, {{"jitter", {40'000}}}))},
      {"union_copies", on_rings(copies_of_a_quadrilateral, tenfold(20'000, 1000))},
      {"union_wavy", on_rings(wavy_rings, tenfold(200'000, 10'000))},
      {"union_random",
       on_rings(random_rings, {{"table", {1000}}, {"growth", {1000, 3162}}, {"gate", {150}}}, false)},
      {"union_steep", on_rings(steep_rings, once(200'000, 10'000))},
      {"xor_boards",
       on_operations(offset_boards, {{"table", {65'536}}, {"threads", {65'536}}, {"gate", {400}}})},
      {"intersect_bars", on_operations(crossing_bars, once(512, 30))},
      {"intersect_hexagons", on_operations(hexagon_pairs, once(20'000, 200))},
      {"xor_map", on_operations(map_at_two_scales, once(150'000, 10'000))},
      {"intersect_map_window", on_operations(map_in_a_window, once(150'000, 10'000))},
      {"union_diagonals", on_disjoint_rings(diagonal_strips)},
      {"union_nested", on_disjoint_rings(nested_rings)},
      {"union_holes", on_disjoint_rings(square_with_holes)},
      {"union_fan", on_disjoint_rings(fan)},
      {"union_squares_perturbed",
       {[](int n) { return boolean_job(union_of(touching_squares(n)), true); },
        {{"jitter", {40'000}}, {"gate", {400}}}}},
      {"union_squares_jittered",
       {[](int n) { return boolean_job(union_of(jitter(touching_squares(n), 1e-6)), true); },
        {{"jitter", {40'000}}}}},

      {"union_discs", on_discs(scattered_discs, shapes)},
      {"union_tangent_discs", on_discs(tangent_discs, shapes)},
      {"union_tool_path", {[](int n) { return union_job(tool_path(n)); }, {{"gate", {200}}}}},
      {"offset_islands_near", on_offsets(islands, 0.1, once(30'000, 600))},
      {"offset_islands_far", on_offsets(islands, 1, once(30'000, 600))},
      {"offset_archipelago_out", on_offsets(archipelago, 0.1, once(60'000, 1000))},
      {"offset_archipelago_in", on_offsets(archipelago, -0.1, once(60'000, 1000))},
      {"offset_30_gons", on_offsets([](int n) { return stars(n, 30); }, 0.1, once(3000, 20), false)},
      {"arcs_random",
       {[](int n) { return union_job(random_arc_4_gons(n), true); }, {{"paper", figure_2}, {"gate", {30}}}}},
      {"arcs_nearly_degenerate",
       {[](int n) { return union_job(arc_4_gons_on_circles(n, 0x1p10)); }, on_circles}},
      {"arcs_exactly_degenerate", {[](int n) { return union_job(arc_4_gons_on_circles(n, 0)); }, on_circles}},
  };
}

}  // namespace

const std::map<std::string, Workload>& workloads() {
  static const std::map<std::string, Workload> all = list_workloads();
  return all;
}

std::map<std::string, double> counters_of(const Job& job) {
  constexpr std::array names{"by_filter", "by_interval", "by_exact", "by_series", "by_black_box"};
  Probe probe;
  job.run(&probe, 1);
  std::map<std::string, double> counters{{"signs", probe.signs()}, {"constructions", probe.constructions}};
  for (std::size_t rung = 0; rung < names.size(); ++rung)
    counters[names[rung]] = static_cast<double>(probe.by_rung[rung]);
  return counters;
}

}  // namespace perturb::bench

#include "jobs.hpp"

#include <algorithm>
#include <bit>
#include <memory>

#include <perturb/offset.hpp>
#include <perturb/perturb.hpp>
#include <perturb/polygons.hpp>
#include <perturb/triangulate.hpp>
#include <perturb/voronoi.hpp>

#include "peers/groups.hpp"

namespace perturb::bench {
namespace {

void require_no(const std::optional<Fault>& fault) {
  if (fault) throw Error(fault->message);
}

/// What the peers' results are compared with. It is timed as part of the check, so it must be cheap.
template <class AnyPolygon>
double area_of(const std::vector<AnyPolygon>& polygons) {
  double area = 0;
  const auto add = [&](const auto& ring) {
    ArcRing curved(ring.size());
    std::ranges::transform(ring, curved.begin(), [](const auto& vertex) { return ArcVertex{vertex}; });
    area += signed_area(curved);
  };
  for (const AnyPolygon& polygon : polygons) add(polygon.shell), std::ranges::for_each(polygon.holes, add);
  return area;
}

/// `run` takes the input, a probe and the number of threads, and `check` takes the input and the result.
template <class Input, class Run, class Check>
Job job_of(Input input, Run run, Check check) {
  const auto shared = std::make_shared<const Input>(std::move(input));
  return {[=](Probe* probe, int threads) { run(*shared, probe, threads); },
          [=] { return static_cast<double>(check(*shared, run(*shared, nullptr, 1))); }};
}

template <std::size_t Size, bool Perturbed, std::size_t N, class F>
Job signs_job(const std::vector<std::array<double, N>>& points, const F& formula) {
  using Sites = std::vector<Site<static_cast<int>(N)>>;
  using peers::sum_of_signs;
  Sites sites;
  for (const auto& point : points) sites.push_back({sites.size(), point});
  const auto ask = [=](Probe* probe, const auto&... s) PERTURB_INLINE_LAMBDA {
    return Perturbed ? sign(probe, formula, s...) : exact_sign(probe, formula, s...);
  };
  const auto run = [=](const Sites& all, Probe* probe, int /*threads*/) {
    return probe == nullptr ? sum_of_signs<Size>(all, [&](const auto&... s) { return ask(nullptr, s...); })
                            : sum_of_signs<Size>(all, [&](const auto&... s) { return ask(probe, s...); });
  };
  return job_of(std::move(sites), run, [=](const Sites& all, int result) {
    const auto sum_of = [&](int Audit::* rung) {
      return sum_of_signs<Size>(all, [&](const auto&... s) { return audit(threefry, formula, s...).*rung; });
    };
    if (result != sum_of(Perturbed ? &Audit::black_box : &Audit::exact))
      throw Error("the signs differ from the last rungs'");
    return sum_of(&Audit::exact);
  });
}

/// By its minors, from the last row up.
constexpr auto determinant = [](auto... rows) {
  const std::array matrix{rows...};
  std::array<decltype(+matrix[0][0]), 1 << sizeof...(rows)> minors{1};
  for (unsigned columns = 1; columns < minors.size(); ++columns) {
    for (unsigned c = 0, seen = 0; c < matrix.size(); ++c) {
      if ((columns >> c & 1) == 0) continue;
      const auto term = matrix[matrix.size() - std::popcount(columns)][c] * minors[columns ^ 1U << c];
      minors[columns] = seen++ % 2 == 0 ? minors[columns] + term : minors[columns] - term;
    }
  }
  return minors.back();
};

/// Runs each part by itself, and keeps a result only while it is checked, which gives a figure.
template <class Part, class Run, class Check>
Job job_of_parts(std::vector<Part> parts, Run run, Check check) {
  const auto shared = std::make_shared<const std::vector<Part>>(std::move(parts));
  return {[=](Probe* probe, int threads) {
            for (const Part& part : *shared) run(part, probe, threads);
          },
          [=] {
            double sum = 0;
            for (const Part& part : *shared) sum += static_cast<double>(check(part, run(part, nullptr, 1)));
            return sum;
          }};
}

}  // namespace

template <bool Perturbed>
Job orient2d_job(const Points& points) {
  return signs_job<3, Perturbed>(points, orient2d);
}
template Job orient2d_job<false>(const Points&);
template Job orient2d_job<true>(const Points&);

template <bool Perturbed>
Job insphere_job(const Points3& points) {
  return signs_job<5, Perturbed>(points, insphere);
}
template Job insphere_job<false>(const Points3&);
template Job insphere_job<true>(const Points3&);

Job incircle_job(const Points& points) { return signs_job<4, true>(points, incircle); }
Job orient3d_job(const Points3& points) { return signs_job<4, false>(points, orient3d); }
Job determinant_job(const std::vector<std::array<double, 6>>& rows) {
  return signs_job<6, true>(rows, determinant);
}

Job delaunay_job(Points points, bool perturbed, std::size_t set_size) {
  const auto run = [=](const Points& in, Probe* probe, int threads) {
    return delaunay(in, {.perturbed = perturbed, .probe = probe, .threads = threads});
  };
  return job_of_parts(sets_of(std::move(points), set_size), run,
                      [=](const Points& in, const Triangulation& result) {
                        require_no(check_delaunay(in, result, {.perturbed = perturbed}));
                        return result.triangles.size();
                      });
}

Job constrained_job(peers::Graph graph) {
  const auto run = [](const peers::Graph& in, Probe* probe, int threads) {
    return delaunay(in.points, in.edges, {.probe = probe, .threads = threads});
  };
  return job_of(std::move(graph), run, [](const peers::Graph& in, const ConstrainedTriangulation& result) {
    require_no(check_delaunay(in.points, in.edges, result));
    return result.triangles.size();
  });
}

Job triangulate_job(Rings rings) {
  const auto run = [](const Rings& in, Probe* probe, int threads) {
    return triangulate(in, {.delaunay = {.probe = probe, .threads = threads}});
  };
  return job_of(std::move(rings), run, [](const Rings& in, const PolygonMesh& result) {
    require_no(check_triangulate(in, result));
    return result.whole.triangles.size();
  });
}

Job triangulate_each_job(const Rings& rings) {
  std::vector<std::vector<Polygon>> parts;
  for (const Ring& ring : rings) parts.push_back({{ring}});
  const auto run = [](const std::vector<Polygon>& in, Probe* probe, int threads) {
    return triangulate(in, {.delaunay = {.probe = probe, .threads = threads}});
  };
  return job_of_parts(std::move(parts), run, [](const std::vector<Polygon>& in, const PolygonMesh& result) {
    require_no(check_triangulate(in, result));
    return result.triangles.size();
  });
}

Job voronoi_job(Points points) {
  const auto run = [](const Points& in, Probe* probe, int threads) {
    return voronoi(in, {.probe = probe, .threads = threads});
  };
  return job_of(std::move(points), run, [](const Points& in, const VoronoiDiagram& result) {
    require_no(check_voronoi(in, result));
    return result.cells.size();
  });
}

Job boolean_job(Operations operations, bool perturbed) {
  const auto run = [=](const peers::Operation& in, Probe* probe, int threads) {
    return boolean(in.op, in.a, in.b, {.perturbed = perturbed, .probe = probe, .threads = threads});
  };
  return job_of_parts(std::move(operations), run,
                      [=](const peers::Operation& in, const std::vector<Polygon>& result) {
                        require_no(check_boolean(in.op, in.a, in.b, result, {.perturbed = perturbed}));
                        return area_of(result);
                      });
}

Job union_job(std::vector<ArcRing> rings, bool perturbed) {
  using ArcRings = std::vector<ArcRing>;
  const auto run = [=](const ArcRings& in, Probe* probe, int threads) {
    return boolean(Op::unite, in, {}, {.perturbed = perturbed, .probe = probe, .threads = threads});
  };
  return job_of(std::move(rings), run, [=](const ArcRings& in, const std::vector<ArcPolygon>& result) {
    require_no(check_boolean(Op::unite, in, {}, result, {.perturbed = perturbed}));
    return area_of(result);
  });
}

Job offset_job(std::vector<Rings> sets, double distance) {
  const auto run = [=](const Rings& in, Probe* probe, int threads) {
    return offset(in, distance, {.probe = probe, .threads = threads});
  };
  return job_of_parts(std::move(sets), run, [=](const Rings& in, const std::vector<ArcPolygon>& result) {
    require_no(check_offset(boolean(Op::unite, in, {}), distance, result));
    return area_of(result);
  });
}

Job union_job(std::vector<CircleRing> rings) {
  using Circles = std::vector<CircleRing>;
  const auto run = [](const Circles& in, Probe* probe, int threads) {
    return boolean_on_circles(
        Op::unite, in, {},
        {.perturbed = true, .max_crossings = UINT64_MAX, .probe = probe, .threads = threads});
  };
  return job_of(std::move(rings), run, [](const Circles& in, const std::vector<ArcPolygon>& result) {
    require_no(check_boolean_on_circles(Op::unite, in, {}, result, {.perturbed = true}));
    return area_of(result);
  });
}

}  // namespace perturb::bench

#include "jobs.hpp"

#include <memory>

#include <perturb/offset.hpp>
#include <perturb/perturb.hpp>
#include <perturb/polygons.hpp>
#include <perturb/triangulate.hpp>
#include <perturb/voronoi.hpp>

#include "checks/algorithms/measure.hpp"

namespace perturb::bench {
namespace {

void require_no(const std::optional<Fault>& fault) {
  if (fault) throw Error(fault->message);
}

/// `run` takes the input and a probe, and `check` takes the input and the result.
template <class Input, class Run, class Check>
Job job_of(Input input, Run run, Check check) {
  const auto shared = std::make_shared<const Input>(std::move(input));
  return {[=](Probe* probe) { run(*shared, probe); },
          [=] { return static_cast<double>(check(*shared, run(*shared, nullptr))); }};
}

template <std::size_t... I, class F>
Job signs_job(const Points& points, const F& formula) {
  using Sites = std::vector<Site<2>>;
  Sites sites;
  for (const Point& point : points) sites.push_back({sites.size(), point});
  const auto sum = [](const Sites& s, const auto& sign_of) {
    int total = 0;
    for (std::size_t i = 0; i + sizeof...(I) <= s.size(); i += sizeof...(I)) total += sign_of(s[i + I]...);
    const volatile int kept = total;
    return kept;
  };
  const auto run = [=](const Sites& all, Probe* probe) {
    return probe == nullptr ? sum(all, [&](const auto&... s) { return sign(formula, s...); })
                            : sum(all, [&](const auto&... s) { return sign(probe, formula, s...); });
  };
  return job_of(std::move(sites), run, [=](const Sites& all, int result) {
    if (result != sum(all, [&](const auto&... s) { return audit(threefry, formula, s...).black_box; })) {
      throw Error("the signs differ from the black box's");
    }
    return sum(all, [&](const auto&... s) { return exact_sign(formula, s...); });
  });
}

template <class AnyRing>
Job checked_union(std::array<std::vector<AnyRing>, 2> operands, bool perturbed) {
  const auto run = [=](const auto& in, Probe* probe) {
    return boolean(Op::unite, in[0], in[1], {.perturbed = perturbed, .probe = probe});
  };
  return job_of(std::move(operands), run, [=](const auto& in, const auto& result) {
    require_no(check_boolean(Op::unite, in[0], in[1], result, {.perturbed = perturbed}));
    return trials::Measure(result).area.to_double();
  });
}

}  // namespace

Job orient2d_job(const Points& points) { return signs_job<0, 1, 2>(points, orient2d); }
Job incircle_job(const Points& points) { return signs_job<0, 1, 2, 3>(points, incircle); }

Job delaunay_job(Points points, bool perturbed) {
  const auto run = [=](const Points& in, Probe* probe) {
    return delaunay(in, {.perturbed = perturbed, .probe = probe});
  };
  return job_of(std::move(points), run, [=](const Points& in, const Triangulation& result) {
    require_no(check_delaunay(in, result, {.perturbed = perturbed}));
    return result.triangles.size();
  });
}

Job constrained_job(peers::Graph graph) {
  const auto run = [](const peers::Graph& in, Probe* probe) {
    return delaunay(in.points, in.edges, {.probe = probe});
  };
  return job_of(std::move(graph), run, [](const peers::Graph& in, const ConstrainedTriangulation& result) {
    require_no(check_delaunay(in.points, in.edges, result));
    return result.triangles.size();
  });
}

Job triangulate_job(Rings rings) {
  const auto run = [](const Rings& in, Probe* probe) {
    return triangulate(in, {.delaunay = {.probe = probe}});
  };
  return job_of(std::move(rings), run, [](const Rings& in, const PolygonMesh& result) {
    require_no(check_triangulate(in, result));
    return result.whole.triangles.size();
  });
}

Job voronoi_job(Points points) {
  const auto run = [](const Points& in, Probe* probe) { return voronoi(in, {.probe = probe}); };
  return job_of(std::move(points), run, [](const Points& in, const VoronoiDiagram& result) {
    require_no(check_voronoi(in, result));
    return result.cells.size();
  });
}

std::array<Rings, 2> operands_of(const Rings& rings) {
  if (rings.size() == 2) return {Rings{rings[0]}, Rings{rings[1]}};
  return {rings, {}};
}

Job union_job(const Rings& rings, bool perturbed) { return checked_union(operands_of(rings), perturbed); }
Job union_job(std::vector<ArcRing> rings, bool perturbed) {
  return checked_union<ArcRing>({std::move(rings), {}}, perturbed);
}

Job offset_job(Rings rings, double distance) {
  const auto run = [=](const Rings& in, Probe* probe) { return offset(in, distance, {.probe = probe}); };
  return job_of(std::move(rings), run, [=](const Rings& in, const std::vector<ArcPolygon>& result) {
    require_no(check_offset(boolean(Op::unite, in, {}), distance, result));
    return trials::Measure(result).area.to_double();
  });
}

Job union_job(std::vector<CircleRing> rings) {
  using Circles = std::vector<CircleRing>;
  const auto run = [](const Circles& in, Probe* probe) {
    return boolean_on_circles(Op::unite, in, {},
                              {.perturbed = true, .max_crossings = UINT64_MAX, .probe = probe});
  };
  return job_of(std::move(rings), run, [](const Circles& in, const std::vector<ArcPolygon>& result) {
    require_no(check_boolean_on_circles(Op::unite, in, {}, result, {.perturbed = true}));
    return trials::Measure(result).area.to_double();
  });
}

}  // namespace perturb::bench

// The AlgorithmVerifier must pass every right answer, and catch, class and shrink every wrong one.
#include <perturb/verify/algorithms.hpp>

#include <csignal>
#include <set>
#include <thread>

#include <perturb/arcs.hpp>
#include <perturb/delaunay.hpp>
#include <perturb/polygons.hpp>
#include <perturb/predicates.hpp>
#include <perturb/triangulate.hpp>
#include <perturb/verify/rapidcheck.hpp>

#include "../lib/expectations.hpp"
#include "generators/parts.hpp"
#include "generators/rings.hpp"

namespace perturb {
namespace {

using Points = std::vector<Point>;
using Triangles = std::vector<std::array<std::uint32_t, 3>>;
using Polygons = std::vector<Polygon>;
using ArcPolygons = std::vector<ArcPolygon>;
using detail::rings_of;

Triangles mesh(const Points& points) { return delaunay(points).triangles; }
Polygons clip(Op op, const Polygons& a, const Polygons& b) { return overlay(op, a, b); }
ArcPolygons clip_arcs(Op op, const ArcPolygons& a, const ArcPolygons& b) {
  return boolean(op, rings_of(a), rings_of(b));
}
Triangles tile(const Polygon& polygon) { return triangulate(std::vector{polygon}).triangles; }
Points points_of(auto shapes) {
  Points points;
  for (const detail::Parts parts(shapes); const auto point : parts.points)
    points.push_back({point[0], point[1]});
  return points;
}
double turn_in_doubles(const Point& a, const Point& b, const Point& c) { return orient2d(a, b, c); }

Points mapped(Points points, double (*map)(double)) {
  for (Point& p : points) p = {map(p[0]), map(p[1])};
  return points;
}

/// Every triangle that is counterclockwise and empty by this test.
Triangles by_brute_force(const Points& points, bool (*inside)(Point, Point, Point, Point)) {
  if (points.size() > 12) return mesh(points);
  Triangles all;
  const std::vector<std::uint32_t> first = delaunay(points).vertex_of;
  const std::set<std::uint32_t> distinct(first.begin(), first.end());
  for (const std::uint32_t i : distinct) {
    for (const std::uint32_t j : distinct) {
      for (const std::uint32_t k : distinct) {
        const auto holds = [&](std::uint32_t p) {
          return inside(points[i], points[j], points[k], points[p]);
        };
        if (i < j && i < k &&
            exact_sign(orient2d, make_site(i, points[i]), make_site(j, points[j]), make_site(k, points[k])) >
                0 &&
            std::ranges::none_of(distinct, holds))
          all.push_back({i, j, k});
      }
    }
  }
  return all;
}

/// A right clipper, and then `damage` on its answer.
AlgorithmVerifier clipper(void (*damage)(Polygons&)) {
  return AlgorithmVerifier::clipper([=](Op op, const Polygons& a, const Polygons& b) {
    Polygons result = clip(op, a, b);
    damage(result);
    return result;
  });
}

AlgorithmVerifier arc_clipper(void (*damage)(ArcRing&)) {
  return AlgorithmVerifier::arc_clipper([=](Op op, const ArcPolygons& a, const ArcPolygons& b) {
    ArcPolygons result = clip_arcs(op, a, b);
    detail::for_each_shell_and_hole(result, [&](ArcRing& ring, bool) { damage(ring); });
    return result;
  });
}

struct Planted {
  const char* name;
  std::set<Defect> classes;
  AlgorithmVerifier verifier;
  friend void PrintTo(const Planted& fault, std::ostream* out) { *out << fault.name; }
};

std::vector<Planted> planted_faults() {
  using enum Defect;
  using V = AlgorithmVerifier;
  const auto repeats = [](const Points& p) { return std::set(p.begin(), p.end()).size() < p.size(); };
  return {
      {"RoundsToFloats",
       {missing_point, not_delaunay, wrong_region, flat_triangle, mixed_winding, overlap},
       V::delaunay([](const Points& p) {
         return mesh(mapped(p, [](double x) -> double { return static_cast<float>(x); }));
       })},
      {"MergesNearPoints", {missing_point}, V::delaunay([](Points p) {
         for (Point& q : p)
           q = *std::ranges::find_if(
               p, [&](const Point& r) { return std::hypot(q[0] - r[0], q[1] - r[1]) < 1e-12; });
         return mesh(p);
       })},
      {"StretchesOneAxis", {not_delaunay}, V::delaunay([](Points p) {
         for (Point& q : p) q[0] *= 2;
         return mesh(p);
       })},
      {"KeepsBothDiagonals", {overlap}, V::delaunay([](const Points& p) {
         return by_brute_force(p, [](Point a, Point b, Point c, Point d) {
           return exact_sign(incircle, make_site(0, a), make_site(1, b), make_site(2, c), make_site(3, d)) >
                  0;
         });
       })},
      {"DropsSlivers", {missing_point, wrong_region}, V::delaunay([](const Points& p) {
         Triangles all = mesh(p);
         std::erase_if(all, [&](const auto& t) { return turn_in_doubles(p[t[0]], p[t[1]], p[t[2]]) <= 0; });
         return all;
       })},
      {"KeepsFlatTriangles", {flat_triangle}, V::delaunay([](const Points& p) {
         return delaunay(p, {.perturbed = true}).triangles;
       })},
      {"AbortsOnARepeat", {crash}, V::delaunay([=](const Points& p) {
         return repeats(p) ? std::abort(), Triangles() : mesh(p);
       })},
      {"ExitsOnALine", {crash}, V::delaunay([](const Points& p) {
         return p.size() > 3 && mesh(p).empty() ? std::_Exit(0), Triangles() : mesh(p);
       })},
      {"HangsOnARepeat", {hang}, V::delaunay([=](const Points& p) {
                                   while (p.size() > 3 && repeats(p)) pause();
                                   return mesh(p);
                                 }).timeout(0.5)},
      {"SortsEachTriangle", {mixed_winding}, V::delaunay([](const Points& p) {
         Triangles all = mesh(p);
         std::ranges::for_each(all, std::ranges::sort);
         return all;
       })},
      {"RetracesAnEdge", {invalid_output}, clipper([](Polygons& r) {
         for (Polygon& p : r) p.shell.insert(p.shell.begin(), {Point(p.shell[0]), Point(p.shell[1])});
       })},
      {"AddsARingOfTwoVertices", {invalid_output}, clipper([](Polygons& r) {
         if (!r.empty()) r.push_back({{r[0].shell[0], r[0].shell[1]}});
       })},
      {"AddsAnEmptyRing", {invalid_output}, clipper([](Polygons& r) {
         if (!r.empty()) r[0].holes.emplace_back();
       })},
      {"GivesNaN", {invalid_output}, clipper([](Polygons& r) {
         if (!r.empty()) r[0].shell[0][0] = NAN;
       })},
      {"FansOut",
       {flat_triangle, mixed_winding, overlap, wrong_region},
       V::triangulator([](const Polygon& p) {
         auto all = tile(p);
         for (std::uint32_t i = 0; p.holes.empty() && i < all.size(); ++i) all[i] = {0, i + 1, i + 2};
         return all;
       })},
      {"FillsTheSecondHole", {wrong_region}, V::triangulator([](Polygon p) {
         p.holes.resize(std::min<std::size_t>(p.holes.size(), 1));
         return tile(p);
       })},
      {"ThrowsOnATouchingHole", {crash}, V::triangulator([=](const Polygon& p) {
         return repeats(points_of(p)) ? throw std::runtime_error("touching") : tile(p);
       })},
      {"LosesHoles", {wrong_region, overlap}, clipper([](Polygons& r) {
         for (Polygon& p : r) p.holes.clear();
       })},
      {"GivesHolesToTheFirstShell", {invalid_output}, clipper([](Polygons& r) {
         if (r.size() > 1) std::swap(r[0].holes, r[1].holes);
       })},
      {"RepeatsAPolygon", {overlap}, clipper([](Polygons& r) {
         if (r.size() == 3) r.push_back(r[0]);
       })},
      {"RoundsToSixDecimals", {wrong_region}, clipper([](Polygons& r) {
                                                detail::for_each_shell_and_hole(r, [](Ring& ring, bool) {
                                                  ring = mapped(ring, [](double x) {
                                                    return std::round(x * 1e6) / 1e6;
                                                  });
                                                });
                                              }).waive(invalid_output)},
      {"DropsSmallParts", {wrong_region}, clipper([](Polygons& r) {
         std::erase_if(r, [](const Polygon& p) {
           return p.shell.size() == 3 && turn_in_doubles(p.shell[0], p.shell[1], p.shell[2]) < 1e-9;
         });
       })},
      {"LeavesNeighboursApart", {invalid_output}, V::clipper([](Op op, Polygons a, const Polygons& b) {
         if (op != Op::unite || !clip(Op::intersect, a, b).empty()) return clip(op, a, b);
         a.insert(a.end(), b.begin(), b.end());
         return a;
       })},
      {"XorsCopiesToThemselves", {wrong_region}, V::clipper([](Op op, const Polygons& a, const Polygons& b) {
         return a == b ? a : clip(op, a, b);
       })},
      {"TakesTheShortWayRound", {wrong_region, invalid_output}, arc_clipper([](ArcRing& ring) {
         for (ArcVertex& v : ring) v.bulge = std::abs(v.bulge) > 1 ? 1 / v.bulge : v.bulge;
       })},
      {"StraightensShallowArcs", {wrong_region}, arc_clipper([](ArcRing& ring) {
                                                   for (ArcVertex& v : ring)
                                                     v.bulge *= std::abs(v.bulge) > 1e-5;
                                                 }).waive(invalid_output)},
  };
}

class PlantedInAnAlgorithm : public testing::TestWithParam<Planted> {};

TEST_P(PlantedInAnAlgorithm, IsCaughtClassedAndShrunk) {
  const Report report = GetParam().verifier.run();
  ASSERT_FALSE(report.passed());
  const Failure& failure = report.failures[0];
  ASSERT_TRUE(failure.defect && GetParam().classes.contains(*failure.defect)) << report;
  const bool points = failure.question.starts_with("{\"points\""),
             arcs = failure.wkt.starts_with("MULTISURFACE");
  // A comma follows each number but an operand's last.
  const auto vertices = static_cast<int>(std::ranges::count(failure.source, ',') + 2) / (arcs ? 3 : 2);
  EXPECT_LE(vertices, points ? 8 : 20) << report;
  EXPECT_EQ(files_of(failure).size(), 6);
  EXPECT_NE(failure.answer, failure.expected);
}

INSTANTIATE_TEST_SUITE_P(Verifier, PlantedInAnAlgorithm, testing::ValuesIn(planted_faults()),
                         [](const auto& test) { return test.param.name; });

void expect_to_pass(AlgorithmVerifier verifier, std::uint64_t cases = 300) {
  const Report report = verifier.timeout(60).run({.seed = 1, .cases = cases});
  EXPECT_TRUE(report.passed() && report.skipped < report.cases / 4) << report;
}

TEST(Fairness, AnyWindingAnyCopyAndAnyDiagonalPass) {
  expect_to_pass(AlgorithmVerifier::delaunay([](Points points) {
    std::ranges::reverse(points);
    Triangles all = mesh(points);
    for (auto& corners : all) {
      for (std::uint32_t& i : corners) i = static_cast<std::uint32_t>(points.size()) - 1 - i;
      std::swap(corners[0], corners[1]);
    }
    return all;
  }));
  expect_to_pass(AlgorithmVerifier::triangulator(tile));
}

TEST(Fairness, ExtraVerticesAndRoundingWithinTheTolerancePass) {
  const auto untidy = [](Polygons& result) {
    detail::for_each_shell_and_hole(result, [](Ring& ring, bool) {
      for (std::size_t i = ring.size(); i-- > 1;)
        ring.insert(ring.begin() + static_cast<long>(i),
                    Point{(ring[i][0] + ring[i - 1][0]) / 2, (ring[i][1] + ring[i - 1][1]) / 2});
      ring.push_back(ring[0]);
      std::ranges::reverse(ring);
    });
  };
  expect_to_pass(clipper(untidy));
  EXPECT_FALSE(clipper(untidy).valid_as_written().run().passed());
  const auto on_grid = [](Op op, const Polygons& a, const Polygons& b) {
    return overlay(op, a, b, {.grid = 1});
  };
  expect_to_pass(AlgorithmVerifier::clipper(on_grid).integers());
  expect_to_pass(AlgorithmVerifier::clipper(on_grid).tolerance(0.75));
  // Rounding with no repair flattens slivers, and makes points of specks.
  const auto unrepaired = [](Polygons& result) {
    detail::for_each_shell_and_hole(
        result, [](Ring& ring, bool) { ring = mapped(ring, [](double x) { return std::round(x); }); });
  };
  expect_to_pass(clipper(unrepaired).tolerance(0.75), 2000);
  // One that does not round to integers gets no allowance for it.
  const auto one_hole = [](Polygons& result) {
    for (Polygon& polygon : result) polygon.holes.resize(std::min<std::size_t>(polygon.holes.size(), 1));
  };
  EXPECT_FALSE(clipper(one_hole).integers().magnitudes(1, 10).run().passed());
  EXPECT_FALSE(AlgorithmVerifier::clipper(on_grid).tolerance(0.4).run().passed());
}

TEST(Fairness, TangentArcsMayCrossByTheirRounding) {
  expect_to_pass(AlgorithmVerifier::arc_clipper(clip_arcs), 100);
}

TEST(Fairness, SlowCodeIsSparedTheLargestInputs) {
  const auto cubic = [](const Polygon& polygon) {
    const double size = static_cast<double>(points_of(polygon).size());
    std::this_thread::sleep_for(std::chrono::duration<double>(std::pow(size / 400, 3)));
    return tile(polygon);
  };
  const Report report = AlgorithmVerifier::triangulator(cubic).run({.cases = 180});
  EXPECT_TRUE(report.passed() && report.notes.size() == 1 && report.covered.contains("100-999:")) << report;
}

/// The shrunk input must keep what the fault needs.
void expect_to_need(std::ptrdiff_t vertices, AlgorithmVerifier verifier) {
  const Report report = verifier.run();
  ASSERT_FALSE(report.passed());
  EXPECT_GE(std::ranges::count(report.failures[0].question, '['), vertices) << report;
}

TEST(LargeInputs, ShowATriangulatorThatIsWrongAbove60Vertices) {
  expect_to_need(61, AlgorithmVerifier::triangulator([](const Polygon& p) {
                   Triangles all = tile(p);
                   return all.resize(all.size() - (points_of(p).size() > 60)), all;
                 }));
}

TEST(LargeInputs, ShowIndicesThatWrap) {
  expect_to_need(257, AlgorithmVerifier::triangulator([](const Polygon& p) {
                   std::vector<std::array<std::uint8_t, 3>> all;
                   for (const auto& [a, b, c] : tile(p))
                     all.push_back({std::uint8_t(a), std::uint8_t(b), std::uint8_t(c)});
                   return all;
                 }));
}

TEST(LargeInputs, FitADomainThatIsFarFromZeroOrElseGetANote) {
  const auto within = [](double least, double greatest) {
    return AlgorithmVerifier::triangulator(tile).magnitudes(least, greatest);
  };
  Report far = within(1e5, 1e7).run({.cases = 170});
  EXPECT_TRUE(far.passed() && far.notes.empty() && far.covered["1000+:"] >= 2) << far;
  EXPECT_EQ(within(1, 5).integers().run({.cases = 170}).notes.size(), 1);
}

TEST(LargeInputs, ReachThousandsOfVerticesEarlyForEverySubject) {
  using V = AlgorithmVerifier;
  const auto spy = [](auto solve) {
    return [=](const auto&... input) {
      const auto size = [](auto part) { return points_of(part).size(); };
      return (size(input) + ...) > 3000 ? throw std::length_error("large") : solve(input...);
    };
  };
  const auto spy_on_clipper = [&](auto solve) {
    return [=](Op op, const auto& a, const auto& b) {
      return spy([&](auto& p, auto& q) { return solve(op, p, q); })(a, b);
    };
  };
  for (V verifier : {V::delaunay(spy(mesh)), V::triangulator(spy(tile)), V::clipper(spy_on_clipper(clip)),
                     V::arc_clipper(spy_on_clipper(clip_arcs))}) {
    Report report = verifier.timeout(600).waive(Defect::crash).run({.cases = 170});
    EXPECT_TRUE(report.passed() && report.waived["crash"] == 1) << report;
  }
}

TEST(AlgorithmVerifier, KeepsToTheDomain) {
  const auto within = [](bool (*holds)(double)) {
    return AlgorithmVerifier::clipper([=](Op op, const Polygons& a, const Polygons& b) {
      const Points all = points_of(std::pair(a, b));
      const bool inside =
          std::ranges::all_of(all, [&](const Point& p) { return holds(p[0]) && holds(p[1]); });
      return inside && !check_valid(a) && !check_valid(b) ? clip(op, a, b)
                                                          : throw std::domain_error("outside");
    });
  };
  expect_to_pass(within([](double x) { return std::abs(x) <= 0x1p24; }), 150);
  expect_to_pass(within([](double x) { return x == static_cast<float>(x); }).floats(), 150);
  expect_to_pass(
      within([](double x) { return x == std::round(x) && std::abs(x) <= 50; }).integers().magnitudes(1, 50),
      150);
  EXPECT_FALSE(within([](double x) { return std::abs(x) < 1e200; }).magnitudes(0, INFINITY).run().passed());
  EXPECT_ERROR(InvalidInput, "judged exactly", AlgorithmVerifier::delaunay(mesh).tolerance(1).run());
  EXPECT_ERROR(InvalidInput, "timeout", AlgorithmVerifier::delaunay(mesh).timeout(0).run());
}

TEST(AlgorithmVerifier, WaivingOneDefectHidesNoOtherAndCannotPassNothing) {
  auto flat =
      AlgorithmVerifier::delaunay([](const Points& p) { return delaunay(p, {.perturbed = true}).triangles; });
  const Report waived = flat.waive(Defect::invalid_output).run({.cases = 200});
  EXPECT_TRUE(waived.passed() && waived.waived.at("flat triangle") > 20) << waived;
  const auto twice_and_stretched = [](Points p) {
    for (Point& q : p) q[0] *= 2;
    Triangles all = mesh(p);
    all.push_back({0, 0, 0});
    return all;
  };
  EXPECT_EQ(AlgorithmVerifier::delaunay(twice_and_stretched)
                .waive(Defect::invalid_output)
                .run()
                .failures.at(0)
                .defect,
            Defect::not_delaunay);
  const auto flat_and_twice = [](const Points& p) {
    Triangles all = mesh(p);
    if (!all.empty()) all.insert(all.end(), {{0, 0, 0}, Triangles::value_type(all[0])});
    return all;
  };
  EXPECT_EQ(
      AlgorithmVerifier::delaunay(flat_and_twice).waive(Defect::flat_triangle).run().failures.at(0).defect,
      Defect::overlap);
  EXPECT_EQ(
      AlgorithmVerifier::clipper(clip).integers().magnitudes(1, 2).run({.cases = 60}).failures.at(0).what,
      "nothing was checked");
  const auto nothing = [](const Points&) { return Triangles(); };
  EXPECT_FALSE(AlgorithmVerifier::delaunay(nothing).waive(Defect::missing_point).run({.cases = 50}).passed());
}

TEST(AlgorithmVerifier, ReportsTheInputInEveryForm) {
  const Check check = AlgorithmVerifier::clipper(
      [](Op op, const Polygons& a, const Polygons& b) { return a.empty() ? clip(op, a, b) : Polygons(); });
  const Failure failure = check.run({.seed = 3}).failures.at(0);
  EXPECT_EQ(failure.question, check.run({.seed = 3}).failures.at(0).question);
  EXPECT_TRUE(failure.question.starts_with(R"({"op": "union", "a": [[[[)")) << failure.question;
  EXPECT_TRUE(failure.wkt.starts_with("MULTIPOLYGON (((") && failure.wkt.ends_with("MULTIPOLYGON EMPTY\n"))
      << failure.wkt;
  EXPECT_EQ(failure.answer, "[]");
  EXPECT_NE(failure.picture.find("class=\"marks\""), std::string::npos);
  EXPECT_NE(failure.picture.find("wrong region: the result lacks"), std::string::npos);
  const std::vector<std::uint8_t> bytes{0, 0, 0, 0, 3, 5, 2, 7, 9, 4, 1, 6, 8,
                                        3, 2, 5, 7, 1, 4, 9, 2, 6, 3, 8, 5};
  EXPECT_EQ(check.try_bytes(bytes).has_value(), check.decode(bytes).find("a = {}") == std::string::npos);
  EXPECT_GT(std::min(check.workload(true).calls, check.candidate_workload(false).calls), 0);
}

TEST(Generators, ServeRapidCheck) {
  int holes = 0;
  rc::Random random(1);
  for (int i = 0; i < 200; ++i) {
    const Polygons polygons = gen::for_rapidcheck(gen::valid_polygons())(random.split(), 100).value();
    for (const Polygon& polygon : polygons) holes += static_cast<int>(polygon.holes.size());
    EXPECT_FALSE(check_valid(polygons));
  }
  EXPECT_GT(holes, 0);
}

}  // namespace
}  // namespace perturb

// Every subject through its door in C++, and the options that shape a run.
#include <perturb/verify/algorithms.hpp>

#include <filesystem>
#include <fstream>
#include <set>

#include <perturb/verify/generators.hpp>

#include "../lib/expectations.hpp"
#include "generators/shapes.hpp"
#include "subjects/subjects.hpp"

namespace perturb::subjects_test {
namespace {

using V = AlgorithmVerifier;
using Polygons = std::vector<Polygon>;
using detail::Ends;
using detail::IndexPairs;
using detail::Triangles;
using Cloud = std::vector<detail::Point3>;

template <class Answer, class... Input>
Answer right(const char* subject, const Input&... input) {
  return std::any_cast<Answer>(detail::subject_named(subject)->solve(std::tuple(input...)));
}
Triangles right_tiles(const Polygon& polygon) { return right<Triangles>("triangulate", polygon); }
Triangles right_mesh(const Ring& points) { return right<Triangles>("delaunay", points); }
Ring as_floats(Ring points) {
  for (auto& [x, y] : points) x = static_cast<float>(x), y = static_cast<float>(y);
  return points;
}

/// Each is right unless it is `faulty`, and then has a fault that real code has had.
std::vector<V> candidates(bool faulty) {
  return {
      V::constrained([=](const Ring& points, IndexPairs edges) {
        if (faulty && edges.size() > 2) edges.pop_back();
        return right<Triangles>("constrained", points, edges);
      }),
      V::voronoi([=](const Ring& points, const Ends& box) {
        auto cells = right<std::vector<Ring>>("voronoi", points, detail::Corners{box});
        if (faulty && points.size() > 2 && right_mesh(points).empty()) cells[1].clear();
        return cells;
      }),
      V::offset([=](Polygons polygons, double by) {
        if (faulty && by > 0 && !polygons.empty()) polygons[0].holes.clear();
        return right<Polygons>("offset", polygons, by);
      }),
      V::hull([=](const Ring& points) {
        return right<std::vector<std::int64_t>>("hull", faulty ? as_floats(points) : points);
      }),
      V::hull3([=](const Cloud& points) {
        Triangles all = right<Triangles>("hull3", points);
        if (faulty && std::set(points.begin(), points.end()).size() < points.size()) all.pop_back();
        return all;
      }),
      V::locate([=](const Polygon& polygon, const Point& p) {
        const int place = std::get<int>(right<std::variant<bool, int>>("locate", polygon, p));
        return faulty && p == std::ranges::min(polygon.shell) ? -1 : place;
      }),
      V::segments([=](const Ends& a, const Ends& b) {
        const std::size_t shared = std::get<Ring>(right<std::variant<bool, Ring>>("segments", a, b)).size();
        return faulty ? shared == 1 : shared > 0;
      }),
      V::valid([=](Polygons polygons) {
        if (faulty && polygons.size() > 1) polygons.resize(1);
        return right<bool>("valid", polygons);
      }),
      V::clipper([=](Op op, const Polygons& a, const Polygons& b) {
        return right<Polygons>("polygons", op, a, b, std::optional(faulty ? Fill::positive : Fill::nonzero));
      }).fill(Fill::nonzero),
  };
}

TEST(Subjects, PassWhatIsRight) {
  int with_large_inputs = 0;
  for (V verifier : candidates(false)) {
    const Report report = verifier.timeout(60).size(150).run({.cases = 80});
    with_large_inputs += static_cast<int>(report.covered.count("100-999:"));
    EXPECT_TRUE(report.passed() && report.skipped < 8 && !report.covered.contains("1000+:")) << report;
  }
  EXPECT_EQ(with_large_inputs, 8);  // All but segments, which have one size.
}

TEST(Subjects, CatchShrinkAndDrawWhatIsWrong) {
  for (V verifier : candidates(true)) {
    const Report report = verifier.timeout(60).size(40).run();
    ASSERT_FALSE(report.passed());
    EXPECT_LE(std::ranges::count(report.failures[0].question, '['), 20) << report;
    EXPECT_EQ(files_of(report.failures[0]).size(), 6) << report;
  }
}

TEST(Subjects, AreFuzzed) {
  const std::vector<V> sound = candidates(false), faulty = candidates(true);
  for (std::size_t i = 0; i < sound.size(); ++i) {
    const Check good = sound[i], bad = faulty[i];
    bool found = false;
    for (std::uint64_t stream = 0; stream < 2000 && !found; ++stream) {
      const std::vector<std::uint8_t> bytes = gen::Choices(1, stream).rest();
      EXPECT_FALSE(stream < 20 && good.try_bytes(bytes)) << good.decode(bytes);
      found = bad.try_bytes(bytes).has_value();
    }
    EXPECT_TRUE(found) << i;
  }
}

Triangles fills_holes(const Polygon& polygon) { return right_tiles({polygon.shell}); }
Triangles also_aborts(const Polygon& polygon) {
  return polygon.shell.size() == 5 ? std::abort(), Triangles() : fills_holes(polygon);
}

TEST(Campaigns, ABaselineHidesOnlyWhatItFailsToo) {
  Report same = V::triangulator(also_aborts).baseline(V::triangulator(also_aborts)).run({.cases = 100});
  EXPECT_TRUE(same.passed() && same.waived["baseline fails too"] > 10) << same;
  const Failure added =
      V::triangulator(also_aborts).baseline(V::triangulator(fills_holes)).run().failures.at(0);
  EXPECT_TRUE(added.defect == Defect::crash && added.wkt.find("), (") == std::string::npos) << added;
  const auto nothing = [](const Polygon&) { return Triangles(); };
  EXPECT_EQ(
      V::triangulator(nothing).baseline(V::triangulator(nothing)).run({.cases = 20}).failures.at(0).what,
      "nothing was checked");
  EXPECT_ERROR(InvalidInput, "another subject", V::triangulator(nothing).baseline(V::delaunay(right_mesh)));
}

TEST(Campaigns, WhatIsSlowOnALargeInputIsNoHang) {
  const auto taking = [](int milliseconds) {
    return V::delaunay([=](const Ring& points) {
             if (points.size() == 1000) usleep(1000 * milliseconds);
             return right_mesh(points);
           })
        .size(1000)
        .timeout(0.5);
  };
  EXPECT_TRUE(taking(600).run({.cases = 3}).passed());
  EXPECT_TRUE(taking(600).baseline(taking(400)).run({.cases = 3}).passed());
}

TEST(Campaigns, AllFindsEachKindOnceOnAnyNumberOfJobs) {
  const auto run = [](int jobs) {
    return V::triangulator(also_aborts).jobs(jobs).size(30).run({.cases = 100, .all = true});
  };
  const Report one = run(1), two = run(2);
  ASSERT_EQ(one.failures.size(), 2) << one;
  EXPECT_EQ((std::set{one.failures[0].what, one.failures[1].what}),
            (std::set<std::string>{"crash", "wrong region"}));
  EXPECT_TRUE(one.cases == 100 && one.covered == two.covered &&
              one.failures[1].question == two.failures.at(1).question);
}

TEST(Campaigns, ASavedFindingIsReplayed) {
  const std::string folder = testing::TempDir() + "/replayed-" + std::to_string(getpid());
  std::filesystem::create_directories(folder);
  std::ofstream(folder + "/question.json") << V::triangulator(fills_holes).run().failures.at(0).question;
  const Report again = V::triangulator(fills_holes).replay(folder).run();
  EXPECT_TRUE(again.cases == 1 && again.failures.size() == 1) << again;
  EXPECT_TRUE(V::triangulator(right_tiles).replay(folder).run().passed());
  EXPECT_ERROR(InvalidInput, "question.json: expected an object with",
               V::delaunay(right_mesh).replay(folder).run());
  std::filesystem::remove_all(folder);
}

TEST(Campaigns, InvalidInputMayBeRefusedButNotAbortedOn) {
  const auto on_invalid = [](void (*react)()) {
    return V::triangulator([=](const Polygon& p) {
      return detail::validity(detail::curved({p})) ? react(), Triangles(1) : right_tiles(p);
    });
  };
  Report refused = on_invalid([] { throw std::domain_error("invalid"); }).invalid().run({.cases = 100});
  EXPECT_TRUE(refused.passed() && refused.covered["invalid:"] > 20) << refused;
  EXPECT_TRUE(on_invalid([] {}).invalid().run({.cases = 100}).passed());
  EXPECT_TRUE(on_invalid(std::abort).run({.cases = 100}).passed());
  EXPECT_EQ(on_invalid(std::abort).invalid().run().failures.at(0).defect, Defect::crash);
  EXPECT_EQ(V::triangulator(fills_holes).invalid().run().failures.at(0).defect, Defect::wrong_region);
}

TEST(Campaigns, OwnGeometryIsAskedAsItIsAndMutated) {
  const Polygon own{{{0, 0}, {4e7, 0}, {4e7, 3e7}, {2e7, 1e7}, {0, 3e7}}};
  const auto fails_if = [&](bool is_own) {
    return V::triangulator(
               [=](const Polygon& p) { return (p == own) == is_own ? Triangles() : right_tiles(p); })
        .from(std::vector{own});
  };
  EXPECT_EQ(fails_if(true).run().cases, 1);
  EXPECT_GT(fails_if(false).run().cases, 1);
  EXPECT_ERROR(InvalidInput, "no valid input", V::triangulator(right_tiles).from(Ring{{1, 2}}).run());
}

TEST(Families, ReachManyHolesThatTouch) {
  Report report = V::triangulator(right_tiles).integers().magnitudes(1, 1000).run({.cases = 1000});
  EXPECT_TRUE(report.covered["holes 10+:"] > 15 && report.covered["vertex on vertex:"] > 60 &&
              report.covered["vertex on edge:"] > 15 && report.covered["10-99:"] > 400)
      << report;
}

}  // namespace
}  // namespace perturb::subjects_test

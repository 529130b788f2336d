// Several threads use every rung and every algorithm at once, on shared input, under ThreadSanitizer. They
// start cold, so that a race on first use would show. Then single calls divide their work among threads.
#include <cstdio>
#include <latch>
#include <random>
#include <thread>
#include <tuple>

#include <perturb/arcs.hpp>
#include <perturb/delaunay.hpp>
#include <perturb/perturb.hpp>
#include <perturb/polygons.hpp>

using namespace perturb;

namespace {

auto answers(const std::vector<Point>& points, const std::vector<ArcRing>& discs) {
  Probe probe{crippled, true};
  const Site<2> a{0, {1, 1}}, b{1, {1, 1}}, c{2, {1, 1}}, d{3, {3, 1e-300}};
  return std::tuple(sign(incircle, a, b, c, d), sign(&probe, orient2d, a, b, c),
                    segment_intersection(a, d, b, c), quadrant({{0, {0, 0, 1}}, {1, {1, 0, 1}}}),
                    delaunay(points, {.perturbed = true}).triangles,
                    boolean(Op::unite, std::vector<Ring>{points}, {}, {.grid = 0.1}),
                    boolean(Op::unite, discs, discs, {.perturbed = true}), boolean(Op::unite, discs, {}));
}

/// Just large enough to be divided. The points lie on a lattice, so that the threads share its ties.
auto divided_answers(int threads) {
  std::mt19937 random(1);
  std::vector<Point> points(70'000);
  for (Point& point : points)
    point = {static_cast<double>(random() % 1000), static_cast<double>(random() % 1000)};
  std::vector<Ring> triangles;
  std::vector<ArcRing> discs;
  for (const auto& [x, y] : std::span(points).first(3000)) {
    triangles.push_back({{x, y}, {x + 9.1, y + 1.3}, {x + 2.7, y + 12.9}});
    if (discs.size() < 2200) discs.push_back({{{x, y}, 1}, {{x + 9, y + 1}, 1}});
  }
  return std::tuple(delaunay(points, {.threads = threads}).triangles,
                    boolean(Op::unite, triangles, {}, {.threads = threads}),
                    boolean(Op::unite, discs, {}, {.threads = threads}));
}

}  // namespace

int main() {
  std::vector<Point> points(40);
  for (int i = 0; i < 40; ++i) points[i] = {0.1 * (i * i % 7), 0.3 * (i % 5)};
  const std::vector<ArcRing> discs{{{{0, 0}, 1}, {{2, 0}, 1}}, {{{1, 0}, 1}, {{2, 0}, 1}}};

  std::vector<decltype(answers(points, discs))> results(4);
  std::latch start(std::ssize(results));
  std::vector<std::thread> threads;
  threads.reserve(results.size());
  for (auto& result : results) {
    threads.emplace_back([&] {
      start.arrive_and_wait();
      result = answers(points, discs);
    });
  }
  for (std::thread& thread : threads) thread.join();
  if (std::ranges::count(results, answers(points, discs)) == std::ssize(results) &&
      divided_answers(2) == divided_answers(3))
    return 0;
  std::puts("the threads' answers differ");
  return 1;
}

// The number of threads changes no bit of a result, and no error.
#include <future>
#include <thread>

#include "common/radix_sort.hpp"
#include "delaunay/mesh.hpp"
#include "figures.hpp"

namespace perturb::tests {
namespace {

Triangulation in_zones(const std::vector<Point>& points, const DelaunayOptions& options, std::size_t zones) {
  Triangulation result;
  const detail::Vertices vertices(points, options, result.vertex_of, {}, zones);
  detail::Mesh(vertices, options, result).finish();
  return result;
}

TEST(Threads, ZonesGiveOneDelaunayTriangulation) {
  for (unsigned seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    std::vector<Point> points = Random(seed).points(static_cast<int>(seed * seed / 3));
    for (auto& [x, y] : points) {
      if (seed % 6 == 1) x = std::floor(50 * x), y = std::floor(50 * y);
      if (seed % 6 == 2) y = x * x;
      if (seed % 6 == 3) x = std::floor(3 * x) + x / 1000, y = y * y * y;
      if (seed % 6 == 4) y = x < 0.99 ? 0 : y;
    }
    const bool perturbed = seed % 5 == 0;
    const Triangulation alone = in_zones(points, {.perturbed = perturbed}, 2 + seed % 7);
    const Triangulation shared = in_zones(points, {.perturbed = perturbed, .threads = 3}, 2 + seed % 7);
    EXPECT_TRUE(alone.triangles == shared.triangles && alone.neighbors == shared.neighbors &&
                alone.hull == shared.hull);
    EXPECT_FALSE(check_delaunay(points, shared, {.perturbed = perturbed}));
  }
}

TEST(Threads, DivideALargeTriangulation) {
  const std::vector<Point> points = Random(1).points(170'000);
  const Triangulation shared = delaunay(points, {.threads = 5});
  EXPECT_TRUE(shared.triangles == delaunay(points).triangles);
  EXPECT_FALSE(check_delaunay(points, shared));
  EXPECT_THROW(delaunay(points, {.threads = 0}), InvalidInput);
}

/// Triangles and boxes of size 2, on a lattice or not.
Rings litter(unsigned seed, int count) {
  Rings rings;
  Random random(seed);
  for (auto [x, y] : random.points(count)) {
    x *= 1.5 * std::sqrt(count), y *= 1.5 * std::sqrt(count);
    if (seed % 2 == 0) x = std::floor(x), y = std::floor(y);
    rings.push_back(random() < 0.5 ? box(x, y, x + 2, y + 1) : Ring{{x, y}, {x + 2, y + 1}, {x + 1, y + 3}});
  }
  return rings;
}

TEST(Threads, DivideALargeBoolean) {
  for (unsigned seed = 0; seed < 4; ++seed) {
    const Rings a = litter(seed, 3000), b = litter(seed + 10, 3000);
    const auto alone = boolean(all_ops[seed], a, b);
    for (const int threads : {2, 5, 1'000'000})
      EXPECT_TRUE(boolean(all_ops[seed], a, b, {.threads = threads}) == alone) << seed;
  }
  ArcRings discs;
  for (const Ring& ring : litter(0, 1500)) discs.push_back(disc(ring[0][0], ring[0][1], 0.5));
  for (const Ring& ring : litter(1, 1500)) discs.push_back(disc(ring[0][0], ring[0][1], 0.4));
  EXPECT_TRUE(boolean(Op::unite, discs, {}, {.threads = 3}) == checked(Op::unite, discs));
}

TEST(Threads, MeetTheLimitOnCrossingsAtTheSameCount) {
  Rings a, b;
  for (int i = 0; i < 3000; ++i) {
    a.push_back(box(0, 4 * i, 2, 4 * i + 2));
    b.push_back(box(1, 4 * i + 1, 3, 4 * i + 3));
  }
  for (const int threads : {1, 2, 3}) {
    EXPECT_EQ(boolean(Op::unite, a, b, {.max_crossings = 6000, .threads = threads}).size(), 3000);
    EXPECT_THROW(boolean(Op::unite, a, b, {.max_crossings = 5999, .threads = threads}), LimitExceeded);
  }
}

TEST(Threads, LeaveProgressAndCancellingToTheCaller) {
  const auto cancel = [caller = std::this_thread::get_id()](double share) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    throw share;
  };
  EXPECT_THROW(boolean(Op::unite, litter(1, 30'000), {}, {.progress = cancel, .threads = 2}), double);
  EXPECT_THROW(delaunay(Random(1).points(400'000), {.progress = cancel, .threads = 2}), double);
}

// The caller's task waits for the other, so a single thread would give up after a minute.
TEST(Threads, RunAtOnce) {
  std::promise<std::thread::id> helper;
  std::future<std::thread::id> started = helper.get_future();
  detail::Threads(2, nullptr).for_each(2, [&](std::size_t i) {
    i == 0 ? void(started.wait_for(std::chrono::minutes(1))) : helper.set_value(std::this_thread::get_id());
  });
  EXPECT_NE(started.get(), std::this_thread::get_id());
}

TEST(Threads, PassOnTheFirstException) {
  const auto fail = [](std::size_t i) {
    if (i == 3) std::this_thread::sleep_for(std::chrono::milliseconds(20));
    if (i >= 3) throw std::range_error(std::to_string(i));
  };
  try {
    detail::Threads(4, nullptr).for_each(100, fail);
    FAIL();
  } catch (const std::range_error& error) {
    EXPECT_STREQ(error.what(), "3");
  }
}

TEST(Threads, SortKeysOfAnySpread) {
  std::mt19937_64 random(1);
  for (int size = 0; size < 150'000; size += 1 + size / 2) {
    for (const int bits : {0, 3, 14, 32}) {
      std::vector<std::uint64_t> items(size);
      for (std::uint64_t& item : items) item = random() >> (32 - bits) >> (size % 3 == 0 ? random() % 32 : 0);
      std::vector<std::uint64_t> expected = items;
      std::ranges::sort(expected);
      detail::sort_keyed(items, {1 + bits % 4, nullptr});
      ASSERT_TRUE(items == expected) << size << ' ' << bits;
    }
  }
}

}  // namespace
}  // namespace perturb::tests

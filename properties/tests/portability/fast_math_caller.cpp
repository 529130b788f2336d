// A caller that is compiled and linked with -ffast-math, so it starts with subnormals flushed to zero.
// It can therefore compare numbers only as bits.
#include <bit>
#include <cmath>
#include <cstdio>

#include <perturb/arcs.hpp>
#include <perturb/delaunay.hpp>
#include <perturb/jitter.hpp>
#include <perturb/polygons.hpp>

using namespace perturb;

namespace {

int failures = 0;

void expect(bool holds, const char* what) {
  if (!holds) std::printf("failed: %s\n", what), ++failures;
}

std::uint64_t bits(double x) { return std::bit_cast<std::uint64_t>(x); }

/// n * 2^-1074.
double units(std::uint64_t n) { return std::bit_cast<double>(n); }

bool flushes() {
  const volatile double least = units(1), sum = least + least;
  return bits(sum) == 0;
}

bool is_refused(const auto& call) {
  try {
    call();
  } catch (const InvalidInput&) {
    return true;
  }
  return false;
}

}  // namespace

// Copies that always give one answer, which the linker may prefer to those of the libraries.
bool (*volatile classifiers[])(double) = {[](double x) { return std::isfinite(x); },
                                          [](double x) { return std::isinf(x); },
                                          [](double x) { return std::isnan(x); }};

int main() {
  const bool flushed = flushes();
  const Ring small{{0, 0}, {units(4), 0}, {units(4), units(4)}, {0, units(4)}};
  const Ring wedge{{0, 0}, {units(8), units(4)}, {units(8), 0}};
  expect(delaunay(small).triangles.size() == 2 && !check_delaunay(small, delaunay(small)),
         "subnormal points");
  const std::vector<Polygon> both = boolean(Op::intersect, {small}, {wedge});
  expect(both.size() == 1 && bits(both[0].shell.at(2)[1]) == 2, "a subnormal crossing");
  expect(bits(polygon_accuracy(0)) == 2, "a subnormal accuracy");
  expect(
      is_refused([] { boolean(Op::unite, std::vector<Ring>{}, {}, {.perturbed = true, .grid = units(1)}); }),
      "a subnormal grid");
  expect(bits(jitter(small, 0)[1][0]) == 4, "no jitter");

  const auto least = std::bit_cast<float>(1);
  const std::vector<std::array<float, 2>> floats{{0, 0}, {least, 0}, {0, least}};
  expect(delaunay(floats).triangles.size() == 1, "subnormal floats");

  const ArcRing triangle{{{units(1), 0}}, {{1, 0}, 0.25}, {{units(1), 1}}};
  const std::vector<ArcPolygon> kept = boolean(Op::unite, {triangle}, {});
  std::uint64_t sum = 0;
  for (const ArcVertex& vertex : kept.at(0).shell) sum += bits(vertex.point[0]);
  expect(sum == bits(1) + 2, "subnormal vertices of arcs");
  expect(bits(signed_area({{{0, 0}}, {{0x1p-530, 0}}, {{0, 0x1p-530}}})) == 1 << 13, "a subnormal area");

  for (const std::uint64_t pattern : {0x7ff0000000000000, 0x7ff8000000000000}) {
    Ring bad = small;
    bad[2] = std::bit_cast<Point>(std::array{pattern, pattern});
    std::vector<ArcRing> arcs{triangle};
    arcs[0][1].point = bad[2];
    expect(is_refused([&] { delaunay(bad); }), "delaunay on infinity or NaN");
    expect(is_refused([&] { boolean(Op::unite, {bad}, {}); }), "polygons on infinity or NaN");
    expect(is_refused([&] { boolean(Op::unite, arcs, {}); }), "arcs on infinity or NaN");
  }
  expect(flushes() == flushed, "the caller's mode is restored");
  return failures;
}

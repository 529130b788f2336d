// Prints a digest of every bit of many results, and compares it with the file that is named, if any.
// The inputs come from integers by single IEEE operations, so they too are the same everywhere.
#include <bit>
#include <cmath>
#include <fstream>
#include <iostream>
#include <sstream>

#include <perturb/arcs.hpp>
#include <perturb/jitter.hpp>
#include <perturb/offset.hpp>
#include <perturb/perturb.hpp>
#include <perturb/polygons.hpp>
#include <perturb/triangulate.hpp>
#include <perturb/voronoi.hpp>

namespace {

using namespace perturb;

struct Digest {
  std::uint64_t hash = 0;

  void add(std::integral auto word) {
    hash = (hash ^ hash >> 29) * 1000003 + static_cast<std::uint64_t>(word);
  }
  void add(double x) { add(std::bit_cast<std::uint64_t>(x)); }
  void add(const ArcVertex& vertex) { add(std::array{vertex.point[0], vertex.point[1], vertex.bulge}); }
  void add(const Polygon& polygon) { add(polygon.shell), add(polygon.holes); }
  void add(const ArcPolygon& polygon) { add(polygon.shell), add(polygon.holes); }
  void add(const std::ranges::range auto& items) {
    add(items.size());
    for (const auto& item : items) add(item);
  }
};

/// One case. Never draw twice among the arguments of one call: their order is open.
class Draws {
 public:
  explicit Draws(int index) : index_(index) {
    constexpr int exponents[] = {0, 0, 0, 0, 20, -515, 512, -1040, 1000};
    exponent_ = exponents[below(std::size(exponents))];
    divisor_ = std::array{1, 1, 10, 1021}[below(4)];
  }

  int below(unsigned count) {
    return static_cast<int>(static_cast<unsigned>(threefry(index_, draws_++, 0)[0]) % count);
  }
  /// On a coarse or a fine lattice, which may be rounded.
  double length(int least = 0) {
    return std::ldexp(static_cast<double>(least + below(divisor_ > 10 ? 8000 : 7)) / divisor_, exponent_);
  }
  Point point() { return {length(), length()}; }
  double bulge() {
    return std::array{0.0, 0.0, 1.0, -1.0, 0.5, 0.41421356237309503, -3.0, 1e-9, 40.0}[below(9)];
  }
  Op op() const { return static_cast<Op>(index_ % 4); }
  BooleanOptions options() const {
    return {.fill = static_cast<Fill>(index_ / 4 % 3), .perturbed = index_ % 5 == 0};
  }

  template <class Make>
  auto several(int least, int most, const Make& make) {
    std::vector<decltype(make())> items;
    for (int count = least + below(most - least + 1); count > 0; --count) items.push_back(make());
    return items;
  }

 private:
  int index_, draws_ = 0, exponent_ = 0, divisor_ = 1;
};

void signs(Draws& draw, Digest& digest) {
  const Site<2> a{0, draw.point()}, b{1, draw.point()}, c{2, draw.point()}, d{3, draw.point()};
  digest.add(
      std::array{sign(orient2d, a, b, c), exact_sign(incircle, a, b, c, d), sign(incircle, a, b, c, d)});
  digest.add(to_string(Exact(a[0]) * Exact(b[1]) - INT64_MIN));
  try {
    digest.add(segment_intersection(a, b, c, d));
    digest.add(circumcenter<Round::integer>(a, b, c));
  } catch (const InfiniteLimit& error) {
    digest.add(std::string(error.what()));
  }
}

void meshes(Draws& draw, Digest& digest) {
  const Ring points = draw.several(3, 400, [&] { return draw.point(); });
  for (const Ring& input : {points, jitter(points, draw.length())}) {
    const Triangulation mesh = delaunay(input, {.perturbed = draw.options().perturbed});
    digest.add(mesh.triangles), digest.add(mesh.neighbors), digest.add(mesh.hull), digest.add(mesh.vertex_of);
  }
}

void insides_and_cells(Draws& draw, Digest& digest) {
  const Ring ring = draw.several(3, draw.options().perturbed ? 6 : 16, [&] { return draw.point(); });
  const PolygonMesh mesh =
      triangulate(std::vector<Ring>{ring}, {draw.options().fill, {}, {draw.options().perturbed}});
  digest.add(mesh.points), digest.add(mesh.triangles), digest.add(mesh.whole.path_vertices);
  digest.add(voronoi(ring).cells);
}

void polygons(Draws& draw, Digest& digest) {
  const auto ring = [&] { return draw.several(3, 9, [&] { return draw.point(); }); };
  const std::vector<Ring> a = draw.several(1, 4, ring), b = draw.several(0, 4, ring);
  const std::vector<Polygon> result = boolean(draw.op(), a, b, draw.options());
  digest.add(result);
  digest.add(overlay(draw.op(), result, {{a[0], b}}, {.grid = draw.length()}));
}

void add_with_areas(const std::vector<ArcPolygon>& result, Digest& digest) {
  digest.add(result);
  for (const ArcPolygon& polygon : result) {
    if (const double area = signed_area(polygon.shell); std::isfinite(area)) digest.add(area);
  }
}

void arcs(Draws& draw, Digest& digest) {
  const auto ring = [&] {
    if (draw.below(2) == 0) return draw.several(2, 5, [&] { return ArcVertex{draw.point(), draw.bulge()}; });
    const auto [x, y] = draw.point();
    const double radius = draw.length(1);
    return ArcRing{{{x - radius, y}, 1}, {{x + radius, y}, 1}};
  };
  const std::vector<ArcRing> a = draw.several(1, 4, ring), b = draw.several(0, 3, ring);
  const std::vector<ArcPolygon> result = boolean(draw.op(), a, b, draw.options());
  add_with_areas(result, digest);
  // Rounded copies of the input's arcs leave slivers to remove.
  if (!result.empty()) add_with_areas(boolean(Op::exclusive_or, {result[0].shell}, a), digest);
}

void offsets(Draws& draw, Digest& digest) {
  const ArcRing ring = draw.several(2, 6, [&] { return ArcVertex{draw.point(), draw.bulge()}; });
  const double distance = draw.length() / 8;
  add_with_areas(offset(std::vector<ArcRing>{ring}, draw.below(2) == 0 ? distance : -distance), digest);
  add_with_areas(stroke({{ring}}, distance, {.join = Join::miter, .snap = distance / 64}), digest);
}

void circles(Draws& draw, Digest& digest) {
  std::uint64_t id = 0;
  const auto disc = [&] { return CircleRing{{{id++, {draw.length(), draw.length(), draw.length(1)}}}}; };
  const std::vector<CircleRing> a = draw.several(1, 5, disc), b = draw.several(0, 3, disc);
  add_with_areas(boolean_on_circles(draw.op(), a, b, draw.options()), digest);
}

}  // namespace

int main(int argc, char** argv) try {
  const struct {
    const char* name;
    void (*run)(Draws&, Digest&);
    int cases;
  } groups[] = {{"signs", signs, 3000},
                {"delaunay", meshes, 100},
                {"polygons", polygons, 600},
                {"arcs", arcs, 600},
                {"circles", circles, 300},
                {"offsets", offsets, 200},
                {"insides", insides_and_cells, 200}};
  std::ostringstream found, pinned;
  for (const auto& [name, run, cases] : groups) {
    Digest digest;
    for (int index = 0; index < cases; ++index) {
      Draws draw(index);
      run(draw, digest);
    }
    found << name << ' ' << digest.hash << '\n';
  }
  std::cout << found.str();
  if (argc < 2) return 0;
  pinned << std::ifstream(argv[1]).rdbuf();
  if (found.str() == pinned.str()) return 0;
  std::cout << "but " << argv[1] << " has\n" << pinned.str();
  return 1;
} catch (const std::exception& error) {
  std::cout << error.what() << '\n';
  return 1;
}

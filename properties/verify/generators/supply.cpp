#include "generators/supply.hpp"

#include <set>

#include "generators/features.hpp"
#include "generators/in_domain.hpp"
#include "generators/shapes.hpp"

namespace perturb::detail {
namespace {

/// The most vertices that a mutant keeps of its fixture. Larger mutants would leave time for few cases.
constexpr int most_in_mutant = 300;

constexpr auto all_parts = [](auto& shapes) { return Parts(shapes); };

/// For its lifetime, replaces the choices by a separate stream. A large shape then takes one choice whatever
/// its size, so that inputs of growing size from one seed differ in nothing else.
class Aside {
 public:
  Aside(Choices& choices, bool is_wanted) : choices_(choices) {
    if (is_wanted) rest_ = std::exchange(choices, Choices(choices.word(), 0));
  }
  Aside(const Aside&) = delete;
  Aside& operator=(const Aside&) = delete;
  ~Aside() { choices_ = rest_.value_or(choices_); }

 private:
  Choices& choices_;
  std::optional<Choices> rest_;
};

void for_each_ring_of(Regions& regions, const std::function<void(ArcRing&)>& visit) {
  for (auto& region : regions)
    for_each_shell_and_hole(region, [&](ArcRing& ring, bool /*is_shell*/) { visit(ring); });
}

std::vector<Point*> vertices_in(Regions& regions) {
  std::vector<Point*> points;
  for_each_ring_of(regions, [&](ArcRing& ring) {
    for (ArcVertex& vertex : ring) points.push_back(&vertex.point);
  });
  return points;
}

/// Cuts the region to `most` vertices: drops rings that do not fit, but truncates the first shell.
void cut_to(std::vector<ArcPolygon>& region, std::size_t most) {
  const auto is_surplus = [&](const ArcRing& ring) {
    return ring.size() > most || (most -= ring.size(), false);
  };
  if (!region.empty() && region[0].shell.size() > most) region[0].shell.resize(most);
  for (ArcPolygon& polygon : region) {
    if (is_surplus(polygon.shell)) polygon = {};
    std::erase_if(polygon.holes, is_surplus);
  }
  std::erase_if(region, [](const ArcPolygon& polygon) { return polygon.shell.empty(); });
}

}  // namespace

Ring point_set_in(const Space& space, Choices& choices) {
  static const gen::Of<gen::Drawing> sets =
      gen::map([](const Ring& points) { return with_bulges({points}); }, gen::point_sets());
  return without_bulges(draw_in_domain(sets, space, choices))[0];
}

Regions outlines_in(const Space& space, Choices& choices, int count, bool arcs) {
  static const std::array outlines{gen::outlines(false), gen::outlines(true)};
  gen::Drawing rings = draw_in_domain(outlines[arcs ? 1 : 0], space, choices, arcs), a, b;
  if (count == 1) return {gen::nested(rings)};
  for (const ArcRing& ring : rings) {
    // A ring mostly goes to the operand that has fewer, and now and then to both.
    const int hand = choices.below(12);
    const bool second = (a.size() > b.size()) == (hand < 8);
    (second ? b : a).push_back(ring);
    if (hand == 11) (second ? a : b).push_back(ring);
  }
  return {gen::nested(a), gen::nested(b)};
}

Polygon largest_of(std::vector<Polygon> polygons) {
  const auto size = [](const Polygon& polygon) { return vertices_of({polygon}).size(); };
  return polygons.empty() ? Polygon{} : std::move(*std::ranges::max_element(polygons, {}, size));
}

Family Supply::any_family() {
  using enum Family;
  if (order.family) return *order.family;
  if (order.size != 0)
    return choices.among({general, lattices, lines, circles, combs, holes, spirals, islands});
  return choices.among({lattices, lattices, lattices, lattices, scribbles, scribbles, holes, holes, general,
                        general, islands, lines, circles, combs, spirals, repeats});
}

int Supply::small_size() {
  return std::min(most(), choices.between(4, choices.among({16, 30, 30, 60, 60, 160})));
}

/// Moves rings into the domain; half stay on their lattice. A wide domain may substitute other rings.
gen::Drawing Supply::place(const gen::Drawing& rings, bool arcs) {
  const gen::Of<gen::Drawing> given = [&](Choices& /*choices*/) { return rings; };
  return draw_in_domain(choices.one_in(2) ? placed(given) : given, space, choices, arcs);
}

/// Turns the points, may round them to fewer digits, and moves a few onto or beside others.
void Supply::mutate(const std::vector<Point*>& points) {
  if (points.empty()) return;
  const int symmetry = choices.below(8), digits = choices.one_in(3) ? choices.between(2, 8) : 0;
  double largest = 0, unit = 1;
  for (const Point* p : points) largest = std::max({largest, std::abs((*p)[0]), std::abs((*p)[1])});
  while (digits != 0 && unit > 1e-300 && unit < 1e300 && !(largest * unit >= 1 && largest * unit < 10))
    unit = largest * unit < 1 ? unit * 10 : unit / 10;
  for (int i = 1; i < digits; ++i) unit *= 10;
  Ring ring;
  for (Point* p : points) {
    for (int turn = 0; turn < symmetry - 4; ++turn) *p = {0 - (*p)[1], (*p)[0]};
    for (double& x : *p) x = space.snap(digits != 0 ? std::round(x * unit) / unit : x) + 0.0;
    ring.push_back(*p);
  }
  for (int moves = choices.between(digits == 0 ? 1 : 0, 3); moves > 0; --moves) {
    const std::size_t i = choices.below(ring.size());
    const Ring around{ring[(i + ring.size() - 1) % ring.size()], ring[i], ring[(i + 1) % ring.size()]};
    *points[i] = point_near(choices.one_in(2) ? ring : around);
  }
}

Point Supply::point_near(const Ring& ring) {
  if (ring.empty()) return {};
  const std::size_t i = choices.below(ring.size());
  const int kind = choices.below(6), steps = choices.among({0, 0, 0, 1, 2});
  const Point &p = ring[i], &q = kind < 3 ? ring[(i + 1) % ring.size()] : choices.among(ring);
  const double t = kind == 0           ? 0
                   : choices.one_in(3) ? choices.fraction()
                                       : choices.among({0.5, 0.25, 2.0, -1.0, 0.5});
  Point point{space.snap(p[0] + t * (Wide{q[0]} - p[0])), space.snap(p[1] + t * (Wide{q[1]} - p[1]))};
  if (const int axis = choices.below(2); kind >= 4) point[axis] = choices.among(ring)[axis];
  for (double& x : point) x = space.neighbour(x, choices.around_zero(steps)) + 0.0;
  return point;
}

std::vector<Point3> Supply::own_points() {
  std::vector<Point3> points = order.fixture->points;
  if (const int count = std::min(most(), most_in_mutant); order.is_mutated && std::ssize(points) > count) {
    const Point3 middle = choices.among(points);
    std::ranges::stable_sort(points, {}, [&](const Point3& p) {
      return std::max(std::abs(p[0] - middle[0]), std::abs(p[1] - middle[1]));
    });
    points.resize(choices.between(count / 4, count));
  }
  points = fitted(space, points, all_parts, [](const auto&) { return true; });
  if (!order.is_mutated) return points;
  Ring plane;
  std::vector<Point*> places;
  for (const auto& [x, y, z] : points) plane.push_back({x, y});
  for (Point& p : plane) places.push_back(&p);
  mutate(places);
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = {plane[i][0], plane[i][1], points[i][2]};
  if (choices.one_in(2)) shuffle(points, choices);
  return points;
}

Ring Supply::points() {
  const Aside aside(choices, order.size != 0);
  Ring points;
  if (order.fixture != nullptr) {
    for (const auto& [x, y, z] : own_points()) points.push_back({x, y});
  } else if (order.size != 0) {
    const Family family = excludes(Feature::collinear) ? Family::general : any_family();
    points = fitted(space, points_of(family, order.size, choices), all_parts,
                    [&](const Ring& /*scaled*/) { return space.highest - space.lowest > 8; });
  } else if (choices.one_in(2)) {
    const Family family = any_family();
    const int size = small_size();
    points = choices.one_in(3) ? points_along_path(size, choices) : points_of(family, size, choices);
    points = without_bulges(place(with_bulges({points}), false))[0];
  } else {
    points = point_set_in(space, choices);
  }
  points.resize(std::min<std::size_t>(points.size(), most()));
  if (excludes(Feature::collinear) && points.size() <= most_points_off_lines) return off_lines(points);
  if (std::set<Point> seen; excludes(Feature::repeats))
    std::erase_if(points, [&](const Point& p) { return !seen.insert(p).second; });
  return points;
}

Ring Supply::distinct_points() {
  Ring all = points(), sorted = all;
  std::sort(sorted.begin(), sorted.end());
  if (std::set<Point> seen; !order.is_spoiled && std::ranges::adjacent_find(sorted) != sorted.end())
    std::erase_if(all, [&](const Point& p) { return !seen.insert(p).second; });
  return all;
}

bool Supply::prefers_polygons() {
  if (order.fixture != nullptr) return !order.fixture->polygons.empty();
  if (excludes(Feature::collinear)) return false;
  return order.family ? *order.family >= Family::combs && *order.family != Family::repeats
                      : choices.one_in(4);
}

/// The second region is shifted by a few steps of a finer lattice. In a large input it is a copy of the
/// first, or their edges could cross quadratically often; a round copy is shifted by its radius. With arcs,
/// horizontal edges of length 1 get a bulge, since they have room for one.
Regions Supply::generated(int count, bool arcs) {
  const bool is_large = order.size != 0, apart = excludes(Feature::touching) || excludes(Feature::repeats);
  const int size = is_large ? order.size : small_size(), scale = count == 1 ? 1
                                                                 : apart    ? 7
                                                                 : is_large ? 2
                                                                            : choices.between(1, 2);
  Family family = any_family();
  std::vector<Polygon> polygons;
  Regions regions;
  for (int k = 0; k < count; ++k) {
    if (!is_large && choices.one_in(2)) family = any_family();
    if (!is_large || k == 0) polygons = polygons_of(family, size / count, choices);
    if (!is_large) vary(polygons, choices);
    Point shift = apart      ? Point{1, 3}
                  : is_large ? Point{1, 2}
                             : Point{1.0 * choices.around_zero(2), 1.0 * choices.around_zero(2)};
    const int across = is_large && (family == Family::general || family == Family::circles) ? size / 2 : 0;
    shift = k == 0 ? Point{} : Point{shift[0] + scale * across, shift[1]};
    for_each_shell_and_hole(regions.emplace_back(curved(polygons)), [&](ArcRing& ring, bool /*is_shell*/) {
      for (std::size_t i = 0; arcs && i < ring.size(); ++i) {
        const Point &p = ring[i].point, &q = ring[(i + 1) % ring.size()].point;
        if (p[1] == q[1] && std::abs(p[0] - q[0]) == 1) ring[i].bulge = 0.125;
        if (!is_large && choices.one_in(size)) ring[i].bulge = choices.among({0.25, -0.25, 1.0, -1.0, 0.5});
      }
      for (auto& [p, bulge] : ring) p = {scale * p[0] + shift[0], scale * p[1] + shift[1]};
    });
  }
  if (is_large)
    return fitted(space, std::move(regions), all_parts,
                  [](const Regions& scaled) { return !validity(scaled[0]); });
  gen::Drawing rings;
  for_each_ring_of(regions, [&](ArcRing& ring) { rings.push_back(ring); });
  const gen::Drawing moved = place(rings, arcs);
  if (moved.size() != rings.size()) return Regions(count, gen::nested(moved));
  auto next = moved.begin();
  for_each_ring_of(regions, [&](ArcRing& ring) { ring = *next++; });
  return regions;
}

/// The fixtures' regions. A mutant's second is often its first again, shifted from one vertex to another.
Regions Supply::own_regions(int count) {
  Regions regions{order.fixture->polygons};
  const bool is_moved =
      order.fixture == order.other_fixture ? order.is_mutated : order.is_mutated && choices.one_in(2);
  if (count == 2) regions.push_back(order.other_fixture->polygons);
  for (auto& region : regions) {
    if (!order.is_mutated) break;
    shuffle(region, choices);
    const int room = std::min(most(), most_in_mutant) / count;
    if (ArcRing* shell = region.empty() ? nullptr : &region[0].shell;
        shell != nullptr && std::ssize(*shell) > room) {
      std::ranges::rotate(*shell, shell->begin() + choices.below(shell->size()));
      const std::size_t stride = choices.one_in(2) ? 1 : shell->size() / room + 1;
      for (std::size_t i = 0; i * stride < shell->size(); ++i) (*shell)[i] = (*shell)[i * stride];
      shell->resize((shell->size() + stride - 1) / stride);
    }
    cut_to(region, room);
  }
  if (count == 2 && is_moved && !regions[0].empty()) {
    const Point from = choices.among(regions[0][0].shell).point,
                to = choices.among(regions[0][0].shell).point;
    for_each_shell_and_hole(regions[1] = regions[0], [&](ArcRing& ring, bool /*is_shell*/) {
      for (auto& [p, bulge] : ring)
        p = {space.snap(Wide{p[0]} - from[0] + to[0]), space.snap(Wide{p[1]} - from[1] + to[1])};
    });
  }
  regions = fitted(space, std::move(regions), all_parts, [](const Regions&) { return true; });
  if (order.is_mutated) mutate(vertices_in(regions));
  return regions;
}

Regions Supply::regions(int count, bool arcs) {
  const Aside aside(choices, order.size != 0);
  const bool is_own = order.fixture != nullptr;
  Regions regions = is_own ? own_regions(count)
                    : order.size == 0 && choices.below(5) < 2 + arcs
                        ? outlines_in(space, choices, count, arcs)
                        : generated(count, arcs);
  for (auto& region : regions) {
    if (is_own) region = normalised(std::move(region));
    if (excludes(Feature::holes)) {
      for (ArcPolygon& polygon : region) polygon.holes.clear();
      if (region.size() > 1 && validity(region)) region.resize(1);
    }
    for_each_shell_and_hole(region, [&](ArcRing& ring, bool /*is_shell*/) {
      ArcRing corners;
      for (std::size_t i = 0; excludes(Feature::collinear) && i < ring.size(); ++i) {
        if (!is_straight_at(ring, i)) corners.push_back(ring[i]);
      }
      if (!corners.empty()) ring = corners;
      if (!is_own || order.is_mutated)
        std::ranges::rotate(ring, ring.begin() + choices.below(std::max<std::size_t>(ring.size(), 1)));
    });
    if (is_own && !order.is_mutated) continue;
    shuffle(region, choices);
    for (ArcPolygon& polygon : region) shuffle(polygon.holes, choices);
    if (contract.size) cut_to(region, std::max(most() / count, 3));
  }
  for (int faults = order.is_spoiled ? choices.between(1, 3) : 0; faults > 0; --faults)
    spoil(regions[choices.below(count)]);
  return regions;
}

Polygon Supply::polygon() { return largest_of(straight(regions(1)[0])); }

Regions Supply::loose_rings(int count) {
  const bool is_as_it_is = order.fixture != nullptr && !order.is_mutated;
  Regions all = is_as_it_is ? own_regions(count) : regions(count);
  for (auto& region : all) {
    for (int faults = is_as_it_is || order.size != 0 ? 0 : choices.below(4); faults > 0; --faults)
      spoil(region);
    std::vector<ArcPolygon> loose;
    for (const ArcRing& ring : rings_of(region)) {
      if (ring.size() >= 3 || order.is_spoiled)
        loose.push_back({!is_as_it_is && choices.one_in(4) ? reversed(ring) : ring});
    }
    region = loose;
  }
  if (count == 2 && order.size == 0 && !is_as_it_is && choices.one_in(3))
    all[0].insert(all[0].end(), all[1].begin(), all[1].end());
  return all;
}

std::vector<ArcPolygon> Supply::doubtful_region() {
  if (order.fixture != nullptr && !order.is_mutated) return own_regions(1)[0];
  const int kind = order.size != 0 ? choices.below(2) : choices.below(6);
  Regions all = regions(kind == 5 ? 2 : 1);
  if (kind == 5) all[0].insert(all[0].end(), all[1].begin(), all[1].end());
  if (kind > 0 && kind < 5) spoil(all[0]);
  return all[0];
}

void Supply::spoil(std::vector<ArcPolygon>& region) {
  if (region.empty()) return;
  ArcPolygon &polygon = region[choices.below(region.size())], &other = region[choices.below(region.size())];
  const std::size_t place = choices.one_in(3) ? 0 : choices.below(polygon.holes.size() + 1);
  ArcRing& ring = place == 0 ? polygon.shell : polygon.holes[place - 1];
  if (ring.empty()) return;
  const auto at = ring.begin() + choices.below(ring.size()),
             elsewhere = ring.begin() + choices.below(ring.size());
  const Ring near = without_bulges({choices.one_in(2) ? ring : other.shell})[0];
  switch (choices.below(order.is_spoiled ? 16 : 12)) {
    case 0: ring.insert(at, ArcVertex{at->point}); break;
    case 1: std::iter_swap(at, elsewhere); break;
    case 2: ring.insert(at, {ArcVertex{at->point}, {point_near(near)}}); break;  // a spike
    case 3: ring = reversed(ring); break;
    case 4:
      ring.resize(std::min<std::size_t>(ring.size(), choices.one_in(16) ? 0 : choices.between(1, 3)));
      break;
    case 5:  // no width
      for (ArcVertex& vertex : ring) vertex.point[place % 2] = at->point[place % 2];
      break;
    case 6: region.push_back({reversed(ring)}); break;
    case 7: other.holes.push_back(ArcRing(ring)); break;
    case 8: {  // a hole, or a part, that may have no area
      ArcRing small;
      for (int count = choices.between(1, 4); count > 0; --count)
        small.push_back(!small.empty() && choices.one_in(3) ? small[0] : ArcVertex{point_near(near)});
      choices.one_in(3) ? region.push_back({small}) : polygon.holes.push_back(small);
      break;
    }
    case 9: std::swap(ring, other.shell); break;
    case 10:
    case 11: at->point = point_near(near); break;
    default: {  // Snaps every vertex to the nearest of a few points, as a coarse tile does,
                // or replaces the region by short rings of those points.
      Ring few(choices.between(2, 9));
      for (Point& p : few) p = point_near(near);
      const bool is_coarsened = choices.one_in(3);
      if (!is_coarsened) region = {ArcPolygon{{}, std::vector<ArcRing>(choices.below(4))}};
      for_each_shell_and_hole(region, [&](ArcRing& each, bool /*is_shell*/) {
        for (ArcVertex& v : each)
          v.point = std::ranges::min(few, {}, [&](const Point& p) {
            return std::abs(p[0] - v.point[0]) + std::abs(p[1] - v.point[1]);
          });
        for (int count = is_coarsened ? 0 : (choices.below(14) + 1) / 2; count > 0; --count)
          each.push_back({choices.among(few)});
      });
    }
  }
}

}  // namespace perturb::detail

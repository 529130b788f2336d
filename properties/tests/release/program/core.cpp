#include <perturb/circles.hpp>
#include <perturb/perturb.hpp>

#include "expect.hpp"

using namespace perturb;

namespace {

const Site<2> a{0, {0, 0}}, b{1, {1, 1}}, c{.id = 2, .coordinates = {2, 2}}, d{3, {2, 0}};

void signs() {
  static_assert(Formula<decltype(orient2d), 2, 2, 2>);
  EXPECT(sign(orient2d, a, b, c) == -1 && exact_sign(orient2d, a, b, c) == 0);
  EXPECT(sign(x_less, a, b) > 0 && sign(y_less, b, d) < 0 && sign(coordinate_less<1>, d, b) > 0);
  EXPECT(sign(incircle, a, d, c, b) > 0 && exact_sign(closer, b, a, c) == 0);
  const Site<3> o{0, {0, 0, 0}}, x{1, {1, 0, 0}}, y{2, {0, 1, 0}}, z{3, {0, 0, 1}}, far{4, {1, 1, 1}};
  EXPECT(sign(orient3d, o, x, y, z) < 0 && exact_sign(insphere, o, x, y, z, far) == 0);
  EXPECT(sign(power_test, o, x, y, far) > 0);
  const auto [degree, homogeneous, bits] = traits<2, 2, 2>(orient2d);
  EXPECT(degree == 2 && homogeneous && bits > 106);
  EXPECT(throws<IdenticallyZero>([] { sign(orient2d, a, a, b); }));
  EXPECT(throws<InvalidInput>([] { sign(x_less, a, Site<2>{1, {NAN, 0}}); }));
  static_assert(std::is_base_of_v<Error, LimitExceeded> && std::is_base_of_v<Error, Disagreement> &&
                std::is_base_of_v<std::runtime_error, Error>);
}

void probes() {
  EXPECT(threefry(0, 0, 1)[0] == 1702525762 && silent<1>(0, 0, 1) == Words{} && crippled(0, 0, 1)[0] <= 1);
  Probe probe{threefry, true};
  EXPECT(sign(&probe, orient2d, a, b, c) == -1 && probe.last == Decision{-1, Rung::series, 1});
  EXPECT(probe.signs() == 1 && probe.decided_by(Rung::series) == 1 && probe.by_level[1] == 1);
  EXPECT(exact_sign(&probe, orient2d, a, d, b) == 1 && probe.by_rung[0] == 1 && rung_names[0] == "filter");
  std::vector<std::string_view> branches;
  probe.branches = &branches;
  reach(&probe, "here");
  EXPECT(branches.size() == 1);
  const Audit all = audit(threefry, orient2d, a, b, c);
  EXPECT(all.consistent() && !all.filter && !all.interval && all.fixed_width == 0 && all.exact == 0);
  EXPECT(all.values_agree && all.filtered_series == -1 && all.series == -1 && all.black_box == -1);
  EXPECT(all.level == 1 && !to_string(all).empty());
}

void constructions() {
  const Site<2> e{4, {0, 2}};
  EXPECT(segment_intersection(a, c, d, e) == b.coordinates && circumcenter(a, d, c) == b.coordinates);
  EXPECT(segment_intersection<Round::integer>(a, c, d, e, nullptr) == b.coordinates);
  EXPECT(ratio(intersection_numerator<0>, intersection_denominator, a, c, d, e) == 1);
  EXPECT(ratios(std::tuple(circumcenter_numerator<0>), circumcenter_denominator, a, d, c)[0] == 1);
  EXPECT(sqrt_ratio<Round::nearest>(x_less, y_less, a, c) == 1);
  EXPECT(throws<InfiniteLimit>([] { circumcenter(a, b, c); }));
  const auto first = [](auto p) { return p[0]; };
  const auto minus_one = [](auto) { return -1; };
  EXPECT(exact_sign(OneRoot{first, minus_one, first}, b) == 0);
  EXPECT(sign(TwoRoots{first, minus_one, first, minus_one, first}, c) < 0);
}

void numbers() {
  const BlackBox box{1, [](std::span<const Exact> x) { return x[0] - x[1]; }};
  SiteList list;
  list.add(b.id, b.coordinates);
  const Sites sites = list;
  EXPECT(sites.ids[0] == 1 && sites.sizes[0] == 2 && to_string(sites) == "#1 (1, 1)");
  EXPECT(exact_sign(box, b) == 0 && sign(box, sites) == -1 && ratio(box, box, b) == 1);
  EXPECT(expand(box, sites, 1)[0].powers == std::vector{1} && max_black_box_degree >= 100);
  const Exact::Limb three = 3;
  Exact x({&three, 1}, true, -1);
  x *= 4;
  EXPECT(x == -6 && x.sign() < 0 && to_string(x + Exact(0.5)) == "-11*2^-1" && x.divided_exactly(3) == -2);
  EXPECT(quotient(Exact(1), 3, 64).to_double() == 1.0 / 3 &&
         root(Exact(2), 64).to_double(Round::integer) == 1);
  const Interval y = sqrt(Interval(2.0, 0.5) * 2) / 2;
  EXPECT(y.middle == 1 && y.radius > 0 && y.lower() < 1 && y.upper() > 1 && y.sign() == 1);
}

void circles() {
  const Site<3> left{0, {0, 0, 5}}, right{1, {6, 0, 5}};
  const CircleCrossing top{left, right, Side::left}, bottom{left, right, opposite(Side::left)};
  EXPECT(circles_cross(left, right) && quadrant(top) == 0 && quadrant(top.flipped()) == 1);
  EXPECT(is_below(bottom, top) && is_below(bottom, Site<2>{5, {0, 0}}) && is_inside(top, {2, {3, 3, 2}}));
  EXPECT(enclose(top)[1].lower() <= 4 && sign(crosses_horizontal, left, c) > 0);
  EXPECT(sign(line_crosses_circle, c, d, left) > 0);
  EXPECT(sign(passage_after_start<Passage::exit>, c, d, left) > 0);
  EXPECT(sign(passage_before<Passage::entry, Passage::exit>, c, d, left, right) > 0);
}

}  // namespace

int main() {
  signs();
  probes();
  constructions();
  numbers();
  circles();
}

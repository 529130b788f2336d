// Chosen cases for signs: what is answered, by which rung and at which level, and what is refused.
#include <cfenv>
#include <fstream>

#include <perturb/circles.hpp>
#include <perturb/perturb.hpp>

#include "checks/core/blind.hpp"
#include "expectations.hpp"

namespace perturb {
namespace {

using P = Site<2>;
constexpr double infinity = std::numeric_limits<double>::infinity();

template <class F, int... N>
Decision decide(const F& formula, const Site<N>&... sites) {
  Probe probe{.check = true};
  const int result = sign(&probe, formula, sites...);
  EXPECT_EQ(result, probe.last.sign);
  EXPECT_EQ(result, sign(formula, sites...));
  return probe.last;
}

TEST(Generator, IsThreefryAsDefined) {
  EXPECT_EQ(threefry(0, 0, 1)[0], 1702525762);
  EXPECT_EQ(threefry(0, 0, 1)[1], -1346754575);
  EXPECT_EQ(threefry(7, 0, 2)[0], 1881322955);
  EXPECT_EQ(threefry(7, 0, 2)[1], 1477703707);
}

TEST(Sign, MatchesTheCorpusInSignAndLevel) {
  std::ifstream file(PERTURB_CORPUS "/signs/signs.tsv");
  std::string line;
  std::getline(file, line);
  int rows = 0;
  for (; std::getline(file, line); ++rows) {
    std::istringstream fields(line);
    std::string name, x, y;
    int expected = 0, level = 0;
    fields >> name >> expected >> level;
    std::vector<P> s;
    for (std::uint64_t id = 0; fields >> id >> x >> y;) {
      s.push_back({id, {std::strtod(x.c_str(), nullptr), std::strtod(y.c_str(), nullptr)}});
    }
    const Decision decision = name == "x_less"     ? decide(x_less, s.at(0), s.at(1))
                              : name == "orient2d" ? decide(orient2d, s.at(0), s.at(1), s.at(2))
                                                   : decide(incircle, s.at(0), s.at(1), s.at(2), s.at(3));
    EXPECT_EQ(std::pair(decision.sign, decision.level), std::pair(expected, level)) << line;
  }
  EXPECT_GE(rows, 90);
}

TEST(Sign, CollidingIdsNeedLaterLevels) {
  const auto order = [](std::uint64_t a, std::uint64_t b, int level) {
    return Decision{threefry(a, 0, level)[0] < threefry(b, 0, level)[0] ? 1 : -1, Rung::black_box, level};
  };
  const P a{11400284221264272765U, {3, 4}}, b{15677237724728023524U, {3, 4}};
  const P c{11031427981339354371U, {3, 4}}, d{15011229876628606481U, {3, 4}};
  EXPECT_EQ(decide(x_less, a, b), order(a.id, b.id, 2));
  EXPECT_EQ(decide(x_less, c, d), order(c.id, d.id, 3));
  EXPECT_EQ(decide(orient2d, a, b, P{8, {5, 0}}).level, 2);
}

// Blind to k levels, the determinant is left with one term: e(k + 1) times its value on y(k + 1).
TEST(Sign, MaliciousPolynomialsAreDecidedAtTheNextLevel) {
  for (std::uint64_t id = 0; id < 8; ++id) {
    const Site<4> a{id, {0.1, -2, 1e300, 5e-324}}, b{id + 100, a.coordinates};
    for (int levels = 1; levels <= 3; ++levels) {
      const checks::Blind blind(levels, a.id, b.id, threefry);
      const auto moved = [&](const Site<4>& site) {
        const Words y = threefry(site.id, 0, levels + 1);
        return std::array<Exact, 4>{y[0], y[1], y[2], y[3]};
      };
      EXPECT_EQ(decide(blind, a, b),
                (Decision{blind(moved(a), moved(b)).sign(), Rung::black_box, levels + 1}));
    }
  }
}

TEST(Sign, EveryPowerOfOneInfinitesimalDominatesTheNext) {
  const Site<4> a{1, {}}, b{2, {}};
  const checks::Blind blind(1, a.id, b.id, threefry);
  for (const int way : {-1, 1}) {
    // blind^2 is a positive multiple of e2^2, and the other term leads with e1^6 e2.
    const auto mixed = [&](auto p, auto q) {
      const auto cube = p[0] * p[0] * p[0];
      return way * cube * cube * blind(p, q) + blind(p, q) * blind(p, q);
    };
    EXPECT_EQ(decide(mixed, a, b), (Decision{way * sign(blind, a, b), Rung::black_box, 2}));
  }
}

// No atom is zero here, so the first n terms of an nth power cancel, and a product needs the terms after
// them.
TEST(Sign, FactorsThatVanishByCancellationMultiplyTheirSigns) {
  const auto cross = [](auto p, auto q) { return p[0] * q[1] - p[1] * q[0]; };
  const auto power = [](auto base, int exponent) {
    auto result = base;
    for (int i = 1; i < exponent; ++i) result = result * base;
    return result;
  };
  for (std::uint64_t id = 0; id < 8; ++id) {
    const P a{id, {1, 2}}, b{id + 100, {3, 6}}, c{id + 200, {-2, -4}};
    for (int m = 1; m <= 4; ++m) {
      for (int n = 1; n <= 4; ++n) {
        const auto product = [&](auto p, auto q, auto r) {
          return power(cross(p, q), m) * power(cross(p, r), n);
        };
        const int expected = power(sign(cross, a, b), m) * power(sign(cross, a, c), n);
        EXPECT_EQ(decide(product, a, b, c), (Decision{expected, Rung::series, 1})) << m << ' ' << n;
      }
    }
  }
}

TEST(Sign, AProbeSeesEveryCallThatTheFilterDecides) {
  constexpr auto beyond = [](auto a, auto limit) { return a[0] - limit[0]; };
  const Site<1> low{0, {1}}, high{1, {2}};
  Probe probe;
  EXPECT_EQ(sign(&probe, beyond, high, low) + exact_sign(&probe, beyond, high, low), 2);
  EXPECT_EQ(sign(&probe, given(beyond, 3), low) + exact_sign(&probe, given(beyond, 3), low), -2);
  EXPECT_EQ(probe.decided_by(Rung::filter), 4);
}

TEST(Sign, AProbeCanStopTheBlackBox) {
  const auto refuse = [](const Sites& sites, int degree, int levels) {
    throw std::tuple(sites.ids.size(), degree, levels);
  };
  Probe probe{.generator = silent<1>, .before_expansion = refuse};
  const P a{0, {0, 0}}, b{1, {1, 1}};
  EXPECT_EQ(sign(&probe, orient2d, a, b, P{2, {0, 1}}), 1);
  try {
    sign(&probe, orient2d, a, b, P{2, {2, 2}});
    ADD_FAILURE() << "the tie was broken without the black box";
  } catch (const std::tuple<std::size_t, int, int>& refused) {
    EXPECT_EQ(refused, std::tuple(3, 2, 2));
  }
}

TEST(Sign, EachRungDecidesItsOwnCases) {
  const auto turn = [](std::array<double, 2> a, std::array<double, 2> b, std::array<double, 2> c) {
    return decide(orient2d, P{0, a}, P{1, b}, P{2, c});
  };
  EXPECT_EQ(turn({0, 0}, {1, 0}, {0, 1}), (Decision{1, Rung::filter, 0}));
  // Too lopsided for a bound from the largest coordinates, and too large for its range.
  EXPECT_EQ(turn({1, 1}, {0x1p-70, 0x1p-69}, {0, 0}), (Decision{1, Rung::interval, 0}));
  EXPECT_EQ(turn({0x1p600, 0}, {0, -1}, {0, 0}), (Decision{-1, Rung::interval, 0}));
  // The determinant is -1 among products of 2^104; then underflow, overflow, and both.
  EXPECT_EQ(turn({0x1p52 + 1, 0x1p52}, {0x1p52, 0x1p52 - 1}, {0, 0}), (Decision{-1, Rung::exact, 0}));
  EXPECT_EQ(turn({5e-324, 0}, {0, 5e-324}, {0, 0}), (Decision{1, Rung::exact, 0}));
  EXPECT_EQ(turn({1e308, -1e308}, {1e308, 1e308}, {-1e308, 0}), (Decision{1, Rung::exact, 0}));
  EXPECT_EQ(turn({1e308, 1e308}, {-1e308, -1e308}, {0, 5e-324}), (Decision{-1, Rung::exact, 0}));
  // Only y matters to first order: the middle point moves up or down relative to the others' mean.
  const auto rise = [](int id) { return std::int64_t{threefry(id, 0, 1)[1]}; };
  EXPECT_EQ(turn({0, 0}, {1, 0}, {2, 0}),
            (Decision{rise(0) + rise(2) > 2 * rise(1) ? 1 : -1, Rung::series, 1}));
}

TEST(Sign, TheFilterRarelyGivesUpAndTheSeriesSettlesLattices) {
  Probe general, lattice;
  for (int i = 0; i < 5000; ++i) {
    std::array<P, 4> p, q;
    for (int s = 0; s < 4; ++s) {
      const std::uint64_t id = 4 * i + s;
      const Words w = threefry(id, 1, 0);
      p[s] = {id, {1000 + w[0] / 3e9, w[1] / 7e9}};
      q[s] = {id, {static_cast<double>(w[2] & 1), static_cast<double>(w[3] & 1)}};
    }
    sign(&general, orient2d, p[0], p[1], p[2]);
    sign(&general, incircle, p[0], p[1], p[2], p[3]);
    if (i < 500) sign(&lattice, incircle, q[0], q[1], q[2], q[3]);
  }
  EXPECT_GE(general.decided_by(Rung::filter), 9999U);
  EXPECT_EQ(lattice.decided_by(Rung::series), 500U);
}

TEST(Sign, StockFormulasHaveTheDocumentedOrientation) {
  using Q = Site<3>;
  const Q a{0, {0, 0, 0}}, b{1, {2, 0, 0}}, c{2, {0, 2, 0}}, below{3, {0, 0, -2}};
  const auto value = [](const auto& formula, const auto&... sites) { return formula(sites.coordinates...); };
  EXPECT_GT(value(x_less, a, b), 0);
  EXPECT_GT(value(y_less, a, c), 0);
  EXPECT_GT(value(incircle, a, b, c, Q{4, {1, 1, 0}}), 0);
  EXPECT_GT(value(orient3d, a, b, c, below), 0);
  EXPECT_GT(value(insphere, a, b, c, below, Q{4, {1, 1, -1}}), 0);
  EXPECT_EQ(value(insphere, a, b, c, below, Q{4, {2, 2, -2}}), 0);
  EXPECT_GT(value(closer, a, b, Q{4, {1, 1, 2}}), 0);
  EXPECT_GT(value(power_test, a, b, c, Q{4, {2, 2, 1}}), 0);
  EXPECT_EQ(value(power_test, a, b, c, Q{4, {3, 3, 6}}), 0);
}

TEST(Sign, TakesConstantsLoopsAndSitesOfDifferentSizes) {
  const auto formula = [](auto p, auto q) {
    auto sum = +p[0] * 0 + 1 * q[4] * 1 - 0;
    for (int k = 1; k <= 2; ++k) sum -= -p[0];
    sum *= decltype(sum)(2) * 3 + -decltype(sum)(1) - 4;
    return 0 - sum + ((std::int64_t{1} << 60) + 1);
  };
  const Site<1> half{0, {0.5}};
  EXPECT_EQ(exact_sign(formula, half, Site<5>{1, {0, 0, 0, 0, 0x1p60}}), 0);
  EXPECT_EQ(decide(formula, Site<1>{0, {0.25}}, Site<5>{1, {0, 0, 0, 0, 0x1p60}}).sign, 1);
  const std::int64_t slope = -2 * std::int64_t{threefry(0, 0, 1)[0]} - threefry(1, 1, 1)[0];
  EXPECT_EQ(decide(formula, half, Site<5>{1, {0, 0, 0, 0, 0x1p60}}).sign, slope > 0 ? 1 : -1);
  const Traits deduced = traits<2, 2, 2, 2>(incircle);
  EXPECT_TRUE(deduced.degree == 4 && deduced.homogeneous && deduced.bits >= 4 * 54 + 1 && deduced.bits < 224);
  EXPECT_FALSE((traits<1, 5>(formula).homogeneous));
}

TEST(Sign, TakesManyCoordinatesAndHighDegrees) {
  const auto power = [](int squarings) {
    return [=](auto p) {
      for (int i = 0; i < squarings; ++i) p[39] *= p[39];
      return p[39] * p[0];
    };
  };
  const Site<40> origin{5, {}};
  EXPECT_EQ(decide(power(5), origin), (Decision{threefry(5, 0, 1)[0] > 0 ? 1 : -1, Rung::series, 1}));
  EXPECT_ERROR(InvalidInput, "degree is above 4096", sign(power(13), origin));
  const auto folded = [big = INT64_MAX](auto p) { return decltype(+p[0])(big) * big * p[0]; };
  EXPECT_ERROR(InvalidInput, "does not fit in 64 bits", sign(folded, origin));
}

TEST(Sign, RefusesWhatHasNoSignAndNamesTheSites) {
  const P a{4, {1, 2.5}}, b{7, {0, 0}};
  EXPECT_ERROR(IdenticallyZero, "#4 (1, 2.5), #4 (1, 2.5), #7 (0, 0)", sign(orient2d, a, a, b));
  EXPECT_EQ(exact_sign(orient2d, a, a, b), 0);
  EXPECT_ERROR(InvalidInput, "id 4 has two positions", sign(x_less, a, P{4, {1, 3}}));
  EXPECT_ERROR(IdenticallyZero, "#7", sign(x_less, b, P{7, {-0.0, 0}}));
  const auto interpreted = [one = 1](auto p, auto q) { return one * x_less(p, q); };
  for (const double bad : {infinity, -infinity, std::nan("")}) {
    for (const P& site : {P{9, {bad, 0}}, P{9, {0, bad}}}) {  // x_less does not read y.
      EXPECT_ERROR(InvalidInput, "#9", sign(x_less, a, site));
      EXPECT_ERROR(InvalidInput, "#9", sign(interpreted, a, site));
      EXPECT_ERROR(InvalidInput, "#9", exact_sign(orient2d, a, b, site));
      EXPECT_ERROR(InvalidInput, "#9", sign(incircle, a, b, P{1, {5, 5}}, site));
    }
  }
}

TEST(Checking, CatchesEachRungThatLies) {
  const detail::Packed general(P{0, {0, 0}}, P{1, {1, 0}}), tied(P{0, {0, 0}}, P{1, {0, 0}});
  const detail::Program honest = detail::compile<2, 2>(x_less).program();
  std::array<detail::Program, 5> lying{honest, honest, honest, honest, honest};
  lying[0].filter = [](const double*) { return -1; };
  lying[1].interval = [](const double*) { return Interval(-1.0); };
  lying[2].interval = [](const double*) { return Interval(2.0, 0.5); };
  lying[3].fixed = [](const double*, detail::FixedValue& value) {
    value = {{3}, 1, 0};
    return true;
  };
  lying[4].first_order = [](const double*, const double* y) { return y[2] > y[0] ? -1 : 1; };
  Probe probe{.check = true};
  for (int i = 0; i < 5; ++i) {
    EXPECT_ERROR(Disagreement, "disagree at sites #0 (0, 0), #1",
                 detail::descend(lying[i], i < 4 ? general : tied, detail::Ties::perturb, &probe))
        << i;
  }
  // The rungs agree with each other, but not with what the ladder was told a moment before.
  detail::Program fickle = honest;
  fickle.filter = [](const double*) {
    static int calls = 0;
    return calls++ % 2 == 0 ? -1 : 1;
  };
  EXPECT_ERROR(Disagreement, "the ladder said -1",
               detail::descend(fickle, general, detail::Ties::keep, &probe));
  EXPECT_ERROR(Disagreement, "a filter said 1, but the sign is -1",
               detail::confirm("a filter", 1, -1, general));
}

TEST(Checking, AnAuditSaysWhatEveryRungSaid) {
  const Audit tie = audit(silent<1>, x_less, P{0, {1, 0}}, P{7, {1, 0}});
  EXPECT_TRUE(tie.consistent());
  EXPECT_EQ(to_string(tie),
            "filter no answer, interval no answer, fixed width 0, exact 0, filtered series 0, series 0, "
            "black box +1 at level 2");
}

TEST(Radical, SettlesTiesAndRefusesNegativeRadicands) {
  const auto at = [](int c) { return [c](auto p) { return p[c]; }; };
  const OneRoot one{at(0), at(1), at(2)};
  const TwoRoots two{at(0), at(1), at(2), at(3), at(4)};
  using S = Site<5>;
  EXPECT_EQ(exact_sign(one, S{0, {-6, 2, 9}}), 0);
  EXPECT_EQ(exact_sign(two, S{0, {0, 2, 2, -1, 8}}), 0);
  EXPECT_EQ(decide(two, S{0, {5e-324, 2, 2, -1, 8}}), (Decision{1, Rung::exact, 0}));
  EXPECT_EQ(decide(one, S{0, {-std::sqrt(2.0), 1, 2}}), (Decision{-1, Rung::exact, 0}));
  EXPECT_EQ(decide(one, S{0, {-1.4, 1, 2}}), (Decision{1, Rung::filter, 0}));
  const Words y = threefry(0, 0, 1);  // d(a + b sqrt(c)) = da + 3 db + dc / 3.
  EXPECT_EQ(sign(one, S{0, {-6, 2, 9}}), 3.0 * y[0] + 9.0 * y[1] + y[2] > 0 ? 1 : -1);
  EXPECT_ERROR(InvalidInput, "radicand is negative", exact_sign(two, S{0, {9, 1, 1, 1, -1}}));
  // At level 1, id 0 moves down along axis 1.
  EXPECT_ERROR(InvalidInput, "radicand is negative", sign(OneRoot{at(0), at(0), at(1)}, S{0, {1, 0}}));
  const TwoRoots nothing{[](auto) { return 0; }, at(0), at(2), [](auto p) { return -p[0]; }, at(2)};
  EXPECT_ERROR(IdenticallyZero, "#0", sign(nothing, S{0, {1, 0, 2}}));
}

TEST(Circles, RefuseWhatTheyCannotAnswer) {
  const CircleCrossing crossing{{0, {0, 0, 5}}, {1, {8, 0, 5}}, Side::left};
  const auto [x, y] = enclose(crossing);
  EXPECT_TRUE(x.lower() <= 4 && 4 <= x.upper() && y.lower() <= 3 && 3 <= y.upper());
  EXPECT_ERROR(IdenticallyZero, "compared with itself", is_below(crossing, crossing.flipped()));
  EXPECT_ERROR(InfiniteLimit, "too far out", enclose({{0, {0, 1.5e308, 1e308}}, {1, {1, 1.5e308, 1e308}}}));
  std::fesetround(FE_UPWARD);
  EXPECT_ERROR(Error, "need rounding to nearest", enclose(crossing));
  EXPECT_EQ(decide(orient2d, P{0, {0.1, 0.1}}, P{1, {0.3, 0.3}}, P{2, {0.7, 0.7}}).level, 1);
  std::fesetround(FE_TONEAREST);
}

}  // namespace
}  // namespace perturb

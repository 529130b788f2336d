// Formulas that are recorded at run time, and read beyond their sites. refused.cpp has the other kind.
#include <perturb/perturb.hpp>
#include <perturb/verify.hpp>

#include "expectations.hpp"

namespace perturb {
namespace {

const Site<2> a{0, {1, 2}}, b{1, {3, 5}};

auto step_along(int axis) {
  return [axis](auto p, auto q) { return q[axis] - p[axis]; };
}

TEST(Subscripts, BeyondASiteThrowWhereverTheFormulaIsUsed) {
  const auto good = step_along(1), bad = step_along(2);
  const std::string message = "reads coordinate [2] of a site of size 2";
  EXPECT_EQ(sign(good, a, b), 1);
  EXPECT_ERROR(InvalidInput, message, sign(bad, a, b));
  EXPECT_ERROR(InvalidInput, "[-1]", exact_sign(step_along(-1), a, b));
  EXPECT_ERROR(InvalidInput, message, audit(threefry, bad, a, b));
  EXPECT_ERROR(InvalidInput, message, traits<2, 2>(bad));
  EXPECT_ERROR(InvalidInput, message, ratio(bad, good, a, b));
  EXPECT_ERROR(InvalidInput, message, sqrt_ratio(good, bad, a, b));
  EXPECT_ERROR(InvalidInput, message, ratios(std::tuple(good, bad), good, a, b));
  EXPECT_ERROR(InvalidInput, message, sign(OneRoot{good, good, bad}, a, b));
  EXPECT_ERROR(InvalidInput, message, exact_sign(TwoRoots{good, good, good, bad, good}, a, b));
  EXPECT_ERROR(InvalidInput, message, Verifier<2, 2>(bad));
  EXPECT_ERROR(InvalidInput, message, Verifier<2, 2>::ratio(good, bad));
  EXPECT_ERROR(InvalidInput, message, Verifier<2, 2>(good).guided_by(bad));
}

TEST(Subscripts, AreCheckedEvenIfTheIntervalIsSure) {
  const auto unused = [axis = 2](auto p) { return static_cast<void>(p[axis]), p[0]; };
  EXPECT_ERROR(InvalidInput, "[2]", sign(unused, a));
}

template <class T, std::size_t N>
constexpr T dot(const std::array<T, N>& p, const std::array<T, N>& q) {
  return p[0] * q[0] + p[1] * q[1];
}

template <class Vector>
constexpr auto cross(const Vector& p, const Vector& q) {
  return p[0] * q[1] - p[1] * q[0];
}

TEST(Subscripts, SitesAreStillArrays) {
  const auto checked = [one = 1](auto p, auto q) {
    const auto [x, y] = p;
    decltype(q) turned{-y, x};
    q = std::array{one * std::get<0>(q), q.back()};
    return dot(turned, q) * static_cast<int>(std::tuple_size_v<decltype(p)>);
  };
  const auto constant = [](auto p, auto q) { return cross(p, std::array{2 * q[0], 2 * q[1]}); };
  EXPECT_EQ(sign(checked, a, b), -1);
  EXPECT_EQ(ratio(checked, constant, a, b), 1);
}

TEST(WrongSites, TheirErrorDoesNotCatchBlackBoxes) {
  const BlackBox box{1, [](std::span<const Exact> x) { return x[1] - x[0]; }};
  EXPECT_EQ(sign(std::cref(box), a), 1);
  EXPECT_EQ(ratio(std::cref(box), box, a), 1);
}

}  // namespace
}  // namespace perturb

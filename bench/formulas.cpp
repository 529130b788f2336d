// Signs of formulas with quotients and roots, beside the same formulas in plain doubles.
#include <cmath>
#include <memory>
#include <random>

#include <perturb/sign.hpp>

#include "checks/example_formulas.hpp"
#include "workloads.hpp"

namespace perturb::bench {
namespace {

/// Coordinates are uniform in [0, 1), among those at which the formula is defined.
template <int... N, class F>
Workload beside_doubles(F /*formula*/) {
  using Call = std::tuple<Site<N>...>;
  static constexpr auto plain = [](const Site<N>&... s)
                                    PERTURB_INLINE_LAMBDA { return F{}(s.coordinates...); };
  const auto calls_of = [](int size) {
    std::mt19937_64 random(1);
    const auto fill = [&](auto& site) {
      site.id = random();
      for (double& x : site.coordinates) x = static_cast<double>(random() >> 11) * 0x1p-53;
    };
    std::vector<Call> calls;
    for (Call call; std::ssize(calls) < size;) {
      std::apply([&](auto&... site) { (fill(site), ...); }, call);
      if (!std::isnan(std::apply(plain, call))) calls.push_back(call);
    }
    return std::make_shared<const std::vector<Call>>(std::move(calls));
  };
  static constexpr auto sum_of = [](const std::vector<Call>& calls, const auto& sign_of) {
    int sum = 0;
    for (const Call& call : calls) sum += sign_of(call);
    const volatile int kept = sum;
    return static_cast<double>(kept);
  };
  const auto ours = [=](int size) -> Job {
    const auto run = [calls = calls_of(size)](Probe* probe, int /*threads*/) {
      const auto with = [](Probe* given, const Call& call) PERTURB_INLINE_LAMBDA {
        return std::apply([&](const auto&... s) PERTURB_INLINE_LAMBDA { return sign(given, F{}, s...); },
                          call);
      };
      return probe == nullptr ? sum_of(*calls, [&](const Call& call) { return with(nullptr, call); })
                              : sum_of(*calls, [&](const Call& call) { return with(probe, call); });
    };
    return {run, [=] {
              Probe probe{.check = true};
              return run(&probe, 1);
            }};
  };
  const auto doubles = [=](int size) -> peers::Task {
    const auto run = [calls = calls_of(size)] {
      return sum_of(*calls, [](const Call& call) __attribute__((flatten)) {
        const double value = std::apply(plain, call);
        return (value > 0) - (value < 0);
      });
    };
    return {run, run};
  };
  return {ours, {{"table", {1000}}}, {{"doubles", {doubles}}}};
}

}  // namespace

std::map<std::string, Workload> formula_workloads() {
  using namespace examples;
  return {{"formula_crossing_side", beside_doubles<2, 2, 2, 2, 2, 2>(crossing_side)},
          {"formula_four_circles", beside_doubles<3, 3, 3, 3>(four_circles)},
          {"formula_nested_root", beside_doubles<2, 1>(nested_root)},
          {"formula_shorter_path", beside_doubles<2, 2, 2, 2>(shorter_path)},
          {"formula_three_circles", beside_doubles<3, 3, 3>(three_circles)},
          {"formula_volume", beside_doubles<3, 3, 3, 3>(volume)}};
}

}  // namespace perturb::bench

#include "algorithms/shrink.hpp"

#include <map>
#include <set>

#include "algorithms/shapes.hpp"
#include "oracles/outcome.hpp"

namespace perturb::detail {
namespace {

/// Vertices, then digits, then size. Every step lowers it, so shrinking ends.
std::tuple<int, std::size_t, double> complexity(const Problem& problem) {
  int vertices = 0;
  std::size_t digits = static_cast<std::size_t>(problem.op);
  double size = 0;
  for_each_vertex(problem, [&](const ArcVertex& v) {
    ++vertices;
    digits += decimal(v.point[0]).size() + decimal(v.point[1]).size() + 2 * decimal(v.bulge).size() +
              (v.bulge != 0);
    for (const double x : v.point) size += x != 0 ? 2000 + std::abs(std::logb(x)) : 0;
  });
  return {vertices, digits, size};
}

double ten_to(int power) {
  double result = 1;
  for (int i = 0; i < power; ++i) result *= 10;
  return result;
}

/// To so many decimals, or to a multiple of a power of ten if that is negative.
double to_decimals(double x, int decimals) {
  const double power = ten_to(std::abs(decimals));
  const double rounded = decimals < 0 ? std::round(x / power) * power : std::round(x * power) / power;
  return std::isfinite(rounded) ? rounded + 0.0 : x;
}

double to_digits(double x, int digits) {
  return x != 0 ? to_decimals(x, digits - 1 - static_cast<int>(std::floor(std::logb(x) * 0.30103))) : 0;
}

class Shrinker {
 public:
  Shrinker(Problem problem, const std::function<bool(const Problem&)>& fails)
      : best_(std::move(problem)), fails_(fails) {}

  Problem run() {
    // Fewer parts are worth most, and make every other trial cheaper.
    while (drop_parts() || move_all() || move_each()) continue;
    return best_;
  }

 private:
  template <std::invocable<Problem&> Change>
  bool attempt(const Change& change) {
    Problem other = best_;
    change(other);
    if (complexity(other) >= complexity(best_) || --budget_ < 0 || !fails_(other)) return false;
    best_ = std::move(other);
    return true;
  }

  /// Takes runs of ever shorter length out of the list that `list_in` finds.
  template <class ListIn>
  bool drop_from(const ListIn& list_in) {
    bool changed = false;
    for (auto run = std::ssize(list_in(best_)); run > 0; run = run > 3 ? (run + 1) / 2 : run - 1) {
      for (std::ptrdiff_t start = 0; start + run <= std::ssize(list_in(best_));) {
        const bool dropped = attempt([&](Problem& p) {
          list_in(p).erase(list_in(p).begin() + start, list_in(p).begin() + start + run);
        });
        if (!dropped) start += run > 3 ? run : 1;
        changed |= dropped;
      }
    }
    return changed;
  }

  bool drop_parts() {
    bool changed = false;
    for (const auto operand : {&Problem::a, &Problem::b})
      changed |= drop_from([=](Problem& p) -> auto& { return p.*operand; });
    for (const auto operand : {&Problem::a, &Problem::b}) {
      for (std::size_t i = 0; i < (best_.*operand).size(); ++i) {
        changed |= drop_from([=](Problem& p) -> auto& { return (p.*operand)[i].holes; });
        changed |= drop_from([=](Problem& p) -> auto& { return (p.*operand)[i].shell; });
        for (std::size_t h = 0; h < (best_.*operand)[i].holes.size(); ++h)
          changed |= drop_from([=](Problem& p) -> auto& { return (p.*operand)[i].holes[h]; });
      }
    }
    return changed;
  }

  std::set<double> values(int axis) const {
    std::set<double> all;
    for (const Point& p : points_of(best_)) all.insert(p[axis]);
    return all;
  }

  /// `change(x, axis)` for every coordinate.
  template <std::invocable<double, int> Change>
  bool map(const Change& change) {
    return attempt([&](Problem& p) {
      for_each_vertex(p, [&](ArcVertex& v) { v.point = {change(v.point[0], 0), change(v.point[1], 1)}; });
    });
  }

  bool move_all() {
    bool changed = false;
    for (const Op op : {Op::unite, Op::intersect, Op::subtract})
      changed |= attempt([=](Problem& p) { p.op = op; });
    // Ranks keep every order along the axes.
    const std::array known{values(0), values(1)};
    changed |= map([&](double x, int axis) {
      return static_cast<double>(std::distance(known[axis].begin(), known[axis].find(x)));
    });
    for (int moved = 0; moved < 2 && !known[0].empty(); ++moved) {
      const double least = *values(moved).begin();
      changed |= map([&](double x, int axis) { return axis == moved ? x - least : x; });
    }
    for (const double factor : {0x1p256, 0x1p32, 1e3, 10.0, 3.0, 2.0}) {
      while (map([=](double x, int) { return x / factor; }) || map([=](double x, int) { return x * factor; }))
        changed = true;
    }
    for (int decimals = -6; decimals < 16; ++decimals)
      changed |= map([=](double x, int) { return to_decimals(x, decimals); });
    return changed;
  }

  static std::vector<double> simpler(double x) {
    std::vector<double> options{0, 1, std::round(x), std::abs(x), std::round(x / 2)};
    for (const int digits : {1, 2, 4, 7, 10, 13, 15}) options.push_back(to_digits(x, digits));
    return options;
  }

  /// Equal coordinates move together first, which keeps contacts.
  bool move_each() {
    bool changed = false;
    for (int moved = 0; moved < 2; ++moved) {
      for (const double old : values(moved)) {
        for (const double value : simpler(old))
          changed |= map([&](double x, int axis) { return axis == moved && x == old ? value : x; });
      }
    }
    const auto number = [](Problem& p, std::size_t index) -> double& {
      std::vector<double*> all;
      for_each_vertex(p,
                      [&](ArcVertex& v) { all.insert(all.end(), {&v.bulge, v.point.data(), &v.point[1]}); });
      return *all[index];
    };
    for (std::size_t i = 0; i < 3 * points_of(best_).size(); ++i) {
      for (const double value : simpler(number(best_, i)))
        changed |= attempt([&](Problem& p) { number(p, i) = value; });
    }
    return changed;
  }

  Problem best_;
  const std::function<bool(const Problem&)>& fails_;
  int budget_ = 20000;
};

}  // namespace

Problem shrink(Problem problem, const std::function<bool(const Problem&)>& fails) {
  return Shrinker(std::move(problem), fails).run();
}

}  // namespace perturb::detail

#include "generators/shrink.hpp"

#include <set>

#include "engine/text.hpp"

namespace perturb::detail {
namespace {

double ten_to(int power) {
  double result = 1;
  for (int i = 0; i < power; ++i) result *= 10;
  return result;
}

/// Rounds to this many decimals, or to a multiple of a power of ten if `decimals` is negative.
double to_decimals(double x, int decimals) {
  const double power = ten_to(std::abs(decimals));
  const double rounded = decimals < 0 ? std::round(x / power) * power : std::round(x * power) / power;
  return std::isfinite(rounded) ? rounded + 0.0 : x;
}

double to_digits(double x, int digits) {
  return x != 0 ? to_decimals(x, digits - 1 - static_cast<int>(std::floor(std::logb(x) * 0.30103))) : 0;
}

double to_bits(double x, int bits) {
  const int unit = x != 0 ? std::ilogb(x) + 1 - bits : 0;
  const double rounded = std::ldexp(std::round(std::ldexp(x, -unit)), unit);
  return std::isfinite(rounded) ? rounded : x;
}

constexpr int bit_counts[] = {1, 2, 4, 8, 16, 28, 40};

std::vector<double> plainer(double x) {
  std::vector<double> options{
      0, 1, std::round(x), std::abs(x), std::round(x / 2), x != 0 ? std::ldexp(x, -std::ilogb(x) / 2) : 0};
  for (const int bits : bit_counts) options.push_back(to_bits(x, bits));
  for (const int digits : {1, 2, 4, 7, 10, 13, 15}) options.push_back(to_digits(x, digits));
  return options;
}

std::vector<double*> numbers_of(const Parts& parts) {
  std::vector<double*> numbers = parts.bulges;
  for (const std::span<double> point : parts.points) {
    for (double& x : point) numbers.push_back(&x);
  }
  return numbers;
}

struct ShapeShrinker {
  const std::function<Parts()>& best;
  const std::function<bool(const std::function<void(Parts)>&)>& attempt;

  /// Takes runs of ever shorter length out of each list, the outermost first.
  bool drop_parts() const {
    const auto list = [](Parts parts, std::size_t i) {
      std::ranges::stable_sort(parts.lists, {}, &Parts::List::depth);
      return parts.lists[i];
    };
    bool changed = false;
    for (std::size_t i = 0; i < best().lists.size(); ++i) {
      std::ptrdiff_t size = list(best(), i).size;
      for (std::ptrdiff_t run = size; run > 0; run = run > 3 ? (run + 1) / 2 : run - 1) {
        for (std::ptrdiff_t start = 0; start + run <= size;) {
          const bool dropped = attempt([&](Parts parts) { list(std::move(parts), i).erase(start, run); });
          dropped ? size -= run : start += run > 3 ? run : 1;
          changed |= dropped;
        }
      }
    }
    return changed;
  }

  /// The distinct coordinates on each axis.
  std::vector<std::set<double>> values() const {
    std::vector<std::set<double>> all;
    for (const Parts parts = best(); const std::span<double> point : parts.points) {
      all.resize(std::max(all.size(), point.size()));
      for (std::size_t axis = 0; axis < point.size(); ++axis) all[axis].insert(point[axis]);
    }
    return all;
  }

  /// Tries replacing every coordinate x by `change(x, axis)`.
  bool map(const std::function<double(double, int)>& change) const {
    return attempt([&](const Parts& parts) {
      for (const std::span<double> point : parts.points) {
        for (int axis = 0; double& x : point) x = change(x, axis++);
      }
    });
  }

  /// Changes to all coordinates at once tend to keep a degeneracy.
  bool move_all() const {
    // Replacing coordinates by their ranks keeps their order along each axis.
    const std::vector<std::set<double>> known = values();
    bool changed = map([&](double x, int axis) {
      return static_cast<double>(std::distance(known[axis].begin(), known[axis].find(x)));
    });
    for (int moved = -1; moved < std::ssize(known); ++moved) {
      const auto map_axis = [&](const std::function<double(double)>& change) {
        return map([&](double x, int axis) { return moved < 0 || axis == moved ? change(x) : x; });
      };
      for (std::size_t i = 0; moved >= 0 && i < std::min<std::size_t>(values()[moved].size(), 5); ++i) {
        const double origin = *std::next(values()[moved].begin(), static_cast<std::ptrdiff_t>(i));
        changed |= map_axis([=](double x) { return x - origin; });
      }
      for (const double factor : {0x1p256, 0x1p64, 0x1p16, 1e3, 10.0, 3.0, 2.0}) {
        while (map_axis([=](double x) { return x / factor; }) ||
               map_axis([=](double x) { return x * factor; }))
          changed = true;
      }
    }
    for (const int bits : bit_counts) changed |= map([=](double x, int) { return to_bits(x, bits); });
    for (int decimals = -6; decimals < 16; ++decimals)
      changed |= map([=](double x, int) { return to_decimals(x, decimals); });
    return changed;
  }

  /// Equal coordinates move together first, which keeps contacts.
  bool move_each() const {
    bool changed = false;
    for (int moved = 0; const std::set<double>& known : values()) {
      for (const double old : known) {
        for (const double value : plainer(old))
          changed |= map([&](double x, int axis) { return axis == moved && x == old ? value : x; });
      }
      ++moved;
    }
    for (std::size_t i = 0, count = numbers_of(best()).size(); i < count; ++i) {
      const auto number = [&](const Parts& parts) -> double& { return *numbers_of(parts)[i]; };
      for (const double value : plainer(number(best())))
        changed |= attempt([&](const Parts& parts) { number(parts) = value; });
    }
    return changed;
  }
};

}  // namespace

std::tuple<std::size_t, std::size_t, double> complexity(const Parts& parts) {
  std::size_t digits = 0;
  double size = 0;
  for (const double* x : numbers_of(parts)) {
    digits += std::min(decimal(*x).size(), hex_float(*x).size()) + (*x != 0);
    size += *x != 0 ? std::abs(std::logb(*x)) : 0;
  }
  return {parts.points.size(), digits + parts.lists.size(), size};
}

void shrink_parts(const std::function<Parts()>& best,
                  const std::function<bool(const std::function<void(Parts)>&)>& attempt) {
  const ShapeShrinker shrinker{best, attempt};
  // Dropping parts comes first: it simplifies most, and makes every other attempt cheaper.
  while (shrinker.drop_parts() || shrinker.move_all() || shrinker.move_each()) continue;
}

}  // namespace perturb::detail

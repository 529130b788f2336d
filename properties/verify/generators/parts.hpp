// The lists and the numbers within any arrangement of shapes, so that measuring, fitting and shrinking are
// each written once. A new type of input needs only a branch in `Parts::add`.
#pragma once

#include <algorithm>
#include <functional>
#include <tuple>
#include <vector>

#include <perturb/shapes.hpp>

#include "generators/space.hpp"

namespace perturb::detail {

/// Points that may move, but not be dropped.
struct FixedPoints {
  std::vector<Coordinates> points;
};

/// Pointers to the lists and numbers within some shapes. They dangle once any of the lists has changed.
struct Parts {
  struct List {
    int depth;
    std::ptrdiff_t size;
    std::function<void(std::ptrdiff_t first, std::ptrdiff_t count)> erase;
  };

  template <class T>
  explicit Parts(T& shapes) {
    add(shapes, 0);
  }

  /// The largest absolute coordinate.
  double magnitude() const;
  bool lie_in(const Space& space) const;
  /// Multiplies by 2^exponent, adds the offset, and then takes the nearest members of the domain.
  void fit(const Space& space, int exponent, double offset = 0) const;

  std::vector<List> lists;
  std::vector<std::span<double>> points;  ///< of any dimension
  std::vector<double*> bulges;

 private:
  template <class T>
  void add(T& part, int depth) {
    if constexpr (std::convertible_to<T&, std::span<double>>) {
      points.emplace_back(part);
    } else if constexpr (std::same_as<T, ArcVertex>) {
      points.emplace_back(part.point), bulges.push_back(&part.bulge);
    } else if constexpr (std::same_as<T, FixedPoints>) {
      for (Coordinates& point : part.points) points.emplace_back(point);
    } else if constexpr (requires { part.shell; }) {
      add(part.holes, depth), add(part.shell, depth);
    } else if constexpr (std::same_as<T, double>) {
      points.emplace_back(&part, 1);
    } else if constexpr (std::derived_from<T, std::array<Point, 2>>) {
      for (Point& point : part) points.emplace_back(point);
    } else if constexpr (requires { part.clear(); }) {
      const auto erase = [&part](auto first, auto count) {
        part.erase(part.begin() + first, part.begin() + first + count);
      };
      lists.push_back({depth, std::ssize(part), erase});
      for (auto& item : part) add(item, depth + 1);
    } else if constexpr (requires { std::tuple_size<T>::value; }) {
      std::apply([&](auto&... each) { (add(each, depth), ...); }, part);
    }
  }
};

}  // namespace perturb::detail

#include <perturb/generator.hpp>
#include <perturb/jitter.hpp>

#include "common/input.hpp"

namespace perturb {
namespace {

/// Moves one vertex after another.
class Shaker {
 public:
  Shaker(double amount, std::uint64_t first_id) : amount_(amount), id_(first_id) {
    if (!detail::is_finite(amount) || amount < 0)
      throw InvalidInput("the jitter must be finite and not negative");
  }

  void operator()(Point& point) {
    const Words y = threefry(id_, 0, 0);
    for (int c = 0; c < 2; ++c) point[c] += amount_ * (y[c] * 0x1p-31);
    detail::require_finite(id_++, point);
  }
  void operator()(ArcVertex& vertex) { (*this)(vertex.point); }
  void operator()(Polygon& polygon) {
    (*this)(polygon.shell);
    (*this)(polygon.holes);
  }
  template <class Item>
  void operator()(std::vector<Item>& items) {
    for (Item& item : items) (*this)(item);
  }

 private:
  detail::DefaultFloatingPoint mode_;
  double amount_;
  std::uint64_t id_;
};

template <class Shapes>
Shapes shaken(Shapes shapes, double amount, std::uint64_t first_id) {
  Shaker(amount, first_id)(shapes);
  return shapes;
}

}  // namespace

std::vector<Point> jitter(std::vector<Point> points, double amount, std::uint64_t first_id) {
  return shaken(std::move(points), amount, first_id);
}

std::vector<Ring> jitter(std::vector<Ring> rings, double amount, std::uint64_t first_id) {
  return shaken(std::move(rings), amount, first_id);
}

std::vector<Polygon> jitter(std::vector<Polygon> polygons, double amount, std::uint64_t first_id) {
  return shaken(std::move(polygons), amount, first_id);
}

std::vector<ArcRing> jitter(std::vector<ArcRing> rings, double amount, std::uint64_t first_id) {
  return shaken(std::move(rings), amount, first_id);
}

}  // namespace perturb

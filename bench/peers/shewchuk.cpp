#include "groups.hpp"
#include "peers.hpp"

// His predicates.c comes without a header.
extern "C" {
void exactinit();
double orient2d(const double*, const double*, const double*);
double incircle(const double*, const double*, const double*, const double*);
double orient3d(const double*, const double*, const double*, const double*);
double insphere(const double*, const double*, const double*, const double*, const double*);
}

namespace perturb::peers {
namespace {

template <auto Predicate, std::size_t Size, class AnyPoint>
Task signs_of(const std::vector<AnyPoint>& points) {
  exactinit();
  const auto sum = [points] {
    return sum_of_signs<Size>(points, [](const auto&... point) {
      const double value = Predicate(point.data()...);
      return (value > 0) - (value < 0);
    });
  };
  return {sum, sum};
}

}  // namespace

Task shewchuk_orient2d(const std::vector<Point>& points) { return signs_of<::orient2d, 3>(points); }
Task shewchuk_incircle(const std::vector<Point>& points) { return signs_of<::incircle, 4>(points); }
Task shewchuk_orient3d(const std::vector<Point3>& points) { return signs_of<::orient3d, 4>(points); }
Task shewchuk_insphere(const std::vector<Point3>& points) { return signs_of<::insphere, 5>(points); }

}  // namespace perturb::peers

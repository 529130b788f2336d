// The points of glm and Eigen.
#include <Eigen/Core>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include <perturb/delaunay.hpp>
#include <perturb/polygons.hpp>

#include "expectations.hpp"

namespace perturb {
namespace {

template <class P>
void expect_usable() {
  const std::vector<P> mine{P(0, 0), P(2, 0), P(2, 2), P(0, 2)};
  const Ring plain{{0, 0}, {2, 0}, {2, 2}, {0, 2}};
  EXPECT_EQ(make_site(1, mine[1]), (Site<2>{1, {2, 0}}));
  EXPECT_EQ(delaunay(mine).triangles, delaunay(plain).triangles);
  EXPECT_EQ(boolean(Op::unite, std::vector{mine, mine}, {}), std::vector<Polygon>{{plain}});
}

TEST(Points, OfGlm) {
  expect_usable<glm::vec2>();
  expect_usable<glm::dvec2>();
  expect_usable<glm::ivec2>();
  EXPECT_EQ(make_site(0, glm::vec3(1, 2, 3)), (Site<3>{0, {1, 2, 3}}));
}

TEST(Points, OfEigen) {
  expect_usable<Eigen::Vector2f>();
  expect_usable<Eigen::Vector2d>();
  expect_usable<Eigen::Vector2i>();
  EXPECT_EQ(make_site(0, Eigen::Vector3d(1, 2, 3)), (Site<3>{0, {1, 2, 3}}));
  EXPECT_EQ(make_site(0, Eigen::Vector4f(1, 2, 3, 4)), (Site<4>{0, {1, 2, 3, 4}}));
  EXPECT_ERROR(InvalidInput, "but has 1", make_site(0, Eigen::VectorXd::Zero(1).eval()));
  Eigen::MatrixXd table(3, 2);
  table << 0, 0, 1, 0, 0, 1;
  EXPECT_EQ(to_points(table.rowwise()), (Ring{{0, 0}, {1, 0}, {0, 1}}));
}

}  // namespace
}  // namespace perturb

// What saved fuzz inputs decode to. Users keep such files, so these digests never change: a better decoder
// goes beside the old one. The readers' inputs are plain files, which the replay tests cover.
#include <gtest/gtest.h>

#include <cfloat>
#include <map>

#include <perturb/verify/check.hpp>

#include "checks/algorithms/trials.hpp"
#include "checks/core/core.hpp"

namespace perturb::trials {
namespace {

std::uint64_t digest(const auto& decode) {
  std::uint64_t hash = 0;
  for (std::uint64_t i = 0; i < 300; ++i) {
    for (const char c : decode(random_bytes(0, i)))
      hash = hash * 1099511628211 + static_cast<unsigned char>(c);
  }
  return hash;
}

/// Of inputs of every length from 0 on.
std::uint64_t digest_of_tried(Tried (*trial)(std::span<const std::uint8_t>)) {
  std::uint64_t hash = 0;
  for (int i = 0; i < 200; ++i) {
    std::vector<std::uint8_t> bytes;
    for (int k = 0; k < i; ++k) bytes.push_back(static_cast<std::uint8_t>(threefry(i, k, 0)[0]));
    for (const char c : trial(bytes).input) hash = hash * 1000003 + static_cast<unsigned char>(c);
  }
  return hash;
}

TEST(SavedInputs, OfAlgorithmsKeepTheirMeaning) {
  const auto of = [](const Trial& trial) {
    return digest([&](const auto& bytes) { return trial.decode(bytes).source; });
  };
  EXPECT_EQ(of(on_delaunay), 4553302074507567891U);
  EXPECT_EQ(of(on_polygons), 12311660288255962622U);
  EXPECT_EQ(of(on_arcs), 12587488341921880275U);
  EXPECT_EQ(of(on_circles), 4005092663955883719U);
  EXPECT_EQ(of(on_drawn_delaunay), 3421636952871738120U);
  EXPECT_EQ(of(on_drawn_polygons), 975989745828480683U);
  EXPECT_EQ(of(on_drawn_arcs), 5530807510974305437U);
  EXPECT_EQ(of(on_snapping), 5917121230830576419U);
  EXPECT_EQ(of(on_offsets), 104110730208378837U);
  EXPECT_EQ(of(on_constraints), 11923359456682209878U);
  EXPECT_EQ(of(on_triangulate), 3094070637433105989U);
  EXPECT_EQ(of(on_voronoi), 3065752365100839611U);
}

TEST(SavedInputs, OfArithmeticKeepTheirMeaning) {
  EXPECT_EQ(digest_of_tried(arithmetic), 10724014439388342749U);
}

TEST(SavedInputs, OfPredicatesKeepTheirMeaning) {
  if (LDBL_MANT_DIG != 64) GTEST_SKIP() << "these decoders seek roots in the platform's widest floats";
  EXPECT_EQ(digest_of_tried(polynomials), 10080568738499707529U);
  const std::map<std::string, std::uint64_t> pinned{
      {"circle_above_ends", 1155893595844959910U},
      {"circle_below_general", 16360537863536402193U},
      {"circle_below_point", 14063294118899881377U},
      {"circle_below_shared", 6811279162081949825U},
      {"circle_below_twin", 9797451275056045628U},
      {"circle_crosses_circle", 5039019538955439605U},
      {"circle_crosses_horizontal", 121596956950725899U},
      {"circle_crosses_line", 1232398064129444389U},
      {"circle_enclosure_x", 12747317184502024184U},
      {"circle_enclosure_y", 9910999515422862069U},
      {"circle_inside", 10048425560686441383U},
      {"circle_passage_after_start", 4171099670579899383U},
      {"circle_passage_before", 12077889498884738639U},
      {"circle_quadrant", 15306749637492129145U},
      {"circumcenter_x", 1030948771044487181U},
      {"circumcenter_y", 13935769104332612659U},
      {"closer", 11143798301278151550U},
      {"closer3d", 17010524630595275021U},
      {"incircle", 14381877179450259919U},
      {"insphere", 664407624588327257U},
      {"one_root", 16155862955879830149U},
      {"orient2d", 11738019103872021882U},
      {"orient3d", 3877857257699501798U},
      {"power_test", 17339996880542365638U},
      {"segment_intersection_x", 9033009790655672765U},
      {"segment_intersection_y", 15490701366843055808U},
      {"two_roots", 6757417262789476318U},
      {"x_less", 18295512687916777987U},
      {"y_less", 15884181886517212216U},
  };
  for (const auto& [name, expected] : pinned) {
    const Check& check = declared_check(name);
    EXPECT_EQ(digest([&](const auto& bytes) { return check.decode(bytes); }), expected) << name;
  }
}

}  // namespace
}  // namespace perturb::trials

// What saved fuzz inputs decode to. Users keep such files, so these digests never change: a better decoder
// goes beside the old one. The readers' inputs are plain files, which the replay tests cover.
#include <gtest/gtest.h>

#include <cfloat>
#include <map>

#include <perturb/verify.hpp>
#include <perturb/verify/algorithms.hpp>

namespace perturb {
namespace {

std::vector<std::uint8_t> random_bytes(std::uint64_t number) {
  const auto word = [&](int i) { return static_cast<std::uint32_t>(threefry(number << 20, i, -1)[0]); };
  std::vector<std::uint8_t> bytes(16 + word(0) % (word(1) % 4 == 0 ? 240 : 80));
  for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = static_cast<std::uint8_t>(word(2 + int(i)));
  return bytes;
}

std::uint64_t digest(const Check& check, std::string_view start = "") {
  std::uint64_t hash = 0;
  for (std::uint64_t i = 0; i < 300; ++i) {
    std::vector<std::uint8_t> bytes = random_bytes(i);
    bytes.insert(bytes.begin(), start.begin(), start.end());
    for (const char c : check.decode(bytes)) hash = hash * 1099511628211 + static_cast<unsigned char>(c);
  }
  return hash;
}

/// Of inputs of every length from 0 on.
std::uint64_t digest_of_all_lengths(const Check& check) {
  std::uint64_t hash = 0;
  for (int i = 0; i < 200; ++i) {
    std::vector<std::uint8_t> bytes;
    for (int k = 0; k < i; ++k) bytes.push_back(static_cast<std::uint8_t>(threefry(i, k, 0)[0]));
    for (const char c : check.decode(bytes)) hash = hash * 1000003 + static_cast<unsigned char>(c);
  }
  return hash;
}

TEST(SavedInputs, OfAlgorithmsKeepTheirMeaning) {
  const auto of = [](const std::string& name) { return digest(declared_check(name + "_random")); };
  EXPECT_EQ(of("delaunay"), 15845127144633514067U);
  EXPECT_EQ(of("polygons"), 10410556948350173538U);
  EXPECT_EQ(of("arcs"), 9996895647511568824U);
  EXPECT_EQ(of("circles"), 4005092663955883719U);
  EXPECT_EQ(of("delaunay_drawn"), 3851934646457172828U);
  EXPECT_EQ(of("polygons_drawn"), 13013852765886447416U);
  EXPECT_EQ(of("arcs_drawn"), 13784939067079491435U);
  EXPECT_EQ(of("snapping"), 14007341179441681360U);
  EXPECT_EQ(of("offsets"), 16137232019588854441U);
  EXPECT_EQ(of("constraints"), 4419993814325880794U);
  EXPECT_EQ(of("triangulate"), 3201597973986839390U);
  EXPECT_EQ(of("voronoi"), 15047864531167261393U);
}

TEST(SavedInputs, OfArithmeticKeepTheirMeaning) {
  EXPECT_EQ(digest_of_all_lengths(declared_check("arithmetic")), 10724014439388342749U);
}

TEST(SavedInputs, OfPredicatesKeepTheirMeaning) {
  if (LDBL_MANT_DIG != 64) GTEST_SKIP() << "these decoders seek roots in the platform's widest floats";
  EXPECT_EQ(digest_of_all_lengths(declared_check("polynomials")), 10080568738499707529U);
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
  for (const auto& [name, expected] : pinned) EXPECT_EQ(digest(declared_check(name)), expected) << name;
  EXPECT_EQ(digest(Verifier<2, 2, 2>(orient2d),
                   "\xff\xfe"
                   "absorbed"
                   "\xfe\xff"),
            6337424787568222562U);
}

TEST(SavedInputs, OfOtherPeoplesAlgorithmsKeepTheirMeaning) {
  using V = AlgorithmVerifier;
  using Digests = std::array<std::uint64_t, 4>;
  const auto of = [](const V& v) {
    return Digests{digest(v), digest(V(v).magnitudes(0, INFINITY)), digest(V(v).floats()),
                   digest(V(v).integers())};
  };
  const auto mesh = [](const auto&) { return std::vector<std::array<int, 3>>(); };
  const auto clip = [](Op, const auto& a, const auto&) { return a; };
  EXPECT_EQ(of(V::delaunay(mesh)), (Digests{9562678340961728219U, 17312069979379191634U,
                                            11932144778070558178U, 11883264348899769791U}));
  EXPECT_EQ(of(V::triangulator(mesh)), (Digests{1955056650329830325U, 8020602726673887280U,
                                                3130058847367900159U, 15051986580476886578U}));
  EXPECT_EQ(of(V::clipper(clip)), (Digests{14451580123733494862U, 17172609766906726464U, 7145815210427997105U,
                                           8132035771415802643U}));
  EXPECT_EQ(of(V::arc_clipper(clip)), (Digests{3597401452091400385U, 4732538995988166292U,
                                               5733669408619799472U, 15324626552280207100U}));
}

TEST(SavedInputs, FromAllFamiliesKeepTheirMeaning) {
  if (LDBL_MANT_DIG != 64) GTEST_SKIP() << "these decoders place points in the platform's widest floats";
  using V = AlgorithmVerifier;
  const auto mesh = [](const auto&...) { return std::vector<std::array<int, 3>>(); };
  const auto clip = [](Op, const auto& a, const auto&) { return a; };
  const auto yes = [](const auto&...) { return true; };
  std::vector<std::uint64_t> digests;
  for (const V& v :
       {V::delaunay(mesh), V::triangulator(mesh).invalid(), V::clipper(clip).fill(Fill::evenodd),
        V::arc_clipper(clip), V::constrained(mesh), V::hull3(mesh), V::locate(yes), V::segments(yes),
        V::valid(yes), V::voronoi([](const auto&...) { return std::vector<Ring>(); }),
        V::offset([](const auto& polygons, double) { return polygons; })})
    digests.push_back(digest(v,
                             "\xFE"
                             "family\xFD"));
  EXPECT_EQ(digests,
            (std::vector<std::uint64_t>{8916440228277392668U, 1539497189850777992U, 6977662356252477734U,
                                        6894671238940640458U, 15111434530947745150U, 6941164357046078640U,
                                        15605190610612430526U, 2143694542413342695U, 6973005432327883602U,
                                        1173016093091186721U, 6079347621475393653U}));
}

}  // namespace
}  // namespace perturb

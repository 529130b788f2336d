// The readers' trials, on the sample files and on seeded damage to them.
#include <random>

#include "checks/readers/readers.hpp"

#include "expectations.hpp"

namespace perturb::cli {
namespace {

using FileBytes = std::vector<std::uint8_t>;

void damage(FileBytes& bytes, std::mt19937& random) {
  constexpr std::string_view letters = "0123456789-+.,;eE \t\n\r\"#()[]{}:\xFF\x1B";
  const auto at = bytes.begin() + static_cast<std::ptrdiff_t>(random() % bytes.size());
  const auto letter = static_cast<std::uint8_t>(letters[random() % letters.size()]);
  switch (random() % 3) {
    case 0: *at = letter; break;
    case 1: bytes.insert(at, letter); break;
    default: bytes.erase(at);
  }
}

TEST(Readers, RefuseOrSurviveDamage) {
  for (const auto& [name, trial] : {std::pair("stations.csv", &trials::table_reader),
                                    {"survey.csv", &trials::table_reader},
                                    {"plain.xy", &trials::any_reader},
                                    {"parcels.wkt", &trials::wkt_reader},
                                    {"parcels.geojson", &trials::json_reader},
                                    {"records.jsonl", &trials::json_reader},
                                    {"plots.csv", &trials::table_reader},
                                    {"curves.wkt", &trials::wkt_reader},
                                    {"curves.dxf", &trials::dxf_reader},
                                    {"plate.dxf", &trials::dxf_reader}}) {
    const std::string whole = sample(name).bytes;
    std::mt19937 random(1);
    const int runs = std::string_view(name) == "curves.dxf" ? 400 : 2000;
    int accepted = 0;
    for (int run = 0; run < runs; ++run) {
      FileBytes bytes(whole.begin(), whole.end());
      for (int faults = 0; faults <= run % 3; ++faults) damage(bytes, random);
      ASSERT_NO_THROW(accepted += trial(bytes)) << std::string(bytes.begin(), bytes.end());
    }
    EXPECT_GT(accepted, 0) << name;
    EXPECT_LT(accepted, runs) << name;
  }
}

}  // namespace
}  // namespace perturb::cli

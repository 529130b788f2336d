// What becomes of faults. No input makes the real algorithms fail, so these are made up.
#include <gtest/gtest.h>

#include <filesystem>

#include <perturb/polygons.hpp>

#include <formats/convert.hpp>

#include "../formats/expectations.hpp"
#include "job.hpp"

namespace perturb::cli {
namespace {

class Faults : public testing::Test {
 protected:
  void SetUp() override { ASSERT_NE(mkdtemp(folder_.data()), nullptr); }
  void TearDown() override { std::filesystem::remove_all(folder_); }

  std::string path(const std::string& name) const { return folder_ + '/' + name; }

  /// A result whose shell crosses itself.
  static Exit deliver_bow_tie(const Request& request) {
    const std::vector<Polygon> bow_tie = {{{{0, 0}, {4, 4}, {4, 0}, {0, 4}}}};
    return deliver(request, {.summary = "",
                             .check = [&] { return check_valid(bow_tie); },
                             .draw = [&] { return Picture{.result = with_bulges(bow_tie)}; },
                             .write =
                                 [](Output& out) {
                                   out << "new";
                                   return Warnings();
                                 }});
  }

 private:
  std::string folder_ = testing::TempDir() + "perturb-XXXXXX";
};

TEST_F(Faults, AFailedCheckKeepsTheOldFileAndMarksThePicture) {
  write_file(path("out.wkt"), [](Output& out) { out << "old"; });
  EXPECT_EQ(deliver_bow_tie({.check = true, .output = path("out.wkt"), .picture = path("fault.svg")}),
            Exit::check_failed);
  EXPECT_EQ(load(path("out.wkt")).bytes, "old");
  EXPECT_TRUE(holds(load(path("fault.svg")).bytes, "class=\"marks\""));
  EXPECT_TRUE(holds(load(path("fault.svg")).bytes, "check failed: "));
}

TEST_F(Faults, AnSvgOutputIsDrawnEvenIfTheCheckFails) {
  EXPECT_EQ(deliver_bow_tie({.check = true, .output = path("out.svg")}), Exit::check_failed);
  EXPECT_TRUE(holds(load(path("out.svg")).bytes, "class=\"marks\""));
}

TEST_F(Faults, NothingIsCheckedUnlessAsked) {
  EXPECT_EQ(deliver_bow_tie({.output = path("out.wkt")}), Exit::success);
  EXPECT_EQ(load(path("out.wkt")).bytes, "new");
}

}  // namespace
}  // namespace perturb::cli

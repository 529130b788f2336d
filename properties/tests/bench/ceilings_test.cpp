// Holds the deterministic counters of the gate suite under those of bench/ceilings.tsv.
#include <fstream>
#include <sstream>

#include <gtest/gtest.h>

#include "workloads.hpp"

namespace perturb::bench {
namespace {

using Counters = std::map<std::string, double>;

std::map<std::string, Counters> read_ceilings() {
  std::ifstream file(PERTURB_CEILINGS);
  std::string header, name;
  std::getline(file, header);
  std::map<std::string, Counters> ceilings;
  while (file >> name) {
    std::istringstream columns(header.substr(header.find('\t')));
    for (std::string column; columns >> column;) file >> ceilings[name][column];
  }
  return ceilings;
}

TEST(Benchmarks, AreRightAndStayUnderTheirCeilings) {
  auto ceilings = read_ceilings();
  for (const auto& [name, workload] : workloads()) {
    if (!workload.sizes.contains("gate")) continue;
    const Job job = workload.make(workload.sizes.at("gate")[0]);
    EXPECT_NO_THROW(job.check()) << name;
    // A checked build counts its cross-checks too.
    for (const auto& [counter, count] : detail::checked_build ? Counters() : counters_of(job))
      EXPECT_LE(count, ceilings[name][counter]) << name << ' ' << counter;
    ceilings.erase(name);
  }
  EXPECT_TRUE(ceilings.empty()) << "a ceiling has no workload";
}

}  // namespace
}  // namespace perturb::bench

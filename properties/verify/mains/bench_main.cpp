// Google Benchmark entries NAME/general and NAME/degenerate for the declared checks.
#include <benchmark/benchmark.h>

#include <perturb/verify/check.hpp>

namespace {

void measure(benchmark::State& state, const perturb::Check& check, bool degenerate) {
  const perturb::Workload workload = check.workload(degenerate);
  if (workload.calls == 0) return state.SkipWithError("no input of this kind was found");
  while (state.KeepRunningBatch(static_cast<benchmark::IterationCount>(workload.calls))) workload.run();
}

}  // namespace

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  for (const perturb::Check& check : perturb::declared_checks()) {
    benchmark::RegisterBenchmark((check.name() + "/general").c_str(), measure, check, false);
    benchmark::RegisterBenchmark((check.name() + "/degenerate").c_str(), measure, check, true);
  }
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}

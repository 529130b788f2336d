// Registers every workload with Google Benchmark, as SUITE/WORKLOAD/SIZE/LIBRARY. A wrong result is an error
// of that benchmark, and makes the program exit 1. --time_only skips the checks and the counters.
#include <cmath>
#include <ctime>
#include <fstream>
#include <limits>
#include <string_view>

#include <benchmark/benchmark.h>
#include <malloc.h>

#include "workloads.hpp"

namespace perturb::bench {
namespace {

double kibibytes_of(const std::string& key) {
  std::ifstream status("/proc/self/status");
  double value = 0;
  for (std::string word; status >> word;) {
    if (word == key) status >> value;
  }
  return value;
}

/// How far the resident memory rises during the work, as Linux reports it.
double peak_bytes(const std::function<void()>& work) {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";
  const double before = kibibytes_of("VmRSS:");
  work();
  return 1024 * (kibibytes_of("VmHWM:") - before);
}

/// The fastest of five runs, or of as many as start within a second.
double seconds_of(const std::function<void()>& work) {
  const std::clock_t first = std::clock();
  std::clock_t best = std::numeric_limits<std::clock_t>::max();
  for (int run = 0; run < 5 && std::clock() - first < CLOCKS_PER_SEC; ++run) {
    const std::clock_t start = std::clock();
    work();
    best = std::min(best, std::clock() - start);
  }
  return static_cast<double>(best) / CLOCKS_PER_SEC;
}

/// A checked piece of work, ready to be timed.
struct Subject {
  std::function<void()> run;
  std::map<std::string, double> counters = {};
};

class Runner {
 public:
  explicit Runner(bool time_only) : time_only_(time_only) {}

  void add(const std::string& name, const Workload& workload) {
    for (const auto& [suite, sizes] : workload.sizes) {
      for (const int size : sizes) {
        std::string prefix = suite;
        prefix.append("/").append(name).append("/").append(std::to_string(size)).append("/");
        add(prefix + "perturb", [=, this, &workload] { return ours(workload, size, 1); });
        if (suite == "threads")
          add(prefix + "two_threads", [=, this, &workload] { return ours(workload, size, 2); });
        if (suite != "table") continue;
        for (const auto& peer : workload.peers) {
          add(prefix + peer.first,
              [=, this, &workload, &peer] { return theirs(workload, size, peer.second); });
        }
      }
    }
  }
  bool failed() const { return failed_; }

 private:
  double checked_figure(const Workload& workload, int size) {
    const std::pair key(&workload, size);
    return figures_.contains(key) ? figures_[key] : figures_[key] = workload.make(size).check();
  }

  Subject ours(const Workload& workload, int size, int threads) {
    const Job job = workload.make(size);
    if (time_only_) return {[job, threads] { job.run(nullptr, threads); }};
    Subject subject{[job, threads] { job.run(nullptr, threads); }, counters_of(job)};
    const double running = seconds_of(subject.run);
    // A check runs the work once more.
    const double checking = seconds_of([&] { figures_[{&workload, size}] = job.check(); }) - running;
    subject.counters["check_ratio"] = checking / std::max(running, 1e-6);
    return subject;
  }

  Subject theirs(const Workload& workload, int size, const Peer& peer) {
    const peers::Task task = peer.make(size);
    if (time_only_) return {task.run};
    const double expected = checked_figure(workload, size), actual = task.summary();
    if (!(std::abs(actual - expected) <= peer.tolerance * std::abs(expected))) {
      throw Error("the peer found " + std::to_string(actual) + ", and we found " + std::to_string(expected));
    }
    return {task.run};
  }

  /// Google Benchmark calls a body several times in a row, so the latest subject is kept.
  void add(const std::string& name, const std::function<Subject()>& prepare) {
    const auto body = [=, this](benchmark::State& state) {
      try {
        if (name != current_) {
          subject_ = {};
          subject_ = prepare();
          subject_.counters["peak_bytes"] = peak_bytes(subject_.run);
          current_ = name;
        }
        for ([[maybe_unused]] const auto iteration : state) subject_.run();
        state.counters.insert(subject_.counters.begin(), subject_.counters.end());
      } catch (const Error& error) {
        current_.clear();
        failed_ = true;
        state.SkipWithError(error.what());
      }
    };
    benchmark::RegisterBenchmark(name.c_str(), body)->Unit(benchmark::kMillisecond);
  }

  bool time_only_, failed_ = false;
  std::map<std::pair<const Workload*, int>, double> figures_;
  std::string current_;
  Subject subject_;
};

}  // namespace
}  // namespace perturb::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  const bool time_only = argc == 2 && argv[1] == std::string_view("--time_only");
  if (!time_only && benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  perturb::bench::Runner runner(time_only);
  const auto formulas = perturb::bench::formula_workloads();
  for (const auto* group : {&perturb::bench::workloads(), &formulas}) {
    for (const auto& [name, workload] : *group) runner.add(name, workload);
  }
  if (benchmark::RunSpecifiedBenchmarks() == 0) return 2;
  return runner.failed() ? 1 : 0;
}

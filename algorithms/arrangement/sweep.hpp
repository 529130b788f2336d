// Runs of the sweep line under a limit on crossings, on one thread or on several.
//
// Each thread sweeps one slab of the plane. Every choice that a sweep makes depends only on the subcurves at
// the point in hand, so the stitched boundary is that of one sweep, index for index. If a slab comes near any
// budget, one sweep of the whole decides what happens.
#pragma once

#include <atomic>
#include <deque>

#include "arrangement/census.hpp"
#include "arrangement/sweep_line.hpp"
#include "common/threads.hpp"

namespace perturb::detail {

template <Geometry G>
class Sweep {
 public:
  /// The limit holds for all runs together.
  Sweep(G& geometry, std::uint64_t max_crossings, const Threads& threads = {})
      : geometry_(geometry), line_(geometry), threads_(threads), max_crossings_(max_crossings) {}

  /// As for `SweepLine`; only on one thread.
  std::vector<typename G::Crossing>* witnesses = nullptr;
  /// If set, is told the share of vertices done.
  std::function<void(double)> progress;

  /// The boundary of what `rule` puts inside. The subcurves must form closed contours. Valid until the next
  /// run.
  Boundary& run(std::span<const Subcurve> subcurves, const Rule& rule) {
    return *try_run(subcurves, rule, false);
  }

  /// A run whose crossings will be found again, and count only then.
  Boundary& rehearse(std::span<const Subcurve> subcurves, const Rule& rule) {
    const std::uint64_t before = crossings_;
    run(subcurves, rule);
    crossings_ = before;
    return line_.boundary;
  }

  /// The least and the greatest winding number, of subcurves in one operand.
  std::pair<int, int> windings_of(std::span<const Subcurve> subcurves) {
    rehearse(subcurves, Rule{});
    return {line_.least_winding, line_.most_winding};
  }

  /// Like `run`, but with `may_give_up` it returns null, and counts no crossings, once it buries over six for
  /// each vertex. That is about what uniting by halves costs.
  Boundary* try_run(std::span<const Subcurve> subcurves, const Rule& rule, bool may_give_up);

 private:
  bool run_in_slabs(std::span<const Subcurve> subcurves, const Rule& rule, const Budget& budget);

  /// The bounds of slabs in which about equally many subcurves start.
  std::vector<Index> bounds_of_slabs(std::span<const Subcurve> subcurves, std::size_t slabs) const {
    std::vector<Index> sample(std::min(256 * slabs, subcurves.size())), bounds{no_index};
    for (std::size_t i = 0; i < sample.size(); ++i)
      sample[i] = subcurves[(i + 1) * 0x9e3779b1 % subcurves.size()].low;
    std::ranges::sort(sample, [&](Index a, Index b) { return geometry_.compare(a, b) < 0; });
    for (std::size_t i = 1; i < slabs; ++i) bounds.push_back(sample[sample.size() * i / slabs]);
    bounds.push_back(no_index);
    return bounds;
  }

  void report(double share, std::size_t slabs) {
    if ((ticks_ += slabs) < 16) return;
    ticks_ = 0;
    if (progress) progress(share);
  }

  G& geometry_;
  SweepLine<G> line_;
  Threads threads_;
  std::uint64_t crossings_ = 0, max_crossings_, ticks_ = 0;
};

template <Geometry G>
Boundary* Sweep<G>::try_run(std::span<const Subcurve> subcurves, const Rule& rule, bool may_give_up) {
  const std::uint64_t allowed = max_crossings_ - crossings_;
  const Budget budget = may_give_up ? Budget{allowed, 1000 + subcurves.size() / 4, 6} : Budget{allowed};
  if (sample_exceeds(geometry_, subcurves, allowed, may_give_up ? &rule : nullptr))
    throw_too_many_crossings(max_crossings_);
  if (run_in_slabs(subcurves, rule, budget)) return &line_.boundary;
  line_.witnesses = witnesses;
  line_.watch = [this](double share) { return report(share, 1), true; };
  const Ending ending = line_.run(subcurves, rule, budget);
  if (ending == Ending::too_many_crossings) throw_too_many_crossings(max_crossings_);
  if (ending == Ending::too_many_buried) return nullptr;
  crossings_ += line_.crossings;
  return &line_.boundary;
}

template <Geometry G>
bool Sweep<G>::run_in_slabs(std::span<const Subcurve> subcurves, const Rule& rule, const Budget& budget) {
  const std::size_t slabs = threads_.parts(subcurves.size(), 4096);
  if (slabs == 1) return false;
  const std::vector<Index> bounds = bounds_of_slabs(subcurves, slabs);
  std::deque<SweepLine<G>> lines;
  for (std::size_t i = 0; i < slabs; ++i) lines.emplace_back(geometry_);
  std::atomic<bool> all_well = true;
  threads_.for_each(slabs, [&](std::size_t i) {
    const Slab slab{bounds[i], bounds[i + 1]};
    SmallVector<Subcurve, 1> own;
    own.reserve(subcurves.size() / slabs * 9 / 8);
    for (const Subcurve& subcurve : subcurves) {
      if ((slab.top == no_index || geometry_.compare(subcurve.low, slab.top) < 0) &&
          (slab.bottom == no_index || geometry_.compare(subcurve.high, slab.bottom) >= 0))
        own.push_back(subcurve);
    }
    lines[i].watch = [&](double share) {
      try {
        if (i == 0) report(share, slabs);
      } catch (...) {
        all_well = false;
        throw;
      }
      return all_well.load();
    };
    if (!all_well ||
        lines[i].run(own, rule, {budget.crossings / slabs, budget.buried / slabs}, slab) != Ending::done)
      all_well = false;
  });
  if (!all_well) return false;

  Boundary& boundary = line_.boundary;
  boundary.half_edges.clear();
  boundary.faces.clear();
  line_.least_winding = line_.most_winding = 0;
  std::vector<Index> open;
  for (const Index first_kept = geometry_.nodes(); !lines.empty(); lines.pop_front()) {
    SweepLine<G>& line = lines.front();
    boundary.stitch(line.boundary, open, line.open, first_kept, geometry_.nodes() - first_kept);
    for (const auto& crossing : line.kept) geometry_.keep(crossing);
    crossings_ += line.crossings;
    line_.least_winding = std::min(line_.least_winding, line.least_winding);
    line_.most_winding = std::max(line_.most_winding, line.most_winding);
  }
  return true;
}

}  // namespace perturb::detail

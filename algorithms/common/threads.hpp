// Sharing the work of one call among threads.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <functional>

#include <perturb/error.hpp>
#include <perturb/probe.hpp>

namespace perturb::detail {

class Threads {
 public:
  Threads() = default;
  /// With a probe, the work is divided as usual but done by the caller alone. When checking, even the least
  /// work is divided, so that fuzzers reach the seams.
  Threads(int count, const Probe* probe)
      : count_(count), is_watched_(probe != nullptr), is_checking_(checking(probe)) {
    if (count < 1) throw InvalidInput("threads must be 1 or more");
  }

  /// Into how many parts to divide `size` items, of which `grain` repay starting a thread.
  std::size_t parts(std::size_t size, std::size_t grain) const {
    return count_ == 1 ? 1 : std::clamp<std::size_t>(size / (is_checking_ ? 2 : grain), 1, count_);
  }

  /// Calls `task` with each number below `count`, and with 0 on the caller's thread. If any throw, those that
  /// have not begun are dropped, and the exception of the lowest number is passed on.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& task) const;

  /// Calls task(first, last) on ranges that together cover [0, size).
  template <std::invocable<std::size_t, std::size_t> Task>
  void for_ranges(std::size_t size, std::size_t grain, const Task& task) const {
    const std::size_t count = parts(size, grain);
    if (count == 1) return task(0, size);
    for_each(count, [&](std::size_t i) { task(size * i / count, size * (i + 1) / count); });
  }

  /// Calls task(true) and task(false), in parallel if `size` is at least twice the `grain`.
  template <std::invocable<bool> Task>
  void both(std::size_t size, std::size_t grain, const Task& task) const {
    if (parts(size, grain) == 1) return task(true), task(false);
    for_each(2, [&](std::size_t i) { task(i == 0); });
  }

  /// As `for_ranges`, with the other threads starting on the ranges while the caller's runs `chore`.
  template <std::invocable Chore, std::invocable<std::size_t, std::size_t> Task>
  void beside(std::size_t size, std::size_t grain, const Chore& chore, const Task& task) const {
    const std::size_t count = 8 * parts(size, grain);
    if (count == 8) return chore(), task(0, size);
    for_each(count + 1,
             [&](std::size_t i) { i == 0 ? chore() : task(size * (i - 1) / count, size * i / count); });
  }

 private:
  std::size_t count_ = 1;
  bool is_watched_ = false, is_checking_ = false;
};

}  // namespace perturb::detail

#include "common/threads.hpp"

#include <atomic>
#include <exception>
#include <thread>
#include <vector>

#include <perturb/detail/default_mode.hpp>

namespace perturb::detail {

void Threads::for_each(std::size_t count, const std::function<void(std::size_t)>& task) const {
  if (count_ == 1 || is_watched_ || count < 2) {
    for (std::size_t i = 0; i < count; ++i) task(i);
    return;
  }
  std::vector<std::exception_ptr> errors(count);
  std::atomic<std::size_t> next = 1;
  const auto work_from = [&](std::size_t i) {
    for (; i < count; i = next++) {
      try {
        const DefaultFloatingPoint mode;
        task(i);
      } catch (...) {
        errors[i] = std::current_exception();
        next = count;
      }
    }
  };
  std::vector<std::thread> helpers;
  helpers.reserve(std::min(count_, count));
  try {
    while (helpers.size() + 1 < std::min(count_, count)) helpers.emplace_back([&] { work_from(next++); });
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the threads that did start do it all.
  }
  work_from(0);
  for (std::thread& helper : helpers) helper.join();
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace perturb::detail

// Surviving a case that crashes or hangs.
#pragma once

#include <cstring>
#include <functional>
#include <memory>

#include <perturb/verify/property.hpp>

#include "engine/process.hpp"

namespace perturb::detail {

/// Ends the whole run. Any other exception from a case is a finding.
struct UsageError : InvalidInput {
  using InvalidInput::InvalidInput;
};

inline Failure failure_of(Defect defect, std::string details) {
  return {.what = std::string(name_of(defect)), .details = std::move(details), .defect = defect};
}

inline bool is_waived(const Failure& failure, const std::vector<Defect>& waived) {
  return std::ranges::any_of(waived, [&](Defect defect) {
    return failure.defect == defect ||
           (defect == Defect::invalid_output && failure.defect >= Defect::flat_triangle);
  });
}

/// In which process the cases of one run are judged, and how long they may take.
struct Isolation {
  enum Place {
    worker,
    /// This process, with signals caught: for a call that a worker has survived, and for code that was seen
    /// to wait for a thread that a fork lacks.
    guarded,
    unguarded,
  };

  Place place;
  double timeout;
  double leeway = 60 + 4 * timeout;  ///< for the generator and the oracle
  /// Whether a hang in a worker is known to be real, and not a wait for a thread that the fork lacks.
  bool trusts_workers = false;
  /// If set, the timeout is a multiple of the slowest recent call. Waiting out every hang would take hours.
  bool hurried = false;
  double slowest = 0;
  double grace = 0;  ///< extra seconds for a worker that times another program, to report that one's hang
};

/// Makes calls in a process that runs ahead of this one. The first call forks, and *returns in both*. From
/// then on the child does the work of each call and sends its verdict, while the parent only receives it. So
/// the two must take the same steps, given the same verdicts. The child ends with this object. If it dies
/// sooner, the call's verdict says so and the next call forks again.
class Worker {
 public:
  explicit Worker(Isolation& isolation) : isolation_(isolation) {}

  /// Whatever the work throws becomes a failure, but for `UsageError`.
  Verdict call(const std::function<void(Verdict&)>& work);
  bool is_child() const { return process_ && process_->is_child(); }
  /// Ends the child.
  void dismiss() { process_.reset(); }

 private:
  Verdict receive(const std::function<void(Verdict&)>& work);

  Isolation& isolation_;
  std::shared_ptr<Process> process_;
};

/// Names a call of the user's code that is made outside the judge, for the failure if it never returns.
void announce(const std::function<std::string()>& doing);

/// Passes values between processes. A list is its length and then its items.
class Wire {
 public:
  template <class... T>
  static std::string write(const T&... values) {
    Wire wire;
    (wire.pass(const_cast<T&>(values)), ...);
    return std::move(wire.written_);
  }
  template <class... T>
  static void read(std::string_view bytes, T&... values) {
    Wire wire;
    wire.unread_ = bytes;
    (wire.pass(values), ...);
  }

 private:
  void pass_bytes(void* start, std::size_t size) {
    if (size == 0) return;
    if (!unread_) return void(written_.append(static_cast<const char*>(start), size));
    std::memcpy(start, unread_->data(), std::min(size, unread_->size()));
    *unread_ = unread_->substr(size);
  }

  /// A type that is no plain data and no container has a `members` function beside it.
  template <class T>
  void pass(T& value) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      pass_bytes(&value, sizeof value);
    } else if constexpr (requires { members(value); }) {
      std::apply([&](auto&... member) { (pass(member), ...); }, members(value));
    } else if constexpr (requires { typename T::mapped_type; }) {
      std::vector<std::pair<std::string, typename T::mapped_type>> items(value.begin(), value.end());
      pass(items);
      if (unread_) value.insert(items.begin(), items.end());
    } else if constexpr (requires { value.second; }) {
      pass(value.first), pass(value.second);
    } else {
      std::size_t size = value.size();
      pass(size);
      if (unread_) value.resize(size);
      if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
        pass_bytes(value.data(), size * sizeof value[0]);
      } else {
        for (auto& item : value) pass(item);
      }
    }
  }

  static auto members(Failure& f) {
    return std::tie(f.what, f.details, f.source, f.defect, f.question, f.wkt, f.answer, f.expected,
                    f.picture);
  }
  static auto members(Report& r) {
    return std::tie(r.degenerate, r.skipped, r.by_rung, r.by_level, r.filter_unsure, r.interval_unsure,
                    r.general_roots, r.branches, r.laws, r.covered, r.failures);
  }
  template <class T>
  static auto members(T& value) -> decltype(value.members()) {
    return value.members();
  }

  std::string written_;
  std::optional<std::string_view> unread_;
};

}  // namespace perturb::detail

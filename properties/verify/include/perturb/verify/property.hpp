// A property of your own: a generator of inputs, and a judge that says what is wrong with one.
//
//   PERTURB_VERIFY(hull_is_convex, perturb::Property(generator, judge));
//   perturb::Report report = perturb::Property(generator, judge).timeout(0.5).run({.cases = 500});
//
// The engine draws the inputs, shrinks the first that fails, and prints it. An exception or a signal is
// `Defect::crash`, and a timeout is `Defect::hang`. Under POSIX the cases run in a worker, which is a fork of
// the caller, so they change none of the caller's variables. docs/properties.md has the details.
#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <utility>

#include <perturb/detail/plan.hpp>
#include <perturb/probe.hpp>
#include <perturb/verify/generators.hpp>
#include <perturb/verify/source.hpp>

namespace perturb {

namespace detail {
struct Clock;
}

/// What a judge says of one input, if a line of text is not enough.
class Verdict {
 public:
  /// Only the engine passes a clock.
  explicit Verdict(detail::Clock* clock = nullptr) : clock_(clock) {}

  /// The first failure that is not waived is reported. A judge may also throw a `Failure`.
  void fail(Failure failure) { tally.failures.push_back(std::move(failure)); }
  /// The input is outside the contract. A run that skips over 9 inputs in 10 fails.
  void skip() { tally.skipped = 1; }
  /// Counts the case under this label in `Report::covered`.
  void cover(const std::string& label) { tally.covered[label] = 1; }
  /// Adds a probe's decisions to the report's.
  void count(const Probe& probe);

  /// The timeout runs from the start of the judge. This stops it, for an oracle that may be slow, and returns
  /// the seconds that it ran.
  double stop_clock();
  /// Restarts the timeout, and returns the seconds that are allowed.
  double start_clock();
  /// Extends the timeout for an input that is `factor` times as large as a usual one, if that is over 400.
  void extend_timeout(double factor);

  Report tally;        ///< what the case adds to the report
  std::string note;    ///< passed on to the plan's `follow_up`
  double seconds = 0;  ///< the longest that the clock ran

 private:
  detail::Clock* clock_;
};

/// Turns choices into an input.
template <class F>
concept InputGenerator = std::copy_constructible<F> && std::invocable<F&, gen::Choices&>;

/// Says what is wrong with an input, if anything; or else fills in a `Verdict`.
template <class F, class Input>
concept InputJudge = std::is_invocable_r_v<std::optional<std::string>, F&, const Input&> ||
                     std::invocable<F&, const Input&, Verdict&>;

/// Settings that make no sense throw `InvalidInput` from `run`, or from the conversion to `Check`.
template <std::move_constructible Input>
class Property {
 public:
  /// Whether an input fails as the first did.
  using Fails = std::function<bool(Input)>;

  /// The generator must take all its decisions from the choices. Lower choices should give simpler inputs.
  template <InputGenerator Generate, InputJudge<Input> Judge>
  Property(Generate generator, Judge judge) {
    plan_.generate = [generator](gen::Choices& choices) mutable {
      return detail::AnyInput(new Input(generator(choices)));
    };
    plan_.judge = [judge](const void* input, Verdict& verdict) mutable {
      if constexpr (!std::is_invocable_r_v<std::optional<std::string>, Judge&, const Input&>) {
        judge(typed(input), verdict);
      } else if (std::optional<std::string> what = judge(typed(input))) {
        verdict.fail({std::move(*what)});
      }
    };
    described_by([](const Input& input, Failure& failure) {
      failure.source = source_of(input);
      if (failure.what == "crash" || failure.what == "hang")
        failure.what += ": " + failure.details.substr(0, failure.details.find('\n'));
    });
  }

  /// A judge that takes longer than this is a hang. The default is 3.
  Property& timeout(double seconds) { return plan_.timeout = seconds, *this; }
  /// The number of cases in a full run. The default is 1,000.
  Property& cases(std::uint64_t count) { return plan_.cases = count, *this; }
  /// Sets the name that reports show.
  Property& named(std::string name) { return plan_.name = std::move(name), *this; }
  /// Failures of this class are counted, but do not fail the run.
  Property& waive(Defect defect) { return plan_.waived.push_back(defect), *this; }
  /// Lets a worker on each core run cases. They must not share files, or depend on their order.
  Property& parallel() { return plan_.parallel = true, *this; }

  /// Replaces the shrinking of choices. `shrink` gets the input that failed, and tries simpler ones on
  /// `fails`, of which the last to fail is reported. It runs in your process, and must do the same whenever
  /// it gets the same answers.
  template <std::invocable<const Input&, const Fails&> Shrink>
  Property& shrunk_by(Shrink shrink) {
    plan_.shrink = [shrink](const void* input, const std::function<bool(detail::AnyInput)>& fails) {
      shrink(typed(input), [&](Input other) { return fails(std::make_shared<Input>(std::move(other))); });
    };
    return *this;
  }
  /// Replaces `source_of`. `describe` fills in the failure's `source`, and whatever else shows the input.
  template <std::invocable<const Input&, Failure&> Describe>
  Property& described_by(Describe describe) {
    plan_.describe = [describe](const void* input, Failure& failure) { describe(typed(input), failure); };
    return *this;
  }

  /// Erases the types.
  operator Check() const { return Check(plan_); }
  /// As `Check::run`.
  Report run(const RunOptions& options = {}) const { return Check(plan_).run(options); }

  /// For the harness's own use.
  detail::Plan& plan() { return plan_; }

 private:
  static const Input& typed(const void* input) { return *static_cast<const Input*>(input); }

  detail::Plan plan_;
};

/// The input is whatever the generator returns.
template <InputGenerator Generate, class Judge>
Property(Generate, Judge) -> Property<std::remove_cvref_t<std::invoke_result_t<Generate&, gen::Choices&>>>;

}  // namespace perturb

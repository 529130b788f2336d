// Checks as fuzz targets. An input starts with the name of its check and a colon, or else is for them all.
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <random>

#include "engine/campaign.hpp"
#include "engine/run.hpp"

namespace perturb {
namespace detail {
namespace {

/// The checks that the bytes are for. Removes a check's name from the start of the bytes.
std::span<const Check> addressees(std::span<const Check> checks, Bytes& bytes) {
  const auto colon = std::ranges::find(bytes, ':');
  const auto found = std::ranges::find(checks, std::string(bytes.begin(), colon), &Check::name);
  if (colon == bytes.end() || found == checks.end()) return checks;
  bytes = bytes.subspan(found->name().size() + 1);
  return {found, 1};
}

/// Small mutations alone take minutes to build up a busy scene, so one input in four is wholly random. A few
/// costly inputs would take most of the time, so one that costs n times the usual is tried 1/n as often.
std::size_t mutate_thriftily(const Plan& plan, std::span<std::uint8_t> buffer, std::size_t size,
                             unsigned seed, Mutate step) {
  const std::vector original(buffer.data(), buffer.data() + size);
  for (std::minstd_rand random(seed);; std::ranges::copy(original, buffer.begin())) {
    std::size_t mutated =
        std::min<std::size_t>(buffer.size(), 16 + random() % std::max<std::size_t>(128, buffer.size() / 2));
    if (random() % 4 != 0) {
      mutated = step(buffer.data(), size, buffer.size());
    } else {
      for (std::uint8_t& byte : buffer.first(mutated)) byte = static_cast<std::uint8_t>(random() >> 8);
    }
    if (plan.cost(buffer.first(mutated)) * static_cast<double>(1 + random() % 4096) <= 4096) return mutated;
  }
}

std::optional<Bytes> input_in_hand;

/// Has a crash print its input, and then go on to the fuzzer's handler. A true fault happens again on return,
/// and so reaches a sanitizer with its address.
void print_input_of_crash() {
#ifdef PERTURB_HAS_FORK
  static constexpr std::array signals{SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL};
  static struct sigaction earlier[signals.size()];
  struct sigaction action = {};
  action.sa_flags = SA_SIGINFO;
  action.sa_sigaction = [](int signal, siginfo_t* cause, void* /*context*/) {
    for (std::size_t i = 0; i < signals.size(); ++i) ::sigaction(signals[i], &earlier[i], nullptr);
    if (input_in_hand) {
      for (const Check& check : addressees(declared_checks(), *input_in_hand))
        std::cerr << "\nperturb: a crash, where " << check.name() << " has this input:\n"
                  << check.decode(*input_in_hand);
    }
    if (signal == SIGABRT || cause->si_code <= 0) std::raise(signal);
  };
  for (std::size_t i = 0; i < signals.size(); ++i) ::sigaction(signals[i], &action, &earlier[i]);
#endif
}

}  // namespace

std::optional<Failure> replay(std::span<const Check> checks, Bytes bytes, const RunOptions& options,
                              bool in_view) {
  if (checks.empty()) throw InvalidInput("there is no check to try; is a PERTURB_VERIFY missing?");
  for (const Check& check : addressees(checks, bytes)) {
    if (std::optional<Failure> failure =
            Run(check.plan(), options).try_one(Choices::fuzzed(bytes), in_view)) {
      failure->what = check.name() + ": " + failure->what;
      return failure;
    }
  }
  return std::nullopt;
}

void fuzz(Bytes bytes) {
  [[maybe_unused]] static const bool prepared = (print_input_of_crash(), true);
  // If the declarations throw, the handler must have no input, or it would wait for them for ever.
  const std::vector<Check>& checks = declared_checks();
  input_in_hand = bytes;
  const std::optional<Failure> failure = try_bytes(checks, bytes);
  input_in_hand.reset();
  if (!failure) return;
  std::cerr << "FAILED " << *failure << '\n';
  if (const char* folder = std::getenv("PERTURB_SAVE")) Campaign().save_finding(folder, *failure);
  std::abort();
}

std::size_t mutate(std::span<const Check> checks, std::span<std::uint8_t> buffer, std::size_t size,
                   unsigned seed, Mutate step) {
  size = std::min(size, buffer.size());
  Bytes rest = buffer.first(size);
  const std::span<const Check> named = addressees(checks, rest);
  if (checks.empty()) return step(buffer.data(), size, buffer.size());
  const Plan& plan =
      (rest.size() != size && seed % 8 != 0 ? named[0] : checks[seed / 8 % checks.size()]).plan();
  const std::size_t start = !plan.nameless && plan.name.size() + 1 < buffer.size() ? plan.name.size() + 1 : 0;
  const std::span<std::uint8_t> room = buffer.subspan(start);
  const std::size_t kept = std::min(rest.size(), room.size());
  std::memmove(room.data(), rest.data(), kept);
  if (start != 0) *std::ranges::copy(plan.name, buffer.begin()).out = ':';
  if (seed % 64 == 1 && !plan.mark.empty() && kept >= plan.mark.size())
    return std::ranges::copy(plan.mark, room.begin()), start + kept;
  return start +
         (plan.cost ? mutate_thriftily(plan, room, kept, seed, step) : step(room.data(), kept, room.size()));
}

}  // namespace detail

std::optional<Failure> try_bytes(std::span<const Check> checks, std::span<const std::uint8_t> bytes) {
  return detail::replay(checks, bytes, {}, true);
}

}  // namespace perturb

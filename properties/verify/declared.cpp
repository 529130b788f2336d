#include <algorithm>
#include <cstring>

#include <perturb/verify/check.hpp>

namespace perturb {
namespace {

std::vector<Check (*)()>& declarations() {
  static std::vector<Check (*)()> list;
  return list;
}

const Check* named_by(std::span<const Check> checks, std::span<const std::uint8_t> bytes) {
  const auto colon = std::ranges::find(bytes, ':');
  const auto found = std::ranges::find(checks, std::string(bytes.begin(), colon), &Check::name);
  return colon != bytes.end() && found != checks.end() ? &*found : nullptr;
}

}  // namespace

bool detail::declare(Check (*make)()) noexcept {
  declarations().push_back(make);
  return true;
}

const std::vector<Check>& declared_checks() {
  static const std::vector<Check> checks = [] {
    std::vector<Check> made;
    for (const auto make : declarations()) made.push_back(make());
    std::ranges::sort(made, {}, &Check::name);
    if (const auto twin = std::ranges::adjacent_find(made, {}, &Check::name); twin != made.end()) {
      throw InvalidInput("two checks are named " + twin->name());
    }
    return made;
  }();
  return checks;
}

const Check& declared_check(std::string_view name) {
  std::string names;
  for (const Check& check : declared_checks()) {
    if (check.name() == name) return check;
    names.append(" ").append(check.name());
  }
  throw InvalidInput("no check is named " + std::string(name) + "; there are:" + names);
}

std::optional<Failure> try_bytes(std::span<const Check> checks, std::span<const std::uint8_t> bytes) {
  if (checks.empty()) throw InvalidInput("there is no check to try; is a PERTURB_VERIFY missing?");
  if (const Check* named = named_by(checks, bytes)) {
    checks = {named, 1};
    bytes = bytes.subspan(named->name().size() + 1);
  }
  for (const Check& check : checks) {
    if (std::optional<Failure> failure = check.try_bytes(bytes)) {
      failure->what = check.name() + ": " + failure->what;
      return failure;
    }
  }
  return std::nullopt;
}

std::size_t detail::mutate_named(std::span<const Check> checks, std::span<std::uint8_t> buffer,
                                 std::size_t size, unsigned seed,
                                 std::size_t (*mutate)(std::uint8_t*, std::size_t, std::size_t)) {
  const Check* check = named_by(checks, buffer.first(std::min(size, buffer.size())));
  const std::size_t old_start = check != nullptr ? check->name().size() + 1 : 0;
  if (!checks.empty() && (check == nullptr || seed % 8 == 0)) check = &checks[seed / 8 % checks.size()];
  if (check == nullptr || check->name().size() + 1 >= buffer.size()) {
    return mutate(buffer.data(), size, buffer.size());
  }
  const std::size_t start = check->name().size() + 1, room = buffer.size() - start;
  const std::size_t kept = std::min(std::min(size, buffer.size()) - old_start, room);
  std::memmove(buffer.data() + start, buffer.data() + old_start, kept);
  *std::ranges::copy(check->name(), buffer.begin()).out = ':';
  // The mark is too long for a fuzzer to find.
  if (seed % 64 == 1 && kept >= absorbed_mark.size() && subject_of(*check) != nullptr) {
    std::memcpy(buffer.data() + start, absorbed_mark.data(), absorbed_mark.size());
    return start + kept;
  }
  return start + mutate(buffer.data() + start, kept, room);
}

}  // namespace perturb

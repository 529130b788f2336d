// libFuzzer's entry points, for the target that the build names.
// A finding is drawn in the SVG file that PERTURB_FUZZ_PICTURE names, if any.
#include <cstdio>
#include <cstdlib>

#include "targets.hpp"

extern const char perturb_fuzz_target[];  // Defined apart, so that a group's targets share this object file.

namespace {

const perturb::fuzz::Target& target() {
  static const perturb::fuzz::Target chosen = perturb::fuzz::PERTURB_FUZZ_GROUP().at(perturb_fuzz_target);
  return chosen;
}

}  // namespace

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t capacity);

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t capacity,
                                               unsigned seed) {
  if (!target().mutate) return LLVMFuzzerMutate(data, size, capacity);
  return target().mutate({data, capacity}, size, seed, LLVMFuzzerMutate);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    target().run({data, size});
  } catch (const std::exception& finding) {
    std::fprintf(stderr, "FINDING: %s\nEND OF FINDING\n", finding.what());
    const char* picture = std::getenv("PERTURB_FUZZ_PICTURE");
    if (picture != nullptr && target().draw) target().draw(finding, picture);
    std::abort();
  }
  return 0;
}

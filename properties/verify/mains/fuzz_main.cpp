// A libFuzzer target for the declared checks.
#include <cstdlib>
#include <iostream>

#include <perturb/verify/check.hpp>

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t capacity);

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t capacity,
                                               unsigned seed) {
  return perturb::detail::mutate_named(perturb::declared_checks(), {data, capacity}, size, seed,
                                       LLVMFuzzerMutate);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (const std::optional<perturb::Failure> failure =
          perturb::try_bytes(perturb::declared_checks(), {data, size})) {
    std::cerr << "FAILED " << *failure;
    std::abort();
  }
  return 0;
}

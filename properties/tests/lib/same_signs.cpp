// Answers must not depend on the compiler, its flags, the thread or the floating-point mode. This asks the
// same nearly degenerate questions in every mode at once, and compares the answers with a pinned hash.
#include <bit>
#include <cfenv>
#include <cstdio>
#include <thread>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#include <perturb/perturb.hpp>

namespace {

using namespace perturb;
using Points = std::array<Site<2>, 4>;

constexpr std::uint64_t pinned = 18442321144274643821U;

PERTURB_BEGIN_STRICT_MATH

/// Points of a slanted line or a circle, or of a small lattice, at any scale and an ulp off. Every operation
/// is exact or a single rounding, so no flag changes them.
Points points(int index) {
  auto random = [index, draws = 0](unsigned count) mutable {
    return static_cast<int>(static_cast<unsigned>(threefry(index, draws++, 0)[0]) % count);
  };
  constexpr int exponents[] = {0, 0, 0, -30, -1074, -1050, -540, -280, 240, 490, 980};
  constexpr int circle[][2] = {{5, 0}, {4, 3}, {3, 4}, {0, 5}, {-3, 4}, {-4, -3}, {0, -5}, {4, -3}};
  const int layout = random(3), exponent = exponents[random(std::size(exponents))];
  const double unit = random(2) == 0 ? 1 : 1 + random(1 << 30);
  Points result;
  for (int s = 0; s < 4; ++s) {
    const int step = random(8);
    result[s].id = 4 * index + s;
    for (int c = 0; c < 2; ++c) {
      const int whole = layout == 0 ? step * (3 + 4 * c) : layout == 1 ? circle[step][c] : random(3);
      const double x = std::ldexp(whole * unit / (index % 2 == 0 ? 1 : 10), exponent);
      result[s][c] = random(8) == 0 ? std::nextafter(x, 1e308) : x;
    }
  }
  return result;
}

PERTURB_END_STRICT_MATH

/// Also holds each sign to the black box, which uses no floating-point arithmetic. 0 if one differs.
std::uint64_t answers(const std::vector<Points>& inputs) {
  const BlackBox box{4, [](std::span<const Exact> x) {
                       const auto site = [&](int s) { return std::array{x[s], x[s + 1]}; };
                       return incircle(site(0), site(2), site(4), site(6));
                     }};
  const auto interpreted = [one = 1](auto a, auto b, auto c) { return one * orient2d(a, b, c); };
  const OneRoot radical{[](auto a, auto b) { return a[0] - b[0]; }, [](auto, auto) { return 1; },
                        detail::squared_distance<2>};
  std::uint64_t hash = 0;
  const auto add = [&](auto answer) {
    hash = (hash ^ hash >> 29) * 1000003 + static_cast<std::uint64_t>(answer);
  };
  for (const auto& [a, b, c, d] : inputs) {
    const int inside = sign(incircle, a, b, c, d), turn = sign(orient2d, a, b, c);
    if (inside != sign(box, a, b, c, d) || turn != sign(interpreted, a, b, c)) return 0;
    add(inside);
    add(turn);
    add(exact_sign(orient2d, a, b, c));
    add(exact_sign(radical, a, b));
    try {
      add(std::bit_cast<std::uint64_t>(ratio(orient2d, interpreted, a, b, c)));
      add(std::bit_cast<std::uint64_t>(ratio(x_less, y_less, a, b)));
      add(std::bit_cast<std::uint64_t>(ratio<Round::integer>(x_less, y_less, a, b)));
    } catch (const InfiniteLimit&) {
      add(2);
    }
  }
  return hash;
}

void flush_to_zero() {
#if defined(__SSE2__)
  _mm_setcsr(_mm_getcsr() | 0x8040);  // Results and operands.
#elif defined(__aarch64__)
  std::uint64_t control = 0;
  asm volatile("mrs %0, fpcr" : "=r"(control));
  asm volatile("msr fpcr, %0" : : "r"(control | 1 << 24));
#endif
}

}  // namespace

/// With any argument, tries only the default mode: valgrind knows no other.
int main(int argc, char** /*argv*/) {
  std::vector<Points> inputs(400);
  for (int i = 0; i < std::ssize(inputs); ++i) inputs[i] = points(i);
  constexpr int modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
  const int count = argc > 1 ? 1 : 6;
  std::vector<std::uint64_t> hashes(count);
  std::vector<std::thread> threads(count);
  for (int t = 0; t < count; ++t) {
    threads[t] = std::thread([&, t] {
      std::fesetround(modes[t % 4]);
      if (t >= 4) flush_to_zero();
      hashes[t] = answers(inputs);
    });
  }
  for (int t = 0; t < count; ++t) {
    threads[t].join();
    std::printf("rounding mode %d%s: %s\n", t % 4, t >= 4 ? ", flush to zero" : "",
                std::to_string(hashes[t]).c_str());
  }
  return std::ranges::count(hashes, pinned) == count ? 0 : 1;
}

#include "sites.hpp"

#include <Random123/threefry.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>

#include <perturb/exact.hpp>
#include <perturb/points.hpp>
#include <perturb/sign.hpp>

namespace perturb {
namespace {

PERTURB_INLINE Words threefry_words(std::uint64_t id, int block, int level) {
  const threefry2x64_ctr_t out =
      threefry2x64_R(20, {{id, static_cast<std::uint64_t>(block)}}, {{static_cast<std::uint64_t>(level), 0}});
  return {static_cast<std::int32_t>(out.v[0]), static_cast<std::int32_t>(out.v[0] >> 32),
          static_cast<std::int32_t>(out.v[1]), static_cast<std::int32_t>(out.v[1] >> 32)};
}

}  // namespace

Words threefry(std::uint64_t id, int block, int level) { return threefry_words(id, block, level); }

Words crippled(std::uint64_t id, int block, int level) {
  Words words = threefry(id, block, level);
  if (level <= 2) {
    for (std::int32_t& word : words)
      word = static_cast<std::int32_t>(static_cast<std::uint32_t>(word) % 3) - 1;
  }
  return words;
}

std::string to_string(const Sites& sites) {
  std::string text;
  const double* x = sites.coordinates.data();
  const auto append_numbers = [&](std::ptrdiff_t count) {
    for (int c = 0; c < count; ++c) {
      char buffer[32];
      text.append(c == 0 ? "" : ", ").append(buffer, std::to_chars(buffer, std::end(buffer), *x++).ptr);
    }
  };
  for (std::size_t s = 0; s < sites.ids.size(); ++s) {
    text.append(s == 0 ? "#" : ", #").append(std::to_string(sites.ids[s])).append(" (");
    append_numbers(sites.sizes[s]);
    text += ')';
  }
  const std::ptrdiff_t parameters = sites.coordinates.data() + sites.coordinates.size() - x;
  if (parameters > 0) text += " given ";
  append_numbers(parameters);
  return text;
}

namespace detail {

void throw_inexact_integer(DoubleWord magnitude, bool negative) {
  const Limb limbs[] = {magnitude.low, magnitude.high};
  throw InvalidInput("no double holds the coordinate " + to_string(Exact(limbs, negative, 0)) +
                     ", which has more than 53 significant bits");
}

void require_finite(const Sites& sites) {
  bool finite = true;
  for (const double x : sites.coordinates) finite &= is_finite(x);
  if (!finite) throw InvalidInput("a coordinate is NaN or infinite in sites " + to_string(sites));
}

void require_one_position_per_id(const Sites& sites) {
  const double* x = sites.coordinates.data();
  for (std::size_t s = 0; s < sites.ids.size(); x += sites.sizes[s++]) {
    const double* earlier = sites.coordinates.data();
    for (std::size_t t = 0; t < s; earlier += sites.sizes[t++]) {
      if (sites.ids[s] != sites.ids[t]) continue;
      // Compared as bits, apart from the sign of zero, because the unit may read subnormals as zero.
      const auto same = [](double a, double b) {
        const auto p = std::bit_cast<std::uint64_t>(a), q = std::bit_cast<std::uint64_t>(b);
        return p == q || (p | q) << 1 == 0;
      };
      if (!std::equal(x, x + std::min(sites.sizes[s], sites.sizes[t]), earlier, same)) {
        throw InvalidInput("id " + std::to_string(sites.ids[s]) + " has two positions in sites " +
                           to_string(sites));
      }
    }
  }
}

void perturbation(const Sites& sites, Generator generator, int level, double* y) {
  double* const end = y + sites.coordinates.size();
  for (std::size_t s = 0; s < sites.ids.size(); ++s) {
    for (int block = 0, left = sites.sizes[s]; left > 0; ++block, left -= 4) {
      const Words words = generator == threefry ? threefry_words(sites.ids[s], block, level)
                                                : generator(sites.ids[s], block, level);
      *y++ = words[0];
      if (left > 1) *y++ = words[1];
      if (left > 2) *y++ = words[2];
      if (left > 3) *y++ = words[3];
    }
  }
  std::fill(y, end, 0);
}

bool first_level(const Sites& sites, Generator generator, double* y) {
  bool distinct = true;
  for (std::size_t s = 1; s < sites.ids.size(); ++s) {
    for (std::size_t t = 0; t < s; ++t) distinct &= sites.ids[s] != sites.ids[t];
  }
  perturbation(sites, generator, 1, y);
  return distinct;
}

std::uint64_t test_word(std::uint64_t id, int coordinate, int trial) {
  const auto key = static_cast<std::uint64_t>(trial);
  return threefry2x64_R(20, {{id, static_cast<std::uint64_t>(coordinate)}}, {{key, 1}}).v[0];
}

}  // namespace detail
}  // namespace perturb

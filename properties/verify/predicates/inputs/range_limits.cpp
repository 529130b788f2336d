#include "range_limits.hpp"

namespace perturb::detail {

void straddle_range_limit(const Expression& f, const Space& space, const std::vector<int>& weights,
                          bool overflow, Coordinates& x, Choices& choices) {
  const Coordinates start = x;
  Coordinates moved = x;
  const auto doubles_at = [&](double factor) {
    for (std::size_t i = 0; i < start.size(); ++i) {
      Wide c = start[i];
      for (int k = 0; k < weights[i]; ++k) c *= factor;
      moved[i] = space.snap(c);
    }
    return space.domain.floats ? f.value<float>(moved) : f.value<double>(moved);
  };
  double centre = 1;
  if (overflow) {
    double finite = 0x1p-40;
    centre = 0x1p40;
    if (std::isfinite(doubles_at(centre))) return;
    for (int step = 0; step < 58; ++step) {
      const double middle = std::sqrt(finite * centre);
      (std::isfinite(doubles_at(middle)) ? finite : centre) = middle;
    }
  }
  Choices jitter(choices.word(), 0);
  Wide worst = std::ldexp(4.0, -space.precision);  // relative to the sum of the terms' sizes
  for (int attempt = 0; attempt < 256; ++attempt) {
    const double reach = overflow ? jitter.among({0x1p-50, 0x1p-49, 0x1p-48, 0x1p-46, 0x1p-3}) : 0.5;
    const double computed =
        doubles_at(centre * (1 + (reach < 0.1 ? std::ldexp(reach, 53 - space.precision) : reach) *
                                     (jitter.fraction() - 0.5)));
    const bool suspect = overflow ? std::isinf(computed) : computed != 0 && std::isfinite(computed);
    if (!suspect || computed * f.value<Wide>(moved) > 0) continue;
    if (const Wide lie = std::abs(computed) / f.magnitudes(moved).back(); lie > worst) {
      worst = lie;
      x = moved;
      if (overflow) return;
    }
  }
}

}  // namespace perturb::detail

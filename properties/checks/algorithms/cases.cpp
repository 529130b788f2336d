#include "cases.hpp"

#include "booleans.hpp"

namespace perturb::checks {

namespace {

thread_local double work_left = 0;

// An expansion evaluates its polynomial at C(degree + levels, levels) points. Each evaluation takes about as
// many products as the degree, of numbers that grow with the bits that the coordinates and the perturbation
// span.
void charge(const Sites& sites, int degree, int levels) {
  int high = 32, low = 0;
  for (const double x : sites.coordinates) {
    if (x != 0) high = std::max(high, std::ilogb(x)), low = std::min(low, std::ilogb(x) - 52);
  }
  const double width = (high - low) / 128.0;
  double work = degree * (1 + width * width);
  for (int level = 1; level <= levels; ++level) work = work * (degree + level) / level;
  if ((work_left -= work) < 0) throw TooCostly();
}

}  // namespace

Probe probe_with_budget(double work) {
  work_left = work;
  return {.before_expansion = charge};
}

Steering::Steering(Choices& bytes) {
  const int choice = bytes.below(8);
  watched = choice >= 3;
  crippled = choice >= 6;
  checked = choice == 4 || choice == 7;
}

Probe* Steering::applied_to(Probe& probe) const {
  probe.generator = crippled ? perturb::crippled : threefry;
  probe.check = checked;
  return watched ? &probe : nullptr;
}

Probe* Steering::metering(Probe& probe) const {
  return applied_to(probe) != nullptr || detail::checked_build ? &probe : nullptr;
}

std::string Steering::source() const {
  return std::string("Probe probe{") + (crippled ? "crippled" : "threefry") + (checked ? ", true" : "") +
         "};\n";
}

double Steering::cost(bool perturbed) const {
  if (!perturbed) return checked || detail::checked_build ? 3 : 1;
  return (checked || detail::checked_build ? 12 : 3) * (crippled ? 3 : 1);
}

std::array<std::vector<ArcRing>, 2> draw_operands(Choices& bytes, const BooleanChoices& choices,
                                                  std::size_t allowance) {
  static const gen::Of<gen::Drawing> drawings = gen::drawings();
  const int dealing = bytes.below(256);
  std::array<std::vector<ArcRing>, 2> operands;
  Allowance left(choices, allowance);
  for (int i = 0; ArcRing & ring : drawings(bytes)) {
    if (!left.is_spent()) operands[dealing >> i++ % 8 & 1].push_back(left.take(std::move(ring)));
  }
  return operands;
}

BooleanChoices::BooleanChoices(Choices& bytes) : op(static_cast<Op>(bytes.below(4))), steering(bytes) {
  options.fill = bytes.among({Fill::nonzero, Fill::evenodd, Fill::positive, Fill::nonzero, Fill::negative});
  options.perturbed = bytes.one_in(4);
  if (bytes.one_in(8) && options.fill != Fill::evenodd) options.at_least = 2;
}

std::string BooleanChoices::source(const std::string& operands, const std::string& function) const {
  constexpr const char* ops[] = {"unite", "intersect", "subtract", "exclusive_or"};
  constexpr const char* fills[] = {"evenodd", "nonzero", "positive", "negative"};
  std::string text = operands + (steering.watched ? steering.source() : "") + function +
                     "(Op::" + ops[static_cast<int>(op)] +
                     ", a, b, {.fill = Fill::" + fills[static_cast<int>(options.fill)];
  if (options.perturbed) text += ", .perturbed = true";
  if (options.at_least != 1) text += ", .at_least = " + std::to_string(options.at_least);
  if (options.grid != 0) text += ", .grid = " + source_of(options.grid);
  if (options.snap != 0) text += ", .snap = " + source_of(options.snap);
  return text + (steering.watched ? ", .probe = &probe});\n" : "});\n");
}

}  // namespace perturb::checks

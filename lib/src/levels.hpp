// Rung 5: adding levels of perturbation until a black box is not zero.
#pragma once

#include <optional>

#include <perturb/black_box.hpp>

namespace perturb::detail {

/// Where a box's degree comes from. A degree that a user has stated is tested, by one more evaluation for
/// each expansion.
enum class Degree { derived, stated };

/// `expand` without its checks of the arguments.
std::vector<Monomial> expansion(const BlackBox& box, const Sites& sites, int levels, const Probe* probe,
                                Degree degree);

/// The leading term, with one power per level that was needed; none if the box is identically zero. The
/// levels below `first_level` are known to vanish.
std::optional<Monomial> leading_term(const BlackBox& box, const Sites& sites, const Probe* probe,
                                     int first_level, Degree degree = Degree::derived);

/// Checks a user's box and sites, and when checking also the stated degree.
void validate(const BlackBox& box, const Sites& sites, const Probe* probe);

/// Whether the polynomial vanishes at 20 pseudorandom points.
bool is_identically_zero(const BlackBox& box, const Sites& sites);

[[noreturn]] void throw_identically_zero(const Sites& sites);

}  // namespace perturb::detail

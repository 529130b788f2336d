// Checks declared laws on one input.
#pragma once

#include <perturb/detail/subject.hpp>
#include <perturb/verify/report.hpp>

#include "generators/space.hpp"

namespace perturb::detail {

class Judge;

/// Indexed by `Law::Kind`.
inline constexpr std::array<std::string_view, 5> law_names{
    "symmetric", "antisymmetric", "translation_invariant", "quarter_turn_invariant", "scale_invariant"};

std::string name_of(const Law& law);

/// Throws `InvalidInput` if the law does not fit the sites.
void validate(const Law& law, const Space& space);

/// Tries each law whose change to the input is exact and stays within the domain and the preconditions.
/// Throws a `Failure`.
void check_laws(const Subject& subject, const Space& space, const Judge& judge, const Input& input,
                Report& tally);

}  // namespace perturb::detail

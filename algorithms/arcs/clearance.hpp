#pragma once

#include "arcs/outline.hpp"

namespace perturb::detail {

/// Proves that cleaning would return the rings of a freshly rounded outline as they are, and in the same
/// order. False says nothing. It holds for most results whose edges keep well clear of each other, and spares
/// them a second sweep.
bool is_already_clean(const Outline& outline);

}  // namespace perturb::detail

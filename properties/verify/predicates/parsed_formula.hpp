// A formula that is known only at run time, as the ladder records it.
#pragma once

#include <vector>

#include <perturb/detail/subject.hpp>

namespace perturb::detail {

std::vector<Node> nodes_of(const std::vector<int>& sizes, const Symbol& formula);

}  // namespace perturb::detail

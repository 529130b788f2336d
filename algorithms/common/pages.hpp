#pragma once

#include <cstddef>

namespace perturb::detail {

/// Asks the system to back a large new block with huge pages. A fault for every small page can cost a quarter
/// of a call's time, and threads wait for each other's. It is only a hint, and does nothing outside Linux.
void prefer_huge_pages(void* block, std::size_t bytes);

}  // namespace perturb::detail

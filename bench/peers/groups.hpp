// A predicate on each group of consecutive items, for us and for the peers alike.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace perturb::peers {

template <std::size_t Size, class Item, class SignOf>
int sum_of_signs(const std::vector<Item>& items, const SignOf& sign_of) {
  return [&]<std::size_t... I>(std::index_sequence<I...>) {
    int sum = 0;
    for (std::size_t i = 0; i + Size <= items.size(); i += Size) sum += sign_of(items[i + I]...);
    const volatile int kept = sum;
    return kept;
  }(std::make_index_sequence<Size>{});
}

}  // namespace perturb::peers

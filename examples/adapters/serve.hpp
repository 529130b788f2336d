// What the adapters in C++ share.
#pragma once

#include <array>
#include <concepts>
#include <iostream>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

using Json = nlohmann::json;
using Ring = std::vector<std::array<double, 2>>;
using MultiPolygon = std::vector<std::vector<Ring>>;

template <std::invocable<const Json&> Answer>
void serve(const Answer& answer) {
  for (std::string line; std::getline(std::cin, line);)
    std::cout << Json(answer(Json::parse(line))) << std::endl;
}

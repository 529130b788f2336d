// Delivering a result that is a region.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "verbs.hpp"

namespace perturb::cli {

struct Region {
  using Shapes = std::variant<std::vector<Polygon>, std::vector<ArcPolygon>>;
  Shapes shapes;
  std::function<std::optional<Fault>(const Shapes&)> check;
};

/// As in job.hpp. Suggests a --snap if the region has loops that are thinner than the files' decimals.
Exit deliver(const BooleanRequest& request, const std::string& title, std::span<const ShapeFile> files,
             const Metadata& metadata, const Region& region);

}  // namespace perturb::cli

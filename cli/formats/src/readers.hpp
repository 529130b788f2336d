// The reader of each format.
#pragma once

#include <string_view>
#include <vector>

#include <formats/read.hpp>

#include "geometries.hpp"
#include "text.hpp"

namespace perturb::cli::detail {

std::vector<Point> read_table(Text& text, const ReadOptions& options);
std::vector<MeshEdge> read_pairs(Text& text);
std::optional<std::uint32_t> as_index(double number);

void read_wkt(Text& text, Geometries& into);
bool looks_like_wkt(std::string_view text);

/// GeoJSON, and for points also [[x, y], ...] and [{"x": x, "y": y}, ...].
void read_json(Text& text, Geometries& into);

struct Drawing {
  std::vector<Point> points;
  std::vector<ArcRing> contours;
  std::vector<Polyline> paths;
  Units units = Units::unstated;
  std::size_t outlines = 0;
};

Drawing read_dxf(Text& text, Wanted wanted, const ReadOptions& options);

}  // namespace perturb::cli::detail

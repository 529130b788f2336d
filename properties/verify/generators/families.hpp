// Families of input that grow to any size. Their coordinates are whole numbers, and as small as they can be.
#pragma once

#include <perturb/detail/choices.hpp>
#include <perturb/shapes.hpp>

namespace perturb::detail {

enum class Family { general, lattices, lines, circles, combs, holes, spirals, repeats, islands, scribbles };
inline constexpr std::array<std::string_view, 10> family_names{
    "general",    "lattices", "lines",          "circles", "combs",
    "many holes", "spirals",  "mostly repeats", "islands", "scribbles"};

/// Valid polygons with about so many vertices, and with no more unless they are lattices or scribbles:
///   general     a noisy coastline
///   lattices    a union of a lattice's triangles or squares, with holes that touch; likewise for repeats
///   lines       a few long edges, each in many parts
///   holes       a frame around small holes, in rows or scattered
///   islands     rings within rings
///   scribbles   a ring that crosses itself, filled and rounded; it takes quadratic time
std::vector<Polygon> polygons_of(Family family, int size, Choices& choices);

/// At most `size` points. A family that has no points of its own gives the vertices of its polygons.
Ring points_of(Family family, int size, Choices& choices);

/// Whole points scattered along a few slanting edges of a path, as in a survey of walls or roads.
Ring points_along_path(int size, Choices& choices);

/// Reflects or shears the polygons, and may add or remove collinear vertices along their edges.
void vary(std::vector<Polygon>& polygons, Choices& choices);

template <class Range>
void shuffle(Range& items, Choices& choices) {
  for (std::size_t i = 1; i < items.size(); ++i) std::swap(items[i], items[i - choices.below(i + 1)]);
}

}  // namespace perturb::detail

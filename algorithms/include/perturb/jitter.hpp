// A tiny finite perturbation of the input, for users who would trade exact positions for speed.
//
// Jittered input is almost never degenerate, so almost every sign is decided by a filter; the symbolic
// perturbation still handles whatever is left. Nothing applies jitter unless asked. It changes the answer:
// duplicates become distinct, and shared borders become slivers.
//
// Coordinate c of the vertex with id i moves by amount * y / 2^31, where y is word c of threefry(i, 0, 0),
// and is then rounded. No sign uses that level. Vertices are numbered in order from `first_id`; give each
// operand its own range, or their copies of a shape move together. Bulges are kept.
//
// Errors: `InvalidInput` if `amount` is negative or not finite, or a coordinate is or becomes infinite or
// NaN.
#pragma once

#include <cstdint>
#include <vector>

#include <perturb/error.hpp>
#include <perturb/shapes.hpp>

namespace perturb {

/// @{
/// The input, with each coordinate moved by at most `amount`.
std::vector<Point> jitter(std::vector<Point> points, double amount, std::uint64_t first_id = 0);
std::vector<Ring> jitter(std::vector<Ring> rings, double amount, std::uint64_t first_id = 0);
std::vector<Polygon> jitter(std::vector<Polygon> polygons, double amount, std::uint64_t first_id = 0);
std::vector<ArcRing> jitter(std::vector<ArcRing> rings, double amount, std::uint64_t first_id = 0);
/// @}

}  // namespace perturb

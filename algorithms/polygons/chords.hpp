// Finely sampled curves have long stretches that come near nothing. The sweep need not visit their vertices.
//
// A *chain* is a run of edges that is strictly monotone in both x and y, so the box of any part of it is that
// of the part's two ends. If no other chain enters that box, then nothing lies between the part and its
// chord, and the chord can stand in for it, perturbed or not. No vertex inside a chain is collinear with its
// neighbours, so the skipped vertices belong to the result wherever the chord does.
#pragma once

#include <span>
#include <vector>

#include <perturb/probe.hpp>
#include <perturb/shapes.hpp>

#include "arrangement/geometry.hpp"

namespace perturb::detail {

/// Marks the vertices that chords pass over, or returns nothing if that would not pay. Ring i has the points
/// from ring_starts[i] up to ring_starts[i + 1]. Its first and last are never skipped. Takes O(n log n) time.
std::vector<std::uint8_t> vertices_to_skip(std::span<const Point> points, std::span<const Index> ring_starts,
                                           Probe* probe);

}  // namespace perturb::detail

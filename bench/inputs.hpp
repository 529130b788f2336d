// The inputs of the benchmarks. Each is a function of its size alone.
#pragma once

#include <vector>

#include <perturb/arcs.hpp>

#include "peers/peers.hpp"

namespace perturb::bench {

using Points = std::vector<Point>;
using Points3 = std::vector<peers::Point3>;
using Operations = std::vector<peers::Operation>;
using Rings = std::vector<Ring>;
using Discs = std::vector<peers::Disc>;

Points uniform_points(int count);
/// Each four in a row are the corners of one rectangle.
Points rectangle_corners(int count);
/// Each three in a row have one y, and each four in a row one z.
Points level_triples(int count);
Points3 level_quadruples(int count);
/// Each five in a row are corners of one unit cube at small integers.
Points3 cube_corners(int count);
std::vector<std::array<double, 6>> uniform_rows(int count);
Points normal_points(int count);
Points grid_points(int count);
Points copies_of_the_origin(int count);
Points points_on_a_line(int count);
Points points_on_a_circle(int count);
Points points_on_a_parabola(int count);
/// A hundred clusters, each 10^-12 as wide as the gaps between them.
Points clustered_points(int count);

std::vector<Points> sets_of(Points points, std::size_t size);

/// Uniform points. A fifth are the ends of edges twice as long as the points' spacing. In the second, a fifth
/// of the edges cross.
peers::Graph short_edges(int count);
peers::Graph crossing_edges(int count);
/// A grid, with an edge between every two rows that climbs past several.
peers::Graph edges_through_a_grid(int count);
peers::Graph graph_of(const Rings& rings);
/// One ring each.
Rings spiral(int vertices);
Rings comb(int vertices);

/// At the density of 10,000 in a field whose side is 1/0.006 radii.
Rings scattered_16_gons(int count);
Rings touching_squares(int count);
Rings copies_of_a_quadrilateral(int count);
/// Two rings with this many vertices each.
Rings wavy_rings(int vertices);
/// Likewise, with 50 big waves and 3,000 small steep ones.
Rings steep_rings(int vertices);
Rings random_rings(int vertices);
/// Disjoint thin strips whose boxes all overlap.
Rings diagonal_strips(int count);
/// Directions alternate, so that every ring is part of the result.
Rings nested_rings(int count);
Rings square_with_holes(int count);
/// Triangles that meet at one vertex, with this many edges there.
Rings fan(int edges);

/// Like a map of the world in degrees: jagged islands of 600 vertices each, about 0.1 apart along the coast.
Rings islands(int vertices);
/// Separate islands whose sizes vary as on a world map at 1:50m: half have under 15 vertices, and the largest
/// has a sixth of all. Coasts are fractal, with vertices about 0.1 apart.
Rings archipelago(int vertices);
/// Star-shaped polygons, whose vertices lie from 0.5 to 1 from their centres.
Rings stars(int count, int vertices);

/// The xor of two boards of this many squares, each of which overlaps four of the other board.
Operations offset_boards(int count);
/// The intersection of this many upright bars with as many level ones.
Operations crossing_bars(int count);
/// Each intersects two overlapping stars of six vertices.
Operations hexagon_pairs(int count);
/// A map of countries that share jagged borders: its xor with a copy that has a tenth of the vertices and
/// three decimals, and its part within a window of 8 by 8 degrees.
Operations map_at_two_scales(int vertices);
Operations map_in_a_window(int vertices);

/// Radii from 4 to 8, at the density of 10,000 in a field of side 1,000.
Discs scattered_discs(int count);
Discs tangent_discs(int count);
std::vector<ArcRing> rings_of(const Discs& discs);

/// What a tool of radius 3.175 cuts in each step round a circle of radius 3.
std::vector<ArcRing> tool_path(int steps);

/// The three inputs of the paper's Figure 2. Circles have radius 2^20, and centres within `spread` of 0.
std::vector<ArcRing> random_arc_4_gons(int count);
std::vector<CircleRing> arc_4_gons_on_circles(int count, double spread);

}  // namespace perturb::bench

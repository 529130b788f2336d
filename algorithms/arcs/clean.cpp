#include "arcs/clean.hpp"

#include "arcs/clearance.hpp"
#include "arcs/cusps.hpp"
#include "arcs/edges.hpp"
#include "arcs/join.hpp"
#include "arcs/snap.hpp"
#include "arrangement/sweep.hpp"
#include "common/rings.hpp"

namespace perturb::detail {
namespace {

constexpr int rounds_of_closing_necks = 2, rounds_of_joining = 16, most_rounds = 64;

Outline swept(Outline& outline, Necks necks, Probe* probe) {
  EdgeTable table{.probe = probe, .first_of_b = outline.edges.size(), .threads = outline.threads};
  std::vector<Index> leaving(outline.points.size());
  table.vertices.reserve(outline.edges.size());
  table.next.reserve(outline.edges.size());
  for (const Outline::Edge& edge : outline.edges) {
    leaving[edge.start] = static_cast<Index>(table.vertices.size());
    table.vertices.push_back({outline.written[edge.start], edge.bulge});
  }
  for (const Outline::Edge& edge : outline.edges) table.next.push_back(leaving[edge.end]);
  Edges edges(std::move(table), outline.frame);
  Sweep<Edges> sweep(edges, UINT64_MAX, outline.threads);
  return outline_of(edges, sweep.run(edges.subcurves(), Rule{}), necks, &outline);
}

/// Adds a point at this distance along each edge that leaves a crossing. If two edges pass that point,
/// snapping bends both through it, so that they share the stretch before it.
void probe_near_crossings(Outline& outline, double distance) {
  for (const Outline::Edge& edge : outline.edges) {
    if (edge.start < outline.input_points) continue;
    outline.has_crossings = true;
    const Arc arc = outline.arc(edge);
    if (distance < arc.length()) outline.add(arc.at(distance / arc.length()));
  }
}

/// A result is often smaller than the input, and then has a finer tolerance when it is fed back, under which
/// points that were welded are distinct. Snaps the outline with that tolerance, and returns whether it
/// changed.
bool snap_as_if_fed_back(Outline& outline, const std::vector<ArcPolygon>& result, double snap) {
  // So near the largest double, rounding may have taken an arc out of range.
  if (outline.frame.exponent > 1020 || !outline.has_contacts) return false;
  const Frame own = frame_of(arc_rings_of(result)).snapping(snap);
  const double finer = std::ldexp(own.tolerance, own.exponent - outline.frame.exponent);
  if (!(finer < 0.999 * outline.frame.tolerance && finer > 0x1p-500)) return false;
  // What is fed back has no tracks.
  for (Outline::Edge& edge : outline.edges) edge.track = no_index;
  const double coarser = std::exchange(outline.frame.tolerance, finer);
  const bool changed = snap_edges(outline, snap > 0 ? Contacts::cut : Contacts::left_whole);
  outline.frame.tolerance = coarser;
  return changed;
}

std::vector<ArcPolygon> clean_in_rounds(Outline outline, const BooleanOptions& options) {
  for (int round = 0; round < most_rounds; ++round) {
    if (round > rounds_of_closing_necks)
      probe_near_crossings(
          outline, std::ldexp(weld_radius * outline.frame.tolerance, round - rounds_of_closing_necks));
    // Rounding may turn a contact that was left whole into crossings, and mending those rounds more edges.
    const bool cuts = options.snap > 0 || (round > 0 && !outline.is_proved);
    bool changed = snap_edges(outline, cuts ? Contacts::cut : Contacts::left_whole);
    if (round < rounds_of_joining) changed |= join_edges(outline);
    changed |= open_cusps(outline);
    if (outline.is_proved && !changed) {
      std::vector<ArcPolygon> result = outline.polygons();
      if (round >= rounds_of_joining || !snap_as_if_fed_back(outline, result, options.snap)) return result;
    }
    outline = swept(outline, round < rounds_of_closing_necks ? Necks::closed : Necks::kept, options.probe);
  }
  throw Disagreement("cleaning a result of arcs did not end; please report this input");
}

}  // namespace

std::vector<ArcPolygon> clean(Outline outline, const BooleanOptions& options) {
  if (!is_already_clean(outline)) return clean_in_rounds(std::move(outline), options);
  std::vector<ArcPolygon> result = outline.polygons();
  if (checking(options.probe) && result != clean_in_rounds(std::move(outline), options))
    throw Disagreement("cleaning changed a result of arcs whose edges seemed clear of each other");
  return result;
}

}  // namespace perturb::detail

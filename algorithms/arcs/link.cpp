#include "arcs/link.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <tuple>

namespace perturb::detail {
namespace {

/// A half-edge as seen from one of its ends.
struct Incidence {
  Index half_edge;
  bool leaves;
  double angle, curvature, chord;
};

/// Sorts counterclockwise, starting after the widest gap. Tangent incidences are told apart by where they are
/// halfway along the shorter of the two.
void sort_around(std::vector<Incidence>& incidences) {
  constexpr double full_turn = 2 * std::numbers::pi;
  std::ranges::stable_sort(incidences, {}, &Incidence::angle);
  double widest = incidences.front().angle + full_turn - incidences.back().angle,
         start = incidences.front().angle;
  for (std::size_t i = 1; i < incidences.size(); ++i) {
    const double gap = incidences[i].angle - incidences[i - 1].angle;
    if (gap > widest) std::tie(widest, start) = std::pair(gap, incidences[i].angle);
  }
  for (Incidence& incidence : incidences) incidence.angle += incidence.angle < start ? full_turn : 0;
  std::ranges::stable_sort(incidences, {}, &Incidence::angle);
  const auto precedes = [](const Incidence& a, const Incidence& b) {
    const double distance = std::min(a.chord, b.chord) / 2;
    return a.angle + trig::asin(a.curvature * distance / 2) <
           b.angle + trig::asin(b.curvature * distance / 2);
  };
  // By insertion, which needs no transitivity and has little left to do.
  for (std::size_t i = 1; i < incidences.size(); ++i) {
    for (std::size_t j = i; j > 0 && precedes(incidences[j], incidences[j - 1]); --j)
      std::swap(incidences[j], incidences[j - 1]);
  }
}

}  // namespace

void link(Outline& outline) {
  std::vector<Index> first(outline.points.size() + 2), ends(2 * outline.half_edges.size());
  for (RoundedHalfEdge& half_edge : outline.half_edges) {
    first[half_edge.start + 2] += 2;
    half_edge.next = no_index;
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  for (Index s = 0; s < outline.half_edges.size(); ++s) {
    ends[first[outline.half_edges[s].start + 1]++] = 2 * s + 1;
    ends[first[outline.half_edges[s].end + 1]++] = 2 * s;
  }
  std::vector<Incidence> incidences;
  std::vector<Index> open;
  for (std::size_t point = 0; point < outline.points.size(); ++point) {
    incidences.clear();
    for (Index i = first[point]; i < first[point + 1]; ++i)
      incidences.push_back({ends[i] / 2, ends[i] % 2 != 0, 0, 0, 0});
    if (incidences.size() > 2) {
      for (Incidence& incidence : incidences) {
        const RoundedHalfEdge& half_edge = outline.half_edges[incidence.half_edge];
        const Arc arc(outline.points[point],
                      outline.points[incidence.leaves ? half_edge.end : half_edge.start],
                      incidence.leaves ? half_edge.bulge : -half_edge.bulge);
        incidence = {incidence.half_edge, incidence.leaves, trig::atan2(arc.heading().y, arc.heading().x),
                     arc.curvature(), arc.chord()};
      }
      sort_around(incidences);
    }
    for (int lap = 0; lap < 2; ++lap) {
      for (const Incidence& incidence : incidences) {
        Index& next = outline.half_edges[incidence.half_edge].next;
        if (incidence.leaves && lap == 0) open.push_back(incidence.half_edge);
        if (incidence.leaves || next != no_index || open.empty()) continue;
        next = open.back();
        open.pop_back();
      }
    }
  }
}

}  // namespace perturb::detail

#include "arcs/link.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <tuple>

namespace perturb::detail {
namespace {

/// A stroke as seen from one of its ends.
struct Spoke {
  Index stroke;
  bool leaves;
  double angle, curvature, chord;
};

/// Sorts counterclockwise, starting after the widest gap. Tangent spokes are told apart by where they are
/// halfway along the shorter of the two.
void sort_around(std::vector<Spoke>& spokes) {
  constexpr double full_turn = 2 * std::numbers::pi;
  std::ranges::stable_sort(spokes, {}, &Spoke::angle);
  double widest = spokes.front().angle + full_turn - spokes.back().angle, start = spokes.front().angle;
  for (std::size_t i = 1; i < spokes.size(); ++i) {
    const double gap = spokes[i].angle - spokes[i - 1].angle;
    if (gap > widest) std::tie(widest, start) = std::pair(gap, spokes[i].angle);
  }
  for (Spoke& spoke : spokes) spoke.angle += spoke.angle < start ? full_turn : 0;
  std::ranges::stable_sort(spokes, {}, &Spoke::angle);
  const auto precedes = [](const Spoke& a, const Spoke& b) {
    const double reach = std::min(a.chord, b.chord) / 2;
    return a.angle + trig::asin(a.curvature * reach / 2) < b.angle + trig::asin(b.curvature * reach / 2);
  };
  // By insertion, which needs no transitivity and has little left to do.
  for (std::size_t i = 1; i < spokes.size(); ++i) {
    for (std::size_t j = i; j > 0 && precedes(spokes[j], spokes[j - 1]); --j)
      std::swap(spokes[j], spokes[j - 1]);
  }
}

}  // namespace

void link(Outline& outline) {
  std::vector<Index> first(outline.points.size() + 2), ends(2 * outline.strokes.size());
  for (Stroke& stroke : outline.strokes) {
    first[stroke.start + 2] += 2;
    stroke.next = no_index;
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  for (Index s = 0; s < outline.strokes.size(); ++s) {
    ends[first[outline.strokes[s].start + 1]++] = 2 * s + 1;
    ends[first[outline.strokes[s].end + 1]++] = 2 * s;
  }
  std::vector<Spoke> spokes;
  std::vector<Index> open;
  for (std::size_t point = 0; point < outline.points.size(); ++point) {
    spokes.clear();
    for (Index i = first[point]; i < first[point + 1]; ++i)
      spokes.push_back({ends[i] / 2, ends[i] % 2 != 0, 0, 0, 0});
    if (spokes.size() > 2) {
      for (Spoke& spoke : spokes) {
        const Stroke& stroke = outline.strokes[spoke.stroke];
        const Arc arc(outline.points[point], outline.points[spoke.leaves ? stroke.end : stroke.start],
                      spoke.leaves ? stroke.bulge : -stroke.bulge);
        spoke = {spoke.stroke, spoke.leaves, trig::atan2(arc.heading().y, arc.heading().x), arc.curvature(),
                 arc.chord()};
      }
      sort_around(spokes);
    }
    for (int lap = 0; lap < 2; ++lap) {
      for (const Spoke& spoke : spokes) {
        Index& next = outline.strokes[spoke.stroke].next;
        if (spoke.leaves && lap == 0) open.push_back(spoke.stroke);
        if (spoke.leaves || next != no_index || open.empty()) continue;
        next = open.back();
        open.pop_back();
      }
    }
  }
}

}  // namespace perturb::detail

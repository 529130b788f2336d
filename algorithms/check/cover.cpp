#include "check/cover.hpp"

#include <climits>
#include <set>

#include "check/curves.hpp"

namespace perturb::detail::check {

const Arc& Cover::guide(Index index) {
  auto found = known_.find(index);
  if (found == known_.end()) found = known_.emplace(index, frame_.shortened(guides_.arc(index))).first;
  return found->second;
}

Index Cover::guide_near(const Position& point, Index likely) {
  const Exact distance = distance_ - 2 * frame_.margin();
  Index found = likely;
  const auto is_near = [&](Index i) { return is_within(distance, metric_, guide(found = i), point); };
  if (likely != none && is_near(likely)) return found;
  if (!tree_) {
    std::vector<Estimate> boxes(guides_.count);
    for (Index i = 0; i < guides_.count; ++i) boxes[i] = guides_.box(i);
    tree_.emplace(std::move(boxes));
  }
  const Estimate around = grown(frame_.local(point), frame_.span(distance_).upper());
  return tree_->any([&](const Estimate& box) { return may_meet(box, around); }, is_near) ? found : none;
}

// Sleeves are one margin narrower than the distance, which pays for their rounding, and guides are sought one
// margin nearer still. So the guide near a point outside all sleeves has none yet, and every round adds one.
// A round stops at a quota, which doubles, so that a wholly wrong result is not sleeved from end to end.
std::optional<Cover::Witness> Cover::find_stray(const std::vector<Edge>& contours, int most) {
  if (contours.empty()) return std::nullopt;
  Curves curves(frame_);
  Sweep sweep(curves);
  std::vector<Segment> segments;
  for (const Edge& edge : contours) curves.add(edge.arc, {edge.weight, 0}, segments);
  const auto strays = [&](const Windings& w) { return w.second == 0 && (w.first < 0 || w.first > most); };
  std::set<Index> sleeved;
  for (std::size_t quota = 32;; quota *= 2) {
    std::vector<Segment> borders;
    sweep.run(segments, [&](const Event& event) {
      for (Segment s : event.before) {
        s.right = event.point;
        if (strays(s.above) || strays(s.below())) borders.push_back(s);
      }
      return borders.size() < quota ? Then::keep_point : Then::stop;
    });
    if (borders.empty()) return std::nullopt;
    const std::set<Index> earlier = sleeved;
    const auto likely = [&](const Segment& s) {
      return s.curve < contours.size() ? contours[s.curve].guide : none;
    };
    // A search may meet every guide of a fan, so few are made while the likely guides still make progress.
    int searches =
        std::ranges::any_of(borders, [&](const Segment& s) { return likely(s) != none; }) ? 8 : INT_MAX;
    for (const Segment& s : borders) {
      if (likely(s) == none && searches-- <= 0) continue;
      const Position middle = curves.precise(s).middle();
      const Index near = guide_near(middle, likely(s));
      if (near == none || earlier.contains(near))
        return Witness{point_of(middle), (strays(s.above) ? s.above : s.below()).first};
      if (!sleeved.insert(near).second) continue;
      for (const Arc& edge : sleeve(distance_ - frame_.margin(), metric_, guide(near)))
        curves.add(frame_.shortened(edge), {0, 1}, segments);
    }
  }
}

Verdict Cover::check_difference(const std::vector<Edge>& contours) {
  const std::optional<Witness> stray = find_stray(contours, 0);
  if (!stray) return std::nullopt;
  return fault_at(stray->winding < 0
                      ? "the result lacks points that should be inside"
                      : "the result covers points that should be outside, or covers them twice,",
                  stray->point);
}

}  // namespace perturb::detail::check

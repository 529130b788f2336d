// The engines' data structures, against plain containers.
#include <set>

#include "arrangement/tickets.hpp"
#include "common/box_tree.hpp"
#include "figures.hpp"

namespace perturb::tests {
namespace {

TEST(Tickets, LeaveInOrderThoughManyAreCancelled) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const double levels = seed % 3 == 0 ? 3 : 1e9;
    detail::Tickets tickets;
    std::set<std::pair<double, detail::Index>> live;
    std::vector<double> lows;
    const auto is_live = [&](const detail::Ticket& t) { return live.contains({t.low, t.slot}); };
    for (int step = 0; step < 3000 || !live.empty(); ++step) {
      const double choice = step < 3000 ? random() : 1;
      if (choice < (step % 1500 < 1000 ? 0.7 : 0.1)) {
        const detail::Ticket ticket{std::floor(levels * random()), static_cast<detail::Index>(lows.size()),
                                    0};
        live.emplace(lows.emplace_back(ticket.low), ticket.slot);
        tickets.push(ticket, is_live);
      } else if (choice < 0.8 && !lows.empty()) {
        const auto slot = static_cast<detail::Index>(random() * lows.size());
        live.erase({lows[slot], slot});
      } else if (!live.empty()) {
        const double lowest = live.begin()->first;
        ASSERT_FALSE(tickets.are_above(lowest));
        const detail::Ticket ticket = tickets.pop(is_live);
        ASSERT_LE(ticket.low, lowest);
        live.erase({ticket.low, ticket.slot});
      }
    }
  }
}

TEST(BoxTree, FindsWhatAScanFinds) {
  using detail::Box;
  Random random(1);
  for (const std::size_t count : {0, 1, 4, 5, 16, 17, 65, 700}) {
    const auto any_box = [&] {
      const double scale = random() < 0.5 ? 1 : 1e-200;
      const Point corner{scale * std::floor(30 * random()), scale * std::floor(30 * random())};
      return Box{corner, corner}.grown(scale * std::floor(3 * random()));
    };
    std::vector<Box> boxes(count);
    std::ranges::generate(boxes, any_box);
    if (count > 60) boxes[3] = {}, boxes[6].low[0] = -Box::infinity;
    detail::BoxTree tree(count, [&](std::size_t i) { return boxes[i]; });
    for (const std::size_t stride : {1, 3}) {
      tree.keep_only([&](std::size_t i) { return i % stride == 0; });
      for (int query = 0; query < 30; ++query) {
        const Box window = any_box();
        std::multiset<std::size_t> found, expected;
        tree.search([&](const Box& box) { return box.meets(window); },
                    [&](std::size_t i) { found.insert(i); });
        for (std::size_t i = 0; i < count; i += stride) {
          if (boxes[i].meets(window)) expected.insert(i);
        }
        EXPECT_EQ(found, expected);
      }
    }
  }
}

TEST(BoxTree, PartsClustersOfAnyScale) {
  using detail::Box;
  Random random(1);
  std::vector<Point> points(4000);
  for (std::size_t i = 0; i < points.size(); ++i)
    points[i] = {std::ldexp(random(), -100 * static_cast<int>(i % 4)),
                 std::ldexp(random(), -100 * static_cast<int>(i % 4))};
  const detail::BoxTree tree(points.size(), [&](std::size_t i) { return Box{points[i], points[i]}; });
  std::size_t asked = 0, found = 0;
  for (const Point& p : points)
    tree.search([&](const Box& box) { return ++asked, box.meets({p, p}); }, [&](auto) { ++found; });
  EXPECT_EQ(found, points.size());
  EXPECT_LT(asked, 60 * points.size());
}

}  // namespace
}  // namespace perturb::tests

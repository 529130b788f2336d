#include "algorithms/picture.hpp"

#include <map>

#include "algorithms/shapes.hpp"
#include "arcs/arc.hpp"
#include "oracles/outcome.hpp"

namespace perturb::detail {
namespace {

constexpr double side = 560, margin = 40;

std::string short_number(double x) { return decimal(std::round(std::clamp(x, -1e6, 1e6) * 100) / 100); }

/// Takes the input to the page, at any scale. Arcs become short chords.
class Page {
 public:
  explicit Page(const Problem& problem) {
    double largest = 0;
    for (const auto& [x, y] : points_of(problem)) largest = std::max({largest, std::abs(x), std::abs(y)});
    exponent_ = largest > 0 ? -std::ilogb(largest) : 0;
    for (const auto* operand : {&problem.a, &problem.b}) {
      for (const ArcRing& ring : rings_of(*operand)) {
        for (const Point& p : samples(ring)) box_.add(p);
      }
    }
    if (box_.empty() || box_.extent() == 0) box_ = (box_.empty() ? Box{{0, 0}, {0, 0}} : box_).grown(1);
  }

  std::string path(const std::vector<ArcRing>& rings, const std::string& style) const {
    std::string steps;
    for (const ArcRing& ring : rings) {
      std::string next = "M";
      for (const Point& p : samples(ring)) steps.append(std::exchange(next, "L")) += x(p) + ' ' + y(p);
      if (next == "L") steps += 'Z';
    }
    return "<path d=\"" + steps + "\" " + style + "/>\n";
  }

  std::string dot(const Point& point, const std::string& style, const std::string& label = "") const {
    const Point p = scaled(point, exponent_);
    const std::string circle = "<circle cx=\"" + x(p) + "\" cy=\"" + y(p) + "\" " + style + "/>\n";
    return label.empty() ? circle
                         : circle + "<text x=\"" + x(p) + "\" y=\"" + y(p) + "\" dx=\"6\" dy=\"-6\">" +
                               label + "</text>\n";
  }

 private:
  Ring samples(const ArcRing& ring) const {
    Ring points;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Arc arc(scaled(ring[i].point, exponent_), scaled(ring[(i + 1) % ring.size()].point, exponent_),
                    ring[i].bulge);
      points.push_back(arc.from());
      for (int step = 1; step < 48 && arc.bulge() != 0; ++step) points.push_back(arc.at(step / 48.0));
    }
    std::erase_if(points, [](const Point& p) { return !std::isfinite(p[0] + p[1]); });
    return points;
  }
  std::string x(const Point& p) const {
    return short_number(margin + side * ((p[0] - box_.low[0]) / box_.extent()));
  }
  std::string y(const Point& p) const {
    return short_number(margin + side * ((box_.high[1] - p[1]) / box_.extent()));
  }

  int exponent_ = 0;
  Box box_;
};

std::string caption(std::string_view message) {
  std::string text;
  for (int line = 0; line < 4 && !message.empty(); ++line) {
    std::size_t size =
        message.size() <= 88 ? message.size() : std::min<std::size_t>(message.rfind(' ', 88), 88) + 1;
    std::string words(message.substr(0, size));
    message.remove_prefix(size);
    std::ranges::replace_if(words, [](char c) { return c < ' ' || c > '~'; }, '?');
    text += "<text x=\"8\" y=\"" + std::to_string(650 + 16 * line) + "\" fill=\"#d00\">" + xml_text(words) +
            "</text>\n";
  }
  return text;
}

}  // namespace

std::string picture_of(Task task, const Problem& problem, const Solution& answer, const Fault& fault) {
  const Page page(problem);
  const Ring points = points_of(problem);
  std::string svg =
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="640" height="712" font-family="sans-serif" )"
      R"(font-size="12" stroke-linejoin="round"><rect width="640" height="712" fill="white"/>)"
      "\n";
  const std::string grey = R"(fill="#888" fill-opacity="0.3" fill-rule="evenodd" stroke="#555")";
  for (const ArcPolygon& polygon : answer.polygons) svg += page.path(rings_of(std::vector{polygon}), grey);
  for (const auto& corners : answer.triangles) {
    if (std::ranges::min(corners) < 0 || std::ranges::max(corners) >= std::ssize(points)) continue;
    svg += page.path({{{points[corners[0]]}, {points[corners[1]]}, {points[corners[2]]}}}, grey);
  }
  if (task != Task::delaunay) {
    svg += page.path(rings_of(problem.a), R"(fill="none" stroke="#06c" stroke-width="2")");
    svg += page.path(rings_of(problem.b),
                     R"(fill="none" stroke="#e90" stroke-width="2" stroke-dasharray="6 4")");
  }
  // Points that look like one share a label.
  std::map<std::string, std::pair<Point, std::string>> labels;
  for (std::size_t i = 0; i < points.size(); ++i) {
    auto& [point, label] = labels[page.dot(points[i], "")];
    point = points[i];
    if (points.size() <= 60 && !is_clipping(task))
      label.append(label.empty() ? "" : ",") += std::to_string(i);
  }
  for (const auto& [key, mark] : labels) svg += page.dot(mark.first, R"(r="2.5")", mark.second);
  svg += page.path(with_bulges({fault.where}), R"(fill="none" stroke="#d00" stroke-width="3")");
  for (const Point& p : fault.where)
    svg += page.dot(p, R"(r="8" fill="none" stroke="#d00" stroke-width="2")");
  svg += R"(<text x="8" y="16">)";
  if (task != Task::delaunay)
    svg += R"(<tspan fill="#06c">)" + std::string(is_clipping(task) ? "a" : "polygon") + "</tspan>, ";
  if (is_clipping(task)) svg += R"(<tspan fill="#e90">b</tspan>, )";
  svg += R"(<tspan fill="#777">answer</tspan>, <tspan fill="#d00">fault</tspan></text>)"
         "\n";
  return svg + caption(fault.message) + "</svg>\n";
}

}  // namespace perturb::detail

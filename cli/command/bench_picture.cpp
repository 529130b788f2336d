// Time against size, as SVG.
#include "bench.hpp"

#include <sstream>

#include "engine/text.hpp"

namespace perturb::cli {

std::string picture_of_times(const std::string& title, const std::vector<Series>& all) {
  // Okabe and Ito's palette, which colour-blind readers can tell apart, with grey for its yellow.
  constexpr std::array colours{"#0072b2", "#e69f00", "#009e73", "#cc79a7",
                               "#56b4e9", "#d55e00", "#000000", "#888888"};
  constexpr double left = 80, right = 620, top = 40, bottom = 440;
  Point low{2, -3}, high{3, -2};  // in powers of ten
  bool has_baseline = false;
  for (const Series& series : all) {
    for (const auto& [size, seconds] : series.samples) {
      has_baseline |= seconds[1] > 0;
      for (const double time : {seconds[0], seconds[1] > 0 ? seconds[1] : seconds[0]}) {
        const Point p{std::log10(static_cast<double>(size)), std::log10(time)};
        for (const int c : {0, 1})
          low[c] = std::min(low[c], std::floor(p[c])), high[c] = std::max(high[c], std::ceil(p[c]));
      }
    }
  }
  const auto x_of = [&](double power) {
    return left + (right - left) * (power - low[0]) / (high[0] - low[0]);
  };
  const auto y_of = [&](double power) {
    return bottom - (bottom - top) * (power - low[1]) / (high[1] - low[1]);
  };
  std::ostringstream out;
  const auto text = [&](double x, double y, const char* anchor, const char* colour,
                        const std::string& words) {
    out << "<text x=\"" << x << "\" y=\"" << y << "\" text-anchor=\"" << anchor << "\" fill=\"" << colour
        << "\">" << perturb::detail::xml_text(words) << "</text>\n";
  };
  const auto ten_to = [](int power) {
    return power < 0 ? "0." + std::string(-1 - power, '0') + '1' : '1' + std::string(power, '0');
  };
  out << R"(<svg xmlns="http://www.w3.org/2000/svg" width="860" height="490" font-family="monospace" font-size="14">)"
      << "\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n";
  text(left, 24, "start", "#222222",
       title + ": milliseconds for an answer" + (has_baseline ? "; the baseline is dashed" : ""));
  text((left + right) / 2, 482, "middle", "#222222", "points");
  for (auto power = static_cast<int>(low[0]); power <= high[0]; ++power) {
    out << R"(<path stroke="#dddddd" d="M)" << x_of(power) << ' ' << top << 'V' << bottom << "\"/>\n";
    text(x_of(power), bottom + 20, "middle", "#222222", ten_to(power));
  }
  for (auto power = static_cast<int>(low[1]); power <= high[1]; ++power) {
    out << R"(<path stroke="#dddddd" d="M)" << left << ' ' << y_of(power) << 'H' << right << "\"/>\n";
    text(left - 8, y_of(power) + 5, "end", "#222222", ten_to(power + 3));
  }
  for (int row = 0; const Series& series : all) {
    if (series.samples.empty()) continue;
    const char* const colour = colours[row % colours.size()];
    for (int side = 0; side < (has_baseline ? 2 : 1); ++side) {
      out << R"(<polyline fill="none" stroke-width="2" stroke=")" << colour
          << (side == 1 ? R"(" stroke-dasharray="5 4)" : "") << "\" points=\"";
      for (const auto& [size, seconds] : series.samples)
        out << x_of(std::log10(static_cast<double>(size))) << ',' << y_of(std::log10(seconds[side])) << ' ';
      out << "\"/>\n";
    }
    const std::string growth =
        series.growth ? ", n^" + perturb::detail::decimal(std::round(*series.growth * 10) / 10) : "";
    text(right + 16, top + 12 + 22 * row++, "start", colour, series.name + growth);
  }
  return out.str() + "</svg>\n";
}

}  // namespace perturb::cli

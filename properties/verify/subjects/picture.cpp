// Coordinates are mapped to the page here, because viewers compute in single precision.
#include "subjects/picture.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "arcs/extent.hpp"
#include "engine/text.hpp"
#include "generators/rings.hpp"

namespace perturb::detail {
namespace {

constexpr double page_width = 840, margin = 20, drawn_width = page_width - 2 * margin, line_height = 20;
constexpr std::size_t letters_per_line = 94;  // at 0.6 of the font size of 14 each

// From the palette of Okabe and Ito, which colour-blind readers can tell apart.
constexpr std::string_view input_colours[] = {"#0072b2", "#e69f00", "#cc79a7"};
constexpr std::string_view result_colour = "#009e73", mark_colour = "#e00000", ink = "#222222",
                           grey = "#777777";

struct Pen {
  const std::function<void(std::string_view)>& sink;

  const Pen& operator<<(std::string_view text) const { return sink(text), *this; }
  const Pen& operator<<(char letter) const { return *this << std::string_view(&letter, 1); }
  const Pen& operator<<(double number) const { return *this << number_text(number + 0.0); }
};

std::string so_many(std::size_t count, const std::string& noun) {
  return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

struct Label {
  std::string text;
  std::string_view colour;
};

/// Adds the text line by line, broken at spaces where it is too long, and never within a character.
void add_label(std::vector<Label>& labels, std::string_view text, std::string_view colour) {
  while (!text.empty()) {
    std::size_t size = std::min(text.find('\n'), text.size());
    if (size > letters_per_line) size = std::min(text.rfind(' ', letters_per_line), letters_per_line);
    while (size < text.size() && (text[size] & 0xC0) == 0x80) ++size;
    labels.push_back({xml_text(text.substr(0, size)), colour});
    text.remove_prefix(size + (size < text.size() && (text[size] == ' ' || text[size] == '\n')));
  }
}

Extent extent_of(const Picture& picture) {
  return Extent([&](const Extent::Visit& visit) {
    const auto visit_ring = [&](const ArcRing& ring) { for_each_edge(ring, visit); };
    for (const auto& input : picture.inputs) std::ranges::for_each(input.contours, visit_ring);
    for_each_ring(picture.result, visit_ring);
    for (const Polyline& path : picture.skipped) visit_ring(path.vertices);
    for (const Point& point : picture.mesh.points) visit({point}, point);
    for (const Ring& cell : picture.mesh.cells) visit_ring(with_bulges({cell})[0]);
    for (const Point& point : picture.marked_points) visit({point}, point);
    for (const auto& [from, to] : picture.marked_edges) visit(from, to.point);
  });
}

std::vector<Label> labels_of(const Picture& picture, const Box& box) {
  std::vector<Label> labels;
  add_label(labels, picture.title, ink);
  for (std::size_t i = 0; i < picture.inputs.size(); ++i) {
    add_label(labels, picture.inputs[i].label, input_colours[i % std::size(input_colours)]);
  }
  if (!picture.result.empty() ||
      (!picture.inputs.empty() && picture.caption.empty() && picture.mesh.points.empty()))
    add_label(labels, "result: " + so_many(picture.result.size(), "polygon"), result_colour);
  if (!picture.mesh.points.empty()) {
    add_label(labels,
              so_many(picture.mesh.points.size(), "point") + ", " +
                  (picture.mesh.cells.empty() ? so_many(picture.mesh.triangles.size(), "triangle")
                                              : "with their cells"),
              result_colour);
  }
  if (!picture.skipped.empty())
    add_label(labels, "dashed: " + so_many(picture.skipped.size(), "skipped item"), grey);
  for (const int axis : {0, 1}) {
    if (box.empty()) break;
    add_label(labels,
              "xy"[axis] + (" from " + number_text(box.low[axis])) + " to " + number_text(box.high[axis]),
              grey);
  }
  add_label(labels, picture.caption, mark_colour);
  return labels;
}

class Canvas {
 public:
  Canvas(const Pen& out, const Extent& extent)
      : out_(out),
        extent_(extent),
        box_(extent.box().empty() ? Box::around({}, {}) : extent.local_box()),
        scale_(box_.extent() > 0 ? drawn_width / box_.extent() : 0) {}

  double height() const { return 2 * margin + std::ceil(rounded((box_.high[1] - box_.low[1]) * scale_)); }

  void input(const Picture::Operand& operand, std::string_view colour) {
    out_ << R"(<g class="input" fill="none" stroke-width="1" stroke=")" << colour << "\">\n";
    for (const ArcRing& contour : operand.contours) path([&] { ring(contour); });
    out_ << "</g>\n";
  }

  /// The result's outline is wider than the inputs', so that it shows where they lie on top of it.
  void result(const std::vector<ArcPolygon>& polygons) {
    out_ << R"(<g class="result" fill="#b3e2d5" fill-rule="evenodd" stroke-width="2.5" stroke=")"
         << result_colour << "\">\n";
    for (const ArcPolygon& polygon : polygons) {
      path([&] { for_each_ring(std::span(&polygon, 1), [&](const ArcRing& contour) { ring(contour); }); });
    }
    out_ << "</g>\n";
  }

  void mesh(const MeshView& mesh) {
    // Strokes shrink with the mean spacing, or a large mesh would be a solid blot.
    const double spacing = drawn_width / std::sqrt(static_cast<double>(mesh.points.size() + 1));
    const double stroke = rounded(std::min(1.0, spacing / 16));
    out_ << R"(<g class="mesh" fill="#80cfb9" fill-opacity="0.2" stroke=")" << result_colour
         << R"(" stroke-width=")" << stroke << "\">\n";
    for (const auto& [i, j, k] : mesh.triangles) {
      path([&] { ring({{mesh.points[i]}, {mesh.points[j]}, {mesh.points[k]}}); });
    }
    for (const Ring& cell : mesh.cells) {
      if (!cell.empty()) path([&] { ring(with_bulges({cell})[0]); });
    }
    out_ << "</g>\n" << R"(<g class="points" fill=")" << input_colours[0] << "\">\n";
    for (const Point& point : mesh.points) circle(point, rounded(2.5 * stroke));
    out_ << "</g>\n";
  }

  /// Points that look like one share a label.
  void numbers(std::span<const Point> points) {
    std::map<Point, std::string> labels;
    for (std::size_t i = 0; i < points.size(); ++i) {
      std::string& label = labels[on_page(extent_.local(points[i]))];
      label.append(label.empty() ? "" : ",") += std::to_string(i);
    }
    for (const auto& [p, label] : labels) {
      out_ << R"(<text font-family="monospace" font-size="14" x=")" << p[0] + 4 << R"(" y=")" << p[1] - 4
           << "\">" << label << "</text>\n";
    }
  }

  void skipped(const std::vector<Polyline>& paths) {
    out_ << R"(<g class="skipped" fill="none" stroke-dasharray="4 3" stroke=")" << grey << "\">\n";
    for (const Polyline& line : paths) {
      const ArcRing& vertices = line.vertices;
      if (vertices.size() == 1) circle(vertices[0].point, 4);
      if (vertices.size() < 2) continue;
      path([&] {
        command("M", extent_.local(vertices[0].point));
        for (std::size_t i = 1; i < vertices.size() + (line.closed ? 1 : 0); ++i)
          edge(vertices[i - 1], vertices[i % vertices.size()].point);
      });
    }
    out_ << "</g>\n";
  }

  void marks(const Picture& picture) {
    out_ << R"(<g class="marks" fill="none" stroke-width="3" stroke-linecap="round" stroke=")" << mark_colour
         << "\">\n";
    for (const auto& ends : picture.marked_edges) {
      path([&] {
        command("M", extent_.local(ends[0].point));
        edge(ends[0], ends[1].point);
      });
    }
    for (const Point& point : picture.marked_points) circle(point, 9);
    out_ << "</g>\n";
  }

 private:
  static double rounded(double pixels) { return std::round(pixels * 1000) / 1000; }

  /// Converts from the extent's local units to pixels.
  Point on_page(Point point) const {
    return {rounded(page_width / 2 + (point[0] - (box_.low[0] + box_.high[0]) / 2) * scale_),
            rounded(margin + (box_.high[1] - point[1]) * scale_)};
  }

  void circle(Point centre, double radius) {
    const auto [x, y] = on_page(extent_.local(centre));
    out_ << R"(<circle cx=")" << x << R"(" cy=")" << y << R"(" r=")" << radius << "\"/>\n";
  }

  void path(auto commands) {
    out_ << "<path d=\"";
    commands();
    out_ << "\"/>\n";
  }

  void command(std::string_view name, Point to) {
    const auto [x, y] = on_page(to);
    out_ << name << x << ' ' << y;
  }

  void ring(const ArcRing& contour) {
    if (contour.empty()) return;
    command("M", extent_.local(contour[0].point));
    for_each_edge(contour, [&](const ArcVertex& from, Point to) { edge(from, to); });
    out_ << 'Z';
  }

  void edge(const ArcVertex& from, Point to) {
    const ScaledEdge scaled(from, to);
    const auto& arc = scaled.arc;
    const auto pixels = [&](double size) {
      return std::ldexp(size, scaled.exponent - extent_.exponent()) * scale_;
    };
    // An arc too flat to see has a radius too large for viewers.
    if (scaled.is_straight() || pixels(arc.sagitta()) < 0.01) return command("L", extent_.local(to));
    // A viewer finds the centre from the ends and the radius, which is accurate only well below a half turn.
    const int parts = static_cast<int>(std::ceil(std::abs(arc.sweep()) / (0.625 * std::numbers::pi)));
    const double radius = rounded(pixels(1 / std::abs(arc.curvature())));
    for (int i = 1; i <= parts; ++i) {
      out_ << 'A' << radius << ' ' << radius;
      command(from.bulge > 0 ? " 0 0 0 " : " 0 0 1 ",
              i == parts ? extent_.local(to) : extent_.local(scaled, arc.at(static_cast<double>(i) / parts)));
    }
  }

  const Pen& out_;
  const Extent& extent_;
  Box box_;
  double scale_;
};

/// The bulge of the result's edge between the points, or 0 if there is no such edge.
double bulge_between(const std::vector<ArcPolygon>& result, Point from, Point to) {
  double bulge = 0;
  for_each_ring(result, [&](const ArcRing& ring) {
    for_each_edge(ring, [&](const ArcVertex& start, const Point& end) {
      if (start.point == from && end == to) bulge = start.bulge;
    });
  });
  return bulge;
}

}  // namespace

void mark(Picture& picture, const Fault& fault) {
  const std::vector<Point>& where = fault.where;
  picture.caption = "check failed: " + fault.message;
  if (where.size() <= 3) picture.marked_points = where;
  if (where.size() == 2) {
    picture.marked_edges = {{{{where[0], bulge_between(picture.result, where[0], where[1])}, {where[1]}}}};
  }
  for (std::size_t i = 0; where.size() > 2 && i < where.size(); ++i) {
    picture.marked_edges.push_back({{{where[i]}, {where[(i + 1) % where.size()]}}});
  }
}

void write_svg(const std::function<void(std::string_view)>& sink, const Picture& picture) {
  const Pen out{sink};
  const Extent extent = extent_of(picture);
  const std::vector<Label> labels = labels_of(picture, extent.box());
  Canvas canvas(out, extent);
  const double height = canvas.height() + line_height * static_cast<double>(labels.size()) + margin / 2;

  out << R"(<svg xmlns="http://www.w3.org/2000/svg" width=")" << page_width << R"(" height=")" << height
      << R"(" viewBox="0 0 )" << page_width << ' ' << height << R"(" stroke-linejoin="round">)" << '\n';
  if (!picture.title.empty()) out << "<title>" << xml_text(picture.title) << "</title>\n";
  out << R"(<rect width="100%" height="100%" fill="white"/>)" << '\n';
  if (!picture.result.empty()) canvas.result(picture.result);
  if (!picture.mesh.points.empty()) canvas.mesh(picture.mesh);
  for (std::size_t i = 0; i < picture.inputs.size(); ++i) {
    canvas.input(picture.inputs[i], input_colours[i % std::size(input_colours)]);
  }
  if (!picture.skipped.empty()) canvas.skipped(picture.skipped);
  if (!picture.marked_points.empty() || !picture.marked_edges.empty()) canvas.marks(picture);
  if (picture.numbered && picture.mesh.points.size() <= 60) canvas.numbers(picture.mesh.points);
  double y = canvas.height() - 5;
  for (const auto& [text, colour] : labels) {
    out << R"(<text font-family="monospace" font-size="14" x=")" << margin << R"(" y=")" << (y += line_height)
        << R"(" fill=")" << colour << "\">" << text << "</text>\n";
  }
  out << "</svg>\n";
}

std::string svg_of(const Picture& picture) {
  std::string svg;
  write_svg([&](std::string_view text) { svg += text; }, picture);
  return svg;
}

std::string picture_of_mesh(Picture picture, const Ring& points,
                            std::span<const std::array<std::int64_t, 3>> triangles, const Fault& fault) {
  std::vector<std::array<std::uint32_t, 3>> drawn;
  for (const auto& t : triangles) {
    if (std::ranges::min(t) >= 0 && std::ranges::max(t) < std::ssize(points))
      drawn.push_back({std::uint32_t(t[0]), std::uint32_t(t[1]), std::uint32_t(t[2])});
  }
  picture.mesh = {points, drawn};
  picture.numbered = true;
  mark(picture, fault);
  return svg_of(picture);
}

}  // namespace perturb::detail

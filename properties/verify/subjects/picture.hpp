// SVG pictures of an input and its result.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include <perturb/fault.hpp>
#include <perturb/offset.hpp>

namespace perturb::detail {

struct MeshView {
  std::span<const Point> points = {};
  std::span<const std::array<std::uint32_t, 3>> triangles = {};
  std::span<const std::uint32_t> polygon_of = {};  ///< by triangle, if there are polygons
  std::span<const double> heights = {};            ///< by point, if any
  std::span<const Ring> cells = {};                ///< by point; for pictures alone
};

/// Every part is optional, and text may be any bytes.
struct Picture {
  struct Operand {
    std::string label;
    std::vector<ArcRing> contours;
  };

  std::string title = {};
  std::vector<Operand> inputs = {};     ///< outlined, each in its own colour
  std::vector<ArcPolygon> result = {};  ///< filled
  MeshView mesh = {};
  std::vector<Polyline> skipped = {};  ///< dashed in grey

  /// For a failed check: the offending elements and what is wrong with them, all in red.
  std::vector<Point> marked_points = {};
  std::vector<std::array<ArcVertex, 2>> marked_edges = {};  ///< with the bulge of the first vertex
  std::string caption = {};
  bool numbered = false;  ///< the mesh's points, if there are few
};

/// Adds the fault as marks and a caption.
void mark(Picture& picture, const Fault& fault);

/// Scales any finite coordinates to fit the page, with y up.
void write_svg(const std::function<void(std::string_view)>& sink, const Picture& picture);
std::string svg_of(const Picture& picture);
/// Draws the numbered points, the triangles whose corners all exist, and the fault.
std::string picture_of_mesh(Picture picture, const Ring& points,
                            std::span<const std::array<std::int64_t, 3>> triangles, const Fault& fault);

}  // namespace perturb::detail

// SVG pictures of an input and its result.
#pragma once

#include <array>
#include <string>
#include <vector>

#include <formats/output.hpp>
#include <formats/write.hpp>
#include <perturb/fault.hpp>
#include <perturb/offset.hpp>

namespace perturb::cli {

/// Every part is optional, and text may be any bytes. convert.hpp turns polygons into these types.
struct Picture {
  struct Operand {
    std::string label;
    std::vector<ArcRing> contours;
  };

  std::string title = {};
  std::vector<Operand> inputs = {};     ///< outlined, each in its own colour
  std::vector<ArcPolygon> result = {};  ///< filled
  Mesh mesh = {};
  std::vector<Polyline> skipped = {};  ///< dashed in grey

  /// For a failed check: the offending elements and what is wrong with them, all in red.
  std::vector<Point> marked_points = {};
  std::vector<std::array<ArcVertex, 2>> marked_edges = {};  ///< with the bulge of the first vertex
  std::string caption = {};
};

/// Adds the fault as marks and a caption.
void mark(Picture& picture, const Fault& fault);

/// Scales any finite coordinates to fit the page, with y up.
void write_svg(Output& out, const Picture& picture);

}  // namespace perturb::cli

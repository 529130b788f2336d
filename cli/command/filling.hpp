// What the shapes of a file cover, with --fill and without.
#pragma once

#include <span>

#include "verbs.hpp"

namespace perturb::cli {

/// Reads an input, prints its warnings, and applies the jitter.
ShapeFile read_operand(const Request& request, std::size_t index);

inline bool may_have_arcs(const ShapeFile& file) { return file.format == Format::dxf || file.is_curved; }

/// An engine takes one fill rule for all operands, so this rewrites those that need another rule.
class Filling {
 public:
  /// The request must outlive this.
  explicit Filling(const BooleanRequest& request) : request_(request) {}

  /// Returns the fill for the files' contours, and raises a doubt where only --fill can say what is meant.
  Fill prepare(std::span<ShapeFile> files);
  /// Whether the files' polygons are to be read as `overlay` does instead.
  bool is_overlay() const { return is_overlay_; }
  /// With --check, the first fault of the Booleans that rewrote the operands.
  const std::optional<Fault>& fault() const { return fault_; }

 private:
  /// A Boolean's result as loose rings, which wind once around it.
  std::vector<ArcRing> combined(Op op, const std::vector<ArcRing>& a, const std::vector<ArcRing>& b,
                                Fill fill);
  std::vector<ArcRing> each_of(const std::vector<ArcRing>& contours);
  std::vector<ArcRing> each_polygon_of(const ShapeFile& file);
  void add_hatches(ShapeFile& file, Fill fill);
  std::vector<ArcRing> evenodd_of(const std::string& name, ShapeFile& file);
  void check_holes(const std::string& name, const ShapeFile& file) const;

  const BooleanRequest& request_;
  bool is_overlay_ = false;
  std::optional<Fault> fault_;
};

}  // namespace perturb::cli

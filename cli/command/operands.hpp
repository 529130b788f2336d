// The files of a verb that works on regions: how they are read, and which engine combines them.
#pragma once

#include <array>

#include "filling.hpp"
#include "regions.hpp"

namespace perturb::cli {

class Operands {
 public:
  /// Reads the files, and prints their warnings. The request must outlive this. `inspect` sees the first file
  /// as it was read, before any rings are merged.
  explicit Operands(const BooleanRequest& request, const std::function<void(const ShapeFile&)>& inspect = {});

  /// Runs the Boolean. The result's `check` refers to this object.
  Region combine();
  std::span<const ShapeFile> files() const { return std::span(files_).first(request_.inputs.size()); }
  const Metadata& metadata() const { return metadata_; }

 private:
  template <class In, class Out>
  using Engine = std::vector<Out> (*)(Op, const std::vector<In>&, const std::vector<In>&,
                                      const BooleanOptions&);
  template <class In, class Out>
  using Checker = std::optional<Fault> (*)(Op, const std::vector<In>&, const std::vector<In>&,
                                           const std::vector<Out>&, const BooleanOptions&);

  template <class In, class Out>
  Region combine(std::function<std::vector<In>(const ShapeFile&)> shapes_of, Engine<In, Out> engine,
                 Checker<In, Out> checker) const;

  const BooleanRequest& request_;
  BooleanOptions options_;
  std::array<ShapeFile, 2> files_;
  Metadata metadata_;
  Filling filling_;
};

}  // namespace perturb::cli

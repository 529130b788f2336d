// The first filter of a polynomial, as the library runs it. `prove` and `emit` both start from this.
#pragma once

#include <string>
#include <vector>

#include <formats/formula.hpp>
#include <perturb/detail/shape.hpp>

namespace perturb::cli {

/// With every atom's size in [floor, ceiling), the sign of the value in doubles is right if the value exceeds
/// `factor` times the magnitude. See perturb/detail/filters.hpp.
struct Filter {
  Filter(const perturb::detail::Symbol& polynomial, const std::vector<int>& sizes);

  /// The library turns the filter off for coefficients that might overflow by themselves.
  bool is_on() const { return shape.ceiling > 0; }

  std::vector<perturb::detail::Node> nodes;
  perturb::detail::Shape shape;
  double factor = 0;
};

bool is_polynomial(const FormulaFile& file);
/// The file's formula must be a polynomial.
Filter filter_of(const FormulaFile& file);

/// Like "a[0]", for each coordinate.
std::vector<std::string> coordinate_names(const std::vector<std::string>& sites,
                                          const std::vector<int>& sizes);

/// A polynomial in the syntax that formula files, C and JavaScript share, with every operation in its place.
struct Infix {
  Infix(const std::vector<perturb::detail::Node>& nodes, const std::vector<std::string>& coordinates,
        const std::string& after_constants = "");

  std::vector<std::string> parts;  ///< like "t3 = t1 * t2"; each atom is one, and the whole is the last
  std::vector<std::string> names;  ///< by node; empty unless it is a part
};

}  // namespace perturb::cli

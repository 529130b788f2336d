// Whether polygons are valid in OGC's sense: a ring may run either way, and have a vertex twice in a row.
#include "subjects/subject.hpp"

namespace perturb::detail {

struct Validating {
  using Input = std::tuple<std::vector<Polygon>>;
  using Answer = bool;
  static constexpr Facts facts{.name = "valid",
                               .keys = {"polygons"},
                               .easy_question = R"({"polygons": [[[[1, 1], [9, 2], [4, 8], [1, 1]]]]})",
                               .cases = 5000};

  static Input draw(Supply& supply) { return {straight(supply.doubtful_region())}; }
  /// The question is valid, whatever its polygons are, if each ring has 4 points when it is closed.
  static bool is_valid(const Input& input) {
    return std::ranges::all_of(rings_of(std::get<0>(input)),
                               [](const Ring& ring) { return ring.size() >= 3; });
  }

  static std::optional<Fault> fault_of(const Input& input) {
    return validity(normalised(curved(std::get<0>(input))));
  }
  static bool solve(const Input& input) { return !fault_of(input); }
  static Faults judge(const Contract& /*contract*/, const Input& input, bool answer) {
    const std::optional<Fault> fault = fault_of(input);
    if (answer == !fault) return {};
    if (!fault) return {{Defect::wrong_answer, {"it is valid"}}};
    return {{Defect::wrong_answer, {"it is not valid: " + fault->message, fault->where}}};
  }
};

template const AnySubject* erased<Validating>();

}  // namespace perturb::detail

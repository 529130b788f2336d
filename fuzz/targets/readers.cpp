#include "checks/readers/readers.hpp"

#include "targets.hpp"

perturb::fuzz::Targets perturb::fuzz::readers_targets() {
  const auto named_and_unnamed = [](bool (*reader)(Input)) {
    return Target{[reader](Input input) {
      reader(input);
      trials::any_reader(input);
    }};
  };
  return {{"read_table", named_and_unnamed(trials::table_reader)},
          {"read_wkt", named_and_unnamed(trials::wkt_reader)},
          {"read_json", named_and_unnamed(trials::json_reader)},
          {"read_dxf", named_and_unnamed(trials::dxf_reader)},
          {"read_formula", {trials::formula_reader}},
          {"read_answer", {trials::answer_reader}}};
}

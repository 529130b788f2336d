#include "text.hpp"

#include "judge.hpp"

namespace perturb::detail {

std::string source_of(const Input& input, const Space& space) {
  std::string text;
  for (std::size_t s = 0; s < input.ids.size(); ++s) {
    std::string exact, readable;
    for (int c = 0; c < space.sizes[s]; ++c) {
      exact.append(c == 0 ? "" : ", ") += hex_float(input.x[space.starts[s] + c]);
      readable.append(c == 0 ? "" : ", ") += decimal(input.x[space.starts[s] + c]);
    }
    text.append("const perturb::Site<").append(std::to_string(space.sizes[s])).append("> s");
    text.append(std::to_string(s)).append("{").append(std::to_string(input.ids[s])).append("U, {");
    text.append(exact).append("}};  // ").append(readable).append("\n");
  }
  if (input.weakened != 0)
    text.append("perturb::Probe probe{.generator = ").append(generators[input.weakened].name) += "};\n";
  return text;
}

std::string question_of(const Input& input, const Space& space, const std::string& members) {
  std::string text = "{\"sites\": [";
  for (int i = 0; i < space.count(); ++i) {
    text += i == 0 ? "[" : space.axis[i] == 0 ? "], [" : ", ";
    text += number_text(space.domain.integers ? input.x[i] + 0.0 : input.x[i]);
  }
  return text + "]]" + (members.empty() ? "" : ", ") + members + '}';
}

}  // namespace perturb::detail

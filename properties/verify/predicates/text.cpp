#include "text.hpp"

#include "engine/json.hpp"
#include "judge.hpp"
#include "subjects/notation.hpp"

namespace perturb::detail {

std::string sites_source(const Input& input, const Space& space) {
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

std::string question_of(const Input& input, const Space& space, std::optional<double> answer) {
  Json question;
  for (int i = 0; i < space.count(); ++i)
    question["sites"][space.site[i]].push_back(
        json_of(space.domain.integers ? input.x[i] + 0.0 : input.x[i]));
  if (answer) question["answer"] = json_of(*answer);
  return line_of(question);
}

Input input_in(std::string_view question, const Space& space) {
  const Json json = parse_line(question);
  expect(json.contains("sites"), "an object with \"sites\"");
  Input input;
  std::vector<int> sizes;
  for (const Coordinates& site : from_json<std::vector<Coordinates>>(json["sites"])) {
    input.ids.push_back(sizes.size()), sizes.push_back(static_cast<int>(site.size()));
    input.x.insert(input.x.end(), site.begin(), site.end());
  }
  expect(sizes == space.sizes, "as many sites and coordinates as the predicate has");
  return input;
}

}  // namespace perturb::detail

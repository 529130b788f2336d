// What a subject is. Its file ends with `template const AnySubject* erased<S>();`, and subjects.cpp lists it.
#pragma once

#include "generators/features.hpp"
#include "generators/parts.hpp"
#include "generators/shapes.hpp"
#include "generators/supply.hpp"
#include "subjects/judges.hpp"
#include "subjects/notation.hpp"
#include "subjects/scene.hpp"

namespace perturb::detail {

/// A subject is a struct of types and static members. Its input is a tuple, whose members' types decide how
/// it is written, drawn, shrunk and surveyed. It may also have `parts_of(Input&)`, if `Parts` does not know
/// them all; and `decode(space, choices)`, the decoder of its saved fuzz inputs, if that is not `draw`.
template <class S>
concept IsSubject = requires(const typename S::Input input, const typename S::Answer answer, Supply supply,
                             Contract contract) {
  Facts{S::facts};
  { S::draw(supply) } -> std::same_as<typename S::Input>;  // it may be invalid at times
  { S::is_valid(input) } -> std::same_as<bool>;
  { S::solve(input) } -> std::same_as<typename S::Answer>;  // to show; no verdict rests on it
  { S::judge(contract, input, answer) } -> std::same_as<Faults>;
};

template <IsSubject S>
class Erased final : public AnySubject {
  using Input = typename S::Input;
  using Answer = typename S::Answer;

  static const Input& typed(const std::any& input) { return std::any_cast<const Input&>(input); }
  /// `visit(key, member)`. Only the rings of a list of straight polygons are closed, as in GeoJSON.
  static void for_each_member(auto& input, const auto& visit) {
    std::size_t i = 0;
    std::apply([&](auto&... member) { (visit(S::facts.keys[i++], member), ...); }, input);
  }
  template <class T>
  static constexpr bool is_closed = std::same_as<T, std::vector<Polygon>>;

 public:
  Erased() : AnySubject(S::facts) {}

  std::any draw(Supply& supply) const override { return S::draw(supply); }
  std::any decode(const Space& space, Choices& choices) const override {
    if constexpr (requires { &S::decode; }) return S::decode(space, choices);
    return {};
  }
  Parts parts_of(std::any& input) const override {
    if constexpr (requires { &S::parts_of; }) {
      return S::parts_of(std::any_cast<Input&>(input));
    } else {
      return Parts(std::any_cast<Input&>(input));
    }
  }
  std::vector<std::any> simpler_than(const std::any& input) const override {
    std::vector<std::any> others;
    if constexpr (std::same_as<std::tuple_element_t<0, Input>, Op>) {
      for (Input other = typed(input); std::get<0>(other) != Op::unite; others.emplace_back(other))
        std::get<0>(other) = static_cast<Op>(static_cast<int>(std::get<0>(other)) - 1);
    }
    return others;
  }
  bool is_valid(const std::any& input) const override { return S::is_valid(typed(input)); }
  void survey(const std::any& input, Features& features) const override {
    for_each_member(typed(input), [&]<class T>(const char* /*key*/, const T& member) {
      if constexpr (requires { features.add(member); } && !std::same_as<T, Corners>) features.add(member);
    });
  }

  std::string question_of(const std::any& input) const override {
    Json question;
    for_each_member(typed(input), [&]<class T>(const char* key, const T& member) {
      if (Json value = json_of(member, is_closed<T>); !value.is_null()) question[key] = std::move(value);
    });
    return line_of(question);
  }
  std::any input_in(std::string_view line) const override {
    Json question = parse_line(line);
    Input input;
    for_each_member(input, [&]<class T>(const char* key, T& member) {
      if (!question.is_object() || !(question.contains(key) || std::same_as<T, std::optional<Fill>>))
        throw InvalidInput("expected an object with " + json_string(key));
      member = from_json<T>(question[key]);
      if constexpr (is_closed<T>) {
        for_each_shell_and_hole(member, [](Ring& ring, bool /*is_shell*/) {
          if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
        });
      }
    });
    if constexpr (std::same_as<Input, std::tuple<Ring, IndexPairs>>) {
      for (const auto& [i, j] : std::get<1>(input))
        expect(std::max(i, j) < std::get<0>(input).size(), "indices of points");
    }
    return input;
  }
  std::string line_for(const std::any& answer) const override {
    return line_of(json_of(std::any_cast<const Answer&>(answer), is_closed<Answer>));
  }
  /// GEOS writes an empty result as one polygon without rings.
  std::any answer_in(std::string_view line) const override {
    const Json json = parse_line(line);
    return of_polygons && json == Json::array({Json::array()}) ? Answer{} : from_json<Answer>(json);
  }

  std::any solve(const std::any& input, const std::any& function) const override {
    if (!function.has_value()) return S::solve(typed(input));
    return std::any_cast<const std::function<Answer(const Input&)>&>(function)(typed(input));
  }
  Faults judge(const Contract& contract, const std::any& input, const std::any& answer) const override {
    if (!answer.has_value()) return S::judge(contract, typed(input), Answer{});
    return S::judge(contract, typed(input), std::any_cast<const Answer&>(answer));
  }
  void show(const std::any& input, const std::any& answer, Scene& scene) const override {
    for_each_member(typed(input), [&](const char* key, const auto& member) { scene.add(key, member); });
    if (answer.has_value()) scene.add_answer(std::any_cast<const Answer&>(answer));
  }
};

template <class S>
const AnySubject* erased() {
  static const Erased<S> subject;
  return &subject;
}

}  // namespace perturb::detail

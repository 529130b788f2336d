// The algorithms that another's code can be judged on, with their types erased.
#pragma once

#include <map>
#include <span>
#include <string_view>

#include <perturb/detail/contract.hpp>
#include <perturb/fault.hpp>

namespace perturb::detail {

/// The project's corpus/, as it was at the build: the bytes of files, by names like "points/tilted-grid.xy".
const std::map<std::string, std::string_view>& embedded_corpus();

/// All that is wrong, as far as it can be told apart, so that waiving one class hides no other.
using Faults = std::vector<std::pair<Defect, Fault>>;

struct Facts {
  std::string_view name;
  std::array<const char*, 4> keys;  ///< of the input's members, in a question
  std::string_view easy_question;
  std::uint64_t cases = 2000;  ///< of a full run
  bool rounds = false;         ///< whether its answers have coordinates of their own, and so a tolerance
  bool of_polygons = false;    ///< whether its answers are polygons, which may be valid or not
  int extra_points = 0;        ///< points that `Parts` lists, but that do not count towards the size
  int largest = 1'000'000;     ///< the limit on the size; 0 if all inputs have one size

  bool takes_points() const { return std::string_view(keys[0]) == "points"; }
};

class Choices;
struct Features;
struct Parts;
class Scene;
class Space;
class Supply;

/// subject.hpp says what each member does. Those that read JSON throw `InvalidInput`.
struct AnySubject : Facts {
  explicit AnySubject(const Facts& facts) : Facts(facts) {}
  AnySubject(const AnySubject&) = delete;
  AnySubject& operator=(const AnySubject&) = delete;
  virtual ~AnySubject() = default;

  virtual std::any draw(Supply& supply) const = 0;
  /// Empty if the subject has no decoder.
  virtual std::any decode(const Space& space, Choices& choices) const = 0;
  virtual Parts parts_of(std::any& input) const = 0;
  /// For a Boolean: the same operands under each operation that is simpler than the input's.
  virtual std::vector<std::any> simpler_than(const std::any& input) const = 0;
  virtual bool is_valid(const std::any& input) const = 0;
  virtual void survey(const std::any& input, Features& features) const = 0;

  virtual std::string question_of(const std::any& input) const = 0;
  virtual std::any input_in(std::string_view question) const = 0;
  virtual std::string line_for(const std::any& answer) const = 0;
  virtual std::any answer_in(std::string_view line) const = 0;

  /// The answer of `function`, which is a contract's; or our own answer, if it is empty.
  virtual std::any solve(const std::any& input, const std::any& function = {}) const = 0;
  /// An empty `answer` stands for the subject's empty answer.
  virtual Faults judge(const Contract& contract, const std::any& input, const std::any& answer) const = 0;
  virtual void show(const std::any& input, const std::any& answer, Scene& scene) const = 0;
};

std::span<const AnySubject* const> subjects();
/// Null if there is none.
const AnySubject* subject_named(std::string_view name);

/// All that is wrong with an answer, each described. Throws `InvalidInput` if either line is malformed.
std::vector<Failure> judge_lines(const Contract& contract, std::string_view question,
                                 std::string_view answer);

/// A subject's file instantiates this, as subject.hpp says.
template <class S>
const AnySubject* erased();

}  // namespace perturb::detail

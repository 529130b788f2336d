// The inputs that a contract admits, and which of them each case of a run gets.
#pragma once

#include "generators/features.hpp"
#include "generators/parts.hpp"
#include "generators/supply.hpp"
#include "subjects/subjects.hpp"

namespace perturb::detail {

/// An input, and what is known of it.
struct Asked {
  std::any input;
  std::size_t size = 0;  ///< in points
  bool is_valid = false, is_admitted = false;
  bool is_of_ramp = false;  ///< whether it is large, though no size was asked for
  Features features = {};
};

/// A fuzzer's bytes that start with this reach all families, even where the subject has an older decoder.
inline constexpr std::string_view supply_mark =
    "\xFE"
    "family\xFD";

class Questions {
 public:
  /// The contract must outlive this object. Throws `InvalidInput` for options that the subject cannot meet.
  Questions(const AnySubject& subject, const Contract& contract);

  /// Draws a fuzzer's input or a run's case. If every try breaks the contract, the result is not admitted.
  Asked draw(Choices& choices) const;
  Asked draw(const Order& order, Choices& choices, int tries) const;
  /// Finds an input's size, validity and features, and whether the contract admits it.
  Asked of(std::any input) const;
  /// A few small, valid questions. The first is the subject's easy question, if that is admitted.
  std::vector<std::string> easy() const;

  const Space& space() const { return space_; }
  /// The cases that it takes to ask about each fixture as it is.
  std::size_t pieces() const { return pieces_.size(); }
  const std::vector<std::string>& notes() const { return notes_; }

 private:
  void take_apart(const Fixture& fixture);

  const AnySubject& subject_;
  const Contract& contract_;
  Space space_;
  std::vector<Fixture> pieces_;
  std::vector<std::string_view> corpus_;
  std::vector<std::string> notes_;
};

}  // namespace perturb::detail

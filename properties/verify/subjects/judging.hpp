// One candidate for a subject, which is a function or another program.
#pragma once

#include "engine/adapter.hpp"
#include "subjects/questions.hpp"

namespace perturb::detail {

class Judging : public std::enable_shared_from_this<Judging> {
 public:
  /// Starts the command, if there is one. Throws `InvalidInput` for settings that make no sense.
  explicit Judging(Contract contract);
  /// Judges the baseline of `other`, on the same terms and questions.
  static std::shared_ptr<Judging> baseline_of(const Judging& other);

  Plan plan();
  const Questions& questions() const { return *questions_; }

  /// Asks the candidate, and judges its answer. Its time is then the verdict's `seconds`.
  void judge(const Asked& question, Verdict& verdict);
  /// For a question that is asked again and again: `right` holds the answers that passed, which are not
  /// judged again.
  void judge(const Asked& question, const std::string& line, std::vector<std::string>& right,
             Verdict& verdict);
  /// The program starts afresh with the next question.
  void restart() { adapter_->audit(); }
  void describe(const Asked& question, Failure& failure) const;

 private:
  Judging(Contract contract, std::shared_ptr<const Judging> candidate);

  void read(std::string_view line);
  void shrink(const Asked& first, const Property<Asked>::Fails& fails) const;
  void conclude(Report& report) const;
  Workload workload(bool degenerate, bool of_candidate) const;
  std::string example(const Asked& question) const;

  Contract contract_;
  const AnySubject& subject_;
  std::shared_ptr<const Questions> questions_;
  std::optional<Adapter> adapter_;
  bool is_baseline_ = false;  ///< a baseline is spared no input, however slow it is

  /// What `read` needs to know of the question in hand, and the answer that it last found.
  bool is_valid_ = true;
  const std::vector<std::string>* right_ = nullptr;
  std::any heard_;

  /// What the cases of one run learn from those before them.
  double largest_ = 100;  ///< the size that the candidate is likely to answer in time
  bool has_met_the_ramp_ = false, has_needed_an_answer_ = false;
};

}  // namespace perturb::detail

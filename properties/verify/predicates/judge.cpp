#include "judge.hpp"

#include <numeric>

#include "diagnosis.hpp"
#include "laws.hpp"

namespace perturb::detail {
namespace {

using Kind = Subject::Kind;

}  // namespace

/// One input under one generator. A check that fails throws its `Failure`.
class Judge::Examination {
 public:
  Examination(const Judge& judge, const Sites& sites, Generator generator, Verdict& verdict, Duties& duties)
      : subject_(judge.subject_),
        parts_(judge.parts_),
        sites_(sites),
        generator_(generator),
        verdict_(verdict),
        duties_(duties) {}

  /// The level that the input needed, or nothing if the reference could not tell the answer.
  std::optional<int> run() {
    switch (subject_.kind) {
      case Kind::polynomial: return polynomial();
      case Kind::radical: return radical();
      case Kind::compound: return compound();
      default: return construction();
    }
  }

 private:
  void require(bool holds, const std::string& what, const std::string& who, const Outcome& said,
               const Outcome& expected) const {
    if (!holds) throw Failure{what, describe(who, said, expected, audit_)};
  }

  /// Asks with a probe, and counts what it saw.
  Outcome ask(const Question& question, bool counted = true) {
    std::vector<std::string_view> branches;
    // A polynomial needs no checking probe, since `take_audit` compares its rungs.
    Probe probe{.generator = generator_, .check = subject_.kind != Kind::polynomial, .branches = &branches};
    if (subject_.kind == Kind::compound) verdict_.start_clock();
    Outcome outcome = outcome_of(question, &probe, sites_);
    verdict_.stop_clock();
    for (int level = 0; level < 4; ++level)
      outcome.level = probe.by_level[level] != 0 ? level : outcome.level;
    if (counted) {
      verdict_.count(probe);
      for (const std::string_view name : branches) ++verdict_.tally.branches[std::string(name)];
    }
    return outcome;
  }

  /// Without a probe the library takes its fastest path, so that is checked too.
  void expect(const std::string& who, const Question& question, const Outcome& said,
              const Outcome& expected) const {
    const auto compare = [&](const Outcome& outcome) {
      if (!outcome.matches(expected)) require(false, who + " is wrong", who, outcome, expected);
    };
    compare(said);
    if (generator_ == threefry) compare(outcome_of(question, nullptr, sites_));
  }

  /// `unperturbed` is what a candidate without a probe must say, if anything.
  void add_duty(std::size_t index, const std::optional<Outcome>& unperturbed, const Outcome& perturbed) {
    const Candidate& candidate = subject_.candidates[index];
    if (!candidate.perturbed && (!unperturbed || !unperturbed->has_value() || generator_ != threefry)) return;
    duties_.list.push_back({index, generator_, candidate.perturbed ? perturbed : *unperturbed});
  }

  void expect_signs(const Outcome& said, const Outcome& exact, const Outcome& perturbed) {
    expect("sign", subject_.answer, said, perturbed);
    if (generator_ == threefry)
      expect("exact_sign", subject_.alternative, ask(subject_.alternative, false), exact);
    duties_.identically_zero |= !perturbed.has_value();
    for (std::size_t i = 0; i < subject_.candidates.size(); ++i) add_duty(i, exact, perturbed);
  }

  void take_audit() {
    audit_ = subject_.audit(generator_, sites_);
    if (generator_ != threefry) return;
    verdict_.tally.filter_unsure += !audit_->filter;
    verdict_.tally.interval_unsure += !audit_->interval;
    duties_.audit = audit_;
  }

  int polynomial() {
    const Outcome expected = oracle::sign(parts_[0], sites_, generator_);
    const Outcome exact{.value = expected.level == 0 ? expected.value : 0};
    take_audit();
    const Outcome said = ask(subject_.answer);
    require(audit_->consistent() && audit_->black_box == expected.value, "the rungs disagree", "sign", said,
            expected);
    expect_signs(said, exact, expected);
    if (expected.has_value() &&
        (audit_->level != expected.level || said.level != std::min(expected.level, 3))) {
      require(false, "the deciding level is wrong", "sign at level " + std::to_string(said.level), said,
              expected);
    }
    return expected.level;
  }

  /// The reference's answer: at once if it is certain or agrees, and otherwise with ever smaller epsilons.
  std::optional<Outcome> follow(const oracle::Reference& reference, const Outcome& said) const {
    std::optional<Outcome> expected;
    for (const int patience : {1, 3, 8}) {
      expected = oracle::follow(reference, sites_, generator_, patience);
      if (!expected || expected->level == 0 || expected->matches(said)) break;
    }
    // An unexpected exception is a failure even if the reference has no answer.
    require(said.kind != Outcome::Kind::other_error, "the predicate throws", "the predicate", said,
            expected.value_or(Outcome{.value = std::nan("")}));
    return expected;
  }

  /// Each filter's bound must hold the value, whether or not that settles the sign.
  void require_bounds(const Dyadic& value) const {
    for (std::size_t rung = 0; rung < audit_->estimates.size(); ++rung) {
      const auto [estimate, bound] = audit_->estimates[rung];
      if (!std::isfinite(estimate) || !std::isfinite(bound)) continue;
      const Dyadic error = Dyadic(estimate) - value, slack(value.sign() != 0, value.top() - 63);
      if ((Dyadic(bound) + slack - (error.sign() < 0 ? -error : error)).sign() >= 0) continue;
      throw Failure{"the " + std::string(rung_names[rung]) + " rung's bound is wrong",
                    decimal(estimate) + " is not within " + decimal(bound) + " of " +
                        decimal(static_cast<double>(value.approximate()))};
    }
  }

  std::optional<int> radical() {
    const std::optional<Dyadic> value = parts_[0].precise(sites_.coordinates);
    const Outcome exact =
        value ? Outcome{.value = 1.0 * value->sign()} : Outcome{Outcome::Kind::invalid_input};
    if (value && subject_.audit && generator_ == threefry) {
      take_audit();
      require(audit_->consistent() && audit_->exact == exact.value, "the rungs disagree", "the exact rung",
              {.value = 1.0 * audit_->exact}, exact);
      require_bounds(*value);
    }
    const Outcome said = ask(subject_.answer);
    const std::optional<Outcome> expected = oracle::refined_sign(parts_[0], sites_, generator_);
    require(said.kind != Outcome::Kind::other_error, "the predicate throws", "sign", said,
            expected.value_or(exact));
    // The unperturbed sign can be judged even where the perturbed one cannot.
    expect_signs(said, exact, expected.value_or(said));
    return expected ? std::optional(expected->level) : std::nullopt;
  }

  std::optional<int> compound() {
    const Outcome said = ask(subject_.answer);
    const std::optional<Outcome> expected = follow(subject_.reference, said);
    if (!expected) return std::nullopt;
    require(expected->has_value() || said.matches(*expected),
            "the reference is undefined; is a precondition missing?", "the predicate", said, *expected);
    expect("the predicate", subject_.answer, said, *expected);
    const int level = std::max(expected->level, said.level);
    for (std::size_t i = 0; i < subject_.candidates.size(); ++i) {
      add_duty(i, level == 0 ? expected : std::nullopt, *expected);
    }
    return level;
  }

  int construction() {
    const oracle::Limit limit = oracle::limit(parts_[0], parts_[1], sites_, generator_);
    const int level = limit.outcome.level;
    ++verdict_.tally.by_level[std::min(level, 3)];
    for (const Round mode : {Round::nearest, Round::integer}) {
      const Outcome expected = oracle::rounded(limit, subject_.kind == Kind::sqrt_ratio, mode);
      const Question& question = mode == Round::nearest ? subject_.answer : subject_.alternative;
      expect(mode == Round::nearest ? "the nearest double" : "the nearest integer", question, ask(question),
             expected);
      for (std::size_t i = 0; i < subject_.candidates.size(); ++i) {
        if (subject_.candidates[i].mode != mode || !expected.has_value()) continue;
        add_duty(i, level == 0 ? std::optional(expected) : std::nullopt, expected);
      }
    }
    return level;
  }

  const Subject& subject_;
  const std::vector<Expression>& parts_;
  const Sites& sites_;
  Generator generator_;
  Verdict& verdict_;
  Duties& duties_;
  std::optional<Audit> audit_;
};

Judge::Judge(const Subject& subject, const Space& space) : subject_(subject), space_(space) {
  for (const Symbol& part : subject.has_sign() ? std::vector{formula_of(subject)} : subject.parts)
    parts_.emplace_back(part);
}

bool Judge::admits(const Sites& sites, Generator generator) const {
  if (std::ranges::any_of(space_.positive, [&](int i) { return sites.coordinates[i] <= 0; })) return false;
  if (space_.map && !space_.contains(sites.coordinates)) return false;
  Probe probe{.generator = generator};
  try {
    return std::ranges::all_of(subject_.preconditions,
                               [&](const Question& holds) { return holds(&probe, sites) != 0; });
  } catch (const IdenticallyZero&) {
    return false;
  }
}

bool Judge::is_identically_zero() const {
  if (subject_.kind == Kind::compound || subject_.kind == Kind::radical) return false;
  Input origin{std::vector<std::uint64_t>(space_.sizes.size()), Coordinates(space_.count())};
  std::iota(origin.ids.begin(), origin.ids.end(), 0);
  // The parameters are perturbed like a site here, so this asks about all their values.
  return !oracle::sign(parts_.back(), {origin.ids, space_.sizes, origin.x}, threefry).has_value();
}

Duties Judge::plain_duties(const Input& input, Verdict& verdict) const {
  Duties duties;
  const std::optional<Dyadic> value = parts_[0].precise(input.x);
  if (!value) return verdict.skip(), duties;
  const double exact = value->sign();
  verdict.tally.degenerate = exact == 0;
  for (std::size_t i = 0; i < subject_.candidates.size(); ++i) {
    const Candidate& candidate = subject_.candidates[i];
    if (!candidate.perturbed && !(candidate.breaks_ties && exact == 0))
      duties.list.push_back({i, threefry, {.value = exact}});
  }
  return duties;
}

Duties Judge::check(const Input& input, Verdict& verdict) const {
  const Sites sites = input.sites(space_);
  Report& tally = verdict.tally;
  const bool admitted = admits(sites);
  verdict.stop_clock();
  if (!admitted) return verdict.skip(), Duties{};
  Duties duties = subject_.checks_library ? Duties{} : plain_duties(input, verdict);
  if (subject_.checks_library) {
    const std::optional<int> level = Examination(*this, sites, threefry, verdict, duties).run();
    if (!level) return verdict.skip(), duties;
    tally.degenerate = *level > 0;
    const Generator weakened = generators[input.weakened].generator;
    if (*level > 0 && weakened != threefry && admits(sites, weakened))
      Examination(*this, sites, weakened, verdict, duties).run();
    check_laws(subject_, space_, *this, input, tally);
  }
  if (tally.degenerate != 0 && subject_.has_sign() && subject_.parts.size() == 1 &&
      !input.repeats_a_position(space_))
    tally.general_roots = is_general_root(parts_[0], input.x);
  return duties;
}

}  // namespace perturb::detail

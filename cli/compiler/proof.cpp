// The proof is an induction over the polynomial's operations. Each has a computed value v, an exact value x
// and a computed magnitude m, and `Bounds` relates them. We derive the bounds of a result from those of its
// operands, and state that step as a lemma. Gappa checks the lemma by interval arithmetic, along identities
// that we give as hints and that it checks too. Operations whose operands have equal bounds share a lemma.
#include "proof.hpp"

#include <cmath>
#include <map>

#include <formats/output.hpp>
#include <formats/strings.hpp>
#include <perturb/error.hpp>

#include "engine/process.hpp"
#include "predicates/oracles/dyadic.hpp"

namespace perturb::cli {
namespace {

using perturb::detail::Dyadic;
using perturb::detail::Node;
using perturb::detail::Step;

/// A little above a / b, or below it, with about that many bits. The gap is far more than Gappa's 200 bits
/// can lose, and 80 bits still show the errors of second order.
Dyadic beside(const Dyadic& a, const Dyadic& b, int bits, int way) {
  if (a.sign() == 0) return a;
  const long shift = bits + b.width() - a.width();
  const mpz_class whole = (a.mantissa << std::max(shift, 0L)) / (b.mantissa << std::max(-shift, 0L));
  return {whole + 2 * way, a.exponent - b.exponent - shift};
}
Dyadic above(const Dyadic& a, const Dyadic& b) { return beside(a, b, 80, 1); }
const Dyadic& larger(const Dyadic& a, const Dyadic& b) { return (a - b).sign() > 0 ? a : b; }

/// In Gappa's notation, such as 3b-53.
std::string dyadic(const Dyadic& number) {
  if (number.sign() == 0) return "0";
  const auto zeros = mpz_scan1(number.mantissa.get_mpz_t(), 0);
  const long exponent = number.exponent + static_cast<long>(zeros);
  return mpz_class(number.mantissa >> zeros).get_str() + (exponent != 0 ? written('b', exponent) : "");
}

const Dyadic one(1);
/// Twice the bound on h, the loss to subnormals: two operands read as zero, and a result that is flushed.
const Dyadic underflow(0x1p-1019);

/// |v| <= value m and |v - x| <= error m, with m in [least, greatest].
struct Bounds {
  Dyadic value, error, least, greatest;

  /// As a proposition about the variables whose names end in `of`.
  std::string text(const std::string& of) const {
    const std::string v = 'v' + of, m = 'm' + of;
    return written('|', v, " / ", m, "| <= ", dyadic(value), " /\\ |(", v, " - x", of, ") / ", m,
                   "| <= ", dyadic(error), " /\\\n  ", m, " in [", dyadic(least), ", ", dyadic(greatest),
                   ']');
  }
};

/// The parts of a script that state one step. In each, `@` stands for the lemma's number.
struct Lemma {
  std::string title, definitions = {}, hypotheses = {}, goals = {}, hints = {};
};

constexpr const char* preamble = R"(
#@ -Eprecision=200
#@ -Echange-threshold=0
#@ -Eno-auto-dichotomy
#@ -Wno-null-denominator

# In each lemma, x is an exact value, v that value in doubles, and m its magnitude in doubles. Operands have the
# suffixes a and b. w and n are v and m before their last rounding. d and f are relative errors of rounding, which
# are 0 where an operation is fused with the next. h is all that is lost to subnormals, flushed or not. No two
# lemmas share a variable, so each holds by itself.
)";

class Proof {
 public:
  /// A rounding multiplies by 1 + d, with |d| <= unit. `to_sign` omits the last, which cannot flip a sign.
  Proof(const Filter& filter, double unit, bool to_sign) : filter_(filter), unit_(unit), to_sign_(to_sign) {
    std::size_t last = filter.nodes.size() - 1;
    while (filter.nodes[last].step == Step::negate) last = filter.nodes[last].a;
    for (const Node& node : filter.nodes) {
      is_last_ = bounds_.size() == last;
      numbers_.push_back(0);
      const Dyadic constant(std::abs(node.value));
      bounds_.push_back(node.is_atom()                ? atom(node.step == Step::difference)
                        : node.step == Step::constant ? Bounds{one, {}, constant, constant}
                        : node.step == Step::negate   ? bounds_[node.a]
                        : node.step == Step::multiply ? product(bounds_[node.a], bounds_[node.b])
                                                      : sum(bounds_[node.a], bounds_[node.b]));
    }
  }

  /// The least factor that `scripts` can prove.
  Dyadic least_factor() const {
    return above(bounds_.back().error * (to_sign_ ? one + unit_ : one), one - unit_);
  }

  Scripts scripts(const std::string& claim, double factor,
                  const std::vector<std::string>& coordinates) const {
    std::vector<Lemma> lemmas = lemmas_;
    lemmas.insert(lemmas.end(), {roundings(), conclusion(factor)});
    const std::size_t batch = lemmas.size() <= 16 ? lemmas.size() : 3;
    Scripts scripts;
    for (std::size_t end = lemmas.size(), start = 0; end > 0; end = start) {
      start = end - std::min(batch, end);
      std::string definitions, hypotheses, goals, hints;
      for (std::size_t i = start; i < end; ++i) {
        const auto append = [&](std::string& all, const std::string& part, const char* before,
                                bool titled = true) {
          if (part.empty()) return;
          all += written(all.empty() ? "" : before, '\n',
                         titled ? written("# Lemma ", i + 1, ": ", lemmas[i].title, '\n') : "");
          for (const char c : part) all += c == '@' ? std::to_string(i + 1) : std::string(1, c);
        };
        append(definitions, lemmas[i].definitions, "\n");
        append(hypotheses, lemmas[i].hypotheses, " /\\");
        append(goals, lemmas[i].goals, " /\\");
        append(hints, lemmas[i].hints, "\n");
      }
      scripts.push_back(
          written(scripts.empty() ? claim + listing(coordinates) : "# Further lemmas of a proof.\n", preamble,
                  definitions, "\n\n{", hypotheses, "\n->", goals, "\n}\n", hints, '\n'));
    }
    return scripts;
  }

 private:
  /// Files a lemma about the node at hand, unless there is an equal one.
  Bounds state(Lemma lemma, Bounds result) {
    lemma.hypotheses += written("|d@| <= ", dyadic(unit_), " /\\ |h@| <= 1b-1020");
    lemma.goals = result.text("@") + lemma.goals;
    const auto [place, fresh] = known_.try_emplace(lemma.definitions + lemma.hypotheses, lemmas_.size() + 1);
    if (fresh) lemmas_.push_back(std::move(lemma));
    numbers_.back() = place->second;
    return result;
  }

  /// Whether this is the last operation in a proof of signs, whose rounding is left to the conclusion.
  bool skips_rounding() const { return to_sign_ && is_last_; }

  /// The bounds of an atom, whose magnitude may be any number that is at least its rounded size.
  Bounds atom(bool is_difference) {
    const bool rounds = is_difference && !skips_rounding();
    const Dyadic floor(filter_.shape.floor), lost = above(underflow, floor);
    const Bounds result{Dyadic(is_difference && !rounds ? 2 : 1),
                        rounds ? above(unit_ + lost, one - unit_) : lost, floor,
                        Dyadic(filter_.shape.ceiling)};
    const std::string hypotheses = written("|v@ / m@| <= ", dyadic(result.value), " /\\ m@ in [",
                                           dyadic(floor), ", ", dyadic(result.greatest), "] /\\ ");
    if (!rounds) {
      return state({is_difference ? "a difference of coordinates, but for its rounding." : "a coordinate.",
                    "x@ = v@ - h@;", hypotheses, "", "(v@ - x@) / m@ -> h@ / m@;"},
                   result);
    }
    return state({"a difference of coordinates, for which v = x (1 + d) + h.", "x@ = (v@ - h@) / (1 + d@);",
                  hypotheses, "", "(v@ - x@) / m@ -> (v@ / m@ * d@ + h@ / m@) / (1 + d@);"},
                 result);
  }

  /// The bounds after an operation's rounding, given those `before` it, which relate w, x and n.
  Bounds rounded(Lemma lemma, const Bounds& before) {
    const Dyadic unit = skips_rounding() ? Dyadic() : unit_;
    const Dyadic least = beside(before.least * (one - unit_), one, 30, -1);
    const Dyadic lost = above(underflow, least);
    if (skips_rounding()) lemma.title += " It is the last, and its rounding is left to the conclusion.";
    lemma.definitions +=
        written("\nv@ = w@", skips_rounding() ? "" : " * (1 + d@)", " + h@; m@ = n@ * (1 + f@);");
    lemma.hypotheses += " /\\ |f@| <= " + dyadic(unit_) + " /\\ ";
    lemma.goals = " /\\ |w@| <= 1b1023 /\\ n@ in [1b-1021, 1b1023]";
    lemma.hints += skips_rounding()
                       ? "v@ / m@ -> w@ / n@ / (1 + f@) + h@ / m@;\n"
                         "(v@ - x@) / m@ -> (w@ - x@) / n@ / (1 + f@) + h@ / m@;"
                       : "v@ / m@ -> w@ / n@ * (1 + d@) / (1 + f@) + h@ / m@;\n"
                         "(v@ - x@) / m@ -> ((w@ - x@) / n@ + w@ / n@ * d@) / (1 + f@) + h@ / m@;";
    return state(std::move(lemma), {above(before.value * (one + unit) + lost, one - unit_),
                                    above(before.error + before.value * unit + lost, one - unit_), least,
                                    beside(before.greatest * (one + unit_), one, 30, 1)});
  }

  Bounds product(const Bounds& a, const Bounds& b) {
    if (a.text("") > b.text("")) return product(b, a);
    return rounded({"a product.", "x@ = xa@ * xb@; w@ = va@ * vb@; n@ = ma@ * mb@;",
                    a.text("a@") + " /\\\n" + b.text("b@"), "",
                    "w@ / n@ -> va@ / ma@ * (vb@ / mb@);\n"
                    "(w@ - x@) / n@ -> (va@ - xa@) / ma@ * (vb@ / mb@) +\n"
                    "  (va@ / ma@ - (va@ - xa@) / ma@) * ((vb@ - xb@) / mb@);\n"},
                   {a.value * b.value, a.error * b.value + (a.value + a.error) * b.error, a.least * b.least,
                    a.greatest * b.greatest});
  }

  /// A ratio to n is a weighted mean of the operands' ratios, so it has the larger of their bounds. The least
  /// magnitude is that of one operand, since a permanent may lack the other.
  Bounds sum(const Bounds& a, const Bounds& b) {
    if (a.text("") > b.text("")) return sum(b, a);
    const Bounds before{larger(a.value, b.value), larger(a.error, b.error), -larger(-a.least, -b.least),
                        a.greatest + b.greatest};
    std::string hints;
    const auto mean = [&](const char* whole, const char* left, const char* right, const Dyadic& bound) {
      for (const auto& [minus, plus] : {std::pair(" - ", " + "), std::pair(" + ", " - ")}) {
        hints += written(whole, " / n@ -> (", left, " / ma@", minus, dyadic(bound), ") * (ma@ / n@) +\n  (",
                         right, " / mb@", minus, dyadic(bound), ") * (mb@ / n@)", plus, dyadic(bound), ";\n");
      }
    };
    mean("w@", "va@", "vb@", before.value);
    mean("(w@ - x@)", "(va@ - xa@)", "(vb@ - xb@)", before.error);
    return rounded({"a sum, or a difference, since negation keeps all bounds.",
                    "x@ = xa@ + xb@; w@ = va@ + vb@; n@ = ma@ + mb@;", a.text("a@") + " /\\\n" + b.text("b@"),
                    "", hints},
                   before);
  }

  Lemma roundings() const {
    Lemma lemma{"IEEE doubles round as the other lemmas say, in the normal range and below it.", "",
                "|normal@| in [1b-1021, 1b1023] /\\ |small@| <= 1b-1021"};
    for (const std::string way : {"ne", "zr", "up", "dn"}) {
      const std::string round = "float<ieee_64, " + way + '>';
      lemma.goals += written(way == "ne" ? "|" : " /\\\n|", round, "(normal@) -/ normal@| <= ", dyadic(unit_),
                             " /\\ |", round, "(small@) - small@| <= 1b-1022");
      if (to_sign_) break;
    }
    return lemma;
  }

  Lemma conclusion(double factor) const {
    const std::string last = to_sign_ ? " * (1 + d@)" : "";
    return {to_sign_ ? "the conclusion. If the rounded value v (1 + d) exceeds the bound, x has its sign."
                     : "the conclusion. The error is within the bound.",
            "factor = " + dyadic(Dyadic(factor)) + ";\nbound = factor * m@ * (1 + f@);",
            written(bounds_.back().text("@"), " /\\ |f@| <= ", dyadic(unit_),
                    to_sign_ ? " /\\ |d@| <= " + dyadic(unit_) : ""),
            "|(v@ - x@)" + last + " / bound| <= 1 /\\ factor * m@ >= 1b-1021",
            "(v@ - x@)" + last + " / bound -> (v@ - x@) / m@" + last + " / (factor * (1 + f@));"};
  }

  /// The operations, each with its lemma.
  std::string listing(const std::vector<std::string>& coordinates) const {
    std::string text = "#\n";
    for (std::size_t i = 0; i < bounds_.size(); ++i) {
      const auto [step, a, b, value] = filter_.nodes[i];
      const char* const sign = step == Step::add ? " + t" : step == Step::subtract ? " - t" : " * t";
      text += written("#   t", i, " = ",
                      step == Step::coordinate   ? coordinates[a]
                      : step == Step::difference ? coordinates[a] + " - " + coordinates[b]
                      : step == Step::constant   ? written(value)
                      : step == Step::negate     ? written("-t", a)
                                                 : written('t', a, sign, b),
                      numbers_[i] == 0 ? ", exactly" : written(", by lemma ", numbers_[i]), '\n');
    }
    return text;
  }

  const Filter& filter_;
  const Dyadic unit_;
  const bool to_sign_;
  bool is_last_ = false;
  std::vector<Bounds> bounds_;        ///< by node
  std::vector<std::size_t> numbers_;  ///< of each node's lemma, from 1
  std::vector<Lemma> lemmas_;
  std::map<std::string, std::size_t> known_;
};

}  // namespace

Scripts proof_of_filter(const Filter& filter, const std::vector<std::string>& coordinates) {
  return Proof(filter, 0x1p-52, false)
      .scripts(
          "# The last of these values, in doubles, is within `factor` times its magnitude of the exact "
          "one.\n",
          filter.factor, coordinates);
}

Scripts proof_of_bound(const Filter& filter, const std::vector<std::string>& coordinates, double factor) {
  return Proof(filter, 0x1p-53, true)
      .scripts(
          "# The last of these values, in doubles, has the right sign if it exceeds `factor` times its "
          "permanent.\n",
          factor, coordinates);
}

double least_provable_bound(const Filter& filter) {
  const Dyadic least = Proof(filter, 0x1p-53, true).least_factor();
  auto bound = static_cast<double>(least.approximate());  // Never too large, since that truncates.
  while ((Dyadic(bound) - least).sign() < 0) bound = std::nextafter(bound, 1);
  return bound;
}

std::optional<std::string> objection_to(const std::string& script) {
  perturb::detail::Process gappa;
  if (gappa.is_child()) gappa.execute("exec gappa");
  gappa.unsent = script;
  const double end = perturb::detail::now() + 120;
  while (gappa.listen()) {
    if (gappa.unsent.empty()) gappa.close_input();
    if (perturb::detail::now() > end) return "it did not finish within two minutes";
  }
  const int status = gappa.end();
  if (status == 127 << 8)
    throw InvalidInput("prove needs the program gappa, which is Debian's package gappa");
  const std::string said = gappa.heard + gappa.errors;
  if (status == 0 && said.empty()) return std::nullopt;
  return said.empty() ? "it " + perturb::detail::describe_exit(status) : said;
}

}  // namespace perturb::cli

// Validates a predicate or a construction, given nothing but its formula and the sizes of its sites.
//
//   Report report = Verifier<2, 2, 2>(orient2d).antisymmetric(0, 1).against(my_orient2d).run();
//
// The Verifier finds degenerate and nearly degenerate inputs by itself. On each it compares every rung of the
// ladder, and every candidate, with an oracle that shares no code with them. Passing is evidence, not proof.
#pragma once

#include <algorithm>
#include <concepts>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include <perturb/detail/subject.hpp>
#include <perturb/perturb.hpp>

namespace perturb {

/// Callable with sites of sizes N..., or else with a `Probe*` and those sites.
template <class F, int... N>
concept SiteFunction = std::invocable<F&, Site<N>&...> || std::invocable<F&, Probe*, Site<N>&...>;

/// Callable with a pointer to the coordinates of each site, as doubles or as floats.
template <class F, int... N>
concept PointerFunction =
    std::invocable<F&, detail::Pointer<double, N>...> || std::invocable<F&, detail::Pointer<float, N>...>;

/// What `against` takes.
template <class F, int... N>
concept CandidateFunction = SiteFunction<F, N...> || PointerFunction<F, N...>;

/// A number of units in the last place.
struct Ulps {
  double count;  ///< not negative
};

/// A predicate or a construction on sites of these sizes, and the candidates for it.
template <int... N>
  requires(sizeof...(N) > 0)
class Verifier : public VerifierSettings<Verifier<N...>, detail::Subject> {
  using VerifierSettings<Verifier, detail::Subject>::subject_;
  using Layout = detail::Layout<N...>;
  using Kind = detail::Subject::Kind;
  using Law = detail::Law::Kind;

 public:
  /// The sign of a formula. Where it is undefined, the library must say so and candidates are not asked.
  template <Formula<N...> F>
  explicit Verifier(const F& formula) : Verifier(Kind::polynomial, formula) {
    ask_signs(formula);
    subject_.audit = [formula](Generator generator, const Sites& all) {
      return Layout::with_sites(all,
                                [&](const auto&... sites) { return audit(generator, formula, sites...); });
    };
  }

  /// The same, where the last of the sizes is the number of parameters, as in given.hpp. Candidates and
  /// preconditions get those as a last site.
  template <Formula<N...> F>
    requires(sizeof...(N) > 1)
  static Verifier with_parameters(const F& formula) {
    Verifier result(Kind::polynomial, formula);
    const auto ask = [formula](detail::Ties ties) {
      return Layout::question([=](Probe* probe, const Site<N>&... each) {
        const std::tuple all(each...);
        return [&]<std::size_t... I>(std::index_sequence<I...>) {
          const auto& last = std::get<sizeof...(I)>(all).coordinates;
          const Given<F, std::array{N...}.back()> bound{formula, last};
          return detail::decide_given(ties, probe, bound, std::get<I>(all)...);
        }(std::make_index_sequence<sizeof...(N) - 1>());
      });
    };
    result.subject_.has_parameters = true;
    result.subject_.answer = ask(detail::Ties::perturb);
    result.subject_.alternative = ask(detail::Ties::keep);
    result.subject_.audit = [formula](Generator generator, const Sites& all) {
      return detail::audit(detail::compile<N...>(formula).program(), all, generator);
    };
    return result;
  }

  /// @{
  /// The same for a radical.
  template <Formula<N...> A, Formula<N...> B, Formula<N...> C>
  explicit Verifier(const OneRoot<A, B, C>& e) : Verifier(Kind::radical, e.a, e.b, e.c) {
    ask_signs(e);
  }
  template <Formula<N...> A, Formula<N...> B1, Formula<N...> C1, Formula<N...> B2, Formula<N...> C2>
  explicit Verifier(const TwoRoots<A, B1, C1, B2, C2>& e)
      : Verifier(Kind::radical, e.a, e.b1, e.c1, e.b2, e.c2) {
    ask_signs(e);
  }
  /// @}

  /// @{
  /// The constructions f/g and sqrt(f/g), each under both roundings.
  template <Formula<N...> F, Formula<N...> G>
  static Verifier ratio(const F& f, const G& g) {
    return construction<false>(f, g);
  }
  template <Formula<N...> F, Formula<N...> G>
  static Verifier sqrt_ratio(const F& f, const G& g) {
    return construction<true>(f, g);
  }
  /// @}

  /// A function that branches on several signs. It takes a `Probe*`, which it passes to each of them, and the
  /// sites. `reference` takes each site as a std::array of `Real`, and computes the same int, bool or
  /// enumerator in the plainest way, with division and `sqrt`. It sees perturbed sites, so it needs no ties.
  template <std::invocable<Probe*, Site<N>...> F, std::invocable<std::array<Real, N>...> Reference>
  static Verifier compound(F function, Reference reference) {
    Verifier result(Kind::compound);
    result.subject_.answer = Layout::question(
        [function](Probe* probe, const Site<N>&... sites) { return function(probe, sites...); });
    result.subject_.boolean = std::same_as<std::invoke_result_t<F, Probe*, Site<N>...>, bool>;
    result.subject_.reference = [reference](std::span<const Real> x) {
      return static_cast<double>(Layout::with_arrays(x.data(), reference));
    };
    return result;
  }

  /// Judges another implementation; one that throws, crashes or hangs has failed. It takes sites, or pointers
  /// to their coordinates. Pointers to floats imply `floats()`. It is called on the caller's thread, in
  /// order, after a worker has survived the same call.
  /// - For a sign, it returns any number or enumerator with the sign of `exact_sign`; or a bool, which is
  ///   true just where that is positive.
  /// - For a construction, it returns the value rounded as `mode` says, wherever that is finite.
  /// - For a compound predicate, it returns the same value.
  /// It is not asked to break ties, unless it takes a `Probe*` first: then it must give the perturbed answer.
  template <CandidateFunction<N...> F>
  Verifier& against(F candidate, Round mode = Round::nearest) {
    detail::Candidate& added = subject_.candidates.emplace_back();
    const auto note_result = [&]<class Result>(std::type_identity<Result>) {
      added.boolean = std::same_as<Result, bool>;
      added.single = std::same_as<Result, float>;
    };
    added.mode = mode;
    if constexpr (std::invocable<F&, Site<N>&...>) {
      note_result(std::type_identity<std::invoke_result_t<F&, Site<N>&...>>());
      added.ask = Layout::question(std::move(candidate));
    } else if constexpr (SiteFunction<F, N...>) {
      note_result(std::type_identity<std::invoke_result_t<F&, Probe*, Site<N>&...>>());
      added.ask = Layout::question(std::move(candidate));
      added.perturbed = true;
    } else {
      using Number = std::conditional_t<std::invocable<F&, detail::Pointer<double, N>...>, double, float>;
      note_result(std::type_identity<std::invoke_result_t<F&, detail::Pointer<Number, N>...>>());
      added.ask = Layout::template question_by_pointers<Number>(std::move(candidate));
      added.sees_ids = false;
      if (std::same_as<Number, float>) this->floats();
    }
    return *this;
  }
  /// Judges a construction that may miss the nearest double by `error`. A float is judged in a float's ulps.
  template <CandidateFunction<N...> F>
  Verifier& against(F candidate, Ulps error) {
    against(std::move(candidate)).subject_.candidates.back().ulps = error.count;
    return *this;
  }
  /// Judges a sign that is never zero. It may break ties in any way that is consistent: the same when asked
  /// again, and kept or negated as the polynomial is when two sites are exchanged.
  template <CandidateFunction<N...> F>
  Verifier& against_tie_breaking(F candidate) {
    against(std::move(candidate)).subject_.candidates.back().breaks_ties = true;
    return *this;
  }

  /// Coordinate `axis` of every site that has one is above zero, as a radius is.
  Verifier& positive(int axis) {
    subject_.positive_axes.push_back(axis);
    return *this;
  }
  /// For a domain that chance seldom meets, such as unit vectors: `map` takes references to the sites, and
  /// moves their coordinates into it. Roots are sought through the map. An input that it takes beyond the
  /// other settings, as to NaN, is skipped.
  template <std::invocable<Site<N>&...> F>
  Verifier& mapped_by(F map) {
    subject_.map = [map](std::span<double> x) mutable {
      const auto move = [&](auto... sites) {
        map(sites...);
        auto next = x.begin();
        ((next = std::ranges::copy(sites.coordinates, next).out), ...);
      };
      Layout::with_sites({{}, {}, x}, move);
    };
    return *this;
  }
  /// Skips inputs for which `holds` is false. One that asks for signs should take a `Probe*` and pass it on.
  /// A run that skips over 9 inputs in 10 fails.
  template <SiteFunction<N...> F>
  Verifier& precondition(F holds) {
    subject_.preconditions.push_back(Layout::question(std::move(holds)));
    return *this;
  }

  /// @{
  /// Swapping two sites, counted from 0, keeps the answer; or negates it (a truth value is inverted).
  Verifier& symmetric(int i, int j) { return law(Law::symmetric, {i, j}); }
  Verifier& antisymmetric(int i, int j) { return law(Law::antisymmetric, {i, j}); }
  /// @}
  /// Moving all sites along their first `axes` coordinates keeps the answer. Give 2 for circles.
  Verifier& translation_invariant(int axes = std::min({N...})) { return law(Law::translation, {axes}); }
  /// Taking (x, y) to (-y, x) keeps the unperturbed answer.
  Verifier& quarter_turn_invariant() { return law(Law::quarter_turn, {}); }
  /// Multiplying coordinate c by s^powers[c], for s > 0, keeps the unperturbed answer. A missing power is 1.
  Verifier& scale_invariant(std::vector<int> powers = {}) { return law(Law::scaling, std::move(powers)); }

  /// The names that a compound predicate passes to `reach`. A full run that misses one fails.
  Verifier& branches(std::vector<std::string> names) {
    subject_.branches = std::move(names);
    return *this;
  }
  /// Also seeks the roots of these formulas. A compound predicate does well to list those that it branches
  /// on.
  template <Formula<N...>... F>
  Verifier& guided_by(const F&... formulas) {
    (subject_.guides.push_back(Layout::symbol(formulas)), ...);
    return *this;
  }

  /// Says for reports when the formula is positive, with the sites called a, b, c and so on.
  Verifier& positive_if(std::string meaning) {
    subject_.meaning = std::move(meaning);
    return *this;
  }

  /// @cond
  // Formulas that take another number of sites end here, in one compile error.
  template <class Result = int>
  explicit Verifier(detail::Unfit) {
    detail::wrong_sites<Result, N...>();
  }
  template <class = void>
  static Verifier ratio(detail::Unfit f, detail::Unfit) {
    return Verifier(f);
  }
  template <class = void>
  static Verifier sqrt_ratio(detail::Unfit f, detail::Unfit) {
    return Verifier(f);
  }
  /// @endcond

 private:
  template <class... F>
  explicit Verifier(Kind kind, const F&... parts) {
    subject_.kind = kind;
    subject_.sizes = {N...};
    subject_.parts = {Layout::symbol(parts)...};
    if (kind == Kind::polynomial && !subject_.parts[0].is_polynomial()) {
      subject_.kind = Kind::radical;
    } else if (std::ranges::all_of(subject_.parts, &detail::Symbol::is_polynomial) || kind != Kind::radical) {
      subject_.traits = {traits<N...>(parts)...};
    }
  }

  template <class E>
  void ask_signs(const E& e) {
    subject_.answer =
        Layout::question([e](Probe* probe, const Site<N>&... s) { return sign(probe, e, s...); });
    subject_.alternative =
        Layout::question([e](Probe* probe, const Site<N>&... s) { return exact_sign(probe, e, s...); });
  }

  template <bool Root, Round Mode, class F, class G>
  static detail::Question ask_value(const F& f, const G& g) {
    return Layout::question([f, g](Probe* probe, const Site<N>&... s) {
      return Root ? perturb::sqrt_ratio<Mode>(probe, f, g, s...) : perturb::ratio<Mode>(probe, f, g, s...);
    });
  }

  template <bool Root, class F, class G>
  static Verifier construction(const F& f, const G& g) {
    Verifier result(Root ? Kind::sqrt_ratio : Kind::ratio, f, g);
    result.subject_.answer = ask_value<Root, Round::nearest>(f, g);
    result.subject_.alternative = ask_value<Root, Round::integer>(f, g);
    return result;
  }

  Verifier& law(Law kind, std::vector<int> arguments) {
    subject_.laws.push_back({kind, std::move(arguments)});
    return *this;
  }
};

}  // namespace perturb

// The arithmetic behind `Curves`.
#pragma once

#include <type_traits>

#include <perturb/construct.hpp>
#include <perturb/detail/root_sign.hpp>

#include "check/curves.hpp"

namespace perturb::detail::check {

/// slope.(z - origin) + value.
template <class T>
struct Affine {
  Vec<T> origin, slope;
  T value;
};

/// The arithmetic of one question. On `Interval`s a sign of 0 means unsure; on `Exact`s the signs are those
/// of the input as given; and on `Term`s each polynomial is recorded, to get its perturbed sign from the
/// ladder.
template <class T>
class Curves::Algebra {
  static constexpr bool estimating = std::is_same_v<T, Interval>, recording = std::is_same_v<T, Term>;

 public:
  explicit Algebra(const Curves& curves) : in_(curves) {}

  static Vec<T> rightward() { return {1'346'269, 514'229}; }

  int sign(const T& x) {
    if constexpr (recording) {
      return descend(Recorded(record_.tape.program(x)).program(), record_.sites, Ties::perturb_or_zero,
                     in_.probe_);
    } else {
      return x.sign();
    }
  }

  decltype(auto) equation(Index index) {
    const Curve& curve = in_.curves_[index];
    if constexpr (estimating) {
      return (curve.estimate);
    } else {
      const auto [x, y, third] = site(curve.site);
      if (curve.start == none) return Equation<T>{{x + third, y}, {third + third, 0}, 1};
      const auto end = site(in_.points_[curve.end].a);
      return Equation<T>::of_edge({x, y}, {end[0] - x, end[1] - y}, curve.bend != 0 ? third : T(0));
    }
  }

  /// Positive where the curve's direction, turned from its gradient, is to the right.
  static Affine<T> heading(const Equation<T>& a) {
    return {a.origin, (-2 * a.k) * rightward().left(), a.g.cross(rightward())};
  }

  /// A line through a constructed point, which is where that line meets curve a. For two circles it is the
  /// combination of their equations in which the squares cancel.
  Affine<T> line(const Construction& point, const Equation<T>& a) {
    if (point.kind == Kind::extreme) return heading(a);
    if constexpr (estimating) {
      if (in_.are_copies(point.a, point.b)) return radical_axis(point.a, point.b);
    }
    const auto& b = equation(point.b);
    if (in_.is_straight(point.b)) return {a.origin, b.g, b.value(a.origin)};
    const int bend = in_.curves_[point.a].bend;
    const T size = bend * a.k;
    return {a.origin, size * b.gradient(a.origin) - (bend * b.k) * a.g, size * b.value(a.origin)};
  }

  /// For copies of a circle, b's equation less a's vanishes, so this is its coefficient of e1, less a
  /// positive factor. Moving the centre c by e1 m and the radius r by e1 s adds -2 e1 (m.(z - c) + r s) to
  /// the equation, whose origin is c + (r, 0) and whose g is (2r, 0).
  Affine<T> radical_axis(Index a, Index b) const
    requires estimating
  {
    const auto drift = [&](Index curve) { return generator_of(in_.probe_)(in_.site_of(curve).id, 0, 1); };
    const Words p = drift(a), q = drift(b);
    const auto gap = [&](int c) { return std::int64_t{p[c]} - q[c]; };
    const Equation<T>& circle = in_.curves_[a].estimate;
    return {circle.origin, {2 * gap(0), 2 * gap(1)}, (gap(0) + gap(2)) * circle.g.x};
  }

  /// A line with slope n and value m has the points (t n.left() - m n) / |n|^2. Those on a circle solve
  /// k t^2 + b t + c = 0, and there the gradient's cross product with n is -(2kt + b).
  struct Quadratic {
    T b, c, discriminant;

    Quadratic(const Equation<T>& a, const Affine<T>& line)
        : b(line.slope.cross(a.g)),
          c(line.value * (a.k * line.value - a.g.dot(line.slope))),
          discriminant(b * b - 4 * a.k * c) {}
  };

  /// The sign of 2kt + b at the point.
  static int root_of(const Construction& point) {
    return point.kind == Kind::extreme ? point.sign : -point.sign;
  }

  /// (plain + surd sqrt(radicand)) / weight, with a positive weight.
  struct Algebraic {
    Vec<T> plain, surd = {0, 0};
    T radicand = 0, weight = 1;
  };

  Algebraic point(Index index) {
    const Construction& point = in_.points_[index];
    if (point.kind == Kind::vertex) {
      const auto [x, y, unused] = site(point.a);
      return {{x, y}};
    }
    if (point.kind == Kind::extreme && in_.curves_[point.a].start == none) {
      const auto [x, y, radius] = site(point.a);
      const T norm = rightward().norm();
      return {norm * Vec<T>{x, y}, (point.sign * radius) * rightward(), norm, norm};
    }
    const Equation<T> a = equation(point.a);
    const Affine<T> cut = line(point, a);
    const int bend = in_.curves_[point.a].bend;
    if (bend == 0) {
      const T weight = point.sign * a.g.cross(cut.slope);
      return {weight * a.origin - (point.sign * cut.value) * a.g.left(), {0, 0}, 0, weight};
    }
    const Quadratic quadratic(a, cut);
    const T size = 2 * bend * a.k, weight = size * cut.slope.norm();
    const Vec<T> along = T(bend) * cut.slope.left();
    return {weight * a.origin - (size * cut.value) * cut.slope - quadratic.b * along,
            T(root_of(point)) * along, quadratic.discriminant, weight};
  }

  int sign_at(Index index, const Affine<T>& f) {
    if constexpr (estimating) {
      return (f.slope.dot(in_.estimate(index) - f.origin) + f.value).sign();
    } else {
      const auto [plain, surd, radicand, weight] = point(index);
      return root_sign<T>(signs(), f.slope.dot(plain - weight * f.origin) + weight * f.value,
                          f.slope.dot(surd), radicand);
    }
  }

  int sign_at(Index index, const Equation<T>& f) {
    if constexpr (estimating) {
      return f.value(in_.estimate(index)).sign();
    } else {
      const auto [plain, surd, radicand, weight] = point(index);
      const Vec<T> w = plain - weight * f.origin, half = f.k * w, slope = half + weight * f.g;
      return root_sign<T>(signs(), slope.dot(w) + f.k * surd.norm() * radicand, (slope + half).dot(surd),
                          radicand);
    }
  }

  /// The sign of direction.(a - b).
  int sign_along(const Vec<T>& direction, Index a, Index b) {
    if constexpr (estimating) {
      return direction.dot(in_.estimate(a) - in_.estimate(b)).sign();
    } else {
      const Algebraic p = point(a), q = point(b);
      return root_sign<T>(signs(), direction.dot(q.weight * p.plain - p.weight * q.plain),
                          q.weight * direction.dot(p.surd), p.radicand, -p.weight * direction.dot(q.surd),
                          q.radicand);
    }
  }

  Fraction limit_of(const T& f, const T& g)
    requires recording
  {
    return limit(Recorded(record_.tape.program(f)).program(), Recorded(record_.tape.program(g)).program(),
                 record_.sites, in_.probe_);
  }

 private:
  struct Record {
    Tape tape;
    SiteList sites;
    std::unordered_map<Index, std::array<Term, 3>> terms;
  };

  auto signs() {
    return [this](const T& x) { return sign(x); };
  }

  std::array<T, 3> site(Index index) {
    const Site<3>& given = in_.sites_[index];
    if constexpr (recording) {
      if (!record_.terms.contains(index)) {
        record_.sites.add(given.id, given.coordinates);
        record_.terms[index] = record_.tape.template site<3>();
      }
      return record_.terms[index];
    } else {
      return in_.long_sites_.empty() ? std::array{T(given[0]), T(given[1]), T(given[2])}
                                     : in_.long_sites_[index];
    }
  }

  const Curves& in_;
  std::conditional_t<recording, Record, bool> record_ = {};
};

}  // namespace perturb::detail::check

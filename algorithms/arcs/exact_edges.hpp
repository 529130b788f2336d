// Edges and implicit points in exact arithmetic, for the questions that intervals cannot answer.
#pragma once

#include <type_traits>
#include <utility>
#include <vector>

#include <perturb/construct.hpp>
#include <perturb/detail/root_sign.hpp>

#include "arcs/algebra.hpp"
#include "arcs/edge_table.hpp"

namespace perturb::detail {

/// The arithmetic for one question, which may involve two implicit points. With T = Exact, signs are those of
/// the input as given. With T = Term, each polynomial is recorded and sent down the ladder to get its
/// perturbed sign.
template <class T>
class ExactEdges {
 public:
  using Number = Surd<T>;

  explicit ExactEdges(const EdgeTable& table) : table_(table) {}
  ExactEdges(const ExactEdges&) = delete;
  ExactEdges& operator=(const ExactEdges&) = delete;

  Vector<Number> up() const { return {table_.up[0], table_.up[1]}; }
  Number bulge(Index edge) { return coordinate(edge, 2); }

  Support<Number> support(Index edge) {
    const Support<T> plain = plain_support(edge);
    return {{plain.origin.x, plain.origin.y}, {plain.g.x, plain.g.y}, plain.k};
  }

  /// Positive if the support of an implicit point's first edge meets its line twice.
  Number discriminant(const ImplicitPoint& implicit) {
    const Support<T> base = plain_support(implicit.first);
    return Meeting<T>(base, line(implicit, base)).discriminant;
  }

  Homogeneous<Number> point(const ImplicitPoint& implicit) {
    if (implicit.kind == ImplicitPoint::vertex)
      return {{coordinate(implicit.first, 0), coordinate(implicit.first, 1)}, 1};
    const Support<T> base = plain_support(implicit.first);
    const Line<T> cut = line(implicit, base);
    const int bend = table_.bend(implicit.first);
    if (bend == 0) {
      const T weight = implicit.root * cut.normal.cross(base.g);
      const Vector<T> z = weight * base.origin + (implicit.root * cut.offset) * base.g.turned_left();
      return {{z.x, z.y}, weight};
    }
    Meeting<T> meeting(base, cut);
    const T size = 2 * bend * base.k, weight = size * meeting.norm;
    const Vector<T> across = T(bend) * cut.normal.turned_left();
    const Vector<T> foot = weight * base.origin - meeting.b * across - (size * cut.offset) * cut.normal;
    T& radicand = radicands_[used_++];
    radicand = std::move(meeting.discriminant);
    return {{{foot.x, implicit.root * across.x, &radicand}, {foot.y, implicit.root * across.y, &radicand}},
            weight};
  }

  /// F, for an edge's support, times the square of the point's weight.
  Number value(Index edge, const Homogeneous<Number>& point) {
    const auto [origin, g, k] = support(edge);
    const Vector<Number> z = point.numerator - point.weight * origin;
    return (k * z + point.weight * g).dot(z);
  }
  /// G, times the weight.
  Vector<Number> gradient(Index edge, const Homogeneous<Number>& point) {
    const auto [origin, g, k] = support(edge);
    return (k + k) * (point.numerator - point.weight * origin) + point.weight * g;
  }

  int sign(const Number& x) { return x.c == nullptr ? plain_sign(x.a) : root_sign(signs(), x.a, x.b, *x.c); }

  /// The sign of x - y, where the two may have different radicands.
  int sign_of_difference(const Number& x, const Number& y) {
    if (x.c == nullptr || y.c == nullptr) return sign(x - y);
    return root_sign<T>(signs(), x.a - y.a, x.b, *x.c, -y.b, *y.c);
  }

  int plain_sign(const T& x) {
    if constexpr (recording) {
      return descend(Recorded(tape_.program(x)).program(), sites_, Ties::perturb_or_zero, table_.probe);
    } else {
      return x.sign();
    }
  }

  Fraction limit_of(const T& f, const T& g)
    requires std::is_same_v<T, Term>
  {
    return limit(Recorded(tape_.program(f)).program(), Recorded(tape_.program(g)).program(), sites_,
                 table_.probe);
  }

 private:
  static constexpr bool recording = std::is_same_v<T, Term>;

  auto signs() {
    return [this](const T& x) { return plain_sign(x); };
  }

  T coordinate(Index vertex, int axis) {
    const ArcVertex& v = table_.vertices[vertex];
    const std::array<double, 3> values{v.point[0], v.point[1], v.bulge};
    if constexpr (recording) {
      for (const auto& [known, terms] : recorded_) {
        if (known == vertex) return terms[axis];
      }
      sites_.add(vertex, values);
      return recorded_.emplace_back(vertex, tape_.site<3>()).second[axis];
    } else {
      return T(values[axis]);
    }
  }

  Support<T> plain_support(Index edge) {
    const Index to = table_.next[edge];
    const Vector<T> p{coordinate(edge, 0), coordinate(edge, 1)}, q{coordinate(to, 0), coordinate(to, 1)};
    return table_.bend(edge) == 0 ? Support<T>::straight(p, q)
                                  : Support<T>::curved(p, q, coordinate(edge, 2));
  }

  Line<T> line(const ImplicitPoint& implicit, const Support<T>& base) {
    if (implicit.kind == ImplicitPoint::turning_point) return diameter(base, {table_.up[0], table_.up[1]});
    return common_chord(base, table_.bend(implicit.first), plain_support(implicit.second),
                        table_.bend(implicit.second) == 0);
  }

  const EdgeTable& table_;
  T radicands_[2];
  int used_ = 0;
  // Only for T = Term.
  Tape tape_;
  SiteList sites_;
  std::vector<std::pair<Index, std::array<Term, 3>>> recorded_;
};

/// The limit of an implicit point that is not a vertex, times 2^exponent. Each coordinate is off by less than
/// one unit in its last place, and is the nearest double if it is rational.
Point construct(const EdgeTable& table, const ImplicitPoint& implicit, int exponent);

}  // namespace perturb::detail

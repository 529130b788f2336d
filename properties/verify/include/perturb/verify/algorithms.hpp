// Judges a geometric algorithm, given nothing but a function that calls it.
//
//   PERTURB_VERIFY(mine, AlgorithmVerifier::delaunay([](const std::vector<Point>& p) { return mesh(p); }));
//
// It gets the corpus and generated degenerate input, and every answer is judged with exact predicates. Any
// right answer passes; docs/judging.md says what that means for each subject. A failure is classed as a
// `Defect`, and its input is shrunk. It is a `Property`, so a run survives crashes and hangs, and a
// call changes no state of the caller's.
#pragma once

#include <concepts>
#include <functional>
#include <ranges>
#include <string>
#include <utility>
#include <vector>

#include <perturb/detail/contract.hpp>

namespace perturb {

/// Called with the input, it returns a range of things with three indices each, as [0], [1] and [2].
template <class F, class... Input>
concept Triangulator = requires(F& function, const Input&... input) {
  requires std::integral<
      std::remove_cvref_t<decltype((*std::declval<decltype(function(input...))&>().begin())[2])>>;
};

/// Called with the input, it returns an `Answer`.
template <class F, class Answer, class... Input>
concept Answering = std::is_invocable_r_v<Answer, F&, const Input&...>;

/// Called with an operation and two operands, it returns polygons.
template <class F, class AnyPolygon>
concept Clipper = Answering<F, std::vector<AnyPolygon>, Op, std::vector<AnyPolygon>, std::vector<AnyPolygon>>;

/// A candidate for one of the subjects.
class AlgorithmVerifier : public VerifierSettings<AlgorithmVerifier, detail::Contract> {
  using Points = std::vector<Point>;
  using Polygons = std::vector<Polygon>;

 public:
  /// Judges a Delaunay triangulation of points, which may be few, repeated or collinear.
  template <Triangulator<Points> F>
  static AlgorithmVerifier delaunay(F function) {
    return of_triangles<Points>("delaunay", std::move(function));
  }

  /// Judges a triangulation of a valid polygon. Indices count through the shell and then the holes.
  template <Triangulator<Polygon> F>
  static AlgorithmVerifier triangulator(F function) {
    return of_triangles<Polygon>("triangulate", std::move(function));
  }

  /// Judges a constrained Delaunay triangulation of distinct points. The edges are pairs of indices; they
  /// meet only at their ends, and pass through no point.
  template <Triangulator<Points, detail::IndexPairs> F>
  static AlgorithmVerifier constrained(F function) {
    return of_triangles<Points, detail::IndexPairs>("constrained", std::move(function));
  }

  /// Judges Voronoi cells, one for each of some distinct points, within a box given by its extreme corners.
  template <Answering<std::vector<Ring>, Points, std::array<Point, 2>> F>
  static AlgorithmVerifier voronoi(F function) {
    return of<std::vector<Ring>, Points, detail::Corners>("voronoi", std::move(function));
  }

  /// Judges valid polygons grown by a distance with round joins, or shrunk if the distance is negative.
  template <Answering<Polygons, Polygons, double> F>
  static AlgorithmVerifier offset(F function) {
    return of<Polygons, Polygons, double>("offset", std::move(function));
  }

  /// Judges a convex hull, given as any range of indices in order round it.
  template <std::invocable<const Points&> F>
  static AlgorithmVerifier hull(F function) {
    return of<std::vector<std::int64_t>, Points>("hull", [function](const Points& points) mutable {
      auto indices = function(points);
      return std::vector<std::int64_t>(indices.begin(), indices.end());
    });
  }

  /// Judges the convex hull of points in space, which are not all in one plane.
  template <Triangulator<std::vector<std::array<double, 3>>> F>
  static AlgorithmVerifier hull3(F function) {
    return of_triangles<std::vector<detail::Point3>>("hull3", std::move(function));
  }

  /// Judges point location: 1 inside, 0 on the boundary, -1 outside. A bool may be either on the boundary.
  template <Answering<std::variant<bool, int>, Polygon, Point> F>
  static AlgorithmVerifier locate(F function) {
    return of<std::variant<bool, int>, Polygon, Point>("locate", std::move(function));
  }

  /// Judges what two segments share: no point, one, or the ends of an overlap. A bool says whether they meet.
  template <Answering<std::variant<bool, Points>, std::array<Point, 2>, std::array<Point, 2>> F>
  static AlgorithmVerifier segments(F function) {
    return of<std::variant<bool, Points>, detail::Ends, detail::Ends>("segments", std::move(function));
  }

  /// Judges a test of whether polygons are valid in OGC's sense. Their rings may run either way.
  template <Answering<bool, Polygons> F>
  static AlgorithmVerifier valid(F function) {
    return of<bool, Polygons>("valid", std::move(function));
  }

  /// @{
  /// Judges Booleans of valid operands, which may be empty. Shells are counterclockwise, and holes clockwise.
  template <Clipper<Polygon> F>
  static AlgorithmVerifier clipper(F function) {
    return of_polygons<Polygon>("polygons", std::move(function));
  }
  template <Clipper<ArcPolygon> F>
  static AlgorithmVerifier arc_clipper(F function) {
    return of_polygons<ArcPolygon>("arcs", std::move(function));
  }
  /// @}

  /// A clipper gets loose rings that may cross, each as a polygon of its own, and fills them by this rule.
  AlgorithmVerifier& fill(Fill rule) { return subject_.fill = rule, *this; }
  /// An input is a finding only if `other` answers it rightly. Only its function is used, not its settings.
  AlgorithmVerifier& baseline(const AlgorithmVerifier& other) {
    if (other.subject_.subject != subject_.subject) throw InvalidInput("the baseline is of another subject");
    return subject_.baseline_function = other.subject_.function, *this;
  }
  /// Inputs have up to this many points, and the first input has about that many.
  AlgorithmVerifier& size(int points) { return subject_.size = points, *this; }
  /// Keeps the feature out of all inputs.
  AlgorithmVerifier& without(Feature feature) { return subject_.without.push_back(feature), *this; }
  /// Adds invalid inputs. On those an exception is a proper refusal, and only a signal or a hang fails.
  AlgorithmVerifier& invalid() { return subject_.invalid = true, *this; }

  /// @{
  /// Asks about this geometry, as it is and mutated, in place of generated inputs. Each call adds some.
  AlgorithmVerifier& from(const std::vector<std::array<double, 3>>& points) {
    return subject_.fixtures.push_back({"the points", points}), *this;
  }
  AlgorithmVerifier& from(const std::vector<Point>& points) {
    std::vector<detail::Point3> level;
    for (const auto& [x, y] : points) level.push_back({x, y, 0});
    return from(level);
  }
  AlgorithmVerifier& from(const std::vector<ArcPolygon>& polygons) {
    return subject_.fixtures.push_back({"the polygons", {}, polygons}), *this;
  }
  AlgorithmVerifier& from(const std::vector<Polygon>& polygons) { return from(detail::curved(polygons)); }
  /// @}

  /// A clipper may be wrong within this distance of the operands' edges. The default is 10^-9 of their extent
  /// plus 64 ulps of the largest coordinate: 16 float ulps for `floats`, and 2 units for `integers` if the
  /// answer is whole too. Voronoi cells and crossings get the same, and an offset 2% of its distance more.
  AlgorithmVerifier& tolerance(double distance) {
    subject_.tolerance = distance;
    return *this;
  }
  /// Requires a clipper's answer to be valid in OGC's sense exactly as written. By default, faults that
  /// rounding explains are excused.
  AlgorithmVerifier& valid_as_written() {
    subject_.validity = detail::Validity::as_written;
    return *this;
  }
  /// Lets a clipper's rings touch themselves, and cut an interior in two, as some libraries choose to.
  AlgorithmVerifier& self_touching_rings() {
    subject_.validity = detail::Validity::self_touching;
    return *this;
  }
  /// Failures of this class are counted, but do not fail the run.
  AlgorithmVerifier& waive(Defect defect) {
    subject_.waived.push_back(defect);
    return *this;
  }

 private:
  AlgorithmVerifier(const char* subject, std::any function) {
    subject_.subject = subject, subject_.function = std::move(function);
  }

  template <class Answer, class... Input, class F>
  static AlgorithmVerifier of(const char* subject, F function) {
    const std::function<Answer(const std::tuple<Input...>&)> call =
        [function](const std::tuple<Input...>& input) mutable -> Answer {
      return std::apply(function, input);
    };
    return {subject, call};
  }

  template <class... Input, class F>
  static AlgorithmVerifier of_triangles(const char* subject, F function) {
    return of<detail::Triangles, Input...>(subject, [function](const Input&... input) mutable {
      detail::Triangles triangles;
      for (const auto& corners : function(input...)) {
        const auto index = [&](int k) { return static_cast<std::int64_t>(corners[k]); };
        triangles.push_back({index(0), index(1), index(2)});
      }
      return triangles;
    });
  }

  template <class Shape, class F>
  static AlgorithmVerifier of_polygons(const char* subject, F function) {
    using Shapes = std::vector<Shape>;
    return of<Shapes, Op, Shapes, Shapes, std::optional<Fill>>(
        subject, [function](Op op, const Shapes& a, const Shapes& b, std::optional<Fill> /*fill*/) mutable {
          return function(op, a, b);
        });
  }
};

}  // namespace perturb

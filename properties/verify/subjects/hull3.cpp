// The convex hull of points in space, which are not all in one plane, as triangles that are wound alike.
//
// If every side has one that runs against it, and no point is beyond any triangle, then the triangles cover
// the hull's surface some number of times. That is once if they have the Euler characteristic of a sphere,
// since every further sheet shares the hull's corners, of which there are at least four, and so takes off 2
// or more.
#include <map>

#include "subjects/mesh.hpp"
#include "subjects/subject.hpp"

namespace perturb::detail {

struct SpaceHull {
  using Points = std::vector<Point3>;
  using Input = std::tuple<Points>;
  using Answer = Triangles;
  using Face = check::Face;
  using Index = check::Index;
  static constexpr Facts facts{
      "hull3", {"points"}, R"({"points": [[1, 1, 1], [9, 2, 1], [4, 8, 2], [5, 4, 9]]})"};

  /// Points of the plane, lifted to prisms, lattices, slopes and bowls; or whole points on a sphere. Half are
  /// turned, so that their faces are only nearly flat.
  static Input draw(Supply& supply) {
    if (supply.order.fixture != nullptr) return {supply.own_points()};
    Choices& choices = supply.choices;
    const Ring plane = supply.points();
    const bool is_large = supply.order.size != 0, is_free = !is_large && !supply.excludes(Feature::collinear);
    const int kind = is_large ? 0 : choices.below(is_free ? 7 : 5);
    Wide reach = 0;
    for (const auto& [x, y] : plane) reach = std::max({reach, Wide{std::abs(x)}, Wide{std::abs(y)}});
    Points points;
    for (const auto& [x, y] : plane) {
      const Point& other =
          plane[choices.below(kind == 1 ? std::min<std::size_t>(plane.size(), 2) : plane.size())];
      const Wide bowl = reach > 0 ? (x / reach * x + y / reach * y) / 2 : 0;
      points.push_back({x, y,
                        supply.space.snap(kind == 2 && !choices.one_in(6)   ? Wide{x} / 2 + Wide{y} / 2
                                          : kind == 3                       ? bowl
                                          : kind == 4 && !choices.one_in(4) ? plane[0][1]
                                                                            : other[0])});
      if (kind == 5 && std::ssize(points) < supply.most()) points.push_back({x, y, plane[0][0]});
      if (kind == 6) points.back() = on_sphere(choices, std::max<Wide>(reach, 9) / 9);
    }
    const int axis = is_free ? choices.below(3) : 0, turns = is_free ? choices.among({0, 0, 1, 2}) : 0;
    for (Point3& p : points) {
      for (int turn = 0; turn < turns; ++turn) p = {p[2], 0.6 * p[0] - 0.8 * p[1], 0.8 * p[0] + 0.6 * p[1]};
      std::ranges::rotate(p, p.begin() + axis);
      for (double& x : p) x = supply.space.snap(x) + 0.0;
    }
    return {points};
  }

  /// A point of the sphere of radius 9 units whose coordinates are whole units.
  static Point3 on_sphere(Choices& choices, Wide unit) {
    Point3 p = choices.among<Point3>({{9, 0, 0}, {8, 4, 1}, {7, 4, 4}, {6, 6, 3}});
    shuffle(p, choices);
    for (double& x : p) x = static_cast<double>(x * unit * choices.sign());
    return p;
  }

  /// The signs of (b - a) x (c - a).
  static std::array<int, 3> normal_of(const Point3& a, const Point3& b, const Point3& c) {
    const auto turn = [&](int i, int j) {
      return sign_at(orient2d, Point{a[i], a[j]}, Point{b[i], b[j]}, Point{c[i], c[j]});
    };
    return {turn(1, 2), turn(2, 0), turn(0, 1)};
  }

  /// The side of the face that p is on: positive where the normal points.
  static int side_of(const Points& points, const Face& face, const Point3& p) {
    return -sign_at(orient3d, points[face[0]], points[face[1]], points[face[2]], p);
  }

  /// The first points that span space, or as much of it as they can.
  static std::vector<Index> simplex_of(const Points& points) {
    std::vector<Index> s;
    for (Index i = 0; i < points.size() && s.size() < 4; ++i) {
      if (s.size() < 2   ? s.empty() || points[i] != points[0]
          : s.size() < 3 ? normal_of(points[0], points[s[1]], points[i]) != std::array<int, 3>{}
                         : side_of(points, {s[0], s[1], s[2]}, points[i]) != 0)
        s.push_back(i);
    }
    return s;
  }

  static bool is_valid(const Input& input) { return simplex_of(std::get<Points>(input)).size() == 4; }

  /// The randomised incremental hull. Each point that is still outside is listed at one face that it sees.
  static Triangles solve(const Input& input) {
    const Points& points = std::get<Points>(input);
    std::map<Face, std::vector<Index>> waiting;
    std::map<std::pair<Index, Index>, Face> face_at;
    std::vector<Face> fresh, pending;
    std::vector<Index> outside(points.size()), s = simplex_of(points);
    std::iota(outside.begin(), outside.end(), 0);
    Choices choices(0, 0);
    if (side_of(points, {s[0], s[1], s[2]}, points[s[3]]) > 0) std::swap(s[0], s[1]);
    fresh = {{s[0], s[1], s[2]}, {s[1], s[0], s[3]}, {s[2], s[1], s[3]}, {s[0], s[2], s[3]}};
    for (;;) {
      for (const Face& face : fresh) {
        for (int k = 0; k < 3; ++k) face_at[{face[k], face[(k + 1) % 3]}] = face;
        const auto seen =
            std::ranges::partition(outside, [&](Index i) { return side_of(points, face, points[i]) <= 0; });
        waiting[pending.emplace_back(face)].assign(seen.begin(), seen.end());
        outside.erase(seen.begin(), seen.end());
      }
      while (!pending.empty() && (!waiting.contains(pending.back()) || waiting[pending.back()].empty()))
        pending.pop_back();
      if (pending.empty()) break;
      const Index apex = choices.among(waiting[pending.back()]);
      fresh.clear(), outside.clear();
      for (std::vector<Face> visible{pending.back()}; !visible.empty();) {
        const auto gone = waiting.extract(visible.back());
        visible.pop_back();
        for (int k = 0; k < 3 && !gone.empty(); ++k) {
          const Index from = gone.key()[k], to = gone.key()[(k + 1) % 3];
          if (const Face& next = face_at[{to, from}]; side_of(points, next, points[apex]) > 0) {
            visible.push_back(next);
          } else {
            fresh.push_back({from, to, apex});
          }
        }
        if (!gone.empty()) outside.insert(outside.end(), gone.mapped().begin(), gone.mapped().end());
      }
    }
    Triangles triangles;
    for (const auto& [face, none] : waiting) triangles.push_back({face[0], face[1], face[2]});
    return triangles;
  }

  struct Plane {
    Face face;
    std::array<int, 3> normal;
  };

  /// Finds a point beyond some plane. Splits the points as a k-d tree, dropping planes that clear a box.
  static std::optional<Fault> find_beyond(const Points& points, std::span<Point3> some,
                                          std::vector<Plane> planes) {
    std::array<Point3, 2> box{some[0], some[0]};
    for (const Point3& p : some) {
      for (int c = 0; c < 3; ++c)
        box[0][c] = std::min(box[0][c], p[c]), box[1][c] = std::max(box[1][c], p[c]);
    }
    std::erase_if(planes, [&](const Plane& plane) {
      const auto& [face, n] = plane;
      const Point3 corner{box[n[0] > 0][0], box[n[1] > 0][1], box[n[2] > 0][2]};
      return std::ranges::any_of(face, [&](Index i) { return points[i] == corner; }) ||
             side_of(points, face, corner) <= 0;
    });
    if (planes.empty()) return std::nullopt;
    if (box[0] == box[1]) {
      const auto [a, b, c] = planes[0].face;
      return Fault{"the point " + std::to_string(std::ranges::find(points, some[0]) - points.begin()) +
                       " is beyond " + check::triangle_named({a, b, c}),
                   {in_view(points[a]), in_view(points[b]), in_view(points[c])}};
    }
    const int axis = std::ranges::max({0, 1, 2}, {}, [&](int c) { return box[1][c] - box[0][c]; });
    const std::size_t half = some.size() / 2;
    std::ranges::nth_element(some, some.begin() + std::ssize(some) / 2, {},
                             [&](const Point3& p) { return p[axis]; });
    const std::optional<Fault> fault = find_beyond(points, some.first(half), planes);
    return fault ? fault : find_beyond(points, some.subspan(half), planes);
  }

  static Faults judge(const Contract& /*contract*/, const Input& input, const Triangles& answer) {
    const Points& points = std::get<Points>(input);
    const check::Places places(points);
    Faults faults;
    std::vector<Face> faces;
    std::vector<Plane> planes;
    std::vector<bool> is_used(points.size());
    for (const auto& corners : answer) {
      if (!std::ranges::all_of(corners, [&](std::int64_t i) { return places.has(i); }))
        return {{Defect::invalid_output,
                 {check::triangle_named(corners) + " names a point that does not exist"}}};
      const Face face{places.first_copy[corners[0]], places.first_copy[corners[1]],
                      places.first_copy[corners[2]]};
      const Plane plane{face, normal_of(points[face[0]], points[face[1]], points[face[2]])};
      if (plane.normal != std::array<int, 3>{}) {
        planes.push_back(plane);
      } else {
        check::note_once(faults, Defect::flat_triangle,
                         [&] { return Fault{check::triangle_named(corners) + " is flat"}; });
      }
      if (face[0] == face[1] || face[1] == face[2] || face[2] == face[0]) continue;
      for (const Index i : faces.emplace_back(face)) is_used[i] = true;
    }
    if (planes.empty()) return faults.push_back({Defect::missing_point, {"no triangle has an area"}}), faults;

    const std::vector<check::Side> open =
        check::pair_sides(faces, [](const check::Side&, const check::Side&) {});
    if (!open.empty()) {
      const bool is_doubled = open.size() > 1 && open[0].edge() == open[1].edge();
      faults.push_back({is_doubled ? Defect::mixed_winding : Defect::wrong_region,
                        {(is_doubled ? "two triangles run the same way along the edge "
                                     : "the surface is open at the edge ") +
                             std::to_string(open[0].from) + ' ' + std::to_string(open[0].to),
                         {in_view(points[open[0].from]), in_view(points[open[0].to])}}});
    }
    // Each plane is flipped to have a corner of the simplex behind it. In a closed surface, all flip or none.
    const std::vector<Index> simplex = simplex_of(points);
    std::size_t turned = 0;
    for (auto& [face, normal] : planes) {
      int side = 0;
      for (const Index i : simplex) side = side != 0 ? side : side_of(points, face, points[i]);
      if (side > 0) std::swap(face[0], face[1]), normal = {-normal[0], -normal[1], -normal[2]}, ++turned;
    }
    Points copy = points;
    if (const std::optional<Fault> fault = find_beyond(points, copy, planes)) {
      faults.emplace_back(Defect::missing_point, *fault);
    } else if (open.empty() &&
               (turned % planes.size() != 0 ||
                2 * std::count(is_used.begin(), is_used.end(), true) - std::ssize(faces) != 4)) {
      faults.push_back({Defect::overlap, {"the triangles fold over, or cover the hull more than once"}});
    }
    return faults;
  }
};

template const AnySubject* erased<SpaceHull>();

}  // namespace perturb::detail

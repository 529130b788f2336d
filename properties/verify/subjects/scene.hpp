// An input and an answer for people: as C++, as WKT, and as a picture.
#pragma once

#include <perturb/detail/contract.hpp>

#include "subjects/picture.hpp"

namespace perturb::detail {

/// Space as seen from above and aside.
inline Point in_view(const Point3& p) {
  return {p[0] / 2 + p[1] / 8 + p[2] / 64, p[2] / 2 + p[1] / 5 - p[0] / 32};
}

class Scene {
 public:
  /// A member of the input, under its key in the question.
  void add(const std::string& key, Op op);
  void add(const std::string& key, std::optional<Fill> fill);
  void add(const std::string& key, double length);
  void add(const std::string& key, const Point& point);
  void add(const std::string& key, const Ring& points);
  void add(const std::string& key, const std::vector<Point3>& points);
  void add(const std::string& key, const IndexPairs& edges);
  void add(const std::string& key, const Ends& segment);
  void add(const std::string& key, const Corners& box);
  void add(const std::string& key, const Polygon& polygon);
  void add(const std::string& key, const std::vector<Polygon>& polygons);
  void add(const std::string& key, const std::vector<ArcPolygon>& polygons);

  /// Adds the candidate's answer, however wrong it is.
  void add_answer(const Triangles& triangles) { triangles_ = triangles; }
  void add_answer(const std::vector<std::int64_t>& outline);
  void add_answer(const std::vector<Ring>& cells);
  void add_answer(const std::vector<Polygon>& polygons);
  void add_answer(const std::vector<ArcPolygon>& polygons) { picture_.result = polygons; }
  void add_answer(const std::variant<bool, Ring>& shared);
  /// These answers need no drawing, since the fault's message states them.
  void add_answer(const std::variant<bool, int>& /*place*/) {}
  void add_answer(bool /*is_valid*/) {}

  std::string svg(const Fault& fault) const;

  std::string source, wkt;

 private:
  template <class T>
  void declare(const char* type, const std::string& key, const T& value);

  Picture picture_;
  Ring points_;  ///< the points that an answer's indices refer to
  Triangles triangles_;
};

}  // namespace perturb::detail

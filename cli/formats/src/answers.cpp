#include <formats/answers.hpp>

#include <cmath>

#include <nlohmann/json.hpp>

#include <formats/strings.hpp>

namespace perturb::cli {
namespace {

using namespace detail;
using Json = nlohmann::json;
using perturb::detail::Task;

void require(bool holds, const char* what) {
  if (!holds) throw InvalidInput(std::string("expected ") + what);
}

/// The items of a list of so many; or of any number, if that is 0.
const Json::array_t& items(const Json& list, const char* what, std::size_t least = 0,
                           std::size_t most = SIZE_MAX) {
  require(list.is_array() && list.size() >= least && list.size() <= most, what);
  return list.get_ref<const Json::array_t&>();
}

double number(const Json& value) {
  require(value.is_number(), "a finite number");
  return value.get<double>();
}

ArcRing ring_of(Task task, const Json& list) {
  ArcRing ring;
  for (const Json& vertex : items(list, "a ring to be a list of vertices")) {
    const auto& v = task == Task::arcs
                        ? items(vertex, "a vertex like [x, y, bulge]", 3, 3)
                        : items(vertex, "a vertex like [x, y], in a ring, in a polygon, in a list", 2, 2);
    ring.push_back({{number(v[0]), number(v[1])}, v.size() == 3 ? number(v[2]) : 0});
  }
  return ring;
}

}  // namespace

// A double would take 1e-999 for zero, so only the digits are looked at.
double read_sign(std::string_view line) {
  line = trim(line);
  if (is_one_of(line, {"null", "NaN"})) return std::nan("");
  const double way = consume(line, "-") ? -1 : 1;
  if (line == "Infinity") return way;
  const auto digits = [&] {
    const std::string_view run = take_while(line, is_digit);
    require(!run.empty(), "a number");
    return run.find_first_not_of('0') != npos;
  };
  bool nonzero = digits();
  if (consume(line, ".")) nonzero |= digits();
  if (consume(line, "e") || consume(line, "E")) {
    if (!consume(line, "+")) consume(line, "-");
    digits();
  }
  require(line.empty(), "a number");
  return nonzero ? way : 0;
}

perturb::detail::Solution read_solution(Task task, std::string_view line) {
  require(!trim(line).starts_with('{'), "a list, not an object; of GeoJSON, give only the coordinates");
  const auto shallow = [](int depth, Json::parse_event_t /*event*/, const Json& /*value*/) {
    require(depth <= 4, "lists that are nested less deeply");
    return true;
  };
  const Json all = Json::parse(line, shallow, false);
  require(!all.is_discarded() && line.find('\0') == npos, "one line of JSON");
  perturb::detail::Solution solution;
  const bool meshing = task == Task::delaunay || task == Task::triangulate;
  for (const Json& item : items(all, meshing ? "a list of triangles" : "a list of polygons")) {
    if (meshing) {
      auto& corners = solution.triangles.emplace_back();
      for (int k = 0; const Json& corner : items(item, "a triangle like [i, j, k]", 3, 3)) {
        const double index = number(corner);
        require(index == std::trunc(index) && std::abs(index) < 0x1p53, "a whole index");
        corners[k++] = static_cast<std::int64_t>(index);
      }
      continue;
    }
    ArcPolygon& polygon = solution.polygons.emplace_back();
    for (const Json& ring : items(item, "a polygon to be a list of rings"))
      (&ring == &item[0] ? polygon.shell : polygon.holes.emplace_back()) = ring_of(task, ring);
  }
  return solution;
}

}  // namespace perturb::cli

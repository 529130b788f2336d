// The clean answer is the perturbed one on the distinct points, less its flat triangles.
#include <algorithm>
#include <atomic>
#include <thread>

#include "common/input.hpp"
#include "delaunay/inserter.hpp"

namespace perturb {
namespace detail {
namespace {

/// Inserts the vertices from `first` up to `last`. Returns the first that it could not insert, or `last`.
template <bool MayBeWatched>
PERTURB_INLINE Index insert_plainly(Inserter& inserter, Index first, Index last) {
  while (first < last && inserter.insert<MayBeWatched>(first)) ++first;
  return first;
}

/// The same loop compiled for AVX, whose three-operand instructions save copies between registers.
PERTURB_AVX Index insert_with_avx(Inserter& inserter, Index first, Index last) {
  return insert_plainly<false>(inserter, first, last);
}

PERTURB_NOINLINE Index insert_range(Inserter& inserter, Index first, Index last) {
  if (!inserter.is_watched() && PERTURB_HAS_AVX()) return insert_with_avx(inserter, first, last);
  return insert_plainly<true>(inserter, first, last);
}

/// Inserts all vertices, large rounds zone by zone. What a zone cannot insert alone waits until all are done.
class Builder {
 public:
  Builder(Mesh& mesh, const DelaunayOptions& options)
      : mesh_(mesh), order_(mesh.vertices.order()), progress_(options.progress), whole_(mesh) {}

  void run() {
    Index first = 3;
    for (int round = InsertionOrder::rounds - 2; round < InsertionOrder::rounds && !order_.zones.empty();
         ++round) {
      const Index start = std::max(order_.round_ends[round - 1], first);
      insert_alone(first, start);
      first = std::max(order_.round_ends[round], start);
      insert_by_zones(start, first);
    }
    insert_alone(first, mesh_.vertices.size());
  }

 private:
  static constexpr Index batch = 16384;

  struct Zone {
    Index first, next, last;
    Index start = no_index;  ///< a triangle
    std::vector<Index> deferred = {};

    /// Gives up if most points are deferred, as in convex position, since trying would double the work.
    bool goes_on() const { return next < last && deferred.size() < 1000 + (next - first) / 2; }
  };

  void report(Index more) {
    const Index done = done_ += more;
    if (progress_ && done >= batch && done < mesh_.vertices.size() && std::this_thread::get_id() == caller_)
      progress_(static_cast<double>(done) / mesh_.vertices.size());
  }

  void insert_alone(Index first, Index last) {
    for (; first < last; first += batch) {
      report(insert_range(whole_, first, std::min(first + batch, last)) - first);
    }
  }

  void insert_by_zones(Index first, Index last) {
    const std::uint8_t* zone_of = order_.zones.begin();
    std::vector<Zone> zones;
    for (Index end = first; first < last; first = end) {
      end = static_cast<Index>(std::upper_bound(zone_of + first, zone_of + last, zone_of[first]) - zone_of);
      Zone& zone = zones.emplace_back(Zone{first, first, end});
      while (zone.start == no_index && zone.goes_on()) {
        const Index t = whole_.locate(zone.next);
        const auto is_own = [&](Index v) { return zone_of[v] == zone_of[first]; };
        if (!mesh_.is_ghost(t) && std::ranges::any_of(mesh_.corners[t], is_own)) zone.start = t;
        if (zone.start == no_index) zone.deferred.push_back(zone.next++);
      }
    }
    mesh_.vertices.threads().for_each(zones.size(), [&](std::size_t z) {
      Zone zone = std::move(zones[z]);  // A local copy avoids false sharing with other zones.
      Inserter inserter(mesh_, zone.start, zone_of, zone_of[zone.first]);
      for (Index reported = zone.first; zone.goes_on();) {
        const Index end = std::min(reported + batch, zone.last);
        zone.next = insert_range(inserter, zone.next, end);
        if (zone.next < end) zone.deferred.push_back(zone.next++);
        if (zone.next == end) report(end - std::exchange(reported, end));
      }
      zones[z] = std::move(zone);
    });
    for (const Zone& zone : zones) {
      for (const Index p : zone.deferred) insert_range(whole_, p, p + 1);
      insert_alone(zone.next, zone.last);
    }
  }

  Mesh& mesh_;
  const InsertionOrder& order_;
  const std::function<void(double)>& progress_;
  Inserter whole_;
  std::atomic<Index> done_ = 3;
  std::thread::id caller_ = std::this_thread::get_id();
};

bool all_collinear(const Vertices& vertices) {
  if (vertices.is_perturbed()) return false;
  for (Index v = 2; v < vertices.size(); ++v) {
    if (vertices.turn(0, 1, v) != 0) return false;
  }
  return true;
}

/// The circle of a flat triangle is a half-plane, so it is empty only on the hull. A flip makes it a ghost.
void peel_flat_triangles(Mesh& mesh) {
  SmallVector<Index, 64> hull;
  for (Index t = 0; t < mesh.corners.size(); ++t) {
    if (mesh.is_ghost(t)) hull.push_back(mesh.twins[t][mesh.infinite_corner(t)]);
  }
  while (!hull.empty()) {
    const Index e = hull.back(), outer = mesh.twin(e);
    hull.pop_back();
    if (mesh.vertices.turn(mesh.from(e), mesh.to(e), mesh.apex(e)) != 0) continue;
    mesh.flip(e);
    hull.push_back(mesh.twin(previous_edge(e)));
    hull.push_back(mesh.twin(outer));
  }
}

}  // namespace

Mesh::Mesh(const Vertices& all, const DelaunayOptions& options, Triangulation& out, std::size_t spare)
    : vertices(all), result(out), corners(out.triangles), twins(out.neighbors) {
  if (vertices.size() < 3 || all_collinear(vertices)) return;
  vertices.threads().both(vertices.size(), 1 << 15, [&](bool first) {
    auto& array = first ? corners : twins;
    array.reserve(2 * std::size_t{vertices.size()} + spare);
    prefer_huge_pages(array.data(), array.capacity() * sizeof(array[0]));
    array.resize(2 * std::size_t{vertices.size()} - 2);
  });
  Builder(*this, options).run();
  if (!options.perturbed) peel_flat_triangles(*this);
}

void require_triangulable(std::span<const Point> points) {
  if (points.size() > max_delaunay_points)
    throw InvalidInput("cannot triangulate more than " + std::to_string(max_delaunay_points) + " points");
  for (std::size_t i = 0; i < points.size(); ++i) require_finite(i, points[i]);
}

}  // namespace detail

Triangulation delaunay(std::span<const Point> points, const DelaunayOptions& options) {
  const detail::DefaultFloatingPoint mode;
  detail::require_triangulable(points);
  Triangulation result;
  const detail::Vertices vertices(points, options, result.vertex_of);
  detail::Mesh(vertices, options, result).finish();
  return result;
}

}  // namespace perturb

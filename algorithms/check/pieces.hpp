// The true offset, as a union of plain pieces: a strip for each edge, a join for each outer corner, and a cap
// for each end.
#pragma once

#include <vector>

#include <perturb/offset.hpp>

#include "check/curves.hpp"
#include "check/truth.hpp"

namespace perturb::detail::check {

/// A path or a ring, and how far it is offset.
struct Course {
  Course(const ArcRing& vertices, bool is_closed, double by);

  std::vector<Arc> edges;  ///< They have a length, unless the course is one point and this is its only edge.
  bool closed;
  double distance;
};

/// The vertices of the pieces are computed to 128 bits and rounded, so each piece is within one unit in the
/// last place of the true one. A piece covers the points that it winds around either way. Neighbours share
/// their rounded sides or overlap, so rounding opens no crack between them.
class Pieces {
 public:
  Pieces(Curves& curves, const OffsetOptions& options) : curves_(curves), sweep_(curves), options_(options) {}

  /// Adds the pieces on the right of the course, or on the right of its reverse.
  void add(const Course& course, bool backwards, const Exact& distance);

  /// The boundary of a Boolean of a region, which is given in the first winding number, and the pieces.
  std::vector<Segment> boundary(Op op, const std::vector<Segment>& region) {
    return boundary(op, region, 0, starts_.size() - 1);
  }

  /// The sides of all pieces.
  const std::vector<Segment>& sides() const { return sides_; }

 private:
  std::vector<Segment> boundary(Op op, const std::vector<Segment>& region, std::size_t first,
                                std::size_t last);
  void add_piece(const ArcRing& ring);
  Position normal(const Arc& arc, const Position& point, bool backwards) const;
  void add_strip(const Arc& arc, const Position& first, const Position& last);
  void add_join(const Position& vertex, const Position& a, const Position& b);
  void add_cap(const Position& end, const Position& a);

  Curves& curves_;
  Sweep<Curves> sweep_;
  OffsetOptions options_;
  Exact distance_;
  std::vector<Segment> sides_;          ///< They wind positively around each piece, in the second number.
  std::vector<std::size_t> starts_{0};  ///< where each piece's sides start, and where the last ones end
};

}  // namespace perturb::detail::check

// perturb verify polygons --integers --against ./clipper_overlay
#include <map>

#include <polyclipping/clipper.hpp>

#include "serve.hpp"

using namespace ClipperLib;

Paths paths_of(const MultiPolygon& polygons) {
  Paths paths;
  for (const auto& rings : polygons) {
    for (const Ring& ring : rings) {
      paths.emplace_back();
      for (const auto& [x, y] : ring) paths.back().emplace_back(static_cast<cInt>(x), static_cast<cInt>(y));
    }
  }
  return paths;
}

Ring ring_of(const PolyNode& node) {
  Ring ring;
  for (const IntPoint& p : node.Contour) ring.push_back({static_cast<double>(p.X), static_cast<double>(p.Y)});
  return ring;
}

int main() {
  const std::map<std::string, ClipType> ops{
      {"union", ctUnion}, {"intersection", ctIntersection}, {"difference", ctDifference}, {"xor", ctXor}};
  serve([&](const Json& question) {
    Clipper clipper(ioStrictlySimple);
    clipper.AddPaths(paths_of(question["a"]), ptSubject, true);
    clipper.AddPaths(paths_of(question["b"]), ptClip, true);
    PolyTree tree;
    clipper.Execute(ops.at(question["op"]), tree, pftNonZero, pftNonZero);
    MultiPolygon result;
    for (const PolyNode* node = tree.GetFirst(); node != nullptr; node = node->GetNext()) {
      if (node->IsHole()) continue;
      result.push_back({ring_of(*node)});
      for (const PolyNode* hole : node->Childs) result.back().push_back(ring_of(*hole));
    }
    return result;
  });
}

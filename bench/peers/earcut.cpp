#include <mapbox/earcut.hpp>

#include "peers.hpp"

namespace perturb::peers {

Task earcut_triangles(const Ring& shell) {
  const auto run = [rings = std::vector<Ring>{shell}] {
    return mapbox::earcut<std::uint32_t>(rings).size() / 3;
  };
  return {run, [run] { return static_cast<double>(run()); }};
}

}  // namespace perturb::peers

#include "finding.hpp"

#include <formats/picture.hpp>

namespace perturb::trials {

void draw(const Finding& finding, const std::string& path) {
  const Scene& scene = finding.scene;
  cli::Picture picture = {.title = "a finding", .mesh = {scene.points}};
  if (scene.points.empty()) picture.inputs = {{"a", scene.a}, {"b", scene.b}};
  mark(picture, finding.fault);
  cli::write_file(path, [&](cli::Output& out) { write_svg(out, picture); });
}

}  // namespace perturb::trials

// Our own answers, behind the line protocol: a right and quick program for every subject.
// usage: own_adapter SUBJECT [SLOWDOWN]      SLOWDOWN is the share by which each answer is made to take
// longer
#include <iostream>

#include "engine/process.hpp"
#include "subjects/subjects.hpp"

int main(int argc, char** argv) {
  using perturb::detail::now;
  const perturb::detail::AnySubject* subject = argc > 1 ? perturb::detail::subject_named(argv[1]) : nullptr;
  if (subject == nullptr) return 2;
  const double slowdown = argc > 2 ? std::stod(argv[2]) : 0;
  std::ios::sync_with_stdio(false);
  for (std::string line; std::cin.peek() != EOF;) {
    const double start = now();
    std::getline(std::cin, line);
    const std::string answer = subject->line_for(subject->solve(subject->input_in(line))) + '\n';
    for (const double end = now() + slowdown * (now() - start); now() < end;) continue;
    std::cout << answer << std::flush;
  }
}

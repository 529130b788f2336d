#include "subjects/questions.hpp"

#include "generators/in_domain.hpp"
#include "generators/shapes.hpp"

namespace perturb::detail {
namespace {

/// The default domain grows to hold the user's geometry. A domain that the user has stated does not.
Domain domain_of(const Contract& contract) {
  Domain domain = contract.domain;
  if (domain.least != Contract().domain.least || domain.greatest != Contract().domain.greatest) return domain;
  for (Fixture fixture : contract.fixtures) {
    std::tuple shapes = std::tie(fixture.points, fixture.polygons);
    for (const Parts parts(shapes); const std::span<double> point : parts.points) {
      for (const double x : point) {
        if (!std::isfinite(x)) throw InvalidInput(fixture.name + ": a coordinate is not finite");
        if (x != 0) domain.least = std::min(domain.least, std::abs(x));
        domain.greatest = std::max(domain.greatest, 4 * std::abs(x));
      }
    }
  }
  return domain;
}

}  // namespace

Questions::Questions(const AnySubject& subject, const Contract& contract)
    : subject_(subject), contract_(contract), space_({2}, domain_of(contract)) {
  const bool avoids_lines =
      subject.takes_points() && std::ranges::count(contract.without, Feature::collinear) != 0;
  const int limit = avoids_lines ? most_points_off_lines : subject.largest != 0 ? subject.largest : 1'000'000;
  if (contract.size && (*contract.size < 4 || *contract.size > limit))
    throw InvalidInput("the size for " + std::string(subject.name) +
                       (avoids_lines ? " without collinear points" : "") + " must be from 4 to " +
                       std::to_string(limit));
  if (contract.fill && subject.name != "polygons")
    throw InvalidInput("a fill rule is for the subject polygons");
  for (const Fixture& fixture : contract.fixtures) take_apart(fixture);
  const auto file = embedded_corpus().find("questions/" + std::string(subject.name) + ".jsonl");
  for (std::string_view lines = file != embedded_corpus().end() && !contract.fill ? file->second : "";
       !lines.empty(); lines.remove_prefix(corpus_.back().size() + 1))
    corpus_.push_back(lines.substr(0, lines.find('\n')));
}

/// Adds the fixture to the pieces, and each of its polygons too, as far as they are valid inputs.
void Questions::take_apart(const Fixture& fixture) {
  std::vector<Fixture> pieces{fixture};
  std::erase_if(pieces[0].polygons, [](const ArcPolygon& polygon) { return polygon.shell.empty(); });
  for (ArcPolygon& polygon : pieces[0].polygons) std::erase(polygon.holes, ArcRing{});
  if (subject_.name != "arcs" && curved(straight(pieces[0].polygons)) != pieces[0].polygons)
    pieces[0].polygons =
        curved(with_chords(pieces[0].polygons, Parts(pieces[0].polygons).magnitude() / 4096));
  for (std::size_t i = 0; pieces[0].polygons.size() > 1 && i < pieces[0].polygons.size(); ++i)
    pieces.push_back({fixture.name, {}, {pieces[0].polygons[i]}});
  std::size_t kept = 0, changed = 0;
  for (Fixture& piece : pieces) {
    for (const auto& [x, y] : piece.points.empty() ? vertices_of(straight(piece.polygons)) : Ring())
      piece.points.push_back({x, y, 0});
    changed += Parts(piece.points).lie_in(space_) ? 0 : 1;
    Choices choices(0, 0);
    const Asked whole = draw({.fixture = &piece, .other_fixture = &piece}, choices, 4);
    if (whole.size == 0 || !(whole.is_valid || contract_.invalid)) continue;
    pieces_.push_back(std::move(piece)), ++kept;
  }
  if (kept == 0)
    throw InvalidInput(fixture.name + ": it holds no valid input for " + std::string(subject_.name));
  if (kept < pieces.size()) notes_.push_back(fixture.name + ": what is no valid input in it was left out");
  if (changed != 0) notes_.push_back(fixture.name + ": it was scaled and rounded into the domain");
}

Asked Questions::of(std::any input) const {
  Asked question{std::move(input)};
  const Parts parts = subject_.parts_of(question.input);
  question.size = std::max<std::ptrdiff_t>(std::ssize(parts.points) - subject_.extra_points, 0);
  question.is_valid = subject_.is_valid(question.input);
  if (!(question.is_valid || contract_.invalid) || !parts.lie_in(space_) ||
      std::cmp_greater(question.size, contract_.size.value_or(1 << 30)))
    return question;
  Features& features = question.features;
  features.is_thorough = std::ranges::any_of(contract_.without, [&](Feature feature) {
    return feature == (subject_.takes_points() ? Feature::collinear : Feature::touching);
  });
  subject_.survey(question.input, features);
  features.conclude();
  question.is_admitted = std::ranges::none_of(contract_.without, [&](Feature f) { return features.has(f); });
  return question;
}

Asked Questions::draw(const Order& order, Choices& choices, int tries) const {
  for (Supply supply{contract_, space_, choices, order};;) {
    Asked question = of(subject_.draw(supply));
    if (static_cast<double>(question.size) < order.size * (order.family ? 0.125 : 0.7))
      question.is_admitted = false;
    const bool will_do = question.is_valid || order.is_spoiled || order.fixture != nullptr;
    if ((question.is_admitted && will_do) || --tries == 0) return question;
  }
}

// In each 499 cases, every 23rd is large until the sizes run out. They double from 70 to 4,480, or else halve
// from the size that was asked for. Those numbers are odd, so that workers share the large cases. Every
// fourth case is from the corpus, while that lasts.
Asked Questions::draw(Choices& choices) const {
  Order order;
  const auto pick_fixtures = [&](Choices& from, std::size_t index) {
    if (pieces_.empty()) return;
    order.is_mutated = index >= pieces_.size();
    order.fixture = order.is_mutated ? &from.among(pieces_) : &pieces_[index];
    order.other_fixture = &pieces_[(order.fixture - pieces_.data() + 1) % pieces_.size()];
  };
  if (!choices.origin()) {
    const std::vector<std::uint8_t> bytes = choices.rest();
    const bool is_marked = std::string(bytes.begin(), bytes.end()).starts_with(supply_mark);
    Choices padded = Choices::padded(Bytes(bytes).subspan(is_marked ? supply_mark.size() : 0));
    if (!is_marked && !contract_.size && contract_.without.empty() && !contract_.invalid && !contract_.fill &&
        pieces_.empty()) {
      if (std::any input = subject_.decode(space_, padded); input.has_value()) return of(std::move(input));
    }
    pick_fixtures(padded, SIZE_MAX);
    order.is_spoiled = contract_.invalid && padded.one_in(2);
    return draw(order, padded, 1);
  }
  const std::uint64_t index = choices.origin()->index, step = index % 499 / 23, phase = index % 499 % 23;
  pick_fixtures(choices, index);
  if (pieces_.empty() && subject_.largest != 0) {
    if (contract_.size && phase == 0 && (step == 0 || *contract_.size >> step >= 64))
      order.size = *contract_.size >> step;
    if (!contract_.size && phase == 21 && step < 7) order.size = 70 << step;
    if (subject_.takes_points() && order.size > most_points_off_lines &&
        std::ranges::count(contract_.without, Feature::collinear) != 0)
      order.size = 0;
  }
  if (order.size != 0) {
    Asked first = index == 0 ? draw({order.size, Family::general}, choices, 1) : Asked{};
    Asked question = first.is_admitted ? std::move(first) : draw(order, choices, 6);
    question.is_of_ramp = !contract_.size;
    return question;
  }
  if (pieces_.empty() && index % 4 == 3 && index / 4 < corpus_.size()) {
    Asked question = of(fitted(
        space_, subject_.input_in(corpus_[index / 4]),
        [&](std::any& input) { return subject_.parts_of(input); },
        [&](const std::any& input) { return subject_.is_valid(input); }));
    if (question.is_admitted) return question;
  }
  order.is_spoiled = contract_.invalid && index % 2 != 0 && index >= pieces_.size();
  return draw(order, choices, 20);
}

std::vector<std::string> Questions::easy() const {
  std::vector<std::string> lines;
  if (!contract_.fill && of(subject_.input_in(subject_.easy_question)).is_admitted)
    lines.emplace_back(subject_.easy_question);
  for (std::uint64_t index = 0; index < 100 && lines.size() < 12; ++index) {
    Choices choices(0, index);
    const Asked question = draw({}, choices, 20);
    if (question.is_admitted && question.is_valid) lines.push_back(subject_.question_of(question.input));
  }
  if (lines.empty()) throw InvalidInput("these options leave no input for " + std::string(subject_.name));
  return lines;
}

}  // namespace perturb::detail

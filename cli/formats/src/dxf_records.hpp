// The lowest level of ASCII DXF: pairs of lines, a group code and a value, in records that start at code 0.
#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <formats/numbers.hpp>
#include <formats/strings.hpp>

#include "text.hpp"

namespace perturb::cli::detail {

struct Group {
  long long code = 0;
  std::string_view value;
};

/// The groups of a record, or of a part of one.
class Fields {
 public:
  Fields(const Text& text, std::string_view type, std::vector<Group> groups = {})
      : text_(text), type_(type), groups_(std::move(groups)) {}

  std::string_view type() const { return type_; }
  const Text& text() const { return text_; }
  const std::vector<Group>& groups() const { return groups_; }

  std::optional<std::string_view> find(int code) const {
    for (const Group& group : groups_) {
      if (group.code == code) return group.value;
    }
    return std::nullopt;
  }

  /// The group must be there unless there is a fallback.
  double number(int code, std::optional<double> fallback = {}) const {
    const auto value = find(code);
    if (!value && !fallback) fail(printable(type_) + " has no group " + std::to_string(code));
    return value ? text_.number(*value) : *fallback;
  }

  Point point(int code, std::optional<double> fallback = {}) const {
    return {number(code, fallback), number(code + 10, fallback)};
  }

  std::vector<double> numbers(int code) const {
    std::vector<double> all;
    for (const Group& group : groups_) {
      if (group.code == code) all.push_back(text_.number(group.value));
    }
    return all;
  }

  std::vector<Point> points(int code) const {
    const std::vector<double> xs = numbers(code), ys = numbers(code + 10);
    if (xs.size() != ys.size())
      fail("the x and y (groups " + std::to_string(code) + " and " + std::to_string(code + 10) +
           ") do not pair up");
    std::vector<Point> all;
    for (std::size_t i = 0; i < xs.size(); ++i) all.push_back({xs[i], ys[i]});
    return all;
  }

  /// The parts that each start with this code, up to the code `last`.
  std::vector<Fields> parts(int code, int last) const {
    std::vector<Fields> all;
    for (const Group& group : groups_) {
      if (group.code == last) break;
      if (group.code == code) all.emplace_back(text_, type_);
      if (!all.empty()) all.back().groups_.push_back(group);
    }
    return all;
  }

  long long integer(std::string_view value) const {
    const double number = text_.number(value);
    if (number != std::trunc(number) || std::abs(number) > 0x1p32) {
      text_.fail(value.data(), in_quotes(value) + " is not a 32-bit integer");
    }
    return static_cast<long long>(number);
  }

  /// 0 if the group is missing.
  long long integer(int code) const { return integer(find(code).value_or("0")); }

  [[noreturn]] void fail(const std::string& cause) const { text_.fail(type_.data(), cause); }

 protected:
  const Text& text_;
  std::string_view type_;
  std::vector<Group> groups_;
};

/// A cursor over the records of a file.
class Records : public Fields {
 public:
  explicit Records(Text& text) : Fields(text, {}), progress_(text), rest_(text.all()), ahead_(take_group()) {
    if (ahead_.code != 0) text_.fail(ahead_.value.data(), "not DXF: it must start with 0 and SECTION");
    next();
  }

  bool is(std::string_view lower_case_type) const { return lower_type_ == lower_case_type; }
  std::string_view rest() const { return rest_; }

  void next() {
    if (is("eof")) fail("EOF comes too early");
    type_ = ahead_.value;
    lower_type_ = lower(type_);
    groups_.clear();
    progress_.reached(type_.data());
    if (is("eof")) return;
    // Applications' own data, in 102 {...} and after 101, may reuse the codes of the entity.
    bool in_braces = false, embedded = false;
    for (ahead_ = take_group(); ahead_.code != 0; ahead_ = take_group()) {
      if (ahead_.code == 102) in_braces = ahead_.value.starts_with('{');
      embedded |= ahead_.code == 101;
      if (!in_braces && !embedded) groups_.push_back(ahead_);
    }
  }

 private:
  Group take_group() {
    while (true) {
      const auto line = trim(take_line(rest_));
      if (rest_.empty()) text_.fail(rest_.data(), "the file is cut off: it ends before 0 and EOF");
      if (line.empty()) continue;
      const auto code = parse_integer(line);
      if (!code) text_.fail(line.data(), "expected a DXF group code, found " + in_quotes(line));
      const auto value = trim(take_line(rest_));
      if (code != 999) return {*code, value};
    }
  }

  Text& progress_;
  std::string_view rest_;
  Group ahead_;
  std::string lower_type_;
};

}  // namespace perturb::cli::detail

#include <algorithm>
#include <cmath>
#include <ostream>
#include <sstream>

#include <perturb/probe.hpp>
#include <perturb/verify/check.hpp>

#include "oracles/outcome.hpp"

namespace perturb {
namespace {

using detail::decimal;
using detail::json_string;
using detail::xml_text;

std::string tenths(double value) { return decimal(std::round(value * 10) / 10); }

std::string nanoseconds(double value) { return value > 0 ? std::to_string(std::lround(value)) : "-"; }

void write_indented(std::ostream& out, const std::string& text) {
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) out << "    " << line << '\n';
}

std::string failures_of(const Report& report) {
  std::ostringstream out;
  for (const Failure& failure : report.failures) {
    out << "FAILED " << report.name << " (seed " << report.seed << "): " << failure;
  }
  return out.str();
}

template <class Range, class Text>
std::string joined(const Range& items, const Text& text_of) {
  std::string result;
  for (const auto& item : items) result.append(result.empty() ? "" : ", ").append(text_of(item));
  return result;
}

using Counts = std::vector<std::pair<std::string, std::uint64_t>>;

Counts rung_counts(const Report& report) {
  Counts counts;
  for (std::size_t i = 0; i < rung_names.size(); ++i) counts.emplace_back(rung_names[i], report.by_rung[i]);
  return counts;
}

}  // namespace

std::string_view name_of(Defect defect) {
  constexpr const char* names[] = {"crash",          "hang",          "wrong region",
                                   "invalid output", "missing point", "not Delaunay"};
  return names[static_cast<int>(defect)];
}

std::ostream& operator<<(std::ostream& out, const Failure& failure) {
  out << failure.what << '\n';
  write_indented(out, failure.details);
  write_indented(out, failure.source);
  write_indented(out, failure.question);
  write_indented(out, failure.wkt);
  return out;
}

std::ostream& operator<<(std::ostream& out, const Report& report) {
  const auto line = [&](const char* label, const auto& counts) {
    if (counts.empty()) return;
    out << "  " << label << ": "
        << joined(counts, [](const auto& count) { return count.first + ' ' + std::to_string(count.second); })
        << '\n';
  };
  out << report.name << " (" << report.kind << "): " << (report.passed() ? "passed" : "FAILED") << ", seed "
      << report.seed << ", " << tenths(report.seconds) << " s\n";
  if (report.traits) {
    out << "  degree " << report.traits->degree << (report.traits->homogeneous ? ", homogeneous, " : ", ")
        << report.traits->bits << " bits on integers within 2^53\n";
  }
  out << "  " << report.cases << (report.cases == 1 ? " case" : " cases");
  const bool has_signs = std::ranges::max(report.by_level) != 0;
  if (has_signs || report.degenerate != 0) out << ", " << report.degenerate << " degenerate";
  if (report.degenerate != 0 && report.kind == "predicate")
    out << " (" << report.general_roots << " in general position)";
  out << "; " << report.skipped << " skipped\n";
  if (std::ranges::max(report.by_rung) != 0) line("by rung", rung_counts(report));
  const auto& level = report.by_level;
  if (has_signs)
    line("by level", Counts{{"0:", level[0]}, {"1:", level[1]}, {"2:", level[2]}, {"3+:", level[3]}});
  if (report.kind == "predicate" && has_signs) {
    const double percent = 100.0 / static_cast<double>(report.cases);
    out << "  gave up: filter " << tenths(static_cast<double>(report.filter_unsure) * percent)
        << "%, interval " << tenths(static_cast<double>(report.interval_unsure) * percent) << "%\n";
  }
  line("branches", report.branches);
  line("laws", report.laws);
  line("waived", report.waived);
  const auto times = [&](const char* whose, double general, double degenerate) {
    if (general + degenerate == 0) return;
    out << "  ns per call" << whose << ": general " << nanoseconds(general) << ", degenerate "
        << nanoseconds(degenerate) << '\n';
  };
  times("", report.general_nanoseconds, report.degenerate_nanoseconds);
  times(" of the candidate", report.candidate_general_nanoseconds, report.candidate_degenerate_nanoseconds);
  for (const std::string& note : report.notes) out << "  note: " << note << '\n';
  return out << failures_of(report);
}

std::map<std::string, std::string> files_of(const Failure& failure) {
  std::map<std::string, std::string> files{
      {"question.json", failure.question}, {"answer.json", failure.answer},
      {"expected.json", failure.expected}, {"input.wkt", failure.wkt},
      {"input.cpp", failure.source},       {"picture.svg", failure.picture}};
  std::erase_if(files, [](const auto& file) { return file.second.empty(); });
  for (auto& [name, text] : files) text += text.ends_with('\n') ? "" : "\n";
  return files;
}

void write_table(std::ostream& out, std::span<const Report> reports) {
  std::vector<std::vector<std::string>> rows{{"name", "degree", "cases"}};
  rows[0].insert(rows[0].end(), rung_names.begin(), rung_names.end());
  rows[0].insert(rows[0].end(), {"level 1", "level 2", "level 3+", "result"});
  for (const Report& report : reports) {
    auto& row = rows.emplace_back(1, report.name);
    row.push_back(report.traits ? std::to_string(report.traits->degree) : "-");
    row.push_back(std::to_string(report.cases));
    const auto add = [&](const auto& counts, std::size_t first) {
      const bool counted = std::ranges::max(counts) != 0;
      for (std::size_t i = first; i < counts.size(); ++i)
        row.push_back(counted ? std::to_string(counts[i]) : "-");
    };
    add(report.by_rung, 0);
    add(report.by_level, 1);
    row.emplace_back(report.passed() ? "ok" : "FAILED");
  }
  std::vector<std::size_t> widths(rows[0].size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  for (const auto& row : rows) {
    out << row[0] << std::string(widths[0] - row[0].size(), ' ');
    for (std::size_t i = 1; i < row.size(); ++i)
      out << std::string(widths[i] + 2 - row[i].size(), ' ') << row[i];
    out << '\n';
  }
  for (const Report& report : reports) {
    if (!report.notes.empty())
      out << "note: " << report.name << ": " << joined(report.notes, std::identity()) << '\n';
  }
  for (const Report& report : reports) out << failures_of(report);
}

void write_json(std::ostream& out, std::span<const Report> reports) {
  const auto boolean = [](bool value) { return value ? "true" : "false"; };
  const auto number = [](std::uint64_t value) { return std::to_string(value); };
  const auto object = [&](const auto& counts) {
    return '{' +
           joined(counts, [&](const auto& n) { return json_string(n.first) + ": " + number(n.second); }) +
           '}';
  };
  const auto failure_object = [](const Failure& failure) {
    return "{\"what\": " + json_string(failure.what) + ", \"details\": " + json_string(failure.details) +
           ", \"source\": " + json_string(failure.source) +
           ", \"defect\": " + (failure.defect ? json_string(name_of(*failure.defect)) : "null") +
           ", \"question\": " + (failure.question.empty() ? "null" : failure.question) +
           ", \"wkt\": " + json_string(failure.wkt) + '}';
  };
  out << "{\"passed\": " << boolean(std::ranges::all_of(reports, &Report::passed)) << ", \"reports\": [";
  for (const Report& r : reports) {
    out << (&r == reports.data() ? "\n" : ",\n") << "  {\"name\": " << json_string(r.name);
    const auto member = [&](const char* key, const std::string& value) {
      out << ", \"" << key << "\": " << value;
    };
    member("kind", json_string(r.kind));
    member("passed", boolean(r.passed()));
    member("seed", number(r.seed));
    member("traits", !r.traits ? "null"
                               : "{\"degree\": " + number(r.traits->degree) +
                                     ", \"homogeneous\": " + boolean(r.traits->homogeneous) +
                                     ", \"bits\": " + number(r.traits->bits) + '}');
    member("cases", number(r.cases));
    member("degenerate", number(r.degenerate));
    member("skipped", number(r.skipped));
    member("by_rung", object(rung_counts(r)));
    member("by_level", '[' + joined(r.by_level, number) + ']');
    member("filter_unsure", number(r.filter_unsure));
    member("interval_unsure", number(r.interval_unsure));
    member("branches", object(r.branches));
    member("laws", object(r.laws));
    member("general_nanoseconds", tenths(r.general_nanoseconds));
    member("degenerate_nanoseconds", tenths(r.degenerate_nanoseconds));
    member("general_roots", number(r.general_roots));
    member("waived", object(r.waived));
    member("candidate_general_nanoseconds", tenths(r.candidate_general_nanoseconds));
    member("candidate_degenerate_nanoseconds", tenths(r.candidate_degenerate_nanoseconds));
    member("seconds", decimal(r.seconds));
    member("notes", '[' + joined(r.notes, json_string) + ']');
    member("failures", '[' + joined(r.failures, failure_object) + ']');
    out << '}';
  }
  out << "\n]}\n";
}

void write_junit(std::ostream& out, std::span<const Report> reports) {
  out << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n<testsuite name=\"perturb\" tests=\""
      << reports.size() << "\" failures=\""
      << std::ssize(reports) - std::ranges::count_if(reports, &Report::passed) << "\">\n";
  for (const Report& report : reports) {
    out << "<testcase classname=\"" << xml_text(report.kind) << "\" name=\"" << xml_text(report.name)
        << "\" time=\"" << tenths(report.seconds) << "\">\n";
    if (!report.passed()) {
      out << "<failure message=\"" << xml_text(report.failures[0].what) << "\">"
          << xml_text(failures_of(report)) << "</failure>\n";
    }
    std::ostringstream text;
    text << report;
    out << "<system-out>" << xml_text(text.str()) << "</system-out>\n</testcase>\n";
  }
  out << "</testsuite>\n</testsuites>\n";
}

}  // namespace perturb

#include <algorithm>
#include <cmath>
#include <ostream>
#include <sstream>

#include <perturb/probe.hpp>
#include <perturb/verify/check.hpp>

#include "engine/json.hpp"
#include "engine/text.hpp"

namespace perturb {
namespace {

using detail::decimal;
using detail::joined;
using detail::Json;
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

const char* result_of(const Report& report, const char* if_passed) {
  return !report.failures.empty() ? "FAILED" : report.interrupted ? "INTERRUPTED" : if_passed;
}

using Counts = std::vector<std::pair<std::string, std::uint64_t>>;

Counts rung_counts(const Report& report) {
  Counts counts;
  for (std::size_t i = 0; i < rung_names.size(); ++i) counts.emplace_back(rung_names[i], report.by_rung[i]);
  return counts;
}

}  // namespace

std::string_view name_of(Defect defect) {
  constexpr const char* names[] = {"crash",         "hang",          "wrong region", "invalid output",
                                   "missing point", "not Delaunay",  "missing edge", "wrong answer",
                                   "flat triangle", "mixed winding", "overlap"};
  return names[static_cast<int>(defect)];
}

std::ostream& operator<<(std::ostream& out, const Failure& failure) {
  out << failure.what << '\n';
  if (!failure.what.ends_with(": " + failure.details)) write_indented(out, failure.details);
  if (failure.question.size() > 100'000)
    return out << "    the input is too long to show; --save writes it\n";
  for (const std::string* form : {&failure.source, &failure.question, &failure.wkt})
    write_indented(out, *form);
  return out;
}

std::ostream& operator<<(std::ostream& out, const Report& report) {
  const auto line = [&](const char* label, const auto& counts) {
    if (counts.empty()) return;
    out << "  " << label << ": "
        << joined(counts, [](const auto& count) { return count.first + ' ' + std::to_string(count.second); })
        << '\n';
  };
  out << report.name << " (" << report.kind << "): " << result_of(report, "passed") << ", seed "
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
  line("covered", report.covered);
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
    row.emplace_back(result_of(report, "ok"));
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
  const auto rounded = [](double value) { return detail::json_of(std::round(value * 10) / 10); };
  Json all = Json::array();
  for (const Report& r : reports) {
    Json failures = Json::array(), by_rung;
    for (const auto& [rung, count] : rung_counts(r)) by_rung[rung] = count;
    for (const Failure& f : r.failures) {
      const Json question = Json::parse(f.question, nullptr, false);
      failures.push_back({{"what", f.what},
                          {"details", f.details},
                          {"source", f.source},
                          {"defect", f.defect ? Json(name_of(*f.defect)) : Json()},
                          {"question", question.is_discarded() ? Json() : question},
                          {"wkt", f.wkt}});
    }
    const Traits t = r.traits.value_or(Traits{});
    const Json traits{{"degree", t.degree}, {"homogeneous", t.homogeneous}, {"bits", t.bits}};
    all.push_back({{"name", r.name},
                   {"kind", r.kind},
                   {"passed", r.passed()},
                   {"seed", r.seed},
                   {"traits", r.traits ? traits : Json()},
                   {"cases", r.cases},
                   {"degenerate", r.degenerate},
                   {"skipped", r.skipped},
                   {"by_rung", by_rung},
                   {"by_level", r.by_level},
                   {"filter_unsure", r.filter_unsure},
                   {"interval_unsure", r.interval_unsure},
                   {"branches", r.branches},
                   {"laws", r.laws},
                   {"general_nanoseconds", rounded(r.general_nanoseconds)},
                   {"degenerate_nanoseconds", rounded(r.degenerate_nanoseconds)},
                   {"general_roots", r.general_roots},
                   {"waived", r.waived},
                   {"candidate_general_nanoseconds", rounded(r.candidate_general_nanoseconds)},
                   {"candidate_degenerate_nanoseconds", rounded(r.candidate_degenerate_nanoseconds)},
                   {"covered", r.covered},
                   {"interrupted", r.interrupted},
                   {"seconds", r.seconds},
                   {"notes", r.notes},
                   {"failures", failures}});
  }
  out << detail::line_of({{"passed", std::ranges::all_of(reports, &Report::passed)}, {"reports", all}})
      << '\n';
}

// Numbers go through to_string, since the stream may have a locale.
void write_junit(std::ostream& out, std::span<const Report> reports) {
  const auto failed = std::ranges::count_if(reports, [](const Report& r) { return !r.failures.empty(); });
  const auto errors = std::ranges::count(reports, false, &Report::passed) - failed;
  out << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n<testsuite name=\"perturb\" tests=\""
      << std::to_string(reports.size()) << "\" failures=\"" << std::to_string(failed) << "\" errors=\""
      << std::to_string(errors) << "\">\n";
  for (const Report& report : reports) {
    out << "<testcase classname=\"" << xml_text(report.kind) << "\" name=\"" << xml_text(report.name)
        << "\" time=\"" << tenths(report.seconds) << "\">\n";
    if (!report.failures.empty()) {
      out << "<failure message=\"" << xml_text(report.failures[0].what) << "\">"
          << xml_text(failures_of(report)) << "</failure>\n";
    } else if (report.interrupted) {
      out << "<error message=\"the run was interrupted\"/>\n";
    }
    std::ostringstream text;
    text << report;
    out << "<system-out>" << xml_text(text.str()) << "</system-out>\n</testcase>\n";
  }
  out << "</testsuite>\n</testsuites>\n";
}

}  // namespace perturb

#include "text.hpp"

#include <iconv.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <utility>

#include <formats/numbers.hpp>
#include <formats/strings.hpp>

namespace perturb::cli::detail {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view byte_order_mark = "\uFEFF", undecoded = "\uFFFD";

/// What a byte-order mark names, or the header of a DXF file from before R2007. Otherwise it is UTF-8.
std::string declared_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  const std::string head = bytes.starts_with(byte_order_mark) ? "" : lower(bytes.substr(0, 1 << 16));
  const auto variable = [&](std::string_view name) {
    std::string_view rest = std::string_view(head).substr(std::min(head.find(name), head.size())), word;
    for (int i = 0; i < 3; ++i) {  // The name, a group code and the value.
      word = take_while(rest, [](char c) { return c > ' '; });
      take_while(rest, [](char c) { return c <= ' '; });
    }
    return word;
  };
  std::string_view page = variable("$dwgcodepage");
  const bool has_page = variable("$acadver") < "ac1021" && (consume(page, "ansi_") || consume(page, "dos"));
  return has_page ? "CP" + printable(page) : "UTF-8";
}

/// Makes every line end '\n', and drops byte-order marks: joined files have them in the middle too.
void normalise(std::string& text) {
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  if (text.find('\r') == std::string::npos && text.find(byte_order_mark) == std::string::npos) return;
  std::size_t size = 0;
  for (std::string_view rest = text; !rest.empty();) {
    // CR CR LF is CR LF that went through a text-mode stream once more.
    if (rest[0] == '\r' && (consume(rest, "\r\r\n") || consume(rest, "\r\n") || consume(rest, "\r"))) {
      text[size++] = '\n';
    } else if (!consume(rest, byte_order_mark)) {
      text[size++] = rest[0];
      rest.remove_prefix(1);
    }
  }
  text.resize(size);
}

/// Drops the code fence of text that was copied from Markdown. Lines keep their numbers.
void unfence(std::string& text) {
  const auto close = text.starts_with("```") ? text.rfind("\n```") : std::string::npos;
  if (close == std::string::npos || text.find_first_not_of("` \n", close) != std::string::npos) return;
  text.erase(close + 1).erase(0, text.find('\n'));
}

}  // namespace

std::string to_utf8(std::string bytes, const std::string& encoding) {
  if (encoding == "UTF-8" && std::ranges::none_of(bytes, [](char c) { return (c & 0x80) != 0; }))
    return bytes;
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (std::bit_cast<std::intptr_t>(converter) == -1)
    throw InvalidInput("there is no encoding " + in_quotes(encoding));
  std::string text;
  text.reserve(bytes.size());
  char *from = bytes.data(), chunk[4096];
  // The last call has no input. It flushes a letter that iconv held back in case a combining accent followed.
  for (std::size_t left = bytes.size(), more = 1; more > 0;) {
    char* to = chunk;
    std::size_t room = sizeof chunk;
    more = left;
    const bool is_bad =
        iconv(converter, more ? &from : nullptr, &left, &to, &room) == SIZE_MAX && errno != E2BIG;
    text.append(chunk, to);
    if (is_bad && left > 0) text += undecoded, ++from, --left;
  }
  iconv_close(converter);
  return text;
}

void refuse_binary(const std::string& name, std::string_view bytes) {
  constexpr std::pair<std::string_view, std::string_view> signatures[] = {
      {"\x1F\x8B", "compressed with gzip; unpack it first"},
      {"PK\x03\x04", "a ZIP archive or a workbook; unpack it, or save the sheet as CSV"},
      {"\xD0\xCF\x11\xE0", "an Office document; save the sheet as CSV"},
      {"AutoCAD Binary DXF", "binary DXF; save it as ASCII DXF"},
      {"\0\0\x27\x0A"sv, "a shapefile; convert it with ogr2ogr -f GeoJSON"},
      {"SQLite format 3", "a GeoPackage or another database; convert it with ogr2ogr -f GeoJSON"},
      {"\0\0\0\0"sv, "binary data, not text"}};
  for (const auto& [start, kind] : signatures) {
    if (bytes.starts_with(start)) throw FileError(name, 0, "this is " + std::string(kind));
  }
  if (bytes.starts_with("AC10") && bytes.find('\0') == 6) {
    throw FileError(name, 0, "this is DWG; save it as ASCII DXF");
  }
}

Text::Text(Source source, Progress progress, bool with_columns, const ReadOptions& options)
    : name_(std::move(source.name)),
      progress_(std::move(progress)),
      with_columns_(with_columns),
      accepted_(options.accepted) {
  refuse_binary(name_, source.bytes);
  const std::string encoding = options.encoding.empty() ? declared_encoding(source.bytes) : options.encoding;
  // After a bad byte, an encoding of wider units is out of step.
  const bool is_wide = encoding.find("-16") != npos || encoding.find("-32") != npos;
  try {
    content_ = to_utf8(std::move(source.bytes), encoding);
  } catch (const InvalidInput& error) {
    fail(nullptr, error.what() + std::string("; pass another with --encoding"));
  }
  if (content_.find('\0') < 2 || (is_wide && content_.find(undecoded) != npos))
    fail(nullptr,
         "the file is cut off, or is not " + encoding + " text; --encoding names another, such as UTF-16LE");
  normalise(content_);
  unfence(content_);
}

std::size_t Text::line_of(const char* at) const {
  // The end of the file belongs to its last line.
  if (at == content_.data() + content_.size() && !content_.empty()) --at;
  return 1 + std::count(content_.data(), at, '\n');
}

void Text::fail(const char* at, const std::string& cause) const {
  const char* const hint =
      cause.find(undecoded) == npos ? "" : "; pass the file's --encoding, such as CP1252";
  if (at == nullptr || !with_columns_) throw FileError(name_, at ? line_of(at) : 0, cause + hint);
  const std::string_view before = all().substr(0, at - content_.data());
  const auto column = 1 + std::ranges::count(before.substr(before.rfind('\n') + 1), false, is_utf8_tail);
  throw FileError(name_, 1 + std::ranges::count(before, '\n'),
                  "column " + std::to_string(column) + ": " + cause);
}

void Text::doubt(const Doubt& kind, const char* at, const std::string& cause) {
  if (raised_.insert(kind.name).second)
    warnings.push_back(raise_doubt(kind, accepted_, {name_, at ? line_of(at) : 0, cause}));
}

double Text::number(std::string_view word) const {
  const Number parsed = parse_number(word);
  if (parsed.kind != Number::finite) fail(word.data(), complaint(word, parsed));
  return parsed.value;
}

void Text::reached(const char* at) {
  const std::size_t done = at - content_.data();
  if (!progress_ || done < reported_ + (1 << 20)) return;
  reported_ = done;
  progress_(done, content_.size());
}

}  // namespace perturb::cli::detail

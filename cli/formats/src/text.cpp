#include "text.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include <formats/numbers.hpp>
#include <formats/strings.hpp>

namespace perturb::cli::detail {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

constexpr bool is_surrogate(char32_t code) { return code >= 0xD800 && code < 0xE000; }

/// The length of the valid UTF-8 character at the front, or 0.
std::size_t utf8_length(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || bytes.size() < length) return 0;
  char32_t code = lead & (0x7F >> length);
  for (const char c : bytes.substr(1, length - 1)) {
    if (!is_utf8_tail(c)) return 0;
    code = code << 6 | (c & 0x3F);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  return overlong || is_surrogate(code) || code > 0x10FFFF ? 0 : length;
}

char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u16string_view from_0x80 = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(from_0x80.size() == 0x20);
  return byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

/// Before R2007, DXF is in the code page that its header names. What cannot be converted is left as it is.
std::string from_dxf_code_page(std::string bytes) {
  const std::string head = lower(std::string_view(bytes).substr(0, 1 << 16));
  std::string_view rest = std::string_view(head).substr(std::min(head.find("$dwgcodepage"), head.size()));
  for (int word = 0; word < 2; ++word) {
    take_while(rest, [](char c) { return c > ' '; });
    take_while(rest, [](char c) { return c <= ' '; });
  }
  if ((!consume(rest, "ansi_") && !consume(rest, "dos")) || to_utf8(bytes) == bytes) return bytes;
  const std::string page = "CP" + std::string(take_while(rest, is_digit));
  iconv_t converter = iconv_open("UTF-8", page.c_str());
  if (std::bit_cast<std::intptr_t>(converter) == -1) return bytes;
  std::string text(4 * bytes.size(), '\0');
  char *from = bytes.data(), *to = text.data();
  for (std::size_t left = bytes.size(), room = text.size();
       iconv(converter, &from, &left, &to, &room) == SIZE_MAX && left > 0 && room > 0; --left, --room)
    *to++ = *from++;
  iconv_close(converter);
  text.resize(to - text.data());
  return text;
}

struct CodeUnit {
  std::size_t bytes = 1;
  bool big_endian = false;
};

CodeUnit code_unit_of(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
  if (bytes.starts_with("\xFF\xFE")) return {2, false};
  if (bytes.starts_with("\xFE\xFF")) return {2, true};
  // Without a mark, UTF-16 shows in the zero high bytes of digits and separators.
  const auto head = bytes.substr(0, 4096);
  std::array<std::size_t, 2> zeros = {};
  for (std::size_t i = 0; i < head.size(); ++i) zeros[i % 2] += head[i] == '\0';
  const auto [few, many] = std::minmax(zeros[0], zeros[1]);
  return many > head.size() / 8 && few < many / 2 ? CodeUnit{2, zeros[0] > zeros[1]} : CodeUnit{};
}

std::string from_wide(std::string_view bytes, CodeUnit unit) {
  const auto read = [&](std::size_t at) {
    char32_t code = 0;
    for (std::size_t i = 0; i < unit.bytes && at + unit.bytes <= bytes.size(); ++i) {
      code = code << 8 | static_cast<unsigned char>(bytes[at + (unit.big_endian ? i : unit.bytes - 1 - i)]);
    }
    return code;
  };
  std::string text;
  text.reserve(bytes.size() / unit.bytes);
  for (std::size_t at = 0; at < bytes.size(); at += unit.bytes) {
    char32_t code = read(at);
    if (code >> 10 == 0xD800 >> 10 && read(at + unit.bytes) >> 10 == 0xDC00 >> 10) {
      at += unit.bytes;
      code = 0x10000 + ((code & 0x3FF) << 10 | (read(at) & 0x3FF));
    }
    append_utf8(text, code);
  }
  return text;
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

void append_utf8(std::string& text, char32_t code) {
  if (is_surrogate(code) || code > 0x10FFFF) code = 0xFFFD;
  const int tails = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((tails ? 0xFF80 >> tails : 0) | code >> 6 * tails);
  for (int i = tails - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
}

std::string to_utf8(std::string bytes) {
  const std::string_view all = bytes;
  std::string text;
  std::size_t copied = 0;
  for (std::size_t at = 0; at < all.size();) {
    if (const std::size_t length = utf8_length(all.substr(at))) {
      at += length;
    } else {
      append_utf8(text.append(all, copied, at - copied), from_windows_1252(all[at]));
      copied = ++at;
    }
  }
  if (copied == 0) return bytes;
  text.append(all, copied);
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

Text::Text(Source source, Progress progress, bool with_columns)
    : name_(std::move(source.name)), progress_(std::move(progress)), with_columns_(with_columns) {
  refuse_binary(name_, source.bytes);
  const CodeUnit unit = code_unit_of(source.bytes);
  const bool whole = source.bytes.size() % unit.bytes == 0;
  content_ =
      unit.bytes == 1 ? to_utf8(from_dxf_code_page(std::move(source.bytes))) : from_wide(source.bytes, unit);
  normalise(content_);
  unfence(content_);
  if (!whole) fail(content_.data() + content_.size(), "the file is cut off in the middle of a character");
}

std::size_t Text::line_of(const char* at) const {
  // The end of the file belongs to its last line.
  if (at == content_.data() + content_.size() && !content_.empty()) --at;
  return 1 + std::count(content_.data(), at, '\n');
}

void Text::fail(const char* at, const std::string& cause) const {
  if (at == nullptr || !with_columns_) throw FileError(name_, at ? line_of(at) : 0, cause);
  const std::string_view before = all().substr(0, at - content_.data());
  const auto column = 1 + std::ranges::count(before.substr(before.rfind('\n') + 1), false, is_utf8_tail);
  throw FileError(name_, 1 + std::ranges::count(before, '\n'),
                  "column " + std::to_string(column) + ": " + cause);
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

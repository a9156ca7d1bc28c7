#include "io/text/file.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <array>
#include <cerrno>
#include <fstream>
#include <optional>
#include <system_error>

#include "fftu/handle.hpp"
#include "io/input_error.hpp"
#include "io/text/words.hpp"

namespace psicycle::io {
namespace {

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return std::nullopt;
  const fftu::Handle<iconv_t> converter(opened, [](iconv_t owned) { iconv_close(owned); });
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter.get(), &in, &in_left, &out, &out_left);
  if (in_left > 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

const char* likely_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE") || bytes.find('\0') == 1) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes.find('\0') == 0) return "UTF-16BE";
  return "UTF-8";
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& where, bool* is_guessed) {
  std::optional<std::string> text = to_utf8(bytes, likely_encoding(bytes));
  if (is_guessed != nullptr) *is_guessed = !text;
  if (!text) text = to_utf8(std::move(bytes), "WINDOWS-1252");
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError(where, "this is not a text file; save it as UTF-8 text");
  }
  constexpr std::string_view byte_order_mark = "\uFEFF";
  if (text->starts_with(byte_order_mark)) text->erase(0, byte_order_mark.size());
  return replaced(*text, {{"\r\n", "\n"}, {"\r", "\n"}, {"\u00A0", " "}, {"\u202F", " "}});
}

std::string read_text(const std::filesystem::path& file, int limit, bool* is_guessed) {
  std::ifstream stream(file, std::ios::binary);
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (stream) {
    stream.read(block.data(), block.size());
    bytes.append(block.data(), stream.gcount());
    if (bytes.size() > static_cast<std::size_t>(limit) << 20) {
      throw InputError(file.string(),
                       fmt::format("the file is too large; the limit is {} MiB", limit));
    }
  }
  if (!stream.eof()) {
    const std::string cause = std::generic_category().message(errno);
    throw InputError(file.string(), fmt::format("cannot be read ({}); check the path", cause));
  }
  return decode_text(std::move(bytes), file.string(), is_guessed);
}

}  // namespace psicycle::io

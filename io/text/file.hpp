// Text files, as editors and spreadsheets save them.
#pragma once

#include <filesystem>
#include <string>

namespace psicycle::io {

/// UTF-8 with \n line ends, from UTF-8, UTF-16 or Windows-1252 with any line ends.
/// Sets `is_guessed` if it takes Windows-1252, which nothing in a file marks.
/// Throws InputError, which begins with `where`, if the bytes are not text.
std::string decode_text(std::string bytes, const std::string& where, bool* is_guessed = nullptr);

/// The decoded content. Throws InputError if the file is unreadable or has over `limit` MiB.
std::string read_text(const std::filesystem::path& file, int limit, bool* is_guessed = nullptr);

}  // namespace psicycle::io

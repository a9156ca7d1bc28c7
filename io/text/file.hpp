// Text files, as editors and spreadsheets save them.
#pragma once

#include <filesystem>
#include <string>

namespace psicycle::io {

/// UTF-8 with \n line ends, from UTF-8, UTF-16 or Windows-1252 with any line ends.
/// Throws InputError, which begins with `where`, if the bytes are not text.
std::string decode_text(std::string bytes, const std::string& where);

/// The decoded content. Throws InputError if the file is unreadable or has over `limit` MiB.
std::string read_text(const std::filesystem::path& file, int limit);

}  // namespace psicycle::io

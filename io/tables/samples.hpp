// Tabulated values, from a text file or from HDF5. Both readers throw InputError.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace psicycle::io {

struct Samples {
  std::vector<std::vector<double>> axes;  ///< each ascends strictly
  std::vector<double> values;             ///< row-major and finite
};

/// Two columns, counted from 1, of decoded text. `file` names it in errors.
Samples parse_columns(const std::string& text, const std::string& file, std::size_t x_column,
                      std::size_t y_column);

Samples read_surface(const std::filesystem::path& file, const std::string& dataset,
                     const std::vector<std::string>& axes);

}  // namespace psicycle::io

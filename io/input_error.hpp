// A mistake in the input or on the command line.
#pragma once

#include <stdexcept>
#include <string>

namespace psicycle::io {

/// The message reads "where: what is wrong; what would work".
class InputError : public std::runtime_error {
 public:
  InputError(const std::string& where, const std::string& message)
      : std::runtime_error(where + ": " + message) {}
};

}  // namespace psicycle::io

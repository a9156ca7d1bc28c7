// yaml-cpp's events, collected into a tree.
#pragma once

#include <functional>

#include "io/yaml/node.hpp"

namespace psicycle::io {

/// Names a place in the text, given its line and column from 1.
using Locate = std::function<std::string(int line, int column)>;

/// Leaves the nodes' paths empty.
Node parse_yaml(const std::string& text, const Locate& locate);

}  // namespace psicycle::io

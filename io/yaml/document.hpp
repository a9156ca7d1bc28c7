// From YAML text to the tree, and back.
#pragma once

#include "io/yaml/node.hpp"

namespace psicycle::io {

/// Resolves aliases and `<<`, and then applies each `--set KEY=VALUE`. Throws InputError, also for
/// what yaml-cpp would let pass: repeated keys, further documents and aliases without end.
Node parse_document(const std::string& text, const std::string& file,
                    const std::vector<std::string>& settings = {});

std::string to_yaml(const Node& root);

}  // namespace psicycle::io

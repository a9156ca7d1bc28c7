// The functions that every formula can call.
#pragma once

#include <map>

#include "io/formula/expression.hpp"

namespace psicycle::io {

using Callables = std::map<std::string, std::shared_ptr<const Callable>>;

const Callables& builtins();

/// function(argument), for one of them.
Expression call(const std::string& function, const Expression& argument);

}  // namespace psicycle::io

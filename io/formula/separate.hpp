// V(x, t) as a sum of products f(t)·g(x), as far as the way it is written shows that form.
#pragma once

#include "io/formula/expression.hpp"

namespace psicycle::io {

struct Product {
  Expression strength;  ///< of time alone
  Expression shape;
};

/// Products that add up to the expression. One at most has no t in it, and one at most has t in
/// its shape: that is the rest, which must be evaluated at each point and time.
std::vector<Product> separate_time(const Expression& expression);

}  // namespace psicycle::io

// A real function on the grid, as the input describes it.
#pragma once

#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "physics/grid.hpp"

namespace psicycle::physics {

/// The problem cannot be solved as it is posed. Always thrown on all ranks together.
class ProblemError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Function {
  /// Takes one coordinate for each axis of the grid, and the time.
  std::function<double(std::span<const double> x, double t)> evaluate;
  /// The axes that it depends on, ascending. It is evaluated over these alone.
  std::vector<int> axes;
  Space space = Space::position;
  bool depends_on_time = false;
  /// How an error message begins that is about this function.
  std::string label;

  static Function constant(double value) {
    return {[value](std::span<const double>, double) { return value; }, {}, {}, false, {}};
  }
};

}  // namespace psicycle::physics

// The benchmarks. Each prints its figures, and returns whether the contenders' results were right.
#pragma once

#include "fftu/options.hpp"
#include "fftu/shape.hpp"

namespace psicycle::benchmarks {

struct Settings {
  fftu::Shape shape;  ///< empty for the benchmark's own
  fftu::Exchange exchange = fftu::Exchange::automatic;
  int rounds = 5;
};

bool compare_steps(const Settings& settings);
bool compare_transforms(const Settings& settings);

/// Prints lines of method,steps,error,seconds, and then the ratios as comments.
bool compare_methods(const Settings& settings);

}  // namespace psicycle::benchmarks

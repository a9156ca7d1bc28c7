// The coefficients of the splitting methods. Plain data.
#pragma once

#include "physics/step/propagator.hpp"

namespace psicycle::physics {

/// A step is kick 0, drift 0, kick 1, …, the last kick. All numbers are fractions of dt.
///
/// It is written as χ*(α_2s)·χ(α_2s−1) ⋯ χ*(α_2)·χ(α_1), where χ applies each term once, ending
/// with T, and χ* does so in reverse. In that form it has its order for any number of terms.
struct Scheme {
  struct Stage {
    double start;   ///< of the drift
    double drift;   ///< α_2i+1 + α_2i+2
    double before;  ///< α_2i+1, the part of the kick before it that goes with this drift
    double after;   ///< α_2i+2, and of the kick after it
  };

  int order;
  std::vector<Stage> stages;
};

/// For any method but chebyshev.
Scheme scheme_of(Method method);

}  // namespace psicycle::physics

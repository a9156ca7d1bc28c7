// |ψ|², integrated over some of the axes.
#pragma once

#include "physics/subgrid.hpp"

namespace psicycle::physics {

struct Projection {
  Space space = Space::position;
  std::vector<int> axes;  ///< those that are kept, in the order of the result

  bool operator==(const Projection&) const = default;
};

/// The distribution of an array [state, axes…].
fftu::Distribution project(const fftu::Distribution& whole, int states,
                           const std::vector<int>& axes);

/// Adds this rank's |ψ|² to each of the tables, in one sweep.
void add_marginals(const Grid& grid, std::span<const Complex> psi, std::span<SubgridValues> tables);

/// An array [state, kept axes…], which is spread cyclically as those axes of the grid are. Ranks
/// that differ only along the other axes hold copies of the same part.
class ReducedDensity {
 public:
  /// Collective.
  ReducedDensity(const Grid& grid, int states, Projection projection);

  const Projection& projection() const { return projection_; }
  const fftu::Distribution& distribution() const { return distribution_; }
  std::span<const double> values() const { return values_; }

  /// The ranks that hold one whole copy together, and whether that copy is the first.
  const fftu::Communicator& holders() const { return holders_; }
  bool is_first_copy() const { return copies_.is_root(); }

  /// Takes one state's local sums of |ψ|², and completes the integral. Collective.
  void set(int state, const SubgridValues& sums);

 private:
  Projection projection_;
  fftu::Distribution distribution_;
  fftu::Communicator copies_;
  fftu::Communicator holders_;
  double cell_;  // of the axes that are integrated out
  std::vector<double> values_;
};

}  // namespace psicycle::physics

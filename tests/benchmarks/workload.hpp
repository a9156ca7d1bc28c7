// The problem that the benchmarks solve, and how they time it.
#pragma once

#include "physics/hamiltonian.hpp"
#include "tests/benchmarks/fftw_step.hpp"

namespace psicycle::benchmarks {

/// For all ranks. Throws if the peer cannot take the shape.
Shape process_grid_for(const Shape& shape);

/// A moving packet in a trap whose quartic term couples all axes, so that nothing separates.
struct Workload {
  /// On all ranks, which the shape must be able to use.
  Workload(const Shape& shape, fftu::Exchange exchange);

  /// Sets ψ to the packet.
  void reset();

  FftwStep make_peer(double dt) const;

  /// The relative difference between ψ's overlap with the packet and that of the peer.
  double disagreement(const FftwStep& peer) const;

  fftu::Domain domain;
  physics::Model model;
  physics::Grid grid;
  physics::Hamiltonian hamiltonian;
  fftu::Array psi;
};

/// The wall times of one contender.
class Times {
 public:
  void measure(const fftu::Communicator& ranks, const std::function<void()>& work);

  double median() const { return sorted_[sorted_.size() / 2]; }
  double least() const { return sorted_.front(); }
  double most() const { return sorted_.back(); }

 private:
  std::vector<double> sorted_;
};

}  // namespace psicycle::benchmarks

// A propagation from its initial state to its end, whoever takes the records.
#pragma once

#include "app/console.hpp"
#include "io/input/problem.hpp"
#include "physics/analysis/analysis.hpp"

namespace psicycle::app {

class Progress;

/// Making it and running it are collective.
class Propagation {
 public:
  using Recorder = std::function<void(fftu::Index index, const physics::Record& record)>;

  /// Prepares the initial state and settles the step. The arguments must outlive the propagation.
  Propagation(const io::Problem& problem, const physics::Grid& grid, Console& console);

  void run(const Recorder& recorder);

  const physics::Schedule& schedule() const { return schedule_; }
  const fftu::Array& psi() const { return psi_; }
  const std::deque<physics::ReducedDensity>& densities() const { return observer_.densities(); }
  std::string kernel() const { return propagator_->description(); }
  double initial_norm() const { return initial_norm_; }
  std::optional<double> estimated_error() const { return estimated_error_; }
  fftu::Index steps_done() const { return steps_done_; }
  double seconds_stepping() const { return seconds_stepping_; }

  /// After the run. Warns if that was too short. Collective.
  std::optional<physics::Spectrum> spectrum() const;

 private:
  physics::Timing settle_timing();
  physics::Schedule::Leg first_piece(fftu::Index record) const;
  void advance_to(fftu::Index record, Progress& progress);
  physics::Record measure(fftu::Index record);

  const io::Problem& problem_;
  Console& console_;
  physics::Hamiltonian hamiltonian_;
  fftu::Array psi_;
  double initial_norm_;
  physics::Observer observer_;
  std::unique_ptr<physics::Analysis> analysis_;  // if there are planes or a spectrum
  std::optional<double> estimated_error_;
  physics::Schedule schedule_;
  std::unique_ptr<physics::Propagator> propagator_;
  fftu::Index steps_done_ = 0;
  double seconds_stepping_ = 0;
};

}  // namespace psicycle::app

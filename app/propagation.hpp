// A propagation from its initial state or a checkpoint to its end, whoever takes the records.
#pragma once

#include "app/progress.hpp"
#include "io/checkpoint/checkpoint.hpp"
#include "physics/analysis/analysis.hpp"
#include "physics/watch/watch.hpp"

namespace psicycle::app {

/// Call `advance` and, whenever it `is_at_record`, `take_record`, until it `is_finished`. Between
/// those two calls it can be saved. All that changes it is collective.
class Propagation {
 public:
  /// Is asked now and then, on all ranks together, whether to pause after the coming step.
  using Interrupt = std::function<bool()>;

  /// Prepares the initial state and settles the step. Goes on from the checkpoint, if there is one
  /// and this run would have come that way. All but the checkpoint must outlive the propagation.
  Propagation(const io::Problem& problem, const physics::Grid& grid, Console& console,
              const io::Checkpoint* checkpoint = nullptr, bool warns = true);

  /// To the next record, or to a pause.
  void advance(const Interrupt& interrupt = {});
  physics::Record take_record();

  bool is_at_record() const { return step_ == leg().steps; }
  bool is_finished() const { return record_ == schedule_.records(); }
  bool is_resumed() const { return is_resumed_; }
  /// The index of the record that comes next.
  fftu::Index record() const { return record_; }
  double time() const { return is_at_record() ? schedule_.time(record_) : time_at(step_); }

  void save(io::CheckpointWriter& writer);

  const physics::Schedule& schedule() const { return schedule_; }
  const fftu::Array& psi() const { return psi_; }
  const std::deque<physics::ReducedDensity>& densities() const { return observer_.densities(); }
  std::string kernel() const { return propagator_->description(); }
  double initial_norm() const { return initial_norm_; }
  double initial_energy() const { return initial_energy_; }
  std::optional<double> estimated_error() const;
  fftu::Index steps_done() const { return steps_done_; }
  double seconds_stepping() const { return seconds_stepping_; }

  /// After the run. Warns if that was too short. Collective.
  std::optional<physics::Spectrum> spectrum() const;

 private:
  double start(const io::Checkpoint* checkpoint);
  physics::Timing settle_timing(const io::Checkpoint* checkpoint);
  bool resume(const io::Checkpoint& checkpoint);
  void keep(physics::Archive& archive);
  void check_start();

  physics::Schedule::Leg leg() const { return schedule_.leg(record_); }
  double time_at(fftu::Index step) const {
    return leg().start + static_cast<double>(step) * leg().dt;
  }
  fftu::Index steps_between_samples(fftu::Index record) const;
  fftu::Index steps_between_looks() const;
  std::vector<double> way_to(fftu::Index record) const;
  bool take_steps(fftu::Index count, const Interrupt& interrupt);
  physics::Record complete(physics::Record record);
  void require_finite(double norm) const;

  const io::Problem& problem_;
  const physics::Grid& grid_;
  Console& console_;
  physics::Hamiltonian hamiltonian_;
  fftu::Array psi_;
  double initial_norm_;
  physics::Observer observer_;
  std::unique_ptr<physics::Analysis> analysis_;  // if there are planes or a spectrum
  double estimated_error_ = 0;
  physics::Schedule schedule_;
  std::unique_ptr<physics::Propagator> propagator_;
  physics::Watch watch_;
  std::optional<Progress> progress_;

  fftu::Index record_ = 0;
  fftu::Index step_ = 0;  // of the leg that ends at that record
  fftu::Index steps_done_ = 0;
  std::optional<fftu::Index> first_bad_step_;  // after which this rank saw a value not finite
  double seconds_stepping_ = 0;
  double initial_energy_ = 0;
  std::vector<double> absorbed_earlier_;  // than the checkpoint from which it goes on
  bool is_resumed_ = false;
};

}  // namespace psicycle::app

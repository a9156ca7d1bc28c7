// The way from record to record. How a propagation begins is in propagation_start.cpp.

#include "app/propagation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "physics/overlap.hpp"
#include "physics/watch/start.hpp"

namespace psicycle::app {

using fftu::Index;
using physics::Schedule;

/// The analysis cuts a leg into equal pieces, as its integrals need evenly spaced samples.
Index Propagation::steps_between_samples(Index record) const {
  const Schedule::Leg whole = schedule_.leg(record);
  if (!analysis_ || whole.steps == 0) return whole.steps;
  Index steps = std::min(analysis_->steps_between_samples(whole.dt), whole.steps);
  while (whole.steps % steps != 0) --steps;
  return steps;
}

/// Where records are few, the watch looks in between, at a cost of a few percent, or on a small
/// grid of a few milliseconds.
Index Propagation::steps_between_looks() const {
  const Index wanted = std::max(std::clamp<Index>(grid_.distribution().size() / 256, 1, 64),
                                schedule_.steps() / 100);
  return fftu::ceil_div(leg().steps, std::max<Index>(leg().steps / wanted, 1));
}

void Propagation::advance(const Interrupt& interrupt) {
  if (!progress_) progress_.emplace(console_, schedule_.steps(), "", steps_done_);
  const Index sample = steps_between_samples(record_);
  const Index look = steps_between_looks();
  while (!is_at_record()) {
    if (step_ > 0 && step_ % look == 0) complete(observer_.measure(psi_, time()));
    if (step_ > 0 && step_ % sample == 0) analysis_->sample(psi_, time(), time_at(step_ + sample));
    const Index count =
        std::min({sample - step_ % sample, look - step_ % look, leg().steps - step_});
    if (take_steps(count, interrupt)) return;
  }
}

/// Returns whether it was interrupted.
bool Propagation::take_steps(Index count, const Interrupt& interrupt) {
  // Asking costs a message, so it waits for a few milliseconds of work.
  const Index steps_between_polls = problem_.integration.method == physics::Method::chebyshev
                                        ? 1
                                        : std::clamp<Index>((1 << 17) / grid_.local_size(), 1, 64);
  bool is_interrupted = false;
  const auto listener = [&](Index done) {
    progress_->update(steps_done_ + done);
    // One FFT spreads a value that is not finite over all points.
    if (!first_bad_step_ && !std::isfinite(std::norm(psi_[0][0])))
      first_bad_step_ = steps_done_ + done;
    is_interrupted = interrupt && (steps_done_ + done) % steps_between_polls == 0 && interrupt();
    return is_interrupted;
  };
  const double start = MPI_Wtime();
  const Index taken = propagator_->advance(psi_, {time(), leg().dt, count}, listener);
  seconds_stepping_ += MPI_Wtime() - start;
  steps_done_ += taken;
  step_ += taken;
  return is_interrupted;
}

physics::Record Propagation::take_record() {
  const double t = time();
  const double next =
      t + static_cast<double>(steps_between_samples(record_ + 1)) * schedule_.leg(record_ + 1).dt;
  physics::Record record =
      complete(analysis_ ? analysis_->measure(psi_, t, next) : observer_.measure(psi_, t));
  if (record_ == 0) {
    initial_energy_ = record.energy();
    watch_.raise(check_overlap(grid_, problem_.model, psi_, record.momentum));
  }
  ++record_;
  step_ = 0;
  if (!is_finished()) return record;
  progress_.reset();
  if (problem_.integration.imaginary) watch_.look_at_boundaries(record, observer_);
  return record;
}

/// Checks a measurement, and adds what has been absorbed.
physics::Record Propagation::complete(physics::Record record) {
  require_finite(record.norm);
  record.absorbed = propagator_->absorbed();
  record.absorbed.resize(absorbed_earlier_.size());
  std::ranges::transform(record.absorbed, absorbed_earlier_, record.absorbed.begin(),
                         std::plus<>());
  if (!problem_.integration.imaginary) watch_.look(record, observer_);
  return record;
}

void Propagation::require_finite(double norm) const {
  if (std::isfinite(norm)) return;
  const Index step = std::max<Index>(grid_.ranks().min(first_bad_step_.value_or(steps_done_)), 1);
  throw physics::ProblemError(fmt::format(
      "the wavefunction is not finite from step {} on, at t = {:g}; shorten dt, or look for an "
      "energy that overflows",
      step, std::min(static_cast<double>(step) * schedule_.dt(), schedule_.duration())));
}

void Propagation::save(io::CheckpointWriter& writer) {
  require_finite(norm(grid_, psi_.values()));
  writer.write(schedule_.timing(), time(), [&](physics::Archive& archive) {
    std::vector<double> way = way_to(record_);
    archive.numbers("way", way);
    archive.wavefunction("initial", observer_.initial());
    archive.scalars("start", initial_norm_, estimated_error_);
    archive.scalars("place", record_, step_);
    keep(archive);
  });
}

/// All that changes as the run goes on, but for its place.
void Propagation::keep(physics::Archive& archive) {
  archive.wavefunction("psi", psi_.values());
  seconds_stepping_ = grid_.ranks().max(seconds_stepping_);
  archive.scalars("totals", steps_done_, seconds_stepping_, initial_energy_);
  std::vector<double> lately = propagator_->absorbed();
  lately.resize(absorbed_earlier_.size());
  std::vector<double> absorbed = lately;
  std::ranges::transform(lately, absorbed_earlier_, absorbed.begin(), std::plus<>());
  archive.numbers("absorbed", absorbed);
  std::ranges::transform(absorbed, lately, absorbed_earlier_.begin(), std::minus<>());
  watch_.keep(archive);
  if (analysis_) analysis_->keep(archive);
}

/// The steps and samples by which a run comes to a record.
std::vector<double> Propagation::way_to(Index record) const {
  std::vector<double> way;
  for (const Index end : {Index{1}, record}) {
    way.push_back(schedule_.leg(end).dt);
    way.push_back(analysis_ ? static_cast<double>(steps_between_samples(end)) : 0);
  }
  return way;
}

std::optional<double> Propagation::estimated_error() const {
  const bool is_known = problem_.integration.chooses_step() && schedule_.steps() > 0;
  return is_known ? std::optional(estimated_error_) : std::nullopt;
}

std::optional<physics::Spectrum> Propagation::spectrum() const {
  std::optional<physics::Spectrum> spectrum = analysis_ ? analysis_->spectrum() : std::nullopt;
  if (!spectrum) return spectrum;
  for (const std::string& plane : spectrum->unfinished) {
    console_.warn(
        fmt::format("the wave is still crossing the plane {0} at the end, so probability_{0} is "
                    "incomplete; lengthen the duration, with an absorber behind the plane",
                    plane));
  }
  return spectrum;
}

}  // namespace psicycle::app

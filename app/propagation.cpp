#include "app/propagation.hpp"

#include <fmt/format.h>

#include "app/progress.hpp"
#include "physics/step/step_search.hpp"

namespace psicycle::app {

using fftu::Index;
using physics::Schedule;

Propagation::Propagation(const io::Problem& problem, const physics::Grid& grid, Console& console)
    : problem_(problem),
      console_(console),
      hamiltonian_(grid, problem.model),
      psi_(grid.domain(), problem.model.state_count()),
      initial_norm_(prepare(grid, problem.initial, psi_,
                            [&](const std::string& text) { console.note(text); })),
      observer_(hamiltonian_, problem.measurements, psi_),
      analysis_(physics::Analysis::is_wanted(problem.measurements)
                    ? std::make_unique<physics::Analysis>(hamiltonian_, problem.measurements,
                                                          observer_, psi_, problem.timing.duration)
                    : nullptr),
      schedule_(settle_timing()),
      propagator_(make_propagator(hamiltonian_, problem.integration, problem.timing.duration)) {
  if (schedule_.steps() > 0) propagator_->prepare(schedule_.leg(1));
}

physics::Timing Propagation::settle_timing() {
  physics::Timing timing = problem_.timing;
  if (timing.duration == 0) return timing;
  const double longest =
      std::min(analysis_ ? analysis_->longest_step() : timing.duration, timing.duration);
  if (problem_.integration.chooses_step()) {
    timing.dt = longest;
    std::optional<Progress> progress;
    const auto trial = [&](const Schedule& steps) {
      progress.emplace(console_, steps.steps(), "trial ");
      return [&](Index done) {
        progress->update(done);
        return false;
      };
    };
    const physics::ChosenStep chosen =
        choose_step(hamiltonian_, problem_.integration, timing, psi_, trial);
    timing.dt = chosen.dt;
    estimated_error_ = chosen.error;
    console_.note(fmt::format("chose dt = {:.6g}, with an estimated error of {:.1e}", chosen.dt,
                              chosen.error));
  } else if (const Schedule given(timing); given.dt() > longest * (1 + 1e-9)) {
    timing.observables_every = given.interval();
    timing.dt = longest;
    console_.note(fmt::format(
        "the step is held to {:.6g}, so that flux and spectrum resolve the packet's energies",
        Schedule(timing).dt()));
  }
  return timing;
}

void Propagation::run(const Recorder& recorder) {
  Progress progress(console_, schedule_.steps());
  for (Index record = 0; record < schedule_.records(); ++record) {
    if (record > 0) advance_to(record, progress);
    recorder(record, measure(record));
  }
}

/// The analysis cuts a leg into equal pieces, as its integrals need evenly spaced samples.
Schedule::Leg Propagation::first_piece(Index record) const {
  if (record == schedule_.records()) return {schedule_.duration(), 0, 0};
  const Schedule::Leg leg = schedule_.leg(record);
  Index steps =
      analysis_ ? std::min(analysis_->steps_between_samples(leg.dt), leg.steps) : leg.steps;
  while (leg.steps % steps != 0) --steps;
  return {leg.start, leg.dt, steps};
}

void Propagation::advance_to(Index record, Progress& progress) {
  const Schedule::Leg leg = schedule_.leg(record);
  const Index steps = first_piece(record).steps;
  const auto time = [&](Index step) { return leg.start + static_cast<double>(step) * leg.dt; };
  for (Index step = 0; step < leg.steps; step += steps) {
    if (step > 0) analysis_->sample(psi_, time(step), time(step + steps));
    const double start = MPI_Wtime();
    propagator_->advance(psi_, {time(step), leg.dt, steps}, [&](Index done) {
      progress.update(steps_done_ + done);
      return false;
    });
    seconds_stepping_ += MPI_Wtime() - start;
    steps_done_ += steps;
  }
}

physics::Record Propagation::measure(Index record) {
  const double t = schedule_.time(record);
  const Schedule::Leg next = first_piece(record + 1);
  physics::Record values =
      analysis_ ? analysis_->measure(psi_, t, t + static_cast<double>(next.steps) * next.dt)
                : observer_.measure(psi_, t);
  if (!std::isfinite(values.norm)) {
    throw physics::ProblemError(
        fmt::format("the wavefunction is not finite after step {}, at t = {:g}; shorten dt, or "
                    "look for an energy that overflows",
                    steps_done_, t));
  }
  values.absorbed = propagator_->absorbed();
  values.absorbed.resize(values.population.size());
  return values;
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

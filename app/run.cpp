// The recipe of a run: lay out, set up, then step and record in turns.

#include <fmt/format.h>

#include "app/commands.hpp"
#include "app/layout.hpp"
#include "app/memory.hpp"
#include "app/output_path.hpp"
#include "app/progress.hpp"
#include "app/report.hpp"
#include "app/wisdom.hpp"
#include "io/input_error.hpp"
#include "io/result/writer.hpp"
#include "physics/spot_check.hpp"
#include "physics/step/strang.hpp"

namespace psicycle::app {
namespace {

using fftu::Index;

constexpr double seconds_between_flushes = 5;

fftu::Domain make_domain(const io::Problem& problem, const fftu::Communicator& ranks,
                         const fftu::Shape& process_grid) {
  fftu::Options options = problem.parallel.options;
  options.shared_arrays = problem.model.state_count() + 1;
  try {
    return {ranks.get(), shape_of(problem.model.axes), process_grid, options};
  } catch (const std::invalid_argument& cause) {
    throw io::InputError(problem.parallel.exchange_where, cause.what());
  }
}

/// All that lives on the grid. Making it shows every fault of the input that `check` cannot.
struct Simulation {
  Simulation(const io::Problem& problem, const fftu::Domain& domain)
      : grid(problem.model.axes, domain),
        hamiltonian(grid, problem.model),
        psi(domain, problem.model.state_count()),
        initial_norm(prepare(grid, problem.initial, psi)),
        propagator(hamiltonian),
        observer(hamiltonian, problem.measurements, psi) {}

  physics::Grid grid;
  physics::Hamiltonian hamiltonian;
  fftu::Array psi;
  double initial_norm;
  physics::Strang propagator;
  physics::Observer observer;
};

class Propagation {
 public:
  Propagation(const physics::Timing& timing, Simulation& simulation, io::ResultWriter& result,
              Console& console)
      : schedule_(timing), simulation_(simulation), result_(result), console_(console) {
    result.set("method", std::string("strang"));
    result.set("dt", schedule_.dt());
    result.set("initial_norm", simulation.initial_norm);
  }

  void run() {
    Progress progress(console_, schedule_.steps());
    record(0);
    first_ = last_;
    for (Index i = 1; i < schedule_.records(); ++i) {
      advance(schedule_.leg(i), progress);
      record(i);
    }
  }

  void save(const std::string& status) {
    for (const std::string& warning : console_.take_warnings()) result_.add_warning(warning);
    result_.set("steps", steps_);
    result_.set("seconds_stepping", simulation_.grid.ranks().max(seconds_stepping_));
    result_.flush();
    result_.set("status", status);  // Only once the data is safe.
    result_.flush();
    saved_at_ = MPI_Wtime();
  }

  Rows summary() const {
    const auto point_steps = static_cast<double>(simulation_.grid.distribution().size()) *
                             static_cast<double>(std::max<Index>(steps_, 1));
    Rows rows{
        {"complete",
         fmt::format("{} steps to t = {:g} in {}, {:.3g} ns per point and step", steps_, last_.time,
                     seconds_text(seconds_stepping_), 1e9 * seconds_stepping_ / point_steps)},
        {"norm", fmt::format("{:.12g}, changed by {:.1e}", last_.norm, last_.norm - first_.norm)},
        {"energy", fmt::format("{:.12g}, changed by {:.1e}", last_.energy(),
                               last_.energy() - first_.energy())}};
    const physics::Model& model = simulation_.hamiltonian.model;
    if (model.state_count() > 1)
      rows.push_back({"population", fmt::format("{:.6g}", fmt::join(last_.population, ", "))});
    if (!model.absorbers.empty())
      rows.push_back({"absorbed", fmt::format("{:.6g}", fmt::join(last_.absorbed, ", "))});
    return rows;
  }

 private:
  void advance(const physics::Schedule::Leg& leg, Progress& progress) {
    const double start = MPI_Wtime();
    simulation_.propagator.advance(simulation_.psi, leg.start, leg.dt, leg.steps,
                                   [&](Index done) { progress.update(steps_ + done); });
    steps_ += leg.steps;
    seconds_stepping_ += MPI_Wtime() - start;
  }

  void record(Index i) {
    const double t = schedule_.time(i);
    last_ = simulation_.observer.measure(simulation_.psi, t);
    last_.absorbed = simulation_.propagator.absorbed();
    if (!std::isfinite(last_.norm)) {
      throw physics::ProblemError(
          fmt::format("the wavefunction is not finite after step {}, at t = {:g}; look for an "
                      "energy that overflows",
                      steps_, t));
    }
    result_.add_record(last_);
    result_.add_densities(t, simulation_.observer.densities());
    if (schedule_.has_snapshot(i)) result_.add_snapshot(t, simulation_.psi);
    const double waited = simulation_.grid.ranks().max(MPI_Wtime() - saved_at_);
    if (i == 0 || waited > seconds_between_flushes) save("running");
  }

  physics::Schedule schedule_;
  Simulation& simulation_;
  io::ResultWriter& result_;
  Console& console_;
  physics::Record first_;
  physics::Record last_;
  Index steps_ = 0;
  double seconds_stepping_ = 0;
  double saved_at_ = 0;
};

/// Returns why the run failed, or nothing. The file is closed either way.
std::optional<std::string> propagate(const Command& command, const io::Problem& problem,
                                     Simulation& simulation, Console& console) {
  const std::filesystem::path path = output_path(command, problem);
  io::ResultWriter result(path, command.overwrite, problem, simulation.grid);
  Propagation propagation(problem.timing, simulation, result, console);
  try {
    propagation.run();
  } catch (const physics::ProblemError& error) {
    result.set("error", std::string(error.what()));
    propagation.save("failed");
    return error.what();
  }
  propagation.save("complete");
  Rows summary = propagation.summary();
  summary.push_back({"result", path.string()});
  if (!console.is_quiet()) console.result(to_text(summary));
  return std::nullopt;
}

}  // namespace

void run(const Command& command, const io::Problem& problem, const fftu::Communicator& world,
         Console& console) {
  physics::spot_check(problem.model, problem.measurements, problem.timing.duration);
  const fftu::Shape process_grid = choose_layout(problem, world.size(), console);
  const std::optional<fftu::Communicator> ranks = world.first(fftu::volume(process_grid));
  if (!ranks) return;
  require_memory(problem, process_grid, *ranks);
  require_writable(command, problem, *ranks);
  const auto& wisdom = problem.parallel.wisdom;
  if (wisdom) load_wisdom(*wisdom, *ranks);

  const fftu::Domain domain = make_domain(problem, *ranks, process_grid);
  if (!domain.fallback_reason().empty()) {
    console.warn("the ranks exchange messages, which is slower, because " +
                 domain.fallback_reason());
  }
  Simulation simulation(problem, domain);
  if (wisdom) save_wisdom(*wisdom, *ranks);

  Rows header = describe(command, problem, process_grid);
  std::string kernel = simulation.propagator.description();
  if (ranks->size() > 1) kernel += fmt::format("; exchange {}", name(domain.exchange()));
  header.push_back({"kernel", kernel});
  console.info(to_text(header));
  print_notes(problem, console);
  if (const auto failure = propagate(command, problem, simulation, console))
    throw RunError(*failure);
}

}  // namespace psicycle::app

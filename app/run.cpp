// The recipe of a run: lay out, set up, then step and record in turns.

#include <fmt/format.h>

#include "app/commands.hpp"
#include "app/layout.hpp"
#include "app/memory.hpp"
#include "app/output_path.hpp"
#include "app/propagation.hpp"
#include "app/report.hpp"
#include "app/wisdom.hpp"
#include "io/result/writer.hpp"
#include "physics/spot_check.hpp"

namespace psicycle::app {
namespace {

using fftu::Index;

constexpr double seconds_between_saves = 5;

/// What a run solves. Making it shows every fault of the input that `check` cannot.
struct Tasks {
  Tasks(const io::Problem& problem, const physics::Grid& grid, Console& console) {
    if (problem.propagates()) propagation.emplace(problem, grid, console);
    if (problem.eigenstates)
      eigenstates = find_eigenstates(grid, problem.model.undisturbed(), *problem.eigenstates);
  }

  std::optional<Propagation> propagation;
  std::optional<physics::Eigenstates> eigenstates;
};

/// Takes the tasks' results to the file, and sums them up for the user.
class Recording {
 public:
  Recording(const Command& command, const io::Problem& problem, const physics::Grid& grid,
            Console& console)
      : problem_(problem),
        grid_(grid),
        console_(console),
        result_(output_path(command, problem), command.overwrite, problem, grid) {}

  const Rows& summary() const { return summary_; }

  void add(const physics::Eigenstates& states) {
    result_.add_eigenstates(states);
    summary_ = level_rows(states.energy, states.residual);
    if (const auto& mu = states.chemical_potential)
      summary_.push_back({"mu", fmt::format("{:>21.14g}", *mu)});
    if (problem_.propagates()) return;
    result_.set("method", std::string("eigenstates"));
    result_.set("dt", 0.0);
    result_.set("initial_norm", 1.0);
  }

  void add(Propagation& propagation) {
    propagation_ = &propagation;
    result_.set("method", std::string(name(problem_.integration.method)));
    result_.set("dt", propagation.schedule().dt());
    result_.set("initial_norm", propagation.initial_norm());
    if (problem_.integration.imaginary) result_.set("imaginary", Index{1});
    if (const auto error = propagation.estimated_error()) result_.set("estimated_error", *error);
    propagation.run([&](Index i, const physics::Record& record) { add_record(i, record); });
    if (const auto spectrum = propagation.spectrum()) result_.add_spectrum(*spectrum);
    if (propagation.estimated_error() && last_.norm < 0.01) {
      console_.note(
          "little is left on the grid, so the tolerance says little about flux and earlier "
          "records; 'converge' checks those");
    }
    summarize();
  }

  void save(const std::string& status) {
    for (const std::string& warning : console_.take_warnings()) result_.add_warning(warning);
    result_.set("steps", propagation_ != nullptr ? propagation_->steps_done() : 0);
    result_.set("seconds_stepping",
                grid_.ranks().max(propagation_ != nullptr ? propagation_->seconds_stepping() : 0));
    result_.flush();
    result_.set("status", status);  // Only once the data is safe.
    result_.flush();
    saved_at_ = MPI_Wtime();
  }

  void fail(const std::string& reason) {
    result_.set("error", reason);
    save("failed");
  }

 private:
  void add_record(Index i, const physics::Record& record) {
    if (i == 0) first_ = record;
    last_ = record;
    result_.add_record(record);
    result_.add_densities(record.time, propagation_->densities());
    if (propagation_->schedule().has_snapshot(i))
      result_.add_snapshot(record.time, propagation_->psi());
    if (i == 0 || grid_.ranks().max(MPI_Wtime() - saved_at_) > seconds_between_saves)
      save("running");
  }

  void summarize() {
    const Index steps = propagation_->steps_done();
    const double seconds = propagation_->seconds_stepping();
    const double point_steps = static_cast<double>(grid_.distribution().size()) *
                               static_cast<double>(std::max<Index>(steps, 1));
    summary_.push_back(
        {"complete", fmt::format("{} steps to t = {:g} in {}, {:.1f} ns per point and step", steps,
                                 last_.time, seconds_text(seconds), 1e9 * seconds / point_steps)});
    if (const auto error = propagation_->estimated_error()) {
      summary_.push_back({"accuracy", fmt::format("dt = {:.6g}, estimated error {:.1e}",
                                                  propagation_->schedule().dt(), *error)});
    }
    const auto change = [&](const char* label, double first, double last) {
      summary_.push_back({label, fmt::format("{:.12g}, changed by {:.1e}", last, last - first)});
    };
    const auto per_state = [&](const std::string& label, const std::vector<double>& values) {
      summary_.push_back({label, fmt::format("{:.6g}", fmt::join(values, ", "))});
    };
    change("norm", first_.norm, last_.norm);
    change("energy", first_.energy(), last_.energy());
    if (problem_.model.state_count() > 1) per_state("population", last_.population);
    if (!problem_.model.absorbers.empty()) per_state("absorbed", last_.absorbed);
    for (std::size_t i = 0; i < last_.planes.size(); ++i)
      per_state(problem_.measurements.planes[i].name, last_.planes[i].crossed);
  }

  const io::Problem& problem_;
  const physics::Grid& grid_;
  Console& console_;
  io::ResultWriter result_;
  const Propagation* propagation_ = nullptr;
  physics::Record first_;
  physics::Record last_;
  double saved_at_ = 0;
  Rows summary_;
};

/// Returns why the run failed, or nothing. The file is closed either way.
std::optional<std::string> record(const Command& command, const io::Problem& problem,
                                  const physics::Grid& grid, Tasks& tasks, Console& console) {
  Recording recording(command, problem, grid, console);
  try {
    if (tasks.eigenstates) recording.add(*std::exchange(tasks.eigenstates, std::nullopt));
    if (tasks.propagation) recording.add(*tasks.propagation);
  } catch (const physics::ProblemError& error) {
    recording.fail(error.what());
    return error.what();
  }
  recording.save("complete");
  Rows summary = recording.summary();
  summary.push_back({"result", output_path(command, problem).string()});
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
  const std::unique_ptr<fftu::Domain> domain = make_domain(problem, *ranks, process_grid, console);
  const physics::Grid grid(problem.model.axes, *domain);

  console.info(to_text(describe(command, problem, process_grid)));
  Tasks tasks(problem, grid, console);
  if (wisdom) save_wisdom(*wisdom, *ranks);
  std::string kernel = tasks.propagation ? tasks.propagation->kernel() : "forward and inverse FFT";
  if (ranks->size() > 1) kernel += fmt::format("; exchange {}", name(domain->exchange()));
  if (domain->threads() > 1) kernel += fmt::format("; {} threads a rank", domain->threads());
  console.info(to_text({{"kernel", kernel}}));
  print_notes(problem,
              tasks.propagation ? tasks.propagation->schedule() : physics::Schedule(problem.timing),
              console);

  if (const auto failure = record(command, problem, grid, tasks, console)) throw RunError(*failure);
}

}  // namespace psicycle::app

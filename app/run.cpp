// The recipe of a run: lay out, set up, then step and record in turns.

#include <fmt/format.h>

#include "app/commands.hpp"
#include "app/interrupts.hpp"
#include "app/layout.hpp"
#include "app/lock.hpp"
#include "app/memory.hpp"
#include "app/output_path.hpp"
#include "app/recording.hpp"
#include "app/report.hpp"
#include "app/restart.hpp"
#include "app/summary.hpp"
#include "app/wisdom.hpp"
#include "physics/spot_check.hpp"

namespace psicycle::app {
namespace {

class Run {
 public:
  /// Shows every fault of the input that `check` cannot, and touches no output.
  Run(const Command& command, const io::Problem& problem, const physics::Grid& grid,
      const io::Checkpoint* checkpoint, Console& console)
      : command_(command), problem_(problem), grid_(grid), console_(console) {
    if (problem.propagates()) propagation_.emplace(problem, grid, console, checkpoint);
    if (propagation_ && propagation_->is_resumed()) checkpoint_ = checkpoint;
    if (problem.eigenstates && checkpoint_ == nullptr)
      eigenstates_ = find_eigenstates(grid, problem.model.undisturbed(), *problem.eigenstates);
  }

  bool is_resumed() const { return checkpoint_ != nullptr; }

  void announce() const {
    std::string kernel = propagation_ ? propagation_->kernel() : "forward and inverse FFT";
    if (grid_.ranks().size() > 1)
      kernel += fmt::format("; exchange {}", name(grid_.domain().exchange()));
    if (grid_.threads() > 1) kernel += fmt::format("; {} threads a rank", grid_.threads());
    console_.info(to_text({{"kernel", kernel}}));
    print_notes(problem_,
                propagation_ ? propagation_->schedule() : physics::Schedule(problem_.timing),
                console_);
  }

  /// The result is closed on return, also after a failure of the physics.
  Outcome record(const std::filesystem::path& path) {
    const double bytes =
        32.0 * problem_.model.state_count() * static_cast<double>(grid_.distribution().size());
    Interrupts interrupts(grid_.ranks(),
                          {command_.max_walltime, !problem_.timing.checkpoint_every, bytes});
    Recording recording(path, problem_, grid_, propagation_ ? &*propagation_ : nullptr, checkpoint_,
                        console_);
    try {
      if (eigenstates_) {
        recording.add(*eigenstates_);
        summary_ = summarize(*std::exchange(eigenstates_, std::nullopt));
      }
      const bool is_complete = !propagation_ || propagate(*propagation_, recording, interrupts);
      recording.save(is_complete ? "complete" : "interrupted");
      summary_.push_back({"result", output_path(command_, problem_).string()});
      if (!console_.is_quiet()) console_.result(to_text(summary_));
      return {is_complete ? done : stopped, {}};
    } catch (const physics::ProblemError& error) {
      recording.fail(error.what());
      return {failed, error.what()};
    }
  }

 private:
  /// Returns whether it came to the end.
  bool propagate(Propagation& propagation, Recording& recording, Interrupts& interrupts) {
    physics::Record last;
    while (!propagation.is_finished()) {
      const fftu::Index before = propagation.steps_done();
      propagation.advance([&] { return interrupts.poll(); });
      const bool has_moved = propagation.steps_done() > before;
      const bool must_stop = interrupts.request() == Interrupts::Request::stop &&
                             propagation.steps_done() < propagation.schedule().steps();
      if (has_moved && (must_stop || is_checkpoint_due(propagation, interrupts)))
        interrupts.note_checkpoint(recording.write_checkpoint());
      if (propagation.is_at_record()) last = recording.add_record();
      if (!must_stop) continue;
      summary_.push_back(
          {"interrupted", fmt::format("by {} after step {} of {}; --restart goes on from there",
                                      interrupts.reason(), propagation.steps_done(),
                                      propagation.schedule().steps())});
      return false;
    }
    recording.finish();
    if (propagation.estimated_error() && last.norm < 0.01) {
      console_.note(
          "little is left on the grid, so the tolerance says little about flux and earlier "
          "records; 'converge' checks those");
    }
    std::ranges::move(summarize(problem_, propagation, last), std::back_inserter(summary_));
    return true;
  }

  /// That at the last whole interval is where a longer run would go on.
  bool is_checkpoint_due(const Propagation& propagation, const Interrupts& interrupts) const {
    if (!propagation.is_at_record()) return interrupts.request() != Interrupts::Request::none;
    const physics::Schedule& schedule = propagation.schedule();
    if (propagation.record() > schedule.whole_legs()) return false;
    if (interrupts.request() != Interrupts::Request::none ||
        schedule.has_checkpoint(propagation.record()))
      return true;
    return propagation.record() == schedule.whole_legs() &&
           (problem_.timing.checkpoint_every || propagation.is_resumed() ||
            interrupts.is_worth_saving());
  }

  const Command& command_;
  const io::Problem& problem_;
  const physics::Grid& grid_;
  Console& console_;
  const io::Checkpoint* checkpoint_ = nullptr;  // from which it goes on
  std::optional<Propagation> propagation_;
  std::optional<physics::Eigenstates> eigenstates_;
  Rows summary_;
};

}  // namespace

Outcome run(const Command& command, io::Problem problem, const fftu::Communicator& world,
            Console& console) {
  physics::spot_check(problem.model, problem.measurements, problem.timing.duration);
  const fftu::Shape process_grid = choose_layout(problem, world.size(), console);
  const std::optional<fftu::Communicator> ranks = world.first(fftu::volume(process_grid));
  if (!ranks) {
    ignore_signals();
    return {};
  }
  require_memory(problem, process_grid, *ranks);
  const std::filesystem::path path = writable_result(command, problem, *ranks);
  const Lock lock(path, *ranks, console);
  require_room(command, problem, *ranks);
  const Restart restart =
      command.restart ? plan_restart(path, problem, *ranks, console) : Restart();
  if (restart.is_complete) {
    console.note("the run is complete already; give a longer duration to extend it");
    return {};
  }

  const auto& wisdom = problem.parallel.wisdom;
  if (wisdom) load_wisdom(*wisdom, *ranks);
  const std::unique_ptr<fftu::Domain> domain = make_domain(problem, *ranks, process_grid, console);
  const physics::Grid grid(problem.model.axes, *domain);
  console.info(to_text(describe(command, problem, process_grid)));
  Run run(command, problem, grid, restart.checkpoint ? &*restart.checkpoint : nullptr, console);
  if (wisdom) save_wisdom(*wisdom, *ranks);
  run.announce();
  try {
    if (restart.has_progress && !run.is_resumed()) set_aside(path, *ranks, console);
    Outcome outcome = run.record(path);
    if (command.restart && outcome.status == done) discard_set_aside(path, *ranks);
    return outcome;
  } catch (const io::DiskError& error) {
    if (ranks->is_root()) io::mark_failed(path, error.what());
    throw;
  }
}

}  // namespace psicycle::app

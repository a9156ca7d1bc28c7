#include "app/report.hpp"

#include <fmt/format.h>

#include "app/memory.hpp"
#include "app/output_path.hpp"
#include "io/result/writer.hpp"

namespace psicycle::app {

Rows describe(const Command& command, const io::Problem& problem, const fftu::Shape& process_grid) {
  const physics::Model& model = problem.model;
  const physics::Schedule schedule(problem.timing);
  Rows rows;
  if (!problem.title.empty()) rows.push_back({"title", problem.title});
  rows.push_back({"grid", fftu::to_string(shape_of(model.axes)) + " points"});
  for (const physics::Axis& axis : model.axes) {
    rows.push_back({"  " + axis.name,
                    fmt::format("{:g} to {:g}, spacing {:.4g}, mass {:g}, largest momentum {:.4g}",
                                axis.min, axis.max, axis.spacing(physics::Space::position),
                                axis.mass, axis.largest_momentum())});
  }
  if (model.state_count() > 1)
    rows.push_back({"states", fmt::to_string(fmt::join(model.states, ", "))});
  rows.push_back({"steps", fmt::format("{} of dt = {:g} (strang), to t = {:g}", schedule.steps(),
                                       schedule.dt(), schedule.duration())});
  rows.push_back({"ranks", fmt::format("{}, in the process grid {}", fftu::volume(process_grid),
                                       fftu::to_string(process_grid))});
  rows.push_back({"memory", fmt::format("about {} per rank",
                                        bytes_text(memory_per_rank(problem, process_grid)))});
  rows.push_back({"output", fmt::format("{}, about {}: {} records, {} snapshots",
                                        output_path(command, problem).string(),
                                        bytes_text(io::result_bytes(problem)), schedule.records(),
                                        schedule.snapshots())});
  return rows;
}

void print_notes(const io::Problem& problem, Console& console) {
  const physics::Schedule schedule(problem.timing);
  for (const std::string& note : problem.notes) console.note(note);
  if (schedule.shortens_dt()) {
    console.note(
        fmt::format("dt is shortened from {:g} to {:.9g}, so that whole steps fit between records",
                    problem.timing.dt, schedule.dt()));
  }
  if (const auto interval = schedule.rounded_snapshot_interval()) {
    console.note(fmt::format(
        "wavefunction_every is rounded to {:g}, a multiple of observables_every", *interval));
  }
}

}  // namespace psicycle::app

#include "physics/schedule.hpp"

#include <algorithm>
#include <cmath>

namespace psicycle::physics {
namespace {

// 0.3/0.1 is not 3 in binary; ratios this close to a whole number count as whole.
double slack(double ratio) { return std::min(1e-11 * ratio, 1e-3); }

Schedule::Leg cover(double start, double length, double dt) {
  const double ratio = std::min(length / dt, Schedule::most_steps);
  const double steps = std::max(1.0, std::ceil(ratio - slack(ratio)));
  return {start, length / steps, static_cast<Index>(steps)};
}

double default_interval(const Timing& timing) {
  return timing.dt * std::max(1.0, std::round(timing.duration / 100 / timing.dt));
}

Index whole_part(double ratio) { return static_cast<Index>(ratio + slack(ratio)); }

}  // namespace

Schedule::Schedule(const Timing& timing)
    : timing_(timing),
      interval_(timing.observables_every.value_or(default_interval(timing))),
      whole_legs_(whole_part(timing.duration / interval_)),
      whole_(cover(0, interval_, timing.dt)) {
  const double covered = static_cast<double>(whole_legs_) * interval_;
  const double rest = timing.duration - covered;
  if (rest > interval_ * slack(timing.duration / interval_))
    last_ = cover(covered, rest, timing.dt);

  const double wanted =
      timing.wavefunction_every ? *timing.wavefunction_every / interval_ : most_steps;
  records_per_snapshot_ = static_cast<Index>(std::clamp(std::round(wanted), 1.0, most_steps));
}

double Schedule::time(Index record) const {
  return record == records() - 1 ? duration() : static_cast<double>(record) * interval_;
}

Schedule::Leg Schedule::leg(Index record) const {
  return record > whole_legs_ ? last_ : Leg{time(record - 1), whole_.dt, whole_.steps};
}

bool Schedule::shortens_dt() const { return steps() > 0 && dt() < timing_.dt * (1 - 1e-9); }

bool Schedule::has_snapshot(Index record) const {
  return timing_.snapshots && (record % records_per_snapshot_ == 0 || record == records() - 1);
}

Index Schedule::snapshots() const {
  return timing_.snapshots ? fftu::ceil_div(records() - 1, records_per_snapshot_) + 1 : 0;
}

std::optional<double> Schedule::rounded_snapshot_interval() const {
  if (!timing_.wavefunction_every) return std::nullopt;
  const double rounded = static_cast<double>(records_per_snapshot_) * interval_;
  if (std::abs(rounded / *timing_.wavefunction_every - 1) < 1e-9) return std::nullopt;
  return rounded;
}

}  // namespace psicycle::physics

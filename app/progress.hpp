// How far a run has come: a bar on a terminal, and an occasional line in a log.
#pragma once

#include "app/console.hpp"
#include "fftu/shape.hpp"

namespace psicycle::app {

class Progress {
 public:
  /// Starts the clock.
  Progress(Console& console, fftu::Index steps, std::string prefix = {});
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { console_.status({}); }

  /// Cheap enough to call at every step.
  void update(fftu::Index done);

 private:
  Console& console_;
  fftu::Index steps_;
  std::string prefix_;
  double start_;
  double next_;  // seconds after the start
};

}  // namespace psicycle::app

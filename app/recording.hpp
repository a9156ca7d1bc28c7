// Takes what a run finds to its result and its checkpoints.
#pragma once

#include "app/propagation.hpp"
#include "io/result/writer.hpp"

namespace psicycle::app {

/// All members are collective.
class Recording {
 public:
  /// Goes on with the result as it was at the checkpoint, or else replaces it and its checkpoint.
  /// `propagation` may be null. All but the checkpoint must outlive the recording.
  Recording(const std::filesystem::path& path, const io::Problem& problem,
            const physics::Grid& grid, Propagation* propagation, const io::Checkpoint* checkpoint,
            Console& console);

  /// Warns if the box or the grid is too small for them.
  void add(physics::Eigenstates& states);
  /// That which the propagation is at.
  physics::Record add_record();
  /// After the last record.
  void finish();

  /// Returns the seconds that it took.
  double write_checkpoint();

  /// Brings the file up to date.
  void save(const std::string& status);
  void fail(const std::string& reason);

 private:
  const io::Problem& problem_;
  const physics::Grid& grid_;
  Propagation* propagation_;
  Console& console_;
  io::Identity identity_;
  io::ResultWriter result_;
  io::CheckpointWriter checkpoints_;
  double saved_at_ = 0;
};

}  // namespace psicycle::app

// Real values on the grid, in the order in which the fused step meets the points.
#pragma once

#include "fftu/convolver.hpp"
#include "physics/subgrid.hpp"

namespace psicycle::physics {

class SlotValues {
 public:
  /// Constant values that span the grid are copied into that order, so that they stream from
  /// memory. Others are picked out of `source` at each use, which must then outlive this.
  SlotValues(const fftu::Convolver& convolver, const SubgridValues& source, bool constant);

  bool needs_source() const { return source_ != nullptr; }

  /// The values for the hook's points from the slot `first` on, valid until the next call.
  const double* operator()(Index first);

 private:
  fftu::SlotOrder order_;
  const SubgridValues* source_;
  fftu::Buffer<double> values_;
};

}  // namespace psicycle::physics

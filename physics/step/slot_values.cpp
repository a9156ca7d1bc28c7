#include "physics/step/slot_values.hpp"

namespace psicycle::physics {

SlotValues::SlotValues(const fftu::Convolver& convolver, const SubgridValues& source, bool constant)
    : order_(convolver.order(source.strides())), source_(&source) {
  constexpr Index small = 1 << 15;  // A copy of this size stays in cache.
  const bool spans_grid = source.axes().size() == source.strides().size();
  if (!constant || (!spans_grid && order_.slots() > small)) {
    values_.resize(convolver.run_length());
    return;
  }
  values_.resize(order_.slots());
  for (Index first = 0; first < order_.slots(); first += convolver.run_length()) {
    order_.read(first, source.values().data(), &values_[first]);
  }
  source_ = nullptr;
}

const double* SlotValues::operator()(Index first) {
  if (source_ == nullptr) return &values_[first];
  order_.read(first, source_->values().data(), values_.data());
  return values_.data();
}

}  // namespace psicycle::physics

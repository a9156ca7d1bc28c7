// The exchange of the fused operation: rank r works on the r-th share of every rank's local array.
#pragma once

#include <functional>

#include "fftu/array.hpp"
#include "fftu/datatype.hpp"

namespace fftu::fused {

/// Shares are contiguous, so nothing is packed. In a shared window the work happens in place.
/// Otherwise a share travels there and back, which is two all-to-alls, in a pipeline of pieces.
class Shares {
 public:
  /// Gets the elements `offset` … `offset + count − 1` of each rank's local array.
  using Work = std::function<void(Index offset, Index count, std::span<Complex* const> pieces)>;

  /// Pieces are multiples of `granule` points, but for the last.
  Shares(const Domain& domain, Index granule);

  /// The local offsets that are this rank's to work on.
  Index first() const { return size_ * domain_->ranks().rank(); }
  Index size() const { return size_; }

  /// Collective.
  void visit(Array& x, const Work& work);

 private:
  void visit_in_place(Array& x, const Work& work) const;
  void visit_by_messages(Complex* x, const Work& work);

  const Domain* domain_;
  Index size_;
  Index piece_;
  Buffer<Complex> buffers_;
};

}  // namespace fftu::fused

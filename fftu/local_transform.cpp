#include "fftu/local_transform.hpp"

#include <algorithm>

namespace fftu {
namespace {

Shape places_of_frequencies(const fused::Pass& pass) {
  const Shape& lengths = pass.group().lengths;
  Shape places(pass.lines().length);
  Shape position(lengths.size(), 0);
  for (Index place = 0; place < std::ssize(places); ++place, increment(position, lengths)) {
    Index frequency = 0;
    for (int l = 0; l < std::ssize(lengths); ++l)
      frequency = frequency * lengths[l] + pass.kernel().frequency(l, position[l]);
    places[frequency] = place;
  }
  return places;
}

}  // namespace

LocalTransform::LocalTransform(const Distribution& distribution, Planning planning)
    : shape_(distribution.local_shape()), planning_(planning) {
  const fused::Simd& simd = fused::best_simd();
  const std::vector<fused::Group> groups = fused::adjacent_groups(distribution, simd.lanes);
  const auto is_covered = [&](const fused::Group& group) {
    return has_simd_kernel(group.lengths, group.lanes, simd);
  };
  if (!std::ranges::all_of(groups, is_covered)) return;
  for (const fused::Group& group : groups) {
    orders_.push_back(places_of_frequencies(passes_.emplace_back(group, 1, simd, planning)));
  }
}

void LocalTransform::run(Direction direction, std::span<Complex> x) {
  if (passes_.empty()) return run_fftw(direction, x);
  for (std::size_t i = 0; i < passes_.size(); ++i) {
    // With real and imaginary parts swapped, a forward transform is a backward one.
    const auto transform = [&](Index, fused::Strip strip) {
      passes_[i].kernel().forward(
          direction == Direction::forward ? strip : fused::Strip{strip.im, strip.re});
    };
    passes_[i].sweep(x, 1, transform, orders_[i].data());
  }
}

void LocalTransform::run_fftw(Direction direction, std::span<Complex> x) {
  if (!plans_.contains(direction)) {
    Buffer<Complex> trial(x.size());
    plans_.try_emplace(direction, Loops{shape_, row_major_strides(shape_)}, Loops{}, direction,
                       planning_, trial.data(), trial.data());
  }
  plans_.at(direction).execute(x.data(), x.data());
}

}  // namespace fftu

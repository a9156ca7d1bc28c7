#include "fftu/transform.hpp"

#include <algorithm>
#include <stdexcept>

namespace fftu {

Transform::Transform(const Domain& domain)
    : domain_(&domain),
      local_(domain.distribution(), domain.planning()),
      exchange_(domain.ranks().size() > 1 ? make_packet_exchange(domain) : nullptr) {}

void Transform::forward(std::span<Complex> x) { run(Direction::forward, x); }

void Transform::inverse(std::span<Complex> x) {
  run(Direction::backward, x);
  if (exchange_) return;  // The twiddles held the 1/N.
  const double scale = 1 / static_cast<double>(x.size());
  for (Complex& value : x) value *= scale;
}

// V(t : n/p² : n/p) = F_p W(t : n/p² : n/p), for each t in [n/p²]. These are loops over short
// transforms, for which an estimated plan is good, and estimating touches no data.
FftwPlan Transform::plan_strided(Direction direction, Complex* x) {
  const Distribution& cyclic = domain_->distribution();
  const Shape strides = row_major_strides(cyclic.local_shape());
  const Loops packet{packet_shape(cyclic), strides};
  Loops senders{cyclic.process_grid(), strides};
  std::ranges::transform(packet.counts, strides, senders.strides.begin(), std::multiplies<>());
  return {senders, packet, direction, Planning::estimate, exchange_->destination(x), x};
}

void Transform::run(Direction direction, std::span<Complex> x) {
  if (std::ssize(x) != domain_->distribution().local_size()) {
    throw std::invalid_argument("the array does not have the domain's local size");
  }
  local_.run(direction, x);
  if (!exchange_) return;
  exchange_->run(x.data(), direction);
  if (!strided_.contains(direction)) strided_.emplace(direction, plan_strided(direction, x.data()));
  strided_.at(direction).execute(exchange_->destination(x.data()), x.data());
}

}  // namespace fftu

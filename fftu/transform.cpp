#include "fftu/transform.hpp"

#include <algorithm>
#include <stdexcept>

#include "fftu/buffer.hpp"

namespace fftu {

Transform::Transform(const Domain& domain)
    : domain_(&domain),
      exchange_(domain.ranks().size() > 1 ? make_packet_exchange(domain) : nullptr),
      forward_(plan(Direction::forward)) {}

void Transform::forward(std::span<Complex> x) { run(forward_, Direction::forward, x); }

void Transform::inverse(std::span<Complex> x) {
  if (!backward_) backward_ = plan(Direction::backward);
  run(*backward_, Direction::backward, x);
  if (exchange_) return;  // The twiddles held the 1/N.
  const double scale = 1 / static_cast<double>(x.size());
  for (Complex& value : x) value *= scale;
}

Transform::Plans Transform::plan(Direction direction) {
  const Distribution& cyclic = domain_->distribution();
  const Planning planning = domain_->planning();
  const Shape strides = row_major_strides(cyclic.local_shape());
  Buffer<Complex> trial(cyclic.local_size());
  Complex* x = trial.data();
  Plans plans{FftwPlan({cyclic.local_shape(), strides}, {}, direction, planning, x, x), {}};
  if (!exchange_) return plans;

  // V(t : n/p² : n/p) = F_p W(t : n/p² : n/p), for each t in [n/p²].
  const Loops packet{packet_shape(cyclic), strides};
  Loops senders{cyclic.process_grid(), strides};
  std::ranges::transform(packet.counts, strides, senders.strides.begin(), std::multiplies<>());
  plans.strided.emplace(senders, packet, direction, planning, exchange_->destination(x), x);
  return plans;
}

void Transform::run(const Plans& plans, Direction direction, std::span<Complex> x) {
  if (std::ssize(x) != domain_->distribution().local_size()) {
    throw std::invalid_argument("the array does not have the domain's local size");
  }
  plans.local.execute(x.data(), x.data());
  if (!plans.strided) return;
  exchange_->run(x.data(), direction);
  plans.strided->execute(exchange_->destination(x.data()), x.data());
}

}  // namespace fftu

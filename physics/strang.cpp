#include "physics/strang.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "fftu/roots.hpp"

namespace psicycle::physics {
namespace {

template <bool squared>
void multiply(double* __restrict re, double* __restrict im, const double* __restrict phase_re,
              const double* __restrict phase_im, Index count) {
  for (Index i = 0; i < count; ++i) {
    Complex phase{phase_re[i], phase_im[i]};
    if constexpr (squared) phase = fftu::times(phase, phase);
    const Complex product = fftu::times({re[i], im[i]}, phase);
    re[i] = product.real();
    im[i] = product.imag();
  }
}

}  // namespace

Strang::Strang(const Hamiltonian& hamiltonian)
    : hamiltonian_(&hamiltonian),
      convolver_(hamiltonian.grid().domain()),
      half_re_(convolver_.slots()),
      half_im_(convolver_.slots()) {}

void Strang::set_step(double dt) {
  if (dt_ == dt) return;
  dt_ = dt;
  kinetic_phase_ = convolver_.prepare([&](int axis, Index k) {
    const double p = hamiltonian_->grid().axes()[axis].momentum_of_frequency(k);
    return std::polar(1.0, -hamiltonian_->kinetic(axis, p) * dt);
  });

  std::array<Index, 1024> offsets{};
  for (Index first = 0; first < convolver_.slots(); first += std::ssize(offsets)) {
    const Index count = std::min(std::ssize(offsets), convolver_.slots() - first);
    convolver_.locate(first, std::span(offsets).first(count));
    for (Index i = 0; i < count; ++i) {
      const Complex phase = std::polar(1.0, -hamiltonian_->potential().at(offsets[i]) * dt / 2);
      half_re_[first + i] = phase.real();
      half_im_[first + i] = phase.imag();
    }
  }
}

void Strang::advance(fftu::Array& psi, Index steps, const Listener& listener) {
  if (!dt_) throw std::logic_error("set_step must come before advance");
  if (steps == 0) return;
  const auto kinetic = [&](Index step) -> const fftu::Multiplier& {
    if (listener) listener(step);
    return kinetic_phase_;
  };
  const auto potential = [&](Index step, const fftu::Points& points) {
    const auto apply = step == 0 || step == steps ? multiply<false> : multiply<true>;
    apply(points.re(), points.im(), &half_re_[points.first], &half_im_[points.first], points.count);
  };
  convolver_.apply(psi, steps, kinetic, potential);
}

}  // namespace psicycle::physics

#include "physics/terms/interaction.hpp"

#include <Eigen/Core>

namespace psicycle::physics {

double local_interaction_energy(std::span<const double> g, const fftu::Array& psi) {
  const auto density = [&](Index a) {
    const std::span<const Complex> state = psi[static_cast<int>(a)];
    return Eigen::Map<const Eigen::ArrayXcd>(state.data(), std::ssize(state)).abs2();
  };
  const Index n = psi.components();
  double energy = 0;
  for (Index i = 0; i < std::ssize(g); ++i)
    energy += g[i] * (density(i / n) * density(i % n)).sum();
  return energy / 2;
}

}  // namespace psicycle::physics

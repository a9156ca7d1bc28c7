#include "physics/terms/interaction.hpp"

#include <cmath>

namespace psicycle::physics {
namespace {

/// Calls `visit(i, field)` for each element i of ψ.
template <class Visit>
void for_each_field(std::span<const double> g, std::span<const Complex> psi, Visit visit) {
  const auto states = static_cast<std::size_t>(std::lround(std::sqrt(g.size())));
  for (std::size_t a = 0; a < states; ++a) {
    const std::size_t n = psi.size() / states;
    for (std::size_t i = 0; i < n; ++i) {
      double field = 0;
      for (std::size_t b = 0; b < states; ++b)
        field += g[a * states + b] * std::norm(psi[b * n + i]);
      visit(a * n + i, field);
    }
  }
}

}  // namespace

void mean_field(std::span<const double> g, std::span<const Complex> psi, std::span<double> field) {
  for_each_field(g, psi, [&](std::size_t i, double value) { field[i] = value; });
}

void add_mean_field(std::span<const double> g, std::span<const Complex> psi, std::span<Complex> y) {
  for_each_field(g, psi, [&](std::size_t i, double field) { y[i] += field * psi[i]; });
}

double local_interaction_energy(std::span<const double> g, std::span<const Complex> psi) {
  long double energy = 0;
  for_each_field(g, psi, [&](std::size_t i, double field) { energy += field * std::norm(psi[i]); });
  return static_cast<double>(energy / 2);
}

}  // namespace psicycle::physics

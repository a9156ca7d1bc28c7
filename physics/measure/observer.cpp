#include "physics/measure/observer.hpp"

#include <numeric>

#include "physics/measure/adiabatic.hpp"
#include "physics/overlap.hpp"
#include "physics/terms/interaction.hpp"

namespace psicycle::physics {

Observer::Observer(Hamiltonian& hamiltonian, const Measurements& measurements,
                   const fftu::Array& initial)
    : hamiltonian_(hamiltonian),
      grid_(hamiltonian.grid),
      momentum_space_(grid_),
      initial_(initial.values().begin(), initial.values().end()) {
  for (const Expectation& expectation : measurements.expectations) {
    expectations_.emplace_back(grid_, expectation.function);
  }
  for (const Projection& projection : measurements.densities) {
    densities_.emplace_back(grid_, initial.components(), projection);
  }
}

Record Observer::measure(const fftu::Array& psi, double t) {
  hamiltonian_.kinetic.set_time(t);
  hamiltonian_.potential.set_time(t);
  for (Sampled& expectation : expectations_) expectation.set_time(t);

  Record record;
  record.time = t;
  record.expectations.resize(expectations_.size());
  Tally positions = make_tally(Space::position);
  Tally momenta = make_tally(Space::momentum);
  double kinetic = 0;
  for (int a = 0; a < psi.components(); ++a) {
    record.population.push_back(norm(grid_, psi[a]));
    add_state(positions, a, psi[a], record);
    const std::span<const Complex> phi = momentum_space_(psi[a]);
    add_state(momenta, a, phi, record);
    kinetic += hamiltonian_.kinetic.local_energy(phi);
  }
  const double potential = hamiltonian_.potential.local_energy(psi) +
                           local_interaction_energy(hamiltonian_.model.interaction, psi.values());

  record.norm = std::reduce(record.population.begin(), record.population.end());
  record.kinetic_energy = grid_.ranks().sum(kinetic) * grid_.cell(Space::momentum) / record.norm;
  record.potential_energy =
      grid_.ranks().sum(potential) * grid_.cell(Space::position) / record.norm;
  grid_.ranks().sum(record.expectations);
  for (double& expectation : record.expectations) expectation /= record.norm;
  record.position = moments(positions, record.norm);
  record.momentum = moments(momenta, record.norm);
  record.autocorrelation = autocorrelation(psi);
  record.adiabatic_population = psi.components() == 1
                                    ? record.population
                                    : adiabatic_populations(hamiltonian_.potential, psi);
  return record;
}

Complex Observer::autocorrelation(const fftu::Array& psi) const {
  return overlap(grid_, initial_, psi.values());
}

Observer::Tally Observer::make_tally(Space space) const {
  Tally tally{space, {}};
  for (const int l : grid_.all_axes()) tally.along_axes.emplace_back(grid_, std::vector{l});
  return tally;
}

/// Adds one state to the tally, and to the expectations and densities in the tally's space.
void Observer::add_state(Tally& tally, int state, std::span<const Complex> values, Record& record) {
  std::vector<SubgridValues>& tables = tally.along_axes;
  std::vector<ReducedDensity*> densities;
  for (ReducedDensity& density : densities_) {
    if (density.projection().space != tally.space) continue;
    densities.push_back(&density);
    tables.emplace_back(grid_, density.projection().axes);
  }
  add_marginals(grid_, values, tables);
  for (; !densities.empty(); densities.pop_back(), tables.pop_back()) {
    densities.back()->set(state, tables.back());
  }

  for (std::size_t i = 0; i < expectations_.size(); ++i) {
    if (expectations_[i].function().space != tally.space) continue;
    const auto density = [&](Index j) { return std::norm(values[j]); };
    record.expectations[i] +=
        local_sum(grid_, expectations_[i].values(), density) * grid_.cell(tally.space);
  }
}

// In two passes, as ⟨x²⟩ − ⟨x⟩² loses the digits of a narrow packet far from the origin.
Moments Observer::moments(const Tally& tally, double norm) const {
  const auto averages = [&](auto f) {
    std::vector<double> sums(grid_.dimension());
    for (const int l : grid_.all_axes()) {
      const std::span<const double> rho = tally.along_axes[l].values();
      for (Index j = 0; j < std::ssize(rho); ++j) {
        sums[l] += f(l, grid_.coordinate(tally.space, l, j)) * rho[j];
      }
    }
    grid_.ranks().sum(sums);
    for (double& sum : sums) sum *= grid_.cell(tally.space) / norm;
    return sums;
  };
  Moments result;
  result.mean = averages([](int, double x) { return x; });
  result.spread = averages([&](int l, double x) { return std::pow(x - result.mean[l], 2); });
  for (double& variance : result.spread) variance = std::sqrt(variance);
  return result;
}

}  // namespace psicycle::physics

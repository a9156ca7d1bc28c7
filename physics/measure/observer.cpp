#include "physics/measure/observer.hpp"

#include <numeric>

#include "physics/measure/adiabatic.hpp"
#include "physics/measure/sums.hpp"
#include "physics/overlap.hpp"
#include "physics/terms/interaction.hpp"

namespace psicycle::physics {

Observer::Observer(Hamiltonian& hamiltonian, const Measurements& measurements,
                   const fftu::Array& initial)
    : hamiltonian_(hamiltonian),
      grid_(hamiltonian.grid),
      positions_(grid_, Space::position),
      momenta_(grid_, Space::momentum),
      initial_(initial.values().begin(), initial.values().end()) {
  for (const Expectation& expectation : measurements.expectations) {
    expectations_.emplace_back(grid_, expectation.function);
  }
  for (const Projection& projection : measurements.densities) {
    densities_.emplace_back(grid_, initial.components(), projection);
  }
}

Record Observer::measure(fftu::Array& psi, double t, const MomentumVisitor& visitor) {
  hamiltonian_.kinetic.set_time(t);
  hamiltonian_.potential.set_time(t);
  for (Sampled& expectation : expectations_) expectation.set_time(t);

  Record record;
  record.time = t;
  record.expectations.resize(expectations_.size());
  record.autocorrelation = autocorrelation(psi);
  record.potential_energy =
      grid_.weight(Space::position) *
      (hamiltonian_.potential.local_coupling_energy(psi) +
       local_interaction_energy(hamiltonian_.model.interaction, psi.values()));
  const std::vector<SubgridValues*> positions = positions_.cleared();
  const std::vector<SubgridValues*> momenta = momenta_.cleared();
  for (int a = 0; a < psi.components(); ++a) {
    const Integrals integrals = add_state(Space::position, positions, a, psi[a], record);
    record.population.push_back(integrals.probability);
    record.potential_energy += integrals.energy;
    in_momentum_space(grid_, psi[a], [&](std::span<const Complex> phi) {
      record.kinetic_energy += add_state(Space::momentum, momenta, a, phi, record).energy;
      if (visitor) visitor(a, phi);
    });
  }

  grid_.ranks().sum(record.population);
  record.norm = std::reduce(record.population.begin(), record.population.end());
  record.kinetic_energy = grid_.ranks().sum(record.kinetic_energy) / record.norm;
  record.potential_energy = grid_.ranks().sum(record.potential_energy) / record.norm;
  grid_.ranks().sum(record.expectations);
  for (double& expectation : record.expectations) expectation /= record.norm;
  record.position = positions_.moments(record.norm);
  record.momentum = momenta_.moments(record.norm);
  record.adiabatic_population = psi.components() == 1
                                    ? record.population
                                    : adiabatic_populations(hamiltonian_.potential, psi);
  return record;
}

Complex Observer::autocorrelation(const fftu::Array& psi) const {
  return overlap(grid_, initial_, psi.values());
}

std::vector<Observer::EnergyTerm> Observer::energy_terms(Space space, int state) const {
  std::vector<EnergyTerm> terms;
  if (space == Space::momentum) {
    for (const Sampled& term : hamiltonian_.kinetic.terms()) terms.push_back({&term.values(), 1});
    return terms;
  }
  for (const std::size_t i : hamiltonian_.potential.terms_of({state, state})) {
    const Potential::Term& term = hamiltonian_.potential.terms()[i];
    terms.push_back({&term.shape.values(), term.coefficient});
  }
  return terms;
}

/// Adds one state to the tables, and to the expectations and densities in its space.
Observer::Integrals Observer::add_state(Space space, std::vector<SubgridValues*> tables, int state,
                                        std::span<const Complex> values, Record& record) {
  std::deque<std::pair<ReducedDensity*, SubgridValues>> densities;
  for (ReducedDensity& density : densities_) {
    if (density.projection().space != space) continue;
    densities.emplace_back(&density, SubgridValues(grid_, density.projection().axes));
    tables.push_back(&densities.back().second);
  }
  const std::vector<EnergyTerm> terms = energy_terms(space, state);
  std::vector<const SubgridValues*> weights(terms.size());
  std::ranges::transform(terms, weights.begin(), &EnergyTerm::values);
  for (const Sampled& expectation : expectations_) {
    if (expectation.function().space == space) weights.push_back(&expectation.values());
  }

  std::vector<double> sums = add_up(grid_, values, tables, weights);
  for (double& sum : sums) sum *= grid_.weight(space);
  for (const auto& [density, table] : densities) density->set(state, table);
  auto sum = sums.begin();
  double energy = 0;
  for (const EnergyTerm& term : terms) energy += term.coefficient * *sum++;
  for (std::size_t i = 0; i < expectations_.size(); ++i) {
    if (expectations_[i].function().space == space) record.expectations[i] += *sum++;
  }
  return {energy, sums.back()};
}

}  // namespace psicycle::physics

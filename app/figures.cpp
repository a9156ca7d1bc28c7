#include "app/figures.hpp"

#include <algorithm>
#include <numeric>

#include "app/propagation.hpp"
#include "physics/stationary/eigenstates.hpp"

namespace psicycle::app {
namespace {

using Values = std::vector<double>;

double largest(const Values& values) {
  double most = 0;
  for (const double value : values) most = std::fmax(most, std::abs(value));
  return most;
}

class Collector {
 public:
  Collector(const io::Problem& problem, Figures& figures) : problem_(problem), figures_(figures) {}

  void add(const std::string& name, const Values& values, double scale, bool of_remainder = false) {
    auto figure = std::ranges::find(figures_.list, name, &Figure::name);
    if (figure == figures_.list.end())
      figure = figures_.list.insert(figure, {name, {}, 0, of_remainder});
    figure->values.insert(figure->values.end(), values.begin(), values.end());
    figure->scale = std::max(figure->scale, scale);
  }

  void add(const physics::Record& record) {
    add("autocorrelation", {record.autocorrelation.real(), record.autocorrelation.imag()}, 1);
    if (record.population.size() > 1) {
      add("population", record.population, 1, true);
      add("adiabatic_population", record.adiabatic_population, 1, true);
    }
    if (!problem_.model.absorbers.empty()) add("absorbed", record.absorbed, 1, true);
    for (std::size_t i = 0; i < record.planes.size(); ++i) {
      add("crossed_" + problem_.measurements.planes[i].name, record.planes[i].crossed, 1);
    }
    figures_.absorbed = std::reduce(record.absorbed.begin(), record.absorbed.end());
    add_means(record);
  }

  /// Unlike either part, this sum does not depend on where the absorbers are.
  void add_yields(const physics::Record& last) {
    if (last.population.size() == 1 || problem_.model.absorbers.empty()) return;
    Values yields = last.population;
    std::ranges::transform(yields, last.absorbed, yields.begin(), std::plus<>());
    add("final population + absorbed", yields, 1);
  }

  void add(const physics::Spectrum& spectrum) {
    add("intensity", spectrum.intensity, largest(spectrum.intensity));
    for (std::size_t i = 0; i < spectrum.probabilities.size(); ++i) {
      add("probability_" + problem_.measurements.planes[i].name, spectrum.probabilities[i], 1);
    }
  }

 private:
  /// Weighted with the norm, since the means of a remainder that is all but gone are noise.
  void add_means(const physics::Record& record) {
    const auto mean = [&](const std::string& name, double value, double scale) {
      add(name, {value * record.norm}, scale * record.norm, true);
    };
    mean("energy", record.energy(), std::abs(record.kinetic_energy));
    for (std::size_t l = 0; l < problem_.model.axes.size(); ++l) {
      const physics::Axis& axis = problem_.model.axes[l];
      for (const physics::Space space : {physics::Space::position, physics::Space::momentum}) {
        const bool is_position = space == physics::Space::position;
        const physics::Moments& moments = is_position ? record.position : record.momentum;
        const std::string name = is_position ? "position" : "momentum";
        const double scale = std::max(moments.spread[l], axis.spacing(space));
        mean(name + " " + axis.name, moments.mean[l], scale);
        mean(name + "_spread " + axis.name, moments.spread[l], scale);
      }
    }
    for (std::size_t i = 0; i < record.expectations.size(); ++i) {
      const double value = record.expectations[i];
      mean("expect_" + problem_.measurements.expectations[i].name, value,
           std::max(std::abs(value), 1.0));
    }
  }

  const io::Problem& problem_;
  Figures& figures_;
};

}  // namespace

double Figure::change_from(const Figure& other) const {
  Values differences(std::min(values.size(), other.values.size()));
  for (std::size_t i = 0; i < differences.size(); ++i) differences[i] = values[i] - other.values[i];
  return largest(differences);
}

Figures compute_figures(const io::Problem& problem, const physics::Grid& grid, Console& console) {
  Figures figures{{}, problem.timing};
  Collector collector(problem, figures);
  if (problem.eigenstates) {
    const Values energies =
        find_eigenstates(grid, problem.model.undisturbed(), *problem.eigenstates).energy;
    collector.add("eigenstate energies", energies, largest(energies));
  }
  if (!problem.propagates()) return figures;
  Propagation propagation(problem, grid, console, nullptr, false);
  while (!propagation.is_finished()) {
    propagation.advance();
    const physics::Record record = propagation.take_record();
    collector.add(record);
    if (propagation.is_finished()) collector.add_yields(record);
  }
  if (const auto spectrum = propagation.spectrum()) collector.add(*spectrum);
  figures.timing.dt = propagation.schedule().dt();
  figures.timing.observables_every = propagation.schedule().interval();
  return figures;
}

}  // namespace psicycle::app

#include "physics/step/potential_flow.hpp"

#include "physics/step/matrix_exponential.hpp"
#include "physics/step/slot_values.hpp"

namespace psicycle::physics {
namespace {

/// What all these flows need: the matrix at the hook's points.
class PotentialFlow : public Flow {
 public:
  PotentialFlow(Potential& potential, const fftu::Convolver& convolver)
      : potential_(potential),
        count_(convolver.run_length()),
        v_(potential.states(), potential.states(), count_) {
    for (const Potential::Term& term : potential.terms()) {
      shapes_.emplace_back(convolver, term.shape.values(), !term.shape.function().depends_on_time);
    }
  }

  void prepare(const Kick& kick) override { potential_.set_time(kick.time); }

  MatrixRun& matrix(Index first) {
    potential_.assemble(v_, count_, [&](std::size_t i) { return shapes_[i](first); });
    return v_;
  }

 private:
  Potential& potential_;
  Index count_;
  MatrixRun v_;
  std::vector<SlotValues> shapes_;
};

/// One state in a constant potential, which needs no assembling.
class SingleSurface final : public Flow {
 public:
  SingleSurface(const Potential::Term& term, const fftu::Convolver& convolver)
      : v_(convolver, term.shape.values(), true), coefficient_(term.coefficient) {}

  void apply(const fftu::Points& points, double tau) override {
    pointwise().rotate(points[0], v_(points.first), coefficient_ * tau, points.count);
  }

 private:
  SlotValues v_;
  double coefficient_;
};

class Uncoupled final : public PotentialFlow {
 public:
  using PotentialFlow::PotentialFlow;

  void apply(const fftu::Points& points, double tau) override {
    MatrixRun& v = matrix(points.first);
    for (int a = 0; a < v.rows(); ++a) pointwise().rotate(points[a], v(a, a).re, tau, points.count);
  }
};

class TwoStates final : public PotentialFlow {
 public:
  using PotentialFlow::PotentialFlow;

  void apply(const fftu::Points& points, double tau) override {
    MatrixRun& v = matrix(points.first);
    pointwise().rotate_pair(points[0], points[1], v(0, 0).re, v(1, 1).re, v(0, 1), tau,
                            points.count);
  }
};

class ManyDrivenStates final : public PotentialFlow {
 public:
  ManyDrivenStates(Potential& potential, const fftu::Convolver& convolver)
      : PotentialFlow(potential, convolver), exponential_(potential.states()) {}

  void apply(const fftu::Points& points, double tau) override {
    exponential_.apply(matrix(points.first), points, tau);
  }

 private:
  MatrixExponential exponential_;
};

/// Diagonalises once, and keeps the eigenvectors at every point.
class ManyStaticStates final : public Flow {
 public:
  ManyStaticStates(Potential& potential, const fftu::Convolver& convolver)
      : exponential_(potential.states()) {
    ManyDrivenStates source(potential, convolver);
    const Index count = convolver.run_length();
    for (Index first = 0; first < potential.grid().local_size(); first += count) {
      systems_.emplace_back(potential.states(), count).solve(source.matrix(first), 0, count);
    }
  }

  void apply(const fftu::Points& points, double tau) override {
    exponential_.apply(systems_[points.first / points.count], points, tau);
  }

 private:
  MatrixExponential exponential_;
  std::vector<Eigensystems> systems_;
};

}  // namespace

std::unique_ptr<Flow> make_potential_flow(Hamiltonian& hamiltonian,
                                          const fftu::Convolver& convolver) {
  Potential& v = hamiltonian.potential;
  const bool driven = depends_on_time(hamiltonian.model.potential);
  if (v.states() == 1 && v.terms().size() == 1 && !driven) {
    return std::make_unique<SingleSurface>(v.terms().front(), convolver);
  }
  if (!couples_states(hamiltonian.model.potential))
    return std::make_unique<Uncoupled>(v, convolver);
  if (v.states() == 2) return std::make_unique<TwoStates>(v, convolver);
  if (driven) return std::make_unique<ManyDrivenStates>(v, convolver);
  return std::make_unique<ManyStaticStates>(v, convolver);
}

}  // namespace psicycle::physics

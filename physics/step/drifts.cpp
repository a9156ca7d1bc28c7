#include "physics/step/drifts.hpp"

#include <cmath>

#include "physics/pointwise.hpp"
#include "physics/terms/kinetic.hpp"

namespace psicycle::physics {
namespace {

class FusedDrifts final : public Drifts {
 public:
  FusedDrifts(const Grid& grid, const Model& model, fftu::Convolver& convolver)
      : grid_(grid), convolver_(convolver), driven_(sum(model.kinetic).depends_on_time) {
    std::vector<std::vector<Function>> terms(grid.dimension());
    for (const Function& term : model.kinetic) {
      terms[term.axes.empty() ? 0 : term.axes.front()].push_back(term);
    }
    for (const auto& of_axis : terms) along_.push_back(sum(of_axis));
  }

  std::string description() const override { return "fused, " + convolver_.kernels(); }

  void run(fftu::Array& psi, Index count, const Intervals& intervals,
           const fftu::Convolver::Hook& hook) override {
    const auto multipliers = [&](Index i) -> const fftu::Multiplier& {
      return phase(intervals(i));
    };
    convolver_.apply(psi, count, multipliers, hook);
  }

 private:
  const fftu::Multiplier& phase(const Interval& interval) {
    if (!driven_ && interval.duration == duration_) return phase_;
    duration_ = interval.duration;
    const double t = interval.start + interval.duration / 2;
    std::vector<double> p(grid_.dimension());
    bool finite = true;
    phase_ = convolver_.prepare([&](int axis, Index k) {
      p[axis] = grid_.axes()[axis].coordinate(Space::frequency, k);
      const double angle = -along_[axis].try_evaluate(p, t) * interval.duration;
      finite = finite && std::isfinite(angle);
      return Complex(std::cos(angle), std::sin(angle));
    });
    if (!grid_.ranks().all(finite)) {
      for (const Function& term : along_) sample(grid_, term, t);  // Throws, and names the point.
    }
    return phase_;
  }

  const Grid& grid_;
  fftu::Convolver& convolver_;
  bool driven_;
  std::vector<Function> along_;
  std::optional<double> duration_;
  fftu::Multiplier phase_;
};

class PlainDrifts final : public Drifts {
 public:
  PlainDrifts(const Grid& grid, const Model& model, fftu::Convolver& convolver)
      : convolver_(convolver), transform_(grid.transform()), t_(grid, on_whole_grid(grid, model)) {}

  std::string description() const override { return "forward and inverse, FFTW"; }

  void run(fftu::Array& psi, Index count, const Intervals& intervals,
           const fftu::Convolver::Hook& hook) override {
    for (Index i = 0; i <= count; ++i) {
      if (i > 0) drift(psi, intervals(i - 1));
      convolver_.apply(psi, 0, {}, [&](Index, const fftu::Points& points) { hook(i, points); });
    }
  }

 private:
  static Function on_whole_grid(const Grid& grid, const Model& model) {
    Function t = sum(model.kinetic);
    t.axes = grid.all_axes();
    t.space = Space::frequency;
    return t;
  }

  void drift(fftu::Array& psi, const Interval& interval) {
    t_.set_time(interval.start + interval.duration / 2);
    const std::span<const double> t = t_.values().values();
    for (int a = 0; a < psi.components(); ++a) {
      transform_.forward(psi[a]);
      pointwise().rotate_interleaved(psi[a].data(), t.data(), interval.duration, std::ssize(t));
      transform_.inverse(psi[a]);
    }
  }

  fftu::Convolver& convolver_;
  fftu::Transform& transform_;
  Sampled t_;
};

}  // namespace

std::unique_ptr<Drifts> make_drifts(const Grid& grid, const Model& model,
                                    fftu::Convolver& convolver) {
  if (is_separable(model.kinetic)) return std::make_unique<FusedDrifts>(grid, model, convolver);
  return std::make_unique<PlainDrifts>(grid, model, convolver);
}

}  // namespace psicycle::physics

#include "fftu/convolver.hpp"

#include <set>
#include <stdexcept>

#include "fftu/roots.hpp"

namespace fftu {
namespace {

using fused::Pass;
using fused::Strip;

std::vector<Pass> make_passes(const std::vector<fused::Group>& groups, int components,
                              const fused::Simd& simd, Planning planning) {
  std::vector<Pass> passes;
  passes.reserve(groups.size());
  for (const fused::Group& group : groups) passes.emplace_back(group, components, simd, planning);
  return passes;
}

void convolve(std::vector<Pass>& passes, const std::vector<std::vector<Complex>>& factors,
              std::span<Complex> x) {
  for (std::size_t i = 0; i < passes.size(); ++i) {
    passes[i].sweep(
        x, 1, [&](Index, Strip strip) { passes[i].kernel().convolve(strip, factors[i].data()); });
  }
}

}  // namespace

Convolver::Convolver(const Domain& domain, int components)
    : Convolver(domain, components, fused::best_simd()) {}

Convolver::Convolver(const Domain& domain, int components, const fused::Simd& simd)
    : Convolver(domain, components, simd, fused::group_axes(domain.distribution(), simd.lanes)) {}

Convolver::Convolver(const Domain& domain, int components, const fused::Simd& simd,
                     const fused::Grouping& grouping)
    : domain_(&domain),
      components_(components),
      held_(make_passes(grouping.held, components, simd, domain.planning())),
      separate_(make_passes(grouping.separate, 1, simd, domain.planning())),
      trailing_(make_passes(grouping.trailing, 1, simd, domain.planning())),
      shares_(domain, grouping.granule) {
  const Distribution& cyclic = domain.distribution();
  for (const Pass& pass : held_) {
    for (int l = 0; l < std::ssize(pass.group().lengths); ++l) {
      const int axis = pass.group().first_axis + l;
      if (cyclic.process_grid()[axis] == 1) continue;
      const auto frequency = [&](Index position) { return pass.kernel().frequency(l, position); };
      mixers_.emplace_back(cyclic, axis, shares_.first(), shares_.size(), frequency, simd);
    }
  }
}

std::string Convolver::kernels() const {
  std::set<std::string> names;
  for (const auto* passes : {&held_, &separate_, &trailing_}) {
    for (const Pass& pass : *passes) names.insert(pass.kernel().name());
  }
  std::string text;
  for (const std::string& name : names) text += (text.empty() ? "" : " + ") + name;
  return text;
}

Multiplier Convolver::prepare(const Factor& factor) const {
  Multiplier multiplier;
  for (const Pass& pass : held_) multiplier.held_.push_back(tabulate(pass, factor));
  for (const Pass& pass : separate_) multiplier.separate_.push_back(tabulate(pass, factor));
  for (const Pass& pass : trailing_) multiplier.trailing_.push_back(tabulate(pass, factor));
  for (const fused::Mixer& mixer : mixers_) {
    multiplier.mixers_.push_back(mixer.tabulate([&](Index k) { return factor(mixer.axis(), k); }));
  }
  return multiplier;
}

/// Π f_l/n_l along a line, in the kernel's order. The factor of a distributed axis is its mixer's.
std::vector<Complex> Convolver::tabulate(const Pass& pass, const Factor& factor) const {
  const fused::Group& group = pass.group();
  std::vector<Complex> table(pass.lines().length, 1);
  const Shape strides = row_major_strides(group.lengths);
  for (int l = 0; l < std::ssize(group.lengths); ++l) {
    const int axis = group.first_axis + l;
    if (domain_->distribution().process_grid()[axis] > 1) continue;
    const Index n = group.lengths[l];
    std::vector<Complex> f(n);
    for (Index j = 0; j < n; ++j) {
      f[j] = factor(axis, pass.kernel().frequency(l, j)) / static_cast<double>(n);
    }
    for (Index j = 0; j < std::ssize(table); ++j) table[j] = times(table[j], f[j / strides[l] % n]);
  }
  return table;
}

SlotOrder Convolver::order(const Shape& strides) const {
  return {held_.back().group(), domain_->distribution().local_shape(), strides};
}

void Convolver::apply(Array& x, Index steps, const Multipliers& multipliers, const Hook& hook) {
  if (&x.domain() != domain_ || x.components() != components_) {
    throw std::invalid_argument("the array's domain or components are not the convolver's");
  }
  real_space_pass(x, nullptr, steps > 0, 0, hook);
  for (Index step = 0; step < steps; ++step) {
    const Multiplier& multiplier = multipliers(step);
    k_space_pass(x, multiplier);
    real_space_pass(x, &multiplier, step + 1 < steps, step + 1, hook);
  }
}

/// Brings the held axes back from the `finished` step, if there is one; calls the hook; and takes
/// them to local k-space again if the run continues.
void Convolver::real_space_pass(Array& x, const Multiplier* finished, bool continues, Index step,
                                const Hook& hook) {
  const std::size_t last = held_.size() - 1;
  for (std::size_t i = 0; finished != nullptr && i < last; ++i) {
    held_[i].sweep(x.values(), 1, [&](Index, Strip strip) {
      held_[i].kernel().backward(strip, finished->held_[i].data());
    });
  }
  Pass& pass = held_[last];
  pass.sweep(x.values(), components_, [&](Index s, Strip strip) {
    const Points points{s * pass.strip_size(), pass.strip_size(), strip, pass.component_pitch()};
    for (int c = 0; finished != nullptr && c < components_; ++c) {
      pass.kernel().backward({points.re(c), points.im(c)}, finished->held_[last].data());
    }
    hook(step, points);
    for (int c = 0; continues && c < components_; ++c) {
      pass.kernel().forward({points.re(c), points.im(c)});
    }
  });
  for (std::size_t i = 0; continues && i < last; ++i) {
    held_[i].sweep(x.values(), 1, [&](Index, Strip strip) { held_[i].kernel().forward(strip); });
  }
}

void Convolver::k_space_pass(Array& x, const Multiplier& multiplier) {
  convolve(separate_, multiplier.separate_, x.values());
  shares_.visit(x, [&](Index offset, Index count, std::span<Complex* const> pieces) {
    for (std::size_t i = 0; i < mixers_.size(); ++i) {
      mixers_[i].apply(multiplier.mixers_[i], offset, count, pieces);
    }
    for (Complex* piece : pieces) convolve(trailing_, multiplier.trailing_, {piece, piece + count});
  });
}

}  // namespace fftu

#include "fftu/array.hpp"

#include <stdexcept>

namespace fftu {

Array::Array(const Domain& domain, int components) : domain_(&domain), components_(components) {
  if (components < 1) throw std::invalid_argument("an array needs at least one component");
  const Index points = volume(Shape{components, domain.distribution().local_size()});
  if (domain.uses_windows()) {
    window_.emplace(domain.node(), points);
    values_ = {window_->segment(domain.node().rank()), static_cast<std::size_t>(points)};
  } else {
    private_.resize(points);
    values_ = private_;
  }
}

}  // namespace fftu

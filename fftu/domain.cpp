#include "fftu/domain.hpp"

#include <stdexcept>

#include "fftu/process_grid.hpp"
#include "fftu/shared_window.hpp"

namespace fftu {
namespace {

Distribution distribute(const Communicator& ranks, const Shape& shape, const Shape& process_grid) {
  if (shape.size() > max_dimension) throw std::invalid_argument("a domain has at most 12 axes");
  check_process_grid(shape, process_grid);
  if (volume(process_grid) != ranks.size()) {
    throw std::invalid_argument("the process grid " + to_string(process_grid) + " needs " +
                                std::to_string(volume(process_grid)) + " ranks, not " +
                                std::to_string(ranks.size()));
  }
  return {shape, process_grid, ranks.rank()};
}

}  // namespace

Domain::Domain(MPI_Comm ranks, const Shape& shape, const Shape& process_grid, Options options)
    : ranks_(ranks), distribution_(distribute(ranks_, shape, process_grid)), options_(options) {
  resolve_exchange();
}

void Domain::resolve_exchange() {
  const Exchange wanted = options_.exchange;
  if (wanted != Exchange::automatic && wanted != Exchange::shared) return;
  options_.exchange = Exchange::shared;
  if (ranks_.size() == 1) return;

  const std::string obstacle =
      obstacle_to_sharing(ranks_, options_.shared_arrays * distribution_.local_size());
  if (obstacle.empty()) return;
  if (wanted == Exchange::shared) {
    throw std::invalid_argument(obstacle + ", or use the exchange auto or alltoall");
  }
  options_.exchange = Exchange::alltoall;
  if (ranks_.node().size() == ranks_.size()) fallback_reason_ = obstacle;
}

}  // namespace fftu

#include "physics/step/propagator.hpp"

#include "physics/step/chebyshev.hpp"
#include "physics/step/relaxation.hpp"
#include "physics/step/splitting.hpp"

namespace psicycle::physics {

std::unique_ptr<Propagator> make_propagator(Hamiltonian& hamiltonian,
                                            const Integration& integration, double duration) {
  if (integration.method == Method::chebyshev) {
    return std::make_unique<Chebyshev>(hamiltonian, integration, duration);
  }
  if (integration.imaginary) return std::make_unique<Relaxation>(hamiltonian);
  return std::make_unique<Splitting>(hamiltonian, scheme_of(integration.method));
}

}  // namespace psicycle::physics

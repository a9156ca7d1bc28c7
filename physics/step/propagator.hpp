// The ways of taking ψ from one time to a later one.
#pragma once

#include <array>
#include <memory>
#include <string_view>

#include "physics/hamiltonian.hpp"
#include "physics/schedule.hpp"

namespace psicycle::physics {

enum class Method { strang, order4, order6, chebyshev };
inline constexpr std::array<std::string_view, 4> method_names{"strang", "order4", "order6",
                                                              "chebyshev"};

constexpr std::string_view name(Method method) {
  return method_names[static_cast<std::size_t>(method)];
}

struct Integration {
  Method method = Method::strang;
  bool imaginary = false;           ///< e^(−Ht), renormalised; for strang and chebyshev
  std::optional<double> tolerance;  ///< for the L2 error of the final ψ

  bool chooses_step() const { return tolerance && method != Method::chebyshev; }
};

/// All members but `description` are collective.
class Propagator {
 public:
  /// Hears, before each step, how many are done. Says, on all ranks alike, whether to end after it.
  using Listener = std::function<bool(Index done)>;

  Propagator() = default;
  Propagator(const Propagator&) = delete;
  Propagator& operator=(const Propagator&) = delete;
  virtual ~Propagator() = default;

  /// How the steps are computed, for the user to read.
  virtual std::string description() const = 0;

  /// Makes the tables for a leg now, which `advance` would otherwise do.
  virtual void prepare(const Schedule::Leg& /*leg*/) {}

  /// Returns the number of steps that it took.
  virtual Index advance(fftu::Array& psi, const Schedule::Leg& leg, const Listener& listener) = 0;

  /// The probability that each state has lost so far; empty if the method has no absorbers.
  virtual std::vector<double> absorbed() const { return {}; }
};

/// For a run of this duration. `hamiltonian` must outlive the propagator, and suit the method.
std::unique_ptr<Propagator> make_propagator(Hamiltonian& hamiltonian,
                                            const Integration& integration, double duration);

}  // namespace psicycle::physics

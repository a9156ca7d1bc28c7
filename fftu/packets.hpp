// The middle of the four-step algorithm: twiddle, pack, and one all-to-all.
#pragma once

#include <memory>

#include "fftu/domain.hpp"
#include "fftu/fftw.hpp"

namespace fftu {

/// Rank s sends Z[k] = Y[k]·Π ω_{n_l}^(k_l·s_l) to rank k mod p, which stores it in the local
/// array W at s·n/p² + k div p. Backward, the twiddles are conjugated and divided by N.
class PacketExchange {
 public:
  PacketExchange() = default;
  PacketExchange(const PacketExchange&) = delete;
  PacketExchange& operator=(const PacketExchange&) = delete;
  virtual ~PacketExchange() = default;

  /// Collective. Destroys `y`.
  virtual void run(Complex* y, Direction direction) = 0;

  /// Where `run` leaves W: in `y` itself, or in an array that the exchange owns.
  virtual Complex* destination(Complex* y) = 0;
};

/// The exchange that the domain asks for. Collective.
std::unique_ptr<PacketExchange> make_packet_exchange(const Domain& domain);

/// n/p², the shape of what one rank sends to another.
Shape packet_shape(const Distribution& distribution);

}  // namespace fftu

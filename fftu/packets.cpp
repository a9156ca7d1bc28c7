#include "fftu/packets.hpp"

#include <algorithm>

#include "fftu/buffer.hpp"
#include "fftu/datatype.hpp"
#include "fftu/roots.hpp"
#include "fftu/shared_window.hpp"

namespace fftu {
namespace {

/// Twiddles and packs in one pass over the local array.
class Packer {
 public:
  explicit Packer(const Distribution& distribution)
      : cyclic_(distribution), rank_strides_(row_major_strides(distribution.process_grid())) {
    for (int l = 0; l < cyclic_.dimension(); ++l) {
      auto& table = twiddles_.emplace_back(cyclic_.local_shape()[l]);
      for (Index k = 0; k < std::ssize(table); ++k) {
        table[k] = root_of_unity(k * cyclic_.coordinates()[l], cyclic_.shape()[l]);
      }
    }
  }

  /// Writes the packet for rank r to `packets[r]`, with the given strides between its rows.
  void pack(const Complex* y, Direction direction, std::span<Complex* const> packets,
            const Shape& strides) const {
    const Shape& p = cyclic_.process_grid();
    const bool forward = direction == Direction::forward;
    const auto oriented = [&](Complex w) { return forward ? w : std::conj(w); };
    const double scale = forward ? 1 : 1 / static_cast<double>(cyclic_.size());
    const std::vector<Complex>& last = twiddles_.back();

    for_each_row(cyclic_.local_shape(), [&](const Shape& k, Index row) {
      Complex factor = 1;
      Index rank = 0;
      Index offset = 0;
      for (std::size_t l = 0; l + 1 < k.size(); ++l) {
        factor = times(factor, twiddles_[l][k[l]]);
        rank += k[l] % p[l] * rank_strides_[l];
        offset += k[l] / p[l] * strides[l];
      }
      for (Index r = 0; r < p.back(); ++r) {
        Complex* out = packets[rank + r] + offset;
        for (Index j = r; j < std::ssize(last); j += p.back()) {
          *out++ = times(y[row + j], scale * oriented(times(factor, last[j])));
        }
      }
    });
  }

 private:
  const Distribution& cyclic_;
  Shape rank_strides_;
  std::vector<std::vector<Complex>> twiddles_;
};

/// Where the packet from `sender` starts in W.
Index landing_offset(const Distribution& cyclic, Index sender) {
  Shape corner = unflatten(sender, cyclic.process_grid());
  std::ranges::transform(corner, packet_shape(cyclic), corner.begin(), std::multiplies<>());
  return dot(corner, row_major_strides(cyclic.local_shape()));
}

/// Packs straight into the receivers' arrays.
class SharedExchange final : public PacketExchange {
 public:
  explicit SharedExchange(const Domain& domain)
      : cyclic_(domain.distribution()),
        packer_(cyclic_),
        window_(domain.ranks(), cyclic_.local_size()) {
    const Index offset = landing_offset(cyclic_, cyclic_.rank());
    for (Index r = 0; r < cyclic_.ranks(); ++r) packets_.push_back(window_.segment(r) + offset);
  }

  void run(Complex* y, Direction direction) override {
    window_.synchronize();  // The others may still be reading the last transform's packets.
    packer_.pack(y, direction, packets_, row_major_strides(cyclic_.local_shape()));
    window_.synchronize();
  }

  Complex* destination(Complex* /*y*/) override { return window_.segment(cyclic_.rank()); }

 private:
  const Distribution& cyclic_;
  Packer packer_;
  SharedWindow window_;
  std::vector<Complex*> packets_;
};

/// What the two message-passing exchanges share: contiguous packets in a send buffer.
class MessageExchange : public PacketExchange {
 protected:
  explicit MessageExchange(const Domain& domain)
      : ranks_(domain.ranks()),
        cyclic_(domain.distribution()),
        packet_shape_(packet_shape(cyclic_)),
        packet_size_(volume(packet_shape_)),
        buffer_(cyclic_.local_size()),
        packer_(cyclic_) {
    for (Index r = 0; r < cyclic_.ranks(); ++r) packets_.push_back(&buffer_[r * packet_size_]);
  }

  void pack(const Complex* y, Direction direction) {
    packer_.pack(y, direction, packets_, row_major_strides(packet_shape_));
  }

  const Communicator& ranks_;
  const Distribution& cyclic_;
  Shape packet_shape_;
  Index packet_size_;
  Buffer<Complex> buffer_;

 private:
  Packer packer_;
  std::vector<Complex*> packets_;
};

class AlltoallExchange final : public MessageExchange {
 public:
  explicit AlltoallExchange(const Domain& domain)
      : MessageExchange(domain), packet_(complex_run(packet_size_, packet_size_)) {}

  void run(Complex* y, Direction direction) override {
    pack(y, direction);
    MPI_Alltoall(buffer_.data(), 1, packet_.get(), y, 1, packet_.get(), ranks_.get());
    const Shape strides = row_major_strides(cyclic_.local_shape());
    for (Index sender = 0; sender < cyclic_.ranks(); ++sender) {
      const Complex* packet = y + sender * packet_size_;
      Complex* corner = buffer_.data() + landing_offset(cyclic_, sender);
      for_each_row(packet_shape_, [&](const Shape& t, Index row) {
        std::copy_n(packet + row, packet_shape_.back(), corner + dot(t, strides));
      });
    }
  }

  Complex* destination(Complex* /*y*/) override { return buffer_.data(); }

 private:
  Datatype packet_;
};

class DatatypeExchange final : public MessageExchange {
 public:
  explicit DatatypeExchange(const Domain& domain) : MessageExchange(domain) {
    const Shape strides = row_major_strides(cyclic_.local_shape());
    for (Index r = 0; r < cyclic_.ranks(); ++r) {
      sent_.emplace_back(strided_type(MPI_C_DOUBLE_COMPLEX, r * packet_size_, {packet_size_}, {1}));
      received_.emplace_back(
          strided_type(MPI_C_DOUBLE_COMPLEX, landing_offset(cyclic_, r), packet_shape_, strides));
    }
  }

  void run(Complex* y, Direction direction) override {
    pack(y, direction);
    exchange_parts(ranks_, buffer_.data(), sent_, y, received_);
  }

  Complex* destination(Complex* y) override { return y; }

 private:
  Parts sent_;
  Parts received_;
};

}  // namespace

std::unique_ptr<PacketExchange> make_packet_exchange(const Domain& domain) {
  if (domain.uses_windows()) return std::make_unique<SharedExchange>(domain);
  if (domain.exchange() == Exchange::datatype) return std::make_unique<DatatypeExchange>(domain);
  return std::make_unique<AlltoallExchange>(domain);
}

Shape packet_shape(const Distribution& distribution) {
  Shape shape = distribution.local_shape();
  std::ranges::transform(shape, distribution.process_grid(), shape.begin(), std::divides<>());
  return shape;
}

}  // namespace fftu

#include "fftu/fused/shares.hpp"

#include <algorithm>
#include <array>

namespace fftu::fused {
namespace {

// One piece arrives while the second is worked on and the third returns.
constexpr Index pipeline_depth = 3;

bool sends_messages(const Domain& domain) {
  return domain.ranks().size() > 1 && !domain.uses_windows();
}

// In place, the pieces of all ranks should fit the second-level cache together. A message should
// be long enough to hide the network's latency.
Index wanted_piece(const Domain& domain) {
  const Index ranks = domain.ranks().size();
  return sends_messages(domain) ? std::max<Index>((1 << 16) / ranks, 1 << 12)
                                : std::max<Index>((1 << 14) / ranks, 1 << 8);
}

}  // namespace

Shares::Shares(const Domain& domain, Index granule)
    : domain_(&domain),
      size_(domain.distribution().local_size() / domain.ranks().size()),
      piece_(std::min(size_, ceil_div(wanted_piece(domain), granule) * granule)) {
  if (sends_messages(domain)) {
    buffers_.resize(std::min(pipeline_depth, ceil_div(size_, piece_)) * piece_ *
                    domain.ranks().size());
  }
}

void Shares::visit(Array& x, const Work& work) {
  if (!sends_messages(*domain_)) return visit_in_place(x, work);
  for (int c = 0; c < x.components(); ++c) visit_by_messages(x[c].data(), work);
}

void Shares::visit_in_place(Array& x, const Work& work) const {
  const auto& window = x.window();
  std::vector<Complex*> pieces(domain_->ranks().size());
  if (window) window->synchronize();
  for (int c = 0; c < x.components(); ++c) {
    for (Index done = 0; done < size_; done += piece_) {
      const Index offset = c * std::ssize(x[c]) + first() + done;
      for (Index s = 0; s < std::ssize(pieces); ++s) {
        pieces[s] = (window ? window->segment(s) : x.values().data()) + offset;
      }
      work(first() + done, std::min(piece_, size_ - done), pieces);
    }
  }
  if (window) window->synchronize();
}

void Shares::visit_by_messages(Complex* x, const Work& work) {
  const Communicator& ranks = domain_->ranks();
  const Index rounds = ceil_div(size_, piece_);
  const auto count = [&](Index i) { return std::min(piece_, size_ - i * piece_); };
  const auto buffer = [&](Index i) {
    return &buffers_[i % pipeline_depth * piece_ * ranks.size()];
  };

  std::array<MPI_Request, pipeline_depth> requests{};
  requests.fill(MPI_REQUEST_NULL);
  const auto wait = [&](Index i) { MPI_Wait(&requests[i % pipeline_depth], MPI_STATUS_IGNORE); };
  // MPI keeps a freed datatype alive until the operations that use it have ended.
  const auto send = [&](Index i, Complex* from, Index from_pitch, Complex* to, Index to_pitch) {
    MPI_Ialltoall(from, 1, complex_run(count(i), from_pitch).get(), to, 1,
                  complex_run(count(i), to_pitch).get(), ranks.get(),
                  &requests[i % pipeline_depth]);
  };
  const auto fetch = [&](Index i) {
    wait(i);
    send(i, x + i * piece_, size_, buffer(i), piece_);
  };

  std::vector<Complex*> pieces(ranks.size());
  fetch(0);
  for (Index i = 0; i < rounds; ++i) {
    if (i + 1 < rounds) fetch(i + 1);
    wait(i);
    for (int s = 0; s < ranks.size(); ++s) pieces[s] = buffer(i) + s * piece_;
    work(first() + i * piece_, count(i), pieces);
    send(i, buffer(i), piece_, x + i * piece_, size_);
  }
  MPI_Waitall(pipeline_depth, requests.data(), MPI_STATUSES_IGNORE);
}

}  // namespace fftu::fused

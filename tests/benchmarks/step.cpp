// Times our Strang step beside FFTW's, in turns within one run, and checks that they agree.

#include <fmt/format.h>

#include "physics/step/propagator.hpp"
#include "tests/benchmarks/benchmarks.hpp"
#include "tests/benchmarks/workload.hpp"

namespace psicycle::benchmarks {

bool compare_steps(const Settings& settings) {
  constexpr double dt = 0.01;
  Workload work(settings.shape.empty() ? Shape{256, 256, 256} : settings.shape, settings.exchange);
  const auto strang = physics::make_propagator(work.hamiltonian, {}, 0);
  FftwStep peer = work.make_peer(dt);

  const fftu::Communicator& ranks = work.domain.ranks();
  const Index points = work.domain.distribution().size();
  const Index steps = std::max<Index>(10, 20'000'000 / points);
  Times ours;
  Times theirs;
  for (int round = 0; round < settings.rounds; ++round) {
    ours.measure(ranks, [&] { strang->advance(work.psi, {0, dt, steps}, {}); });
    theirs.measure(ranks, [&] { peer.advance(steps); });
  }

  const double difference = work.disagreement(peer);
  const auto text = [&](const Times& times) {
    const double scale = 1e9 / static_cast<double>(points * steps);
    return fmt::format("{:6.2f} ns a point and step ({:.2f} to {:.2f})", scale * times.median(),
                       scale * times.least(), scale * times.most());
  };
  if (ranks.is_root()) {
    fmt::print("{}, ranks {}, exchange {}, {}; medians of {} rounds of {} steps\n",
               fftu::to_string(work.domain.distribution().shape()), ranks.size(),
               name(work.domain.exchange()), strang->description(), settings.rounds, steps);
    fmt::print("  FFTW     {}\n  Psicycle {}\n", text(theirs), text(ours));
    fmt::print("  ratio    {:6.2f}; the results differ by {:.0e}\n",
               theirs.median() / ours.median(), difference);
  }
  return difference < 1e-8;
}

}  // namespace psicycle::benchmarks

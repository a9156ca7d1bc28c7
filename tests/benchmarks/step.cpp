// Times our Strang step beside FFTW's, in turns within one run, and checks that they agree.

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>

#include "fftu/process_grid.hpp"
#include "physics/step/splitting.hpp"
#include "tests/benchmarks/fftw_step.hpp"

namespace psicycle::benchmarks {
namespace {

constexpr double time_step = 0.01;

struct Settings {
  Shape shape{256, 256, 256};
  std::string exchange = "auto";
  Index steps = 0;
  int rounds = 7;
};

/// A trap with a quartic term that couples all axes, so that nothing separates.
double potential(std::span<const double> x, double /*t*/) {
  double r2 = 0;
  for (const double coordinate : x) r2 += coordinate * coordinate;
  return r2 / 2 + r2 * r2 / 100;
}

Complex packet(std::span<const double> x) {
  Complex exponent = 0;
  double center = 0;
  for (const double coordinate : x) {
    center += 0.25;
    exponent += Complex(-(coordinate - center) * (coordinate - center) / 2, coordinate * center);
  }
  return std::exp(exponent);
}

template <class Visit>
void for_each_point(const physics::Grid& grid, Visit visit) {
  Shape j(grid.dimension(), 0);
  std::vector<double> x(grid.dimension());
  Index offset = 0;
  do {
    for (const int l : grid.all_axes()) x[l] = grid.coordinate(physics::Space::position, l, j[l]);
    visit(offset++, x);
  } while (fftu::increment(j, grid.distribution().local_shape()));
}

/// The times of one contender, in nanoseconds for each point and step.
class Times {
 public:
  template <class Work>
  void measure(const fftu::Communicator& ranks, Index point_steps, Work work) {
    MPI_Barrier(ranks.get());
    const double start = MPI_Wtime();
    work();
    const double time = 1e9 * ranks.max(MPI_Wtime() - start) / static_cast<double>(point_steps);
    sorted_.insert(std::ranges::upper_bound(sorted_, time), time);
  }

  double median() const { return sorted_[sorted_.size() / 2]; }
  std::string text() const {
    return fmt::format("{:6.2f} ns a point and step ({:.2f} to {:.2f})", median(), sorted_.front(),
                       sorted_.back());
  }

 private:
  std::vector<double> sorted_;
};

/// The relative difference between the two autocorrelations.
double disagreement(const physics::Grid& grid, const fftu::Array& psi, const FftwStep& peer) {
  std::array<Complex, 2> overlaps{0, peer.overlap(packet)};
  for_each_point(grid, [&](Index i, auto& x) { overlaps[0] += std::conj(packet(x)) * psi[0][i]; });
  grid.ranks().sum({reinterpret_cast<double*>(overlaps.data()), 4});
  return std::abs(overlaps[0] / overlaps[1] - 1.0);
}

bool compare(const Settings& settings, const fftu::Domain& domain) {
  std::vector<physics::Axis> axes;
  for (const Index points : settings.shape) axes.push_back({"", points, -8, 8});
  const physics::Grid grid(axes, domain);
  const physics::Function trap{potential, grid.all_axes(), {}, false, "the trap"};
  physics::Model model{axes, {"only"}, {}, {{{physics::Entry{}}, trap}}, {}, {}};
  for (const int l : grid.all_axes()) model.kinetic.push_back(physics::free_motion(axes, l));
  physics::Hamiltonian hamiltonian(grid, model);
  physics::Splitting strang(hamiltonian, scheme_of(physics::Method::strang));
  fftu::Array psi(domain);
  for_each_point(grid, [&](Index i, auto& x) { psi[0][i] = packet(x); });
  FftwStep peer(axes, trap, time_step, packet);

  const Index points = domain.distribution().size();
  const Index steps =
      settings.steps > 0 ? settings.steps : std::max<Index>(10, 20'000'000 / points);
  Times ours;
  Times theirs;
  for (int round = 0; round < settings.rounds; ++round) {
    ours.measure(domain.ranks(), points * steps, [&] { strang.advance(psi, {0, time_step, steps}, {}); });
    theirs.measure(domain.ranks(), points * steps, [&] { peer.advance(steps); });
  }

  const double difference = disagreement(grid, psi, peer);
  if (domain.ranks().is_root()) {
    fmt::print("{}, ranks {}, exchange {}, {}; medians of {} rounds of {} steps\n",
               fftu::to_string(settings.shape), domain.ranks().size(), name(domain.exchange()),
               strang.description(), settings.rounds, steps);
    fmt::print("  FFTW     {}\n  Psicycle {}\n", theirs.text(), ours.text());
    fmt::print("  ratio    {:6.2f}; the results differ by {:.0e}\n",
               theirs.median() / ours.median(), difference);
  }
  return difference < 1e-8;
}

int run(int argc, char** argv) {
  Settings settings;
  const std::vector<std::string> exchanges(fftu::exchange_names.begin(),
                                           fftu::exchange_names.end());
  CLI::App app("Times the Strang step against FFTW's");
  app.add_option("shape", settings.shape, "Points on each axis")->check(CLI::PositiveNumber);
  app.add_option("--exchange", settings.exchange)->check(CLI::IsMember(exchanges));
  app.add_option("--steps", settings.steps, "Steps in a round")->check(CLI::PositiveNumber);
  app.add_option("--rounds", settings.rounds)->check(CLI::PositiveNumber);
  CLI11_PARSE(app, argc, argv);

  const fftu::Communicator world(MPI_COMM_WORLD);
  if (settings.shape.size() == 1 && world.size() > 1) {
    throw std::invalid_argument("the peer needs two axes on several ranks; use one rank");
  }
  const auto exchange = std::ranges::find(exchanges, settings.exchange) - exchanges.begin();
  const fftu::Domain domain(world.get(), settings.shape,
                            fftu::choose_process_grid(settings.shape, world.size()),
                            {.exchange = static_cast<fftu::Exchange>(exchange)});
  return compare(settings, domain) ? 0 : 1;
}

}  // namespace
}  // namespace psicycle::benchmarks

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  fftw_mpi_init();
  try {
    const int status = psicycle::benchmarks::run(argc, argv);
    MPI_Finalize();
    return status;
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return MPI_Abort(MPI_COMM_WORLD, 1);
  }
}

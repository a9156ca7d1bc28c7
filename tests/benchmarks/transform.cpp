// Times the plain forward FFT beside FFTW's, in turns within one run.

#include <fftw3-mpi.h>
#include <fmt/format.h>

#include "tests/benchmarks/benchmarks.hpp"
#include "tests/benchmarks/workload.hpp"

namespace psicycle::benchmarks {
namespace {

/// A measured plan in place: serial on one rank, and otherwise on slabs.
class FftwForward {
 public:
  FftwForward(const Shape& shape, int ranks, unsigned layout) {
    const std::vector<std::ptrdiff_t> n(shape.begin(), shape.end());
    const auto d = static_cast<int>(n.size());
    std::array<std::ptrdiff_t, 4> slabs{};
    x_.resize(ranks == 1 ? fftu::volume(shape)
                         : fftw_mpi_local_size_transposed(d, n.data(), MPI_COMM_WORLD, slabs.data(),
                                                          &slabs[1], &slabs[2], &slabs[3]));
    auto* x = reinterpret_cast<fftw_complex*>(x_.data());
    const std::vector<int> lengths(shape.begin(), shape.end());
    plan_ = {ranks == 1 ? fftw_plan_dft(d, lengths.data(), x, x, FFTW_FORWARD, FFTW_MEASURE)
                        : fftw_mpi_plan_dft(d, n.data(), x, x, MPI_COMM_WORLD, FFTW_FORWARD,
                                            FFTW_MEASURE | layout),
             fftw_destroy_plan};
  }

  std::span<Complex> values() { return x_; }
  void run() const { fftw_execute(plan_.get()); }

 private:
  fftu::Buffer<Complex> x_;
  fftu::Handle<fftw_plan> plan_;
};

}  // namespace

bool compare_transforms(const Settings& settings) {
  const Shape shape = settings.shape.empty() ? Shape{256, 256, 256} : settings.shape;
  const fftu::Domain domain(MPI_COMM_WORLD, shape, process_grid_for(shape),
                            {.exchange = settings.exchange});
  const fftu::Communicator& ranks = domain.ranks();
  fftu::Transform transform(domain);
  fftu::Array x(domain);
  FftwForward same(shape, ranks.size(), 0);
  FftwForward transposed(shape, ranks.size(), FFTW_MPI_TRANSPOSED_OUT);

  const auto points = static_cast<double>(fftu::volume(shape));
  bool is_right = true;
  std::array<Times, 3> times;
  const auto time = [&](Times& kept, std::span<Complex> values, const std::function<void()>& work) {
    std::ranges::fill(values, 1);
    kept.measure(ranks, work);
    is_right = is_right && std::abs(ranks.max(values[0].real()) / points - 1) < 1e-12;
  };
  transform.forward(x[0]);
  for (int round = 0; round < settings.rounds; ++round) {
    time(times[0], x[0], [&] { transform.forward(x[0]); });
    time(times[1], same.values(), [&] { same.run(); });
    time(times[2], transposed.values(), [&] { transposed.run(); });
  }
  if (!ranks.is_root()) return is_right;
  fmt::print("{}, ranks {}, exchange {}; medians of {} rounds\n", fftu::to_string(shape),
             ranks.size(), name(domain.exchange()), settings.rounds);
  const std::array labels{"FFTU", "FFTW", "FFTW, transposed"};
  for (std::size_t i = 0; i < (ranks.size() == 1 ? 2 : 3); ++i) {
    fmt::print("  {:17}{:6.2f} ns a point, ratio {:.2f}\n", labels[i],
               1e9 * times[i].median() / points, times[i].median() / times[0].median());
  }
  return is_right;
}

}  // namespace psicycle::benchmarks

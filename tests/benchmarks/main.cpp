#include <fftw3-mpi.h>

#include <CLI/CLI.hpp>

#include "tests/benchmarks/benchmarks.hpp"

namespace psicycle::benchmarks {
namespace {

int run(int argc, char** argv) {
  const std::map<std::string, bool (*)(const Settings&)> benchmarks{
      {"step", compare_steps}, {"transform", compare_transforms}, {"accuracy", compare_methods}};
  const std::vector<std::string> exchanges(fftu::exchange_names.begin(),
                                           fftu::exchange_names.end());
  std::string which;
  std::string exchange = "auto";
  Settings settings;
  CLI::App app("Times Psicycle against FFTW");
  app.add_option("benchmark", which)->required()->check(CLI::IsMember(benchmarks));
  app.add_option("shape", settings.shape, "Points on each axis")->check(CLI::PositiveNumber);
  app.add_option("--exchange", exchange)->check(CLI::IsMember(exchanges));
  app.add_option("--rounds", settings.rounds)->check(CLI::PositiveNumber);
  CLI11_PARSE(app, argc, argv);
  settings.exchange =
      static_cast<fftu::Exchange>(std::ranges::find(exchanges, exchange) - exchanges.begin());
  return benchmarks.at(which)(settings) ? 0 : 1;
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

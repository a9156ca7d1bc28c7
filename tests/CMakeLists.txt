find_package(MPI REQUIRED COMPONENTS C)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
psicycle_find_library(fftw3_mpi fftw3-mpi.h)

add_executable(benchmark_step benchmarks/step.cpp benchmarks/fftw_step.cpp)
target_link_libraries(benchmark_step PRIVATE
  physics external::fftw3_mpi external::fftw3 CLI11::CLI11 fmt::fmt)

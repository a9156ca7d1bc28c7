find_package(Eigen3 3.4 REQUIRED NO_MODULE)

add_library(physics
  function.cpp grid.cpp initial.cpp overlap.cpp pointwise.cpp schedule.cpp spot_check.cpp
  subgrid.cpp
  measure/adiabatic.cpp measure/density.cpp measure/observer.cpp
  step/absorber_flow.cpp step/drifts.cpp step/local_flows.cpp step/matrix_exponential.cpp
  step/potential_flow.cpp step/slot_values.cpp step/strang.cpp
  terms/absorber.cpp terms/eigensystems.cpp terms/interaction.cpp terms/kinetic.cpp
  terms/potential.cpp)
target_link_libraries(physics PUBLIC fftu PRIVATE Eigen3::Eigen external::hwy)
target_compile_options(physics PUBLIC -fopenmp-simd)
# Nothing reads errno or traps, and either would keep these loops from being vectorised.
set_source_files_properties(pointwise.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_OPTIONS "-fno-math-errno;-fno-trapping-math;-ffp-contract=fast")

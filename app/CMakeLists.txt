find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)

add_executable(propagator
  check.cpp command_line.cpp console.cpp control_groups.cpp converge.cpp ending.cpp figures.cpp
  inspect.cpp layout.cpp main.cpp memory.cpp output_path.cpp progress.cpp propagation.cpp report.cpp
  run.cpp threads.cpp variations.cpp wisdom.cpp)
target_link_libraries(propagator PRIVATE io CLI11::CLI11 fmt::fmt OpenMP::OpenMP_CXX)
set_target_properties(propagator PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

cmake_minimum_required(VERSION 3.20)
project(psicycle VERSION 0.1.0 LANGUAGES C CXX)

option(PSICYCLE_TESTS "Build the tests and benchmarks" OFF)
option(PSICYCLE_WERROR "Treat compiler warnings as errors" OFF)
# Parsing the standard headers takes most of a file's time, so this makes a build three times as fast.
option(CMAKE_UNITY_BUILD "Compile several files at a time" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 16)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${PSICYCLE_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 12.4)
  add_compile_options(-Wno-restrict)  # It misfires on "text" + std::string.
endif()

# Makes the target external::NAME for a library that ships no dependable CMake package. Besides
# CMAKE_PREFIX_PATH it searches the variables that a cluster's modules set.
function(psicycle_find_library name header)
  find_path(${name}_INCLUDE_DIR ${header} PATHS ENV CPATH ENV FFTW_INC REQUIRED)
  find_library(${name}_LIBRARY ${name} PATHS ENV LIBRARY_PATH ENV LD_LIBRARY_PATH REQUIRED)
  add_library(external::${name} UNKNOWN IMPORTED GLOBAL)
  set_target_properties(external::${name} PROPERTIES
    IMPORTED_LOCATION ${${name}_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${${name}_INCLUDE_DIR})
endfunction()

add_subdirectory(fftu)
add_subdirectory(physics)
add_subdirectory(io)
add_subdirectory(app)

if(PSICYCLE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

cmake_minimum_required(VERSION 3.20)
project(psicycle VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Wave-packet propagator on a distributed FFT")

option(PSICYCLE_FFTU_ONLY "Build only the FFT library, which needs neither HDF5 nor YAML" OFF)
option(PSICYCLE_TESTS "Build the tests and benchmarks" OFF)
option(PSICYCLE_FUZZ "With the tests, build the libFuzzer target; needs Clang" OFF)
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

include(GNUInstallDirs)
include(fftu/find_library.cmake)

add_subdirectory(fftu)
if(PSICYCLE_FFTU_ONLY)
  return()
endif()
add_subdirectory(physics)
add_subdirectory(io)
add_subdirectory(app)

install(DIRECTORY inputs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/psicycle/examples
  REGEX "\\.(h5|so|png)" EXCLUDE)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})

if(PSICYCLE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

# The libraries that the program links are found by dpkg-shlibdeps; its launcher is not.
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "Psicycle developers")
set(CPACK_PACKAGE_DESCRIPTION "Solves the time-dependent Schrodinger equation on grids of 1 to 12
dimensions, with MPI. Includes the distributed FFT library FFTU.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
if(MPI_C_INCLUDE_DIRS MATCHES mpich)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS mpich)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libmpich-dev, libfftw3-dev, libhwy-dev")
else()
  set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libopenmpi-dev, libfftw3-dev, libhwy-dev")
endif()
include(CPack)

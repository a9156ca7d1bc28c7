# What find_package(fftu) reads. It provides the target fftu::fftu.
include(CMakeFindDependencyMacro)
find_dependency(MPI COMPONENTS CXX)
find_dependency(OpenMP COMPONENTS CXX)
include("${CMAKE_CURRENT_LIST_DIR}/find_library.cmake")
psicycle_find_library(fftw3 fftw3.h)
psicycle_find_library(hwy hwy/highway.h)
include("${CMAKE_CURRENT_LIST_DIR}/fftuTargets.cmake")

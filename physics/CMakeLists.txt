add_library(physics grid.cpp strang.cpp subgrid.cpp)
target_link_libraries(physics PUBLIC fftu)

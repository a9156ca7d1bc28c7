#include "physics/terms/eigensystems.hpp"

#include <Eigen/Eigenvalues>

namespace psicycle::physics {

void Eigensystems::solve(MatrixRun& v, Index first, Index count) {
  Eigen::MatrixXcd matrix;
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXcd> solver(v.rows());
  for (Index i = 0; i < count; ++i) {
    v.read_hermitian(first + i, matrix);
    if (solver.compute(matrix).info() != Eigen::Success) {
      throw std::runtime_error("the potential matrix cannot be diagonalised; check its magnitude");
    }
    for (int k = 0; k < v.rows(); ++k) {
      values(k, 0).re[i] = solver.eigenvalues()[k];
      for (int a = 0; a < v.rows(); ++a) {
        vectors(a, k).re[i] = solver.eigenvectors()(a, k).real();
        vectors(a, k).im[i] = solver.eigenvectors()(a, k).imag();
      }
    }
  }
}

}  // namespace psicycle::physics

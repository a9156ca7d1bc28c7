! Two Morse bonds with a bilinear coupling. Lengths are in bohr, and the energy is in hartree.
function two_bonds(r) result(energy) bind(c, name="two_bonds")
  use, intrinsic :: iso_c_binding, only: c_double
  implicit none
  real(c_double), intent(in) :: r(2)
  real(c_double) :: energy, y(2)

  y = 1 - exp(-1.2d0 * (r - 1.81d0))
  energy = 0.19d0 * sum(y**2) - 0.02d0 * product(y)
end function two_bonds

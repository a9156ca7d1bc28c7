#include <math.h>

/* Two Morse bonds with a bilinear coupling. Lengths are in bohr, and the energy is in hartree. */
double two_bonds(const double* r) {
  const double y1 = 1 - exp(-1.2 * (r[0] - 1.81));
  const double y2 = 1 - exp(-1.2 * (r[1] - 1.81));
  return 0.19 * (y1 * y1 + y2 * y2) - 0.02 * y1 * y2;
}

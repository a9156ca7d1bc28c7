# yaml-language-server: $schema=schema.json
# A strong 800 nm pulse pulls the electron out of a 1D atom and drives it back. The harmonic
# spectrum is |FFT(expect_acceleration)|^2; it has a plateau up to about the 23rd harmonic.
title: Harmonic generation in a soft-core atom

define:
  omega: 0.057
  length: 6 * 2*pi / omega
  laser: 0.0534 * sin(pi * t / length)^2 * sin(omega * t)  # 1e14 W/cm^2 at its peak
  s: sqrt(x^2 + 2)

grid:
  # What does not return is absorbed, and counts as ionised.
  - {name: x, points: 1024, min: -160, max: 160, absorber: {width: 60}}

potential: -1 / s

fields:
  - {strength: laser, dipole: -x}

initial:  # the exact ground state, with the energy of hydrogen, -1/2
  formula: (1 + s) * exp(-s)

propagation: {dt: 0.05, duration: length}

output:
  observables_every: 0.5
  expectations:
    acceleration: -x / s^3 - laser
  densities: []

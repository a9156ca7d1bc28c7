# yaml-language-server: $schema=schema.json
# Two oscillators with a cubic coupling: the packet keeps its shape at first, and then dephases.
title: A packet in the Henon-Heiles potential

define:  # names for any formula, in any order
  harmonic: (x^2 + y^2) / 2
  cubic: x^2 * y - y^3 / 3
  lambda: 1 / sqrt(80)

grid:
  - {name: x, points: 96, min: -8, max: 8}
  - {name: y, points: 96, min: -8, max: 8}

potential: harmonic + lambda * cubic

initial:
  # A list gives a value for each axis; one number serves all.
  gaussian: {center: [1.5, 0], momentum: [0, 1], sigma: sqrt(0.5)}

propagation: {dt: 0.01, duration: 50}

output:
  observables_every: 0.25
  wavefunction_every: 10
  densities: [[x, y]]  # a movie of the density
  expectations: {coupling: lambda * cubic}

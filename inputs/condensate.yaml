# yaml-language-server: $schema=schema.json
# A rubidium-87 condensate swings and breathes in a trap. The input is in laboratory units; the
# result, as always, is in atomic units.
title: A breathing condensate

define:
  atoms: 2000
  rubidium: 86.909 amu
  scattering_length: 100 bohr
  radial: 2*pi * 100 Hz
  axial: 2*pi * 70 Hz

grid:
  - {name: x, points: 48, min: -8 um, max: 8 um, mass: rubidium}
  - {name: y, points: 48, min: -8 um, max: 8 um, mass: rubidium}
  - {name: z, points: 64, min: -11 um, max: 11 um, mass: rubidium}

potential: rubidium * (radial^2 * (x^2 + y^2) + axial^2 * z^2) / 2

# The wavefunction is normalised to 1, so g holds the number of atoms.
interaction: 4*pi * scattering_length * atoms / rubidium

initial:
  gaussian: {center: [0, 0, 1 um], sigma: [1.1 um, 1.1 um, 1.5 um]}

propagation: {dt: 10 us, duration: 15 ms}

output: {observables_every: 0.25 ms}

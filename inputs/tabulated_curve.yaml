# yaml-language-server: $schema=schema.json
# A vibrating molecule whose potential comes from a table, as a quantum chemistry program gives it.
title: HF on a tabulated curve

tables:
  # A cubic spline. curve(r) takes and returns atomic units, whatever units the file has.
  curve: {file: tabulated_curve.dat, columns: [1, 2], units: [angstrom, eV]}

grid:
  - {name: r, points: 128, min: 0.55 angstrom, max: 2.5 angstrom, mass: 0.957 amu}

potential: curve(r)

initial:
  gaussian: {center: 1.1 angstrom, sigma: 0.07 angstrom}

propagation: {dt: 0.01 fs, duration: 200 fs}

output: {observables_every: 0.5 fs}

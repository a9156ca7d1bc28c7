# yaml-language-server: $schema=schema.json
# Predissociation of NaI, on model curves for the ionic and covalent states. The packet swings in
# the well that they form together, and at each outward passage of their crossing a part escapes as
# Na + I. /observables/absorbed shows that part, as a staircase.
title: Predissociation of sodium iodide

define:  # curves in eV, of the distance in angstrom
  R: r / angstrom
  e2: 14.3996
  repulsion: (2760 + (2.398/R)^8) * exp(-R/0.3489)
  polarisation: e2*(0.408 + 6.431)/(2*R^4) + 11.3/R^6 + 2*e2*0.408*6.431/R^7

grid:
  - name: r
    points: 1280
    min: 1.9 angstrom
    max: 17 angstrom
    mass: 22.990*126.904/(22.990 + 126.904) * amu
    absorber: {width: 3 angstrom, side: max}

states:
  - {name: ionic, potential: (repulsion - e2/R - polarisation + 2.075) * eV}
  - {name: covalent, potential: 0.813 * exp(-4.08*(R - 2.67)) * eV}

couplings:
  - {between: [ionic, covalent], potential: 0.055 * exp(-0.6931*(R - 6.93)^2) * eV}

initial:  # on the covalent curve, where a pump pulse would place it
  state: covalent
  gaussian: {center: 2.84 angstrom, sigma: 0.055 angstrom}

propagation: {dt: 0.2 fs, duration: 4 ps}

output: {observables_every: 20 fs}

# yaml-language-server: $schema=schema.json
# A coherent state circles once in a harmonic trap. The exact answer: <x> = 2 cos t, <y> = sin t,
# the energy is 4, and the autocorrelation ends at -1.
title: Coherent state in a 3D harmonic trap

grid:
  - {name: x, points: 64, min: -10, max: 10}
  - {name: y, points: 64, min: -10, max: 10}
  - {name: z, points: 64, min: -10, max: 10}

potential: (x^2 + y^2 + z^2) / 2

initial:
  gaussian: {center: [2, 0, 0], momentum: [0, 1, 0], sigma: sqrt(0.5)}

# dt is an upper bound. It is shortened until whole steps fit between records.
propagation: {dt: 0.01, duration: 2*pi}

output: {observables_every: pi/10}

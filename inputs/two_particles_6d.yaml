# yaml-language-server: $schema=schema.json
# Two particles in a 3D trap repel each other: six coordinates, and three million points.
# Whatever they do to each other, their centre of mass swings as 0.25 cos t (Kohn's theorem).
# Twelve points an axis give about three digits; 16 give more, and need 0.9 GB.
title: Two interacting particles in a trap

define:
  points: 12
  edge: 4.4
  trap: (x1^2 + y1^2 + z1^2 + x2^2 + y2^2 + z2^2) / 2
  distance2: (x1 - x2)^2 + (y1 - y2)^2 + (z1 - z2)^2

grid:
  # A YAML anchor (&) and merge (<<) save repeating the axis.
  - &axis {name: x1, points: points, min: -edge, max: edge}
  - {<<: *axis, name: y1}
  - {<<: *axis, name: z1}
  - {<<: *axis, name: x2}
  - {<<: *axis, name: y2}
  - {<<: *axis, name: z2}

potential: trap + 1 / sqrt(distance2 + 2)

initial:
  gaussian: {center: [0.5, 0, 0, 0, 0, 0], sigma: sqrt(0.5)}

propagation: {dt: 0.05, duration: pi}

output:
  observables_every: pi/4
  wavefunction_every: never  # each snapshot would be 48 MB
  densities: [[x1, x2]]
  expectations: {centre: (x1 + x2) / 2}

# yaml-language-server: $schema=schema.json
# A packet passes two slits. The fringes show in rho_x_y, and in the far field, rho_p_y.
title: Double slit

define:
  # Smooth edges keep the momenta within what the grid holds.
  wall: 60 * exp(-(x / 0.35)^2)
  slit: (tanh((abs(y) - 1) / 0.2) - tanh((abs(y) - 2.2) / 0.2)) / 2

grid:
  - {name: x, points: 320, min: -20, max: 24, absorber: {width: 5}}
  - {name: y, points: 288, min: -20, max: 20, absorber: {width: 5}}

potential: wall * (1 - slit)

initial:
  gaussian: {center: [-7, 0], momentum: [6, 0], sigma: [1.2, 2.2]}

propagation: {dt: 0.002, duration: 3.5}

output:
  observables_every: 0.1
  densities: [[x, y], [p_y]]

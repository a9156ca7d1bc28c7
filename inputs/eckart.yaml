# yaml-language-server: $schema=schema.json
# One packet gives the transmission at all its energies: /spectrum/probability_transmitted.
# The exact answer is s / (s + cosh(pi*sqrt(63)/2)^2), with s = sinh(pi*sqrt(2*E))^2.
title: Transmission through an Eckart barrier

grid:
  - {name: x, points: 1024, min: -60, max: 60, absorber: {width: 25}}

potential: 8 * sech(x)^2

initial:  # clear of the barrier, and moving towards it
  gaussian: {center: -15, momentum: 4, sigma: 1}

propagation: {method: order4, dt: 0.02, duration: 60}  # until the packet has gone

output:
  flux: [{name: transmitted, axis: x, at: 10}]
  spectrum: {min: 5, max: 11, points: 61}

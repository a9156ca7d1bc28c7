# yaml-language-server: $schema=schema.json
# A packet meets a barrier a little higher than its mean energy. Part of it gets through.
# Numbers without a unit are in Hartree atomic units.
title: Tunnelling through a smooth barrier

grid:
  # The points are min, min + spacing, ..., and max is the same point as min.
  - {name: x, points: 1024, min: -100, max: 100}

potential: 2.2 * sech(x)^2

initial:
  # sigma is the standard deviation of |psi|^2.
  gaussian: {center: -25, momentum: 2, sigma: 3}

propagation: {dt: 0.01, duration: 28}

output:
  expectations:
    transmitted: x > 0  # becomes /observables/expect_transmitted
  densities: [[x], [p_x]]

# yaml-language-server: $schema=schema.json
# The levels of a double well come in close pairs. A sum of the lowest pair sits in one well, and
# tunnels to the other and back; its spectrum shows just those two lines.
title: Tunnelling in a double well

grid:
  - {name: x, points: 64, min: -5.5, max: 5.5}

potential: (x^2 - 4)^2 / 8

eigenstates: {count: 6}

initial:
  - eigenstate: 0
  - eigenstate: 1

# In place of dt: the program finds a step that gives this error, and reports it.
propagation: {method: order6, tolerance: 1e-8, duration: 600}

output:
  expectations: {right: x > 0}
  spectrum: {min: 0.7, max: 1.1, points: 201}

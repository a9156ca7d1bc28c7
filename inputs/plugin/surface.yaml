# yaml-language-server: $schema=../schema.json
# A potential from compiled code. Build the library from either source, and allow it to load:
#   cc -O2 -shared -fPIC -o surface.so surface.c -lm
#   gfortran -O2 -shared -fPIC -o surface.so surface.f90
#   propagator surface.yaml --allow-plugins
title: Two coupled Morse bonds, from a plugin

plugins:
  bonds: {library: surface.so, symbol: two_bonds, arguments: 2}

grid:
  - {name: r1, points: 48, min: 1, max: 4, mass: 0.948 amu}
  - {name: r2, points: 48, min: 1, max: 4, mass: 0.948 amu}

potential: bonds(r1, r2)

initial:  # one bond is stretched, and passes its energy to the other
  gaussian: {center: [2.05, 1.81], sigma: 0.13}

propagation: {dt: 0.02 fs, duration: 100 fs}

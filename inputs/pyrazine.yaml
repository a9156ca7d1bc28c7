# yaml-language-server: $schema=schema.json
# Internal conversion through a conical intersection, in the four-mode model of Raab, Worth, Meyer
# and Cederbaum (1999). S2 keeps about 0.86, 0.61 and 0.21 of the population at 10, 20 and 50 fs.
# The coordinates are dimensionless normal modes, so the mass of each is 1/frequency.
title: Pyrazine after excitation to S2

define:  # all in eV
  harmonic: (0.1139*q10a^2 + 0.0739*q6a^2 + 0.1258*q1^2 + 0.1525*q9a^2)/2 - 0.01159*q10a^2
  linear1: 0.09806*q6a + 0.05033*q1 + 0.14521*q9a
  linear2: -0.13545*q6a + 0.171*q1 + 0.03746*q9a
  bilinear1: 2*(0.00108*q6a*q1 - 0.00474*q1*q9a + 0.00204*q6a*q9a)
  bilinear2: 2*(-0.00298*q6a*q1 - 0.00155*q1*q9a + 0.00189*q6a*q9a)

grid:
  - {name: q10a, points: 40, min: -8, max: 8, mass: 1/(0.1139*eV)}
  - {name: q6a, points: 64, min: -11, max: 10, mass: 1/(0.0739*eV)}
  - {name: q1, points: 32, min: -7.5, max: 6.5, mass: 1/(0.1258*eV)}
  - {name: q9a, points: 24, min: -6.5, max: 5.5, mass: 1/(0.1525*eV)}

states:
  - {name: S1, potential: (harmonic - 0.423 + linear1 + bilinear1)*eV}
  - {name: S2, potential: (harmonic + 0.423 + linear2 + bilinear2)*eV}

couplings:
  - between: [S1, S2]
    potential: q10a*(0.20804 + 2*(0.00553*q1 + 0.01*q6a + 0.00126*q9a))*eV

initial:  # the vibrational ground state, lifted to S2
  state: S2
  gaussian: {sigma: sqrt(0.5)}

propagation: {dt: 0.125 fs, duration: 120 fs}

output: {observables_every: 2 fs, wavefunction_every: never}

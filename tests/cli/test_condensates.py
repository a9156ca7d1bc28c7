import numpy as np
import pytest
from support import difference, distance, final

SOLITON = """
    grid: [{name: x, points: 512, min: -30, max: 34}]
    interaction: -2
    initial: {formula: sech(x + 5), phase: 1.5*x}
    propagation: {dt: 0.001, duration: 8}
"""


def soliton(x, t):
    return np.exp(1j * (1.5 * x + (1 - 1.5**2) * t / 2)) / np.cosh(x + 5 - 1.5 * t) / np.sqrt(2)


def test_bright_soliton_keeps_shape_speed_and_energy(propagator, ranks):
    result = propagator.run(SOLITON, ranks=ranks)
    observables = result["observables"]
    assert distance(final(result)[0], soliton(result["grid/x"][()], 8)) < 5e-6
    assert difference(observables["position"][:, 0], -5 + 1.5 * observables["time"][()]) < 1e-9
    assert difference(observables["energy"], 1.5**2 / 2 - 1 / 6) < 1e-9


def test_two_components_share_one_soliton(propagator, ranks):
    """Manakov's solution, for a g that is the same within and between the components."""
    term = "formula: sech(x + 5), phase: 1.5*x"
    result = propagator.run(
        SOLITON,
        "states=[{name: up}, {name: down}]",
        f"initial=[{{{term}, weight: 0.6}}, {{{term}, weight: 0.8, state: down}}]",
        ranks=ranks,
    )
    assert distance(final(result), np.outer([0.6, 0.8], soliton(result["grid/x"][()], 8))) < 5e-6


def test_energy_functional_of_a_mixture_is_conserved(propagator, ranks):
    result = propagator.run(
        """
        grid:
          - {name: x, points: 48, min: -8, max: 8}
          - {name: y, points: 40, min: -7, max: 7}
        states: [{name: a, potential: (x^2 + y^2)/2}, {name: b, potential: (x^2 + y^2)/2}]
        interaction: [[20, 8], [8, 12]]
        initial:
          - {state: a, gaussian: {sigma: sqrt(0.5)}}
          - {state: b, gaussian: {sigma: sqrt(0.5), center: [1, 0]}}
        propagation: {dt: 0.001, duration: 2}
        """,
        ranks=ranks,
    )
    # Each density is exp(-r^2)/2pi, and the integral of its square is 1/8pi.
    energy = 1.25 + (20 + 12 + 2 * 8 * np.exp(-0.5)) / (16 * np.pi)
    observables = result["observables"]
    assert observables["energy"][0] == pytest.approx(energy, abs=1e-10)
    assert difference(observables["energy"], energy) < 2e-6
    assert np.ptp(observables["potential_energy"]) > 0.1

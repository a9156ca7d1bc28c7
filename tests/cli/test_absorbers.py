import numpy as np
import pytest
from support import difference, final, free_gaussian

# The wavelength is 2*pi/5, and the edge is eight of them wide.
OUTGOING = """
    grid: [{name: x, points: 512, min: -30, max: 30, absorber: {width: 10}}]
    initial: {gaussian: {momentum: 5, sigma: 2}}
    propagation: {dt: 0.002, duration: 10}
"""


@pytest.mark.parametrize(
    "settings",
    [
        [],
        ["grid.0.absorber.side=max"],
        ["grid.0.absorber.side=min", "initial.gaussian.momentum=-5"],
        ["grid.0.mass=2000", "propagation={dt: 4, duration: 20000}"],
    ],
    ids=["both", "max", "min", "heavy"],
)
def test_edge_neither_reflects_nor_transmits(propagator, ranks, settings):
    """At the end, whatever was reflected or came through is on its way across the interior."""
    observables = propagator.run(OUTGOING, *settings, ranks=ranks)["observables"]
    assert observables["norm"][-1] < 1e-6
    assert difference(observables["norm"][()] + observables["absorbed"][:, 0], 1) < 1e-10


def test_edge_leaves_the_interior_and_the_other_side_alone(propagator):
    settings = ["grid.0.absorber.side=min", "initial.gaussian.center=5", "propagation.duration=1"]
    result = propagator.run(OUTGOING, *settings)
    assert difference(final(result)[0], free_gaussian(result["grid/x"][()], 1, 5, 2, 5)) < 1e-10


def test_each_state_has_its_own_account(propagator, ranks):
    result = propagator.run(
        """
        grid:
          - {name: x, points: 256, min: -20, max: 20, absorber: {width: 8}}
          - {name: y, points: 160, min: -16, max: 16}
          - {name: z, points: 2, min: 0, max: 1}
        states: [{name: fast}, {name: still, potential: x^2/2}]
        absorber: 0.01
        initial:
          - {state: fast, formula: exp(-x^2/8 - y^2/8), phase: 6*x}
          - {state: still, formula: exp(-x^2/2 - y^2/8), weight: sqrt(6)}
        propagation: {dt: 0.01, duration: 5}
        output: {observables_every: 1}
        """,
        ranks=ranks,
    )
    observables = result["observables"]
    t, absorbed = observables["time"][()], observables["absorbed"][()]
    assert difference(absorbed[:, 1], 0.75 * (1 - np.exp(-0.02 * t))) < 1e-10
    assert absorbed[-1, 0] == pytest.approx(0.25, abs=1e-5)
    assert difference(observables["norm"] + absorbed.sum(axis=1), 1) < 1e-10

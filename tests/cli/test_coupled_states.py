"""States and couplings, against formulas, published values and dense matrices."""

import numpy as np
import pytest
from support import CASES, FS, dense_hamiltonian, difference, distance, evolve, final, runge_kutta

TWO_LEVELS = """
    grid: [{name: x, points: 4, min: 0, max: 1, periodic: true}]
    states: [{name: g}, {name: e, potential: 1.3}]
    initial: {formula: 1}
    propagation: {dt: 0.5, duration: 20}
"""

THREE_STATES = """
    grid: [{name: x, points: 48, min: -8, max: 9, mass: 1.5}]
    states:
      - {name: a, potential: x^2/2}
      - {name: b, potential: (x - 1)^2/2 + 0.3}
      - {name: c, potential: 0.4*(x + 0.5)^2 - 0.2}
    couplings:
      - {between: [a, b], potential: 0.3*exp(-x^2/4), phase: 0.4*x}
      - {between: [c, b], potential: 0.1*x, phase: 1}
      - {between: [a, c], potential: 0.2}
    initial:
      - {state: a, gaussian: {center: 1, sigma: 0.7}}
      - {state: b, gaussian: {momentum: 1, sigma: 0.6}, weight: 0.5, phase: 2}
    propagation: {dt: 0.0005, duration: 2}
"""


def three_state_potential(x):
    ab = 0.3 * np.exp(-(x**2) / 4 + 0.4j * x)
    cb = 0.1 * x * np.exp(1j)
    ac = 0.2 + 0 * x
    return np.array(
        [
            [x**2 / 2, ab, ac],
            [ab.conj(), (x - 1) ** 2 / 2 + 0.3, cb.conj()],
            [ac, cb, 0.4 * (x + 0.5) ** 2 - 0.2],
        ]
    )


def test_avoided_crossing(propagator, ranks):
    """The values are those of the test suite of PHOTOX qdyn."""
    result = propagator.run(CASES / "avoided_crossing.yaml", ranks=ranks)
    assert list(result["observables/time"][[50, 100]]) == [2000, 4000]
    upper = result["observables/adiabatic_population"][[50, 100], 1]
    assert difference(upper, [0.902554, 0.899857]) < 1e-5


@pytest.mark.parametrize(("ranks", "duration"), [(1, 20), (2, 120)])
def test_pyrazine(propagator, ranks, duration):
    """The values are MCTDH results in the test suite of Renormalizer."""
    published = {10: 0.859893, 20: 0.606919, 50: 0.20994, 90: 0.37961, 120: 0.150098}
    setting = f"propagation.duration={duration} fs"
    observables = propagator.run(CASES / "pyrazine_4d.yaml", setting, ranks=ranks)["observables"]
    for time in (time for time in published if time <= duration):
        assert observables["time"][time // 10] == pytest.approx(time * FS, rel=1e-12)
        assert observables["population"][time // 10, 1] == pytest.approx(published[time], abs=2e-3)


def rabi(coupling, detuning, t):
    omega = np.hypot(coupling, detuning / 2)
    return (coupling / omega * np.sin(omega * t)) ** 2


def test_rabi_oscillation_is_exact_at_any_step(propagator, ranks):
    result = propagator.run(
        TWO_LEVELS, "couplings=[{between: [g, e], potential: 0.4}]", ranks=ranks
    )
    t = result["observables/time"][()]
    assert difference(result["observables/population"][:, 1], rabi(0.4, 1.3, t)) < 1e-13


def test_rabi_oscillation_in_a_rotating_field(propagator, ranks):
    coupling = "couplings=[{between: [g, e], potential: 0.2, phase: 1.1*t}]"
    result = propagator.run(TWO_LEVELS, coupling, "propagation.dt=0.002", ranks=ranks)
    t = result["observables/time"][()]
    assert difference(result["observables/population"][:, 1], rabi(0.2, 0.2, t)) < 3e-6


def test_landau_zener_sweep(propagator, ranks):
    result = propagator.run(
        TWO_LEVELS,
        "states=[{name: g, potential: (t - 200)/2}, {name: e, potential: -(t - 200)/2}]",
        "couplings=[{between: [g, e], potential: 0.3}]",
        # The lower adiabatic state at the start.
        "initial=[{formula: 1}, {state: e, formula: -0.3/200}]",
        "propagation={dt: 0.01, duration: 400}",
        ranks=ranks,
    )
    jumped = result["observables/adiabatic_population"][-1, 1]
    assert jumped == pytest.approx(np.exp(-2 * np.pi * 0.3**2), abs=1e-5)


@pytest.mark.parametrize("states", [2, 3])
def test_complex_couplings_match_a_dense_exponential(propagator, ranks, states):
    dropped = ["states.2=null", "couplings.2=null", "couplings.1=null"] if states == 2 else []
    result = propagator.run(THREE_STATES, *dropped, ranks=ranks)
    x, start = result["grid/x"][()], result["wavefunction/psi"][0]
    potential = three_state_potential(x)[:states, :states]
    hamiltonian = dense_hamiltonian(x, potential, mass=1.5)
    exact = evolve(hamiltonian, start, 2)
    assert distance(final(result), exact) < 2e-7

    dx = x[1] - x[0]
    energy = np.vdot(start, hamiltonian @ start.ravel()).real * dx
    vectors = np.linalg.eigh(potential.transpose(2, 0, 1))[1]
    adiabatic = (abs(np.einsum("xak,ax->kx", vectors.conj(), exact)) ** 2).sum(axis=1) * dx
    observables = result["observables"]
    assert observables["energy"][0] == pytest.approx(energy, abs=1e-12)
    assert difference(observables["population"][-1], (abs(exact) ** 2).sum(axis=1) * dx) < 2e-7
    assert difference(observables["adiabatic_population"][-1], adiabatic) < 2e-7


def test_three_states_in_a_field(propagator, ranks):
    fields = (
        "fields=[{strength: 0.5*sin(2*t), dipole: 1 + x/5, between: [c, a]},"
        " {strength: 0.2*t, dipole: x, between: [b, b]}]"
    )
    result = propagator.run(THREE_STATES, fields, ranks=ranks)
    x, start = result["grid/x"][()], result["wavefunction/psi"][0]
    static = dense_hamiltonian(x, three_state_potential(x), mass=1.5)

    def derivative(t, psi):
        transition = -0.5 * np.sin(2 * t) * (1 + x / 5)
        driven = np.array([transition * psi[2], -0.2 * t * x * psi[1], transition * psi[0]])
        return -1j * ((static @ psi.ravel()).reshape(psi.shape) + driven)

    assert distance(final(result), runge_kutta(derivative, start, 2, 1000)) < 3e-7


@pytest.mark.parametrize("dt", [0.05, 2, 200])
def test_driven_exponential_is_exact_for_a_long_step(propagator, dt):
    """A field of strength zero takes the path for a matrix that changes."""
    settings = ["grid.0.kinetic=0", f"propagation={{dt: {dt}, duration: {dt}}}"]
    result = propagator.run(THREE_STATES, "fields=[{strength: 0*t, dipole: x}]", *settings)
    potential = three_state_potential(result["grid/x"][()])
    hamiltonian = dense_hamiltonian(result["grid/x"][()], potential, mass=np.inf)
    assert distance(final(result), evolve(hamiltonian, result["wavefunction/psi"][0], dt)) < 1e-11

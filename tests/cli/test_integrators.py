"""Higher orders, Chebyshev, tolerances and imaginary time."""

import itertools

import numpy as np
import pytest
from support import dense_hamiltonian, difference, distance, evolve, final, runge_kutta
from test_coupled_states import THREE_STATES, three_state_potential
from test_time_dependence import EVERYTHING, KINETIC

ANHARMONIC = """
    grid: [{name: x, points: 48, min: -8, max: 8.5}]
    potential: x^2/2 + x^4/100
    initial: {gaussian: {center: 2, sigma: 0.65}}
    propagation: {dt: 0.1, duration: 4}
    output: {observables_every: 4}
"""
VIBRONIC = """
    grid: [{name: x, points: 64, min: -10, max: 10.5}]
    states: [{name: a, potential: x^2/2}, {name: b, potential: (x - 1.5)^2/2 + 1}]
    couplings: [{between: [a, b], potential: 0.8*x + 0.5, phase: 1}]
    initial: {gaussian: {center: -1.5, sigma: 0.65}}
    propagation: {dt: 0.1, duration: 4}
    output: {observables_every: 4}
"""
DRIVEN = "fields=[{strength: 0.5*sin(1.3*t), dipole: x}]"
ORDERS = {"strang": 2, "order4": 4, "order6": 6}


def start(result):
    return result["wavefunction/psi"][0]


def anharmonic(result):
    x = result["grid/x"][()]
    return dense_hamiltonian(x, [[x**2 / 2 + x**4 / 100]])


def exactly_driven(result, field, psi0, duration, steps):
    x, hamiltonian = result["grid/x"][()], anharmonic(result)
    return runge_kutta(
        lambda t, psi: -1j * (psi @ hamiltonian.T - field(t) * x * psi), psi0, duration, steps
    )


def exactly_coupled(result, duration=2):
    x = result["grid/x"][()]
    hamiltonian = dense_hamiltonian(x, three_state_potential(x), mass=1.5)
    return evolve(hamiltonian, start(result), duration)


def halving(propagator, text, method, dt, *settings, ranks=1, runs=2):
    settings = [*settings, f"propagation.method={method}"]
    return [
        propagator.run(text, *settings, f"propagation.dt={dt / 2**i}", ranks=ranks)
        for i in range(runs)
    ]


def measured_order(results, exact):
    coarse, fine = (distance(final(result), exact) for result in results)
    return np.log2(coarse / fine)


@pytest.mark.parametrize("method", ORDERS)
def test_order_for_a_driven_anharmonic_oscillator(propagator, method):
    # Over three halvings, as the error of order6 wavers when fast components resonate with dt.
    results = halving(propagator, ANHARMONIC, method, 0.5, DRIVEN, ranks=2, runs=4)[::3]
    exact = exactly_driven(results[0], lambda t: 0.5 * np.sin(1.3 * t), start(results[0]), 4, 16000)
    assert measured_order(results, exact) / 3 == pytest.approx(ORDERS[method], abs=0.15)


@pytest.mark.parametrize("method", ORDERS)
def test_order_for_two_coupled_states(propagator, method):
    results = halving(propagator, VIBRONIC, method, 0.125)
    x = results[0]["grid/x"][()]
    c = (0.8 * x + 0.5) * np.exp(1j)
    hamiltonian = dense_hamiltonian(x, [[x**2 / 2, c], [c.conj(), (x - 1.5) ** 2 / 2 + 1]])
    exact = evolve(hamiltonian, start(results[0]), 4)
    assert measured_order(results, exact) == pytest.approx(ORDERS[method], abs=0.15)


@pytest.mark.parametrize("kinetic", KINETIC)
@pytest.mark.parametrize("method", ["order4", "order6"])
def test_order_with_couplings_fields_interaction_and_a_changing_kinetic_energy(
    propagator, method, kinetic
):
    settings = ["absorber=null", *KINETIC[kinetic][0]]
    *results, finest = halving(propagator, EVERYTHING, method, 0.0625, *settings, runs=3)
    steps = [distance(final(a), final(b)) for a, b in itertools.pairwise([*results, finest])]
    assert np.log2(steps[0] / steps[1]) == pytest.approx(ORDERS[method], abs=0.3)
    strang = propagator.run(EVERYTHING, *settings, "propagation.dt=0.002")
    assert distance(final(finest), final(strang)) < 5e-6


@pytest.mark.parametrize("method", ["order4", "order6"])
def test_a_fierce_absorber_is_never_run_backwards(propagator, method):
    settings = ["absorber=x > 1 ? 1e5 : 0", "output=null", f"propagation.method={method}"]
    observables = propagator.run(ANHARMONIC, *settings)["observables"]
    assert (np.diff(observables["absorbed"][:, 0]) >= 0).all()
    assert difference(observables["norm"][()] + observables["absorbed"][:, 0], 1) < 1e-12


def test_chebyshev_matches_dense_diagonalisation(propagator, ranks):
    result = propagator.run(
        THREE_STATES, "propagation={method: chebyshev, duration: 2}", ranks=ranks
    )
    assert len(result["observables/time"]) == 101
    assert distance(final(result), exactly_coupled(result)) < 1e-11
    settings = ["propagation={method: chebyshev, duration: 300}", "output.observables_every=300"]
    result = propagator.run(ANHARMONIC, *settings, ranks=ranks)
    assert distance(final(result), evolve(anharmonic(result), start(result), 300)) < 1e-11


@pytest.mark.parametrize("setting", [DRIVEN, "absorber=x^2", "interaction=1"])
def test_chebyshev_names_a_method_that_applies(propagator, setting):
    call = ["check", propagator.write(ANHARMONIC), "--set", "propagation.method=chebyshev"]
    assert "use order4" in propagator.error(*call, "--set", setting)


def test_chebyshev_refuses_a_series_without_end(propagator):
    settings = ["--set", "propagation.method=chebyshev", "--set", "potential=x^20"]
    assert "cap a high wall" in propagator.error(propagator.write(ANHARMONIC), *settings)


COLLISION = """
    grid: [{name: x, points: 384, min: -45, max: 25}]
    potential: 6*exp(-x^2)
    initial: {gaussian: {center: -28, momentum: 4, sigma: 2}}
"""


def late_pulse(propagator, propagation):
    pulse = "fields=[{strength: 2*exp(-((t - 4.63)/0.05)^2), dipole: x}]"
    result = propagator.run(
        ANHARMONIC, pulse, "output=null", f"propagation={{{propagation}, duration: 5}}"
    )
    hamiltonian = anharmonic(result)
    before = evolve(hamiltonian, start(result), 4.25)  # The pulse is still below 1e-24.
    return result, exactly_driven(
        result, lambda t: 2 * np.exp(-(((t - 0.38) / 0.05) ** 2)), before, 0.75, 7500
    )


def late_collision(propagator, propagation):
    result = propagator.run(COLLISION, f"propagation={{{propagation}, duration: 8}}", ranks=2)
    x = result["grid/x"][()]
    return result, evolve(dense_hamiltonian(x, [[6 * np.exp(-(x**2))]]), start(result), 8)


def coupled(propagator, propagation):
    result = propagator.run(THREE_STATES, f"propagation={{{propagation}, duration: 2}}")
    return result, exactly_coupled(result)


@pytest.mark.parametrize("problem", [late_pulse, late_collision, coupled])
@pytest.mark.parametrize(
    ("method", "tolerance"),
    [
        ("strang", 1e-4),
        ("order6", 1e-4),
        ("strang", 1e-7),
        ("order4", 1e-7),
        ("order4", 1e-10),
        ("order6", 1e-10),
    ],
)
def test_tolerance_is_met_but_not_by_far(propagator, problem, method, tolerance):
    result, exact = problem(propagator, f"method: {method}, tolerance: {tolerance}")
    error = distance(final(result), exact)
    assert tolerance / 100 < error < tolerance
    assert error / 4 < result.attrs["estimated_error"] < 4 * error
    assert f"dt = {result.attrs['dt']:.6g}, estimated error" in propagator.last.stdout


def test_tolerance_sees_a_pulse_when_all_else_is_exact(propagator):
    kick = "fields=[{strength: 10*exp(-((t - 7.013)/0.002)^2), dipole: x}]"
    propagation = "propagation={method: order4, tolerance: 1e-6, duration: 8}"
    momentum = propagator.run(COLLISION, "potential=0", kick, propagation)["observables/momentum"]
    assert momentum[-1, 0] == pytest.approx(4 + 0.02 * np.sqrt(np.pi), abs=1e-6)


def test_tolerance_out_of_reach_is_an_error(propagator):
    call = [propagator.write(ANHARMONIC), "--set", "propagation={tolerance: 1e-13, duration: 4}"]
    assert "use the method order6" in propagator.error(*call, status=1)
    assert not (propagator.folder / "input.h5").exists()


@pytest.mark.parametrize(
    ("method", "tolerance"), [("strang, dt: 0.002", 2e-6), ("chebyshev", 1e-12)]
)
def test_imaginary_time_follows_the_exponential(propagator, ranks, method, tolerance):
    propagation = f"propagation={{imaginary: true, duration: 2, method: {method}}}"
    result = propagator.run(THREE_STATES, propagation, ranks=ranks)
    exact = exactly_coupled(result, -2j)
    exact /= np.linalg.norm(exact) * np.sqrt(17 / 48)
    assert distance(final(result), exact) < tolerance
    assert difference(result["observables/norm"], 1) < 1e-13


def test_imaginary_time_relaxes_a_condensate_to_second_order(propagator):
    text = """
        grid: [{name: x, points: 256, min: -25, max: 25}]
        interaction: -2
        initial: {gaussian: {sigma: 1}}
        propagation: {imaginary: true, duration: 40}
    """
    results = halving(propagator, text, "strang", 0.04)
    soliton = 1 / np.cosh(results[0]["grid/x"][()]) / np.sqrt(2)
    assert measured_order(results, soliton[None]) == pytest.approx(2, abs=0.05)


def test_imaginary_time_is_stable_in_a_strong_mean_field(propagator):
    settings = [
        "potential=x^2/2",
        "interaction=500",
        "grid.0={name: x, points: 128, min: -12, max: 12}",
    ]
    result = propagator.run(
        ANHARMONIC, *settings, "propagation={imaginary: true, dt: 0.05, duration: 8}"
    )
    thomas_fermi = 0.3 * 750 ** (2 / 3)
    assert result["observables/energy"][-1] == pytest.approx(thomas_fermi, rel=1e-3)


@pytest.mark.parametrize(("method", "moment"), [("strang", 9), ("strang", 5.3), ("order4", 7.5)])
def test_tolerance_holds_across_a_jump(propagator, method, moment):
    propagation = f"propagation={{method: {method}, tolerance: 3e-5, duration: 10}}"
    result = propagator.run(
        ANHARMONIC, f"fields=[{{strength: t > {moment}, dipole: x/4}}]", "output=null", propagation
    )
    before = anharmonic(result)
    after = before - np.diag(result["grid/x"][()] / 4)
    assert (
        distance(final(result), evolve(after, evolve(before, start(result), moment), 10 - moment))
        < 3e-5
    )


def test_tolerance_holds_for_what_is_absorbed(propagator):
    text = """
        grid: [{name: x, points: 256, min: -40, max: 40, absorber: {width: 15}}]
        states: [{name: a, potential: 0.5*tanh(x)}, {name: b, potential: -0.5*tanh(x)}]
        couplings: [{between: [a, b], potential: 0.4*exp(-x^2)}]
        initial: {gaussian: {center: -12, sigma: 2, momentum: 3}}
        propagation: {duration: 60, tolerance: 1e-4}
    """
    fine = propagator.run(text, "propagation={duration: 60, method: order4, dt: 0.01}")
    assert (
        difference(
            propagator.run(text)["observables/absorbed"][-1], fine["observables/absorbed"][-1]
        )
        < 1e-4
    )

"""Flux, spectra, probabilities by energy, and `converge`."""

import math

import numpy as np
import pytest
import xarray
from support import CASES, assert_same, difference, free_gaussian

erf = np.vectorize(math.erf)

PACKET = """
    grid:
      - {name: y, points: 36, min: -11, max: 12}
      - {name: x, points: 128, min: -20, max: 28, mass: 2}
    initial: {gaussian: {center: [0, -4], momentum: [0.3, 3], sigma: [1.5, 1]}}
    propagation: {dt: 0.01, duration: 4}
    output:
      observables_every: 0.7
      flux: [{name: out, axis: x, at: 0.123}]
"""


def eckart(energy):
    s = np.sinh(np.pi * np.sqrt(2 * energy)) ** 2
    return s / (s + np.cosh(np.pi * np.sqrt(63) / 2) ** 2)


def test_flux_between_the_points_and_its_integral(propagator):
    result = propagator.run(PACKET)
    t = result["observables/time"][()]
    width2, ahead = 1 + (t / 4) ** 2, 0.123 + 4 - 1.5 * t
    flux = abs(free_gaussian(0.123, t, -4, 1, 3, 2)) ** 2 * (1.5 + ahead * t / 16 / width2)
    beyond = (1 - erf(ahead / np.sqrt(2 * width2))) / 2
    assert difference(result["observables/flux_out"][:, 0], flux) < 1e-11
    assert difference(result["observables/crossed_out"][:, 0], beyond - beyond[0]) < 1e-9
    assert_same(propagator.run(PACKET, "parallel.process_grid=[3, 2]", ranks=6), result)


@pytest.mark.parametrize(
    "setting", ["grid.1.kinetic=(p + sin(t))^2/4", "kinetic=p_x^2/4 + p_y^2/2 + 0.3*p_x*p_y"]
)
def test_flux_follows_the_kinetic_energy(propagator, setting):
    """What has crossed is what lies beyond, which a Fourier series gives exactly."""
    result = propagator.run(
        PACKET, setting, "grid.1.points=256", "propagation.method=order4", ranks=2
    )
    coefficients = np.fft.fft(result["density/rho_x"][:, 0]) / 256
    k = 2 * np.pi * np.fft.fftfreq(256, 48 / 256)[1:]
    beyond = (coefficients[:, 1:] @ ((1 - np.exp(20.123j * k)) / (1j * k))).real
    assert difference(result["observables/crossed_out"][:, 0], beyond - beyond[0]) < 1e-9


def test_flux_of_another_dispersion_is_refused(propagator):
    call = ["check", propagator.write(PACKET), "--set", "grid.1.kinetic=sqrt(1 + p^2)"]
    assert "not quadratic in p_x" in propagator.error(*call)


def test_eckart_barrier(propagator, ranks):
    result = propagator.run(CASES / "eckart.yaml", ranks=ranks)
    energy = result["spectrum/energy"][()]
    assert difference(energy, np.linspace(5, 11, 61)) < 1e-14
    assert difference(result["spectrum/probability_transmitted"][:, 0], eckart(energy)) < 1e-4
    assert len(result["warnings"]) == 0
    with xarray.open_dataset(result.filename, group="spectrum") as data:
        assert data.probability_transmitted.dims == ("energy", "state")


def test_eckart_barrier_with_a_harmonic_coordinate_and_few_records(propagator):
    result = propagator.run(
        CASES / "eckart.yaml",
        "grid.1={name: y, points: 16, min: -4, max: 4.2}",
        "potential=8*sech(x)^2 + 1.5^2*y^2/2",
        "initial.gaussian={center: [-15, 0], momentum: [4, 0], sigma: [1, sqrt(1/3)]}",
        "propagation={method: order4, dt: 0.02, duration: 24}",
        "output.observables_every=4",
        "output.spectrum={min: 5.75, max: 11.75, points: 31}",
        "parallel.process_grid=[1, 2]",
        ranks=2,
    )
    exact = eckart(result["spectrum/energy"][()] - 0.75)
    assert difference(result["spectrum/probability_transmitted"][:, 0], exact) < 1e-4


def test_probabilities_of_two_states_add_up_and_are_nan_out_of_range(propagator):
    result = propagator.run(
        CASES / "eckart.yaml",
        "potential=null",
        "states=[{name: a}, {name: b}]",
        "couplings=[{between: [a, b], potential: 0.8*sech(x)^2}]",
        "propagation={method: order4, dt: 0.05, duration: 30}",
        "output.observables_every=1",
        "output.spectrum={min: 6, max: 30, points: 13}",
    )
    probability = result["spectrum/probability_transmitted"][()]
    assert np.isnan(probability[-3:]).all()
    # Far above the coupling nothing is reflected, and the phases of its two eigenstates beat.
    assert difference(probability[:3].sum(axis=1), 1) < 1e-4
    beat = np.sin(1.6 / np.sqrt(2 * result["spectrum/energy"][:3])) ** 2
    assert difference(probability[:3, 1], beat) < 2e-3


def test_unfinished_crossing_gets_a_warning(propagator):
    result = propagator.run(CASES / "eckart.yaml", "propagation.duration=7")
    assert b"still crossing the plane transmitted" in result["warnings"][0]


@pytest.mark.parametrize("method", ["method: order6, dt: 0.1", "method: chebyshev"])
def test_displaced_oscillator_has_poisson_lines(propagator, ranks, method):
    result = propagator.run(
        """
        grid: [{name: x, points: 64, min: -9, max: 9}]
        potential: x^2/2
        initial: {gaussian: {center: 2, sigma: sqrt(0.5)}}
        output: {spectrum: {min: -1, max: 15, points: 1601}}
        """,
        f"propagation={{{method}, duration: 100*pi}}",
        ranks=ranks,
    )
    intensity = result["spectrum/intensity"][()]
    poisson = np.array([np.exp(-2) * 2**n / math.factorial(n) for n in range(10)])
    # The window's mean is 1/2, so a line of unit area has the height duration/2pi.
    assert difference(intensity[150:1150:100] / 50, poisson) < 1e-7
    assert intensity.sum() * 0.01 == pytest.approx(1, abs=1e-5)


WELL_POSED = """
    grid:
      - {name: x, points: 96, min: -10, max: 10}
      - {name: y, points: 32, min: -6, max: 6}
    potential: x^2/2 + x^4/100 + y^2/2
    initial: {gaussian: {center: [3, 0], sigma: 0.7}}
    propagation: {method: order4, dt: 0.02, duration: 4}
"""


@pytest.mark.parametrize(
    ("settings", "culprit"),
    [
        (["propagation={dt: 0.1, duration: 4}"], "step"),
        (["grid.0.points=36"], "grid"),
        (["grid.0.points=20"], "grid"),
        (["grid.0={name: x, points: 48, min: -5, max: 5}"], "box"),
        (["grid.0={name: x, points: 36, min: -3.5, max: 4}"], "box"),
        (["grid.0.points=24", "initial=null", "propagation=null", "eigenstates.count=3"], "grid"),
    ],
)
def test_converge_names_the_culprit_and_writes_nothing(propagator, settings, culprit):
    sets = [word for setting in settings for word in ("--set", setting)]
    (propagator.folder / "input.h5").write_text("an earlier result")
    done = propagator.call("converge", propagator.write(WELL_POSED), *sets, ranks=2)
    assert done.returncode == 0
    assert done.stdout.count(f"verdict: the {culprit} limits the accuracy") == 1, done.stdout
    assert (propagator.folder / "input.h5").read_text() == "an earlier result"
    assert len(list(propagator.folder.iterdir())) == 2


def test_converge_says_what_it_could_not_try(propagator):
    done = propagator.call(
        "converge", propagator.write(WELL_POSED), "--set", "potential=sqrt(101 - x^2)"
    )
    assert "could not be tried" in done.stdout
    assert "The box is unchecked" in done.stdout


def test_converge_sees_a_coupling_inside_the_absorber(propagator):
    text = """
        grid: [{name: x, points: 256, min: -30, max: 30, absorber: {width: 20}}]
        states: [{name: a}, {name: b}]
        couplings: [{between: [a, b], potential: 0.5*exp(-(x - 26)^2/4)}]
        initial: {gaussian: {sigma: 2, momentum: 3}}
        propagation: {dt: 0.01, duration: 30}
    """
    assert "verdict: the box limits" in propagator.call("converge", propagator.write(text)).stdout


WEAK_LINE = """
    grid: [{name: x, points: 192, min: -14, max: 14}]
    potential: x^2/2
    initial: [{formula: exp(-x^2/2)}, {formula: sqrt(2)*x*exp(-x^2/2), weight: 0.01}]
    propagation: {method: order4, dt: 0.05, duration: 300}
"""


def test_flux_resolves_the_beat_of_a_weak_line(propagator):
    observables = propagator.run(WEAK_LINE, "output.flux=[{name: f, axis: x, at: 0}]")[
        "observables"
    ]
    exact = 0.01 / 1.0001 * np.sqrt(2 / np.pi) * (np.cos(observables["time"]) - 1)
    assert difference(observables["crossed_f"][:, 0], exact) < 1e-5


def test_weak_distant_line_leaves_no_ghost_in_the_spectrum(propagator):
    result = propagator.run(
        WEAK_LINE,
        "initial.1={eigenstate: 37, weight: 0.02}",
        "propagation={method: chebyshev, duration: 16*pi}",
        "output.spectrum={min: 1, max: 13.5, points: 101}",
    )
    # These energies fall on the zeros of both lines' shapes.
    assert difference(result["spectrum/intensity"], 0) < 1e-8

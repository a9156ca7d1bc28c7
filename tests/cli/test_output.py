"""The result file, as h5py, xarray and h5dump see it."""

import numpy as np
import pytest
import xarray
from support import assert_same, difference, final, free_gaussian, outer

INPUT = """
    title: Ångström's test
    grid:
      - {name: y, points: 32, min: -7, max: 9}
      - {name: x, points: 30, min: -6, max: 6}
    potential: "x < 0 ? x^2 : max(x^2/2, y^2/9)"
    initial: {gaussian: {sigma: 1}}
    propagation: {dt: 0.04, duration: 1}
    output:
      observables_every: 0.3
      wavefunction_every: 0.55
      densities: [[x], [y, x], [p_y]]
      expectations: {r2: x^2 + y^2}
"""


def test_attributes_and_times(propagator):
    result = propagator.run(INPUT, ranks=2)
    expected = {
        "format": "psicycle",
        "format_version": 1,
        "status": "complete",
        "title": "Ångström's test",
        "method": "strang",
        "dt": 0.3 / 8,
        "steps": 3 * 8 + 3,
        "ranks": 2,
    }
    assert {name: result.attrs[name] for name in expected} == expected
    assert list(result.attrs["process_grid"]) == [2, 1]
    assert result.attrs["seconds_stepping"] > 0
    assert result.attrs["version"] in propagator.call("--version").stdout
    assert difference(result["grid/y"], -7 + np.arange(32) / 2) == 0
    assert difference(result["observables/time"], [0, 0.3, 0.6, 0.9, 1]) < 1e-15
    assert difference(result["wavefunction/time"], [0, 0.6, 1]) < 1e-15
    assert result["wavefunction/psi"].shape == (3, 1, 32, 30)
    assert len(result["warnings"]) == 0
    assert propagator.last.stderr.count("note: dt is shortened") == 1
    assert propagator.last.stderr.count("note: wavefunction_every is rounded to 0.6") == 1


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
def test_xarray_labels_every_axis(propagator, engine):
    path = propagator.run(INPUT, ranks=2).filename
    expected = {
        None: {"warnings": ("warnings",)},
        "grid": {"x": ("x",)},
        "observables": {
            "expect_r2": ("time",),
            "autocorrelation": ("time",),
            "momentum": ("time", "axis"),
            "population": ("time", "state"),
        },
        "wavefunction": {"psi": ("time", "state", "y", "x")},
        "density": {"rho_y_x": ("time", "state", "y", "x"), "rho_p_y": ("time", "state", "p_y")},
    }
    for group, dimensions in expected.items():
        with xarray.open_dataset(path, group=group, engine=engine) as data:
            data.load()
            assert {name: data[name].dims for name in dimensions} == dimensions
            assert set(data.dims) <= set(data.coords)
            assert all("units" in variable.attrs for variable in data.variables.values())


def test_h5dump_reads_all(propagator):
    dump = propagator.launch("h5dump", propagator.run(INPUT, ranks=2).filename)
    assert (dump.returncode, dump.stderr) == (0, "")
    assert 'H5T_IEEE_F64LE "i"' in dump.stdout


def test_stored_input_runs_again(propagator):
    first = propagator.run(INPUT, "grid.1.points=36", "output.expectations.left=x < 0 ? 1 : 0")
    second = propagator.run(first["input"][()].decode())
    assert second["wavefunction/psi"].shape[-1] == 36
    assert_same(first, second)


def test_defaults_and_never(propagator):
    default = propagator.run(INPUT, "output=null", "propagation={dt: 0.003, duration: 1}")
    assert difference(default["observables/time"], [*(0.009 * np.arange(112)), 1]) < 1e-14
    assert list(default["wavefunction/time"]) == [0, 1]
    assert {"rho_x", "rho_y"} == {name for name in default["density"] if name.startswith("rho")}
    bare = propagator.run(INPUT, "output={wavefunction_every: never, densities: []}")
    assert "wavefunction" not in bare
    assert "density" not in bare


def test_snapshot_of_several_blocks_with_a_cyclic_last_axis(propagator):
    result = propagator.run(
        """
        grid:
          - {name: x, points: 1250, min: -9, max: 10}
          - {name: y, points: 1100, min: -8, max: 9}
        initial: {gaussian: {sigma: 1, momentum: [1, 2]}}
        propagation: {dt: 1, duration: 0}
        output: {densities: [[y, x]]}
        parallel: {process_grid: [1, 2], planning: estimate}
        """,
        ranks=2,
    )
    x, y = result["grid/x"][()], result["grid/y"][()]
    exact = outer(free_gaussian(x, 0, momentum=1), free_gaussian(y, 0, momentum=2))
    assert difference(final(result)[0], exact) < 1e-13
    assert difference(result["density/rho_y_x"][0, 0], abs(exact.T) ** 2) < 1e-13


def test_many_records(propagator):
    settings = ["propagation={dt: 0.001, duration: 1}", "output.observables_every=0.001"]
    result = propagator.run(INPUT, *settings, ranks=4)
    assert difference(result["density/time"], np.arange(1001) / 1000) < 1e-15
    summed = result["density/rho_y_x"][()].sum(axis=2) / 2
    assert difference(summed, result["density/rho_x"]) < 1e-14
    assert difference(summed.sum(axis=2) * 0.4, 1) < 1e-12

"""Strang steps with SciPy's FFT and with ducc0's convolve_axis, where they are installed."""

import contextlib
import functools
from collections.abc import Callable

import numpy as np

DT = 0.01
Step = Callable[[np.ndarray], np.ndarray]


def along_axes(values: list[np.ndarray]) -> tuple[np.ndarray, ...]:
    return tuple(np.meshgrid(*values, indexing="ij", sparse=True))


class Trap:
    """The C++ benchmarks' problem, with phase tables and merged half steps."""

    def __init__(self, shape: list[int], threads: int) -> None:
        self.threads = threads
        x = along_axes([np.linspace(-8, 8, n, endpoint=False) for n in shape])
        r2 = functools.reduce(np.add, [axis**2 for axis in x])
        self.psi = np.exp(-r2 / 2 + 0.25j * x[0])
        self.kick = np.exp(-1j * DT * (r2 / 2 + r2**2 / 100))
        momenta = [2 * np.pi * np.fft.fftfreq(n, 16 / n) for n in shape]
        self.drifts = [np.exp(-0.5j * DT * p**2) for p in momenta]

    def by_scipy(self) -> Step:
        import scipy.fft

        drift = functools.reduce(np.multiply, along_axes(self.drifts))

        def step(psi: np.ndarray) -> np.ndarray:
            psi *= self.kick
            psi = scipy.fft.fftn(psi, overwrite_x=True, workers=self.threads)
            psi *= drift
            return np.asarray(scipy.fft.ifftn(psi, overwrite_x=True, workers=self.threads))

        return step

    def by_ducc0(self) -> Step:
        import ducc0

        kernels = [np.fft.ifft(drift) for drift in self.drifts]

        def step(psi: np.ndarray) -> np.ndarray:
            psi *= self.kick
            for axis, kernel in enumerate(kernels):
                ducc0.fft.convolve_axis(psi, psi, axis, kernel, nthreads=self.threads)
            return psi

        return step

    def steps(self) -> dict[str, Step]:
        found = {}
        for name, make in {"SciPy": self.by_scipy, "ducc0": self.by_ducc0}.items():
            with contextlib.suppress(ImportError):
                found[name] = make()
        results = [step(self.psi.copy()) for step in found.values()]
        if any(np.abs(result - results[0]).max() > 1e-12 for result in results):
            raise RuntimeError("the peers disagree")
        return found

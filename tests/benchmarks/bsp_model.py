"""The BSP cost of FFTU, fitted to the times that its authors measured on Snellius.

    T = (5 (N/p) log₂N + 12 N/p) / r + g N/p + l

The times are those of Koopman and Bisseling, "Minimizing communication in the multidimensional
FFT", for N = 2³⁰ on p = 1, 2, 4 … 4096 cores, with 128 cores on a node.
"""

import numpy as np

N = 2.0**30
RANKS = 2 ** np.arange(13)
SEQUENTIAL_FFTW = {"1024³": 17.541, "64⁵": 17.381, "2²⁴ × 64": 24.182}
FFTU = {
    "1024³": "40.065 18.058 8.074 3.999 2.349 1.789 1.802 1.366 0.980 0.664 0.317 0.163 0.118",
    "64⁵": "36.334 17.843 7.771 4.111 2.372 1.653 1.634 1.315 0.965 0.609 0.304 0.167 0.099",
    "2²⁴ × 64": "43.146 21.950 9.613 5.150 3.045 2.347 2.218 1.615 1.264 0.841 0.331 0.230 0.204",
}


def computing(shape: str) -> np.ndarray:
    """The first two terms, at the rate r of sequential FFTW."""
    flops = 5 * np.log2(N)
    return np.asarray(SEQUENTIAL_FFTW[shape] * (flops + 12) / flops / RANKS)


def fit(shape: str, measured: np.ndarray) -> tuple[float, float]:
    """g and l, for the least relative error."""
    terms = np.stack([N / RANKS, np.ones(len(RANKS))], axis=1) / measured[:, None]
    g, latency = np.linalg.lstsq(terms, 1 - computing(shape) / measured, rcond=None)[0]
    return float(g), float(latency)


def main() -> None:
    print(f"| measured ÷ model | g, ns | l, s | {' | '.join(map(str, RANKS))} |")
    print("|" + " --- |" * (3 + len(RANKS)))
    for shape, text in FFTU.items():
        measured = np.array(text.split(), float)
        g, latency = fit(shape, measured)
        ratios = measured / (computing(shape) + g * N / RANKS + latency)
        cells = " | ".join(f"{ratio:.1f}" for ratio in ratios)
        print(f"| {shape} | {1e9 * g:.0f} | {latency:.2f} | {cells} |")
        implied = 1e9 * (measured - computing(shape)) * RANKS / N
        print(f"| g alone would be | | 0 | {' | '.join(f'{value:.0f}' for value in implied)} |")


if __name__ == "__main__":
    main()

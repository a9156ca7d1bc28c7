"""Draws the output of `benchmark accuracy`:  python3 plot_accuracy.py PICTURE < OUTPUT"""

import csv
import sys

import matplotlib.pyplot as plt


def main(picture: str) -> None:
    rows = list(csv.reader(line for line in sys.stdin if not line.startswith("#")))
    figure, axes = plt.subplots(figsize=(6, 4), layout="constrained")
    for method, marker in zip(dict.fromkeys(row[0] for row in rows), "os^D*", strict=False):
        points = [(float(row[3]), float(row[2])) for row in rows if row[0] == method]
        axes.loglog(*zip(*points, strict=False), marker=marker, label=method)
    axes.set(xlabel="wall time (s)", ylabel="L2 error of the final wavefunction")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower left")
    figure.savefig(picture, dpi=110)


if __name__ == "__main__":
    main(sys.argv[1])

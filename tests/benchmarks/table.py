"""Runs the benchmarks, and prints their figures beside the targets, in Markdown."""

import argparse
import math
import re
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import footprint
from python_peers import Trap

BUILD = Path(__file__).resolve().parents[2] / "build"
CUBE = [256] * 3
LONG = [2**18, 64]
Row = list[str]


def launcher(ranks: int, program: str) -> list[str]:
    return ["mpirun", "-np", str(ranks), "--bind-to", "none", str(BUILD / program)]


def medians(output: str) -> dict[str, float]:
    found = re.findall(r"^  (\S.*?) +([\d.]+) ns a point", output, re.MULTILINE)
    return {name: float(value) for name, value in found}


def label(shape: list[int]) -> str:
    is_power = len(shape) > 1 and len(set(shape)) == 1
    return f"{shape[0]}{'⁰¹²³⁴⁵⁶'[len(shape)]}" if is_power else " × ".join(map(str, shape))


def against(figure: float, relation: str, target: float) -> Row:
    holds = figure >= target if relation == "≥" else figure <= target
    return [f"{figure:.2f}", f"{relation} {target:.3g}" + ("" if holds else ", missed")]


class Table:
    def __init__(self, rounds: int) -> None:
        self.rounds = rounds

    def command(self, name: str, shape: list[int], ranks: int, *options: str) -> list[str]:
        common = ["--rounds", str(self.rounds), "--wisdom", str(BUILD / "benchmark.wisdom")]
        return [*launcher(ranks, "tests/benchmark"), name, *map(str, shape), *common, *options]

    def time(self, name: str, shape: list[int], ranks: int, *options: str) -> dict[str, float]:
        command = self.command(name, shape, ranks, *options)
        return medians(subprocess.run(command, check=True, text=True, stdout=-1).stdout)

    def steps(self) -> Iterator[Row]:
        yield ["Strang step", "ranks", "one multiply", "FFTW", "Psicycle", "ratio", "target"]
        others = [[2048] * 2, [192] * 3, [200, 180, 240], [64] * 4, [16] * 6, LONG]
        rows = [(CUBE, 2, "auto", 4.0), (CUBE, 1, "auto", 2.5), (CUBE, 2, "alltoall", 2.0)]
        rows += [(shape, 2, "auto", 3.0) for shape in others]
        rows += [(shape, 1, "auto", 1.3) for shape in ([4096], [256] * 2, [64] * 3)]
        for shape, ranks, exchange, target in [*rows, ([127] * 3, 1, "auto", 0.9)]:
            ns = self.time("step", shape, ranks, "--exchange", exchange)
            name = label(shape) + ("" if exchange == "auto" else f", `{exchange}`")
            times = [f"{ns[key]:.1f}" for key in ("one multiply", "FFTW", "Psicycle")]
            yield [name, str(ranks), *times, *against(ns["FFTW"] / ns["Psicycle"], "≥", target)]

    def transforms(self) -> Iterator[Row]:
        yield ["forward FFT", "ranks", "FFTU", "FFTW", "ratio", "target", "transposed", "target"]
        for ranks, target in ((2, 2.0), (1, 0.95)):
            for shape in (CUBE, [32] * 5, LONG):
                ns = self.time("transform", shape, ranks)
                row = [label(shape), str(ranks), f"{ns['FFTU']:.1f}", f"{ns['FFTW']:.1f}"]
                row += against(ns["FFTW"] / ns["FFTU"], "≥", target)
                transposed = ns.get("FFTW, transposed")
                yield row + (against(transposed / ns["FFTU"], "≥", 1.3) if transposed else [""] * 2)

    def features(self) -> Iterator[Row]:
        yield ["256³ on 2 ranks", "figure", "target"]
        ns = self.time("features", CUBE, 2)
        limits = {"absorber": 1.15, "field": 1.3, "interaction": 1.5, "two states": 2.6}
        for name, limit in limits.items():
            yield [f"{name}, in plain steps", *against(ns[name] / ns["plain"], "≤", limit)]
        yield ["a record, in steps", *against(ns["step and record"] / ns["plain"] - 1, "≤", 3)]
        ns = self.time("threads", CUBE, 2)
        yield ["time of 1 rank with 2 threads", *against(ns["threads"] / ns["ranks"], "≤", 1.15)]
        ns = self.time("sizes", CUBE, 2)
        growth = math.log(10 * 256**3) / math.log(256**3)
        yield ["time a point at 640 × 512²", *against(ns["larger"] / ns["smaller"], "≤", growth)]
        for grid in ("2 1 1", "1 1 2"):
            ns = self.time("snapshot", CUBE, 2, "--process-grid", *grid.split())
            name = f"snapshot speed against a contiguous write, grid {grid.replace(' ', ' × ')}"
            yield [name, *against(ns["contiguous"] / ns["snapshot"], "≥", 0.5)]
        program = launcher(2, "propagator")
        starts = [footprint.seconds_to_start(program, 256) for _ in range(self.rounds)]
        yield [
            "seconds from launch to the end of set-up",
            *against(statistics.median(starts), "≤", 3),
        ]
        for exchange in ("shared", "alltoall", "datatype"):
            command = [*program, "--set", f"parallel.exchange={exchange}"]
            size = footprint.bytes_per_point(command, 256)
            yield [f"bytes a point, `{exchange}`", *against(size, "≤", 60)]

    def peers(self) -> Iterator[Row]:
        yield ["Strang step, 256³, 2 threads", "peer", "Psicycle", "ratio"]
        trap = Trap(CUBE, threads=2)
        steps = trap.steps()
        times: dict[str, list[float]] = {name: [] for name in steps}
        command = self.command("alone", CUBE, 1, "--threads", "2", "--take-turns")
        with subprocess.Popen(command, text=True, stdin=-1, stdout=-1) as ours:
            assert ours.stdin is not None
            assert ours.stdout is not None
            for _ in range(self.rounds):
                print(file=ours.stdin, flush=True)
                ours.stdout.readline()
                for name, step in steps.items():
                    start = time.perf_counter()
                    trap.psi = step(step(trap.psi))
                    times[name].append(1e9 * (time.perf_counter() - start) / (2 * trap.psi.size))
            own = medians(ours.stdout.read())["Psicycle"]
        for name, seen in times.items():
            peer = statistics.median(seen)
            yield [name, f"{peer:.1f}", f"{own:.1f}", f"{peer / own:.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="of steps, transforms, features and peers")
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    table = Table(arguments.rounds)
    parts: dict[str, Callable[[], Iterator[Row]]] = {
        part.__name__: part for part in (table.steps, table.transforms, table.features, table.peers)
    }
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()}; use {', '.join(parts)}")
    print("Times are ns for a point, and for a step or a transform.")
    for name in arguments.parts or parts:
        for index, row in enumerate(parts[name]()):
            line = f"| {' | '.join(row)} |"
            print(f"\n{line}\n|{' --- |' * len(row)}" if index == 0 else line, flush=True)


if __name__ == "__main__":
    main()

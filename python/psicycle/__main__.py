"""The command `psicycle`."""

import argparse
import sys
from pathlib import Path

import psicycle
from psicycle.export import export
from psicycle.figure import plot
from psicycle.movie import best_suffix, write_movie


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("psicycle", description="Pictures of Psicycle's results.")
    parser.add_argument("--version", action="version", version=f"psicycle {psicycle.__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    def add(name: str, purpose: str, formats: str) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=purpose, description=purpose)
        command.add_argument("result", type=Path, help="a file that the propagator wrote")
        command.add_argument("-o", "--output", type=Path, help=f"{formats}; by default beside it")
        command.add_argument("--units", nargs="+", default=[], help="such as fs,eV,angstrom")
        return command

    add("plot", "draw one figure that suits the run", ".png, .pdf or .svg")
    movie = add("movie", "show the density in motion", ".gif, or .mp4 with ffmpeg")
    movie.add_argument("--frames", type=int, default=150, help="at most so many (150)")
    vtk = add("export", "write density and phase for ParaView", ".pvd")
    vtk.add_argument("--axes", type=lambda text: text.split(","), help="up to three, as x,y,z")
    vtk.add_argument("--eigenstates", action="store_true", help="in place of the snapshots")
    return parser


def execute(arguments: argparse.Namespace) -> Path:
    suffix = {"plot": ".png", "movie": best_suffix(), "export": ".pvd"}[arguments.command]
    path: Path = arguments.output or arguments.result.with_suffix(suffix)
    if not path.suffix or path.resolve() == arguments.result.resolve() or not path.parent.is_dir():
        raise ValueError(f"{path} cannot be written; name a {suffix} file in a folder that exists")
    with psicycle.open(arguments.result, ",".join(arguments.units)) as result:
        for text in result.warnings:
            print(f"warning: {text}", file=sys.stderr)
        if arguments.command == "plot":
            plot(result).savefig(path)
        elif arguments.command == "movie":
            write_movie(result, path, max(arguments.frames, 2))
        else:
            for axis, place in export(result, path, arguments.axes, arguments.eigenstates).items():
                print(f"note: this is the cut at {axis} = {place:g}", file=sys.stderr)
    return path


def main(words: list[str] | None = None) -> int:
    try:
        print(execute(make_parser().parse_args(words)))
    except (ValueError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())

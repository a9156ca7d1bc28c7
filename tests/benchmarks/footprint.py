"""The wall time and the memory of a whole run of the real program."""

import re
import subprocess
import tempfile
import time
from pathlib import Path

INPUT = """
define: {{r2: x^2 + y^2 + z^2}}
grid:
  - {{name: x, points: {points}, min: -8, max: 8}}
  - {{name: y, points: {points}, min: -8, max: 8}}
  - {{name: z, points: {points}, min: -8, max: 8}}
potential: r2/2 + r2^2/100
initial: {{gaussian: {{sigma: 0.7, center: 0.5}}}}
propagation: {{dt: 0.01, duration: {duration}}}
"""


def proc_text(path: Path) -> str:
    """Empty once the process has gone."""
    try:
        return path.read_text()
    except OSError:
        return ""


def family(pid: int) -> list[int]:
    """A process and its descendants."""
    children = proc_text(Path(f"/proc/{pid}/task/{pid}/children")).split()
    return [pid, *(member for child in children for member in family(int(child)))]


def family_bytes(pid: int) -> int:
    """A page that several processes share counts once."""
    reports = "".join(proc_text(Path(f"/proc/{member}/smaps_rollup")) for member in family(pid))
    return 1024 * sum(map(int, re.findall(r"^Pss: +(\d+)", reports, re.MULTILINE)))


def run(command: list[str], points: int, duration: float, watch: bool) -> tuple[float, int]:
    with tempfile.TemporaryDirectory(dir=".") as folder:
        Path(folder, "trap.yaml").write_text(INPUT.format(points=points, duration=duration))
        start = time.perf_counter()
        peak = 0
        with subprocess.Popen([*command, "--quiet", "trap.yaml"], cwd=folder) as process:
            while watch and process.poll() is None:
                peak = max(peak, family_bytes(process.pid))
                time.sleep(0.05)
        if process.returncode != 0:
            raise RuntimeError(f"{command} failed")
        return time.perf_counter() - start, peak


def bytes_per_point(command: list[str], points: int) -> float:
    """The peak of a run with default output on points³, with the launcher and the libraries."""
    return run(command, points, 0.02, watch=True)[1] / points**3


def seconds_to_start(command: list[str], points: int) -> float:
    """From the launch to the end of a run that takes its first record and no step."""
    never = ["--set", "output.wavefunction_every=never"]
    return run([*command, *never], points, 0, watch=False)[0]

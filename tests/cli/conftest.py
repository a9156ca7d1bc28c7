import os
import subprocess
import textwrap
from pathlib import Path

import h5py
import pytest
from support import ROOT

PROPAGATOR = os.environ.get("PROPAGATOR", str(ROOT / "build" / "propagator"))
ENVIRONMENT = {
    **os.environ,
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    # Hundreds of short runs: do not look for networks, or linger after an error.
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
}


class Propagator:
    """The real command line, in a folder of its own."""

    program = PROPAGATOR

    def __init__(self, folder):
        self.folder = folder
        self.runs = 0

    def launch(self, *command, **environment):
        return subprocess.run(
            [str(word) for word in command],
            cwd=self.folder,
            env={**ENVIRONMENT, **environment},
            capture_output=True,
            text=True,
            timeout=240,
        )

    def call(self, *arguments, ranks=1, **environment):
        launcher = ["mpirun", "-np", ranks] if ranks > 1 else []
        return self.launch(*launcher, self.program, *arguments, **environment)

    def write(self, text, name="input.yaml"):
        (self.folder / name).write_text(textwrap.dedent(text))
        return name

    def run(self, source, *settings, ranks=1, options=()):
        """Runs a path or a text, with `--set` for each setting, and opens the result."""
        self.runs += 1
        output = self.folder / f"result{self.runs}.h5"
        name = source if isinstance(source, Path) else self.write(source)
        sets = [word for setting in settings for word in ("--set", setting)]
        self.last = self.call(name, "-o", output, *sets, *options, ranks=ranks)
        assert self.last.returncode == 0, self.last.stderr
        return h5py.File(output)

    def error(self, *arguments, status=2, **keywords):
        """The one error line of a call that must fail."""
        done = self.call(*arguments, **keywords)
        lines = [line for line in done.stderr.splitlines() if line.startswith("error: ")]
        assert (done.returncode, len(lines)) == (status, 1), done.stderr
        return lines[0]


@pytest.fixture
def propagator(tmp_path):
    return Propagator(tmp_path)


@pytest.fixture(params=[1, 2], ids=["one rank", "two ranks"])
def ranks(request):
    return request.param

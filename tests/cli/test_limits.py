"""Inputs that would exhaust the machine, or leave their place in a file or on a terminal."""

import re
import resource

import pytest

AXIS = "{name: x%d, points: %s, min: -5, max: 5}"
REST = "initial: {gaussian: {sigma: 1}}\npropagation: {dt: 0.1, duration: 0.1}\n"


def grid(axes=1, points=32):
    return f"grid: [{', '.join(AXIS % (i, points) for i in range(axes))}]\n{REST}"


def chain(count, link):
    return "".join(link.format(i, i - 1) for i in range(1, count))


TOO_MUCH = {
    "the limit is 16 MiB": grid() + "#" * (17 << 20),
    "nested too deeply": "title: " + "[" * 100_000,
    "too many values": "a0: &a0 [x]\n" + chain(60, "a{0}: &a{0} [*a{1}, *a{1}]\n"),
    "over 200 definitions": grid() + "define:\n  d0: x0\n" + chain(999, "  d{0}: d{1} + d{1}\n"),
    "has 13 axes": grid(13),
    "has 65 entries": grid() + "states:\n" + chain(66, "  - name: s{0}\n"),
    "keep it below 1e15": grid(12, "1e9"),
    r"needs about [\d.]+ [TP]iB of memory": grid(3, 30000),
}


@pytest.mark.parametrize("message", TOO_MUCH)
def test_too_much_is_refused_under_a_cap_on_memory_and_time(propagator, message):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (400 << 20, 400 << 20))
        resource.setrlimit(resource.RLIMIT_CPU, (1, 1))

    process = propagator.start(propagator.write(TOO_MUCH[message]), preexec_fn=cap)
    assert re.search(message, process.communicate(timeout=60)[1])
    assert process.returncode == 2


def test_limit_of_the_process_counts_as_the_memory_available(propagator):
    call = [propagator.program, propagator.write(grid(3, 400))]
    done = propagator.launch("sh", "-c", 'ulimit -v 1500000; exec "$@"', "sh", *call)
    assert done.returncode == 2
    assert re.search(r"needs about [\d.]+ GiB of memory", done.stderr)


def test_names_stay_names_and_titles_stay_text(propagator):
    name = propagator.write(grid() + 'title: "a\\e[2Jb\\rc\\u009b"\n')
    for setting in (
        "output.expectations={../up: 1}",
        "output.flux=[{name: a/b, axis: x0, at: 0}]",
        "grid.0.name=.",
    ):
        assert "letters, digits and underscores" in propagator.error(name, "--set", setting)
    for arguments in ([name], ["inspect", "input.h5"]):
        done = propagator.call(*arguments)
        assert "a [2Jb c" in done.stdout + done.stderr
        assert not set("\x1b\r\x9b") & set(done.stdout + done.stderr)


def test_locale_changes_nothing(propagator):
    folder = propagator.folder
    made = propagator.launch("localedef", "-i", "de_DE", "-f", "ISO-8859-1", folder / "de_DE")
    assert made.returncode == 0, made.stderr
    german = {"LOCPATH": str(folder), "LC_ALL": "de_DE"}
    assert propagator.launch("locale", "decimal_point", **german).stdout == ",\n"
    call = ["check", propagator.write(grid() + "title: Å\npotential: 0.5*x0^2\n")]
    assert "dt = 0.1" in propagator.call(*call).stdout
    assert propagator.call(*call, **german).stdout == propagator.call(*call).stdout

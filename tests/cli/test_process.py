"""The command as a process of its own: what it imports, its cache, and its pipes."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

import magcrust
from magcrust._support.interrupts import deliver_interrupt, worker_threads

PACKAGE = Path(magcrust.__file__).parent
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
# The cache treats every entry alike, and this one compiles in a moment. It prints the error of
# rounding 0.1², which only a fused multiply-add can see.
TINY = """
from magcrust._support.jit import entry, fma, kernel

@kernel
def error_of_square(x):
    return fma(x, x, -(x * x))

@entry
def tiny(x: float) -> float:
    return error_of_square(x)

print(tiny(0.1))
"""
ANSWER = "-8.326672684688674e-19\n"


def start(*arguments, **env):
    inherited = {k: v for k, v in os.environ.items() if not (env and "CACHE" in k)}
    return subprocess.Popen([sys.executable, *arguments], env=inherited | env, **PIPES)


def output_and_imports(line, **env):
    process = start("-X", "importtime", "-m", "magcrust", *line.split(), **env)
    out, err = process.communicate()
    assert process.returncode == 0
    return out, {row.rpartition("|")[2].strip() for row in err.splitlines()}


@pytest.mark.parametrize(
    ("line", "heavy"),
    [
        ("--help", "numpy"),
        ("heat --help", "numpy"),
        ("masses", ""),
        ("crust --b-star 9 --method analytic --format json", ""),
    ],
)
def test_imports_only_what_it_needs(line, heavy):
    _, imported = output_and_imports(line)
    assert "click" in imported
    assert not imported & {"numba", "astropy", "matplotlib", "mpmath", "rich", *heavy.split()}


@pytest.mark.parametrize(
    "line", ["heat --field 1e16G", "crust --b-star 37.5", "capture 56Fe --b-star 0.3"]
)
def test_one_field_needs_no_compiler_and_has_the_compiled_digits(cli, tmp_path, line):
    line += " --format csv"
    out, imported = output_and_imports(line, MAGCRUST_CACHE_DIR=str(tmp_path))
    assert not imported & {"numba", "astropy", "matplotlib", "mpmath", "rich"}
    assert out == cli(line).out


def test_a_closed_pipe_is_no_error():
    with start("-m", "magcrust", "masses", "--masses", "dz31") as process:
        assert process.stdout.readline().startswith("Atomic mass excesses")
        process.stdout.close()
        assert process.stderr.read() == ""
    assert process.returncode in (0, 141)


def test_two_first_runs_at_once_and_a_damaged_cache(tmp_path):
    script, cache = tmp_path / "tiny.py", tmp_path / "cache"
    script.write_text(TINY)

    def run(count):
        processes = [start(script, MAGCRUST_CACHE_DIR=str(cache)) for _ in range(count)]
        results = [process.communicate() for process in processes]
        assert [out for out, _ in results] == [ANSWER] * count
        return "".join(err for _, err in results)

    assert "compiling" in run(2)
    assert run(1) == ""
    for path in cache.rglob("*.nb?"):
        path.write_bytes(path.read_bytes()[:40])
    assert "compiling" in run(1)
    assert not list(cache.rglob("*.nb?"))  # so the next run is a first run again


def test_nothing_is_written_into_the_install_even_with_no_home(tmp_path):
    skipped = shutil.ignore_patterns("__pycache__", "data")
    shutil.copytree(PACKAGE, tmp_path / "site/magcrust", ignore=skipped)
    (tmp_path / "site/magcrust/tiny.py").write_text(TINY)
    before = set((tmp_path / "site").rglob("*"))
    (tmp_path / "home").touch()  # a file, so that not even root can make a folder in it
    (tmp_path / "tmp").mkdir()
    folders = {"HOME": "home", "PYTHONPATH": "site", "TMPDIR": "tmp"}
    env = {name: str(tmp_path / folder) for name, folder in folders.items()}
    assert start("-B", "-m", "magcrust.tiny", **env).communicate()[0] == ANSWER
    assert set((tmp_path / "site").rglob("*")) == before
    assert list((tmp_path / "tmp").rglob("*.nbi"))


def test_a_numba_without_the_option_to_skip_reference_counts_still_runs(tmp_path):
    script = tmp_path / "tiny.py"
    script.write_text(
        "import numba, pytest\n"
        "for owner in numba.core.cpu.CPUTargetOptions.__mro__:\n"
        "    if '_nrt' in vars(owner):\n"
        "        del owner._nrt\n"
        "with pytest.raises(KeyError, match='_nrt'):\n"
        "    numba.njit('f8()', _nrt=False)(lambda: 1.0)\n" + TINY
    )
    assert start(script, MAGCRUST_CACHE_DIR=str(tmp_path)).communicate()[0] == ANSWER


def test_a_result_that_is_cut_short_is_an_error(tmp_path):
    for unbuffered in ("1", ""):
        line = 'ulimit -f 20; exec "$0" -m magcrust masses --masses ame2020 --format csv > f'
        env = os.environ | {"PYTHONUNBUFFERED": unbuffered, "PYTHONDONTWRITEBYTECODE": "1"}
        done = subprocess.run(["sh", "-c", line, sys.executable], cwd=tmp_path, env=env, **PIPES)
        assert done.returncode == 2
        assert done.stderr == "magcrust: error: can't write the result: File too large\n"


@pytest.mark.parametrize("asked", ["--help", "decay -h"])
def test_help_that_cannot_be_written_is_an_error(tmp_path, asked):
    line = f'ulimit -f 0; exec "$0" -m magcrust {asked} > f'
    env = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    done = subprocess.run(["sh", "-c", line, sys.executable], cwd=tmp_path, env=env, **PIPES)
    assert done.returncode == 2
    assert done.stderr == "magcrust: error: can't write the result: File too large\n"


# Ctrl-C arrives inside a finaliser, whose exceptions Python ignores, as it does those of the
# callbacks that LLVM makes.
SWALLOWING = """
import os, signal, numba.core.event as event

class Finalised:
    def __del__(self):
        os.kill(os.getpid(), signal.SIGINT)
        sum(range(1000))

class Interrupter(event.Listener):
    def on_start(self, _):
        if WHEN == "start":
            Finalised()

    def on_end(self, _):
        if WHEN == "end":
            Finalised()

signal.signal(signal.SIGINT, signal.default_int_handler)
event.register("numba:compile", Interrupter())
"""


@pytest.mark.parametrize("when", ["start", "end"])
def test_ctrl_c_during_compilation_stops_the_run(tmp_path, when):
    script = tmp_path / "tiny.py"
    script.write_text(f"WHEN = {when!r}" + SWALLOWING + TINY)
    process = start(script, MAGCRUST_CACHE_DIR=str(tmp_path))
    out, err = process.communicate()
    assert (out, err.splitlines()[-1]) == ("", "KeyboardInterrupt")
    assert process.returncode


def test_ctrl_c_reaches_a_thread_that_compiles():
    def compiling():
        for _ in range(500):
            time.sleep(0.01)
            deliver_interrupt()  # as before each of Numba's passes

    with pytest.raises(KeyboardInterrupt), worker_threads(1) as pool:
        work = pool.submit(compiling)
        raise KeyboardInterrupt
    assert isinstance(work.exception(), KeyboardInterrupt)
    deliver_interrupt()  # and the next run is left alone

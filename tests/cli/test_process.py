"""The command as a process of its own: what it imports, its cache, and its pipes."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import magcrust

GAS = "import magcrust; print(round(magcrust.electron_gas(10, 7)[0], 6))"
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}


def start(*arguments, **env):
    inherited = {k: v for k, v in os.environ.items() if not (env and "CACHE" in k)}
    return subprocess.Popen([sys.executable, *arguments], env=inherited | env, **PIPES)


@pytest.mark.parametrize(
    ("line", "heavy"),
    [
        ("--help", "numba astropy numpy matplotlib"),
        ("decay --help", "numba astropy numpy matplotlib"),
        ("masses", "numba astropy matplotlib"),
        ("heat --field 1e16G", "astropy matplotlib mpmath"),
        ("crust --b-star 9 --method analytic --format json", "astropy matplotlib mpmath"),
    ],
)
def test_imports_only_what_it_needs(line, heavy):
    process = start("-X", "importtime", "-m", "magcrust", *line.split())
    imported = {row.rpartition("|")[2].strip() for row in process.communicate()[1].splitlines()}
    assert process.returncode == 0
    assert "typer" in imported
    assert not imported & set(heavy.split())


def test_a_closed_pipe_is_no_error():
    with start("-m", "magcrust", "masses", "--masses", "dz31") as process:
        assert process.stdout.readline().startswith("Atomic mass excesses")
        process.stdout.close()
        assert process.stderr.read() == ""
    assert process.returncode in (0, 141)


def test_two_first_runs_at_once_and_a_damaged_cache(tmp_path):
    def run(count):
        processes = [start("-c", GAS, MAGCRUST_CACHE_DIR=str(tmp_path)) for _ in range(count)]
        results = [process.communicate() for process in processes]
        assert [out for out, _ in results] == ["33.324777\n"] * count
        return "".join(err for _, err in results)

    assert "compiling" in run(2)
    assert run(1) == ""
    for path in tmp_path.rglob("*.nb?"):
        path.write_bytes(path.read_bytes()[:40])
    assert "compiling" in run(1)
    run(1)
    assert run(1) == ""


def test_the_first_run_gives_the_same_digits_as_later_ones(tmp_path):
    command = ["-m", "magcrust", "heat", "--b-star", "37.5", "--format", "csv"]
    first, later = (start(*command, MAGCRUST_CACHE_DIR=str(tmp_path)).communicate() for _ in "12")
    assert "compiling" in first[1]
    assert later == (first[0], "")


def test_nothing_is_written_into_the_install_even_with_no_home(tmp_path):
    package = Path(magcrust.__file__).parent
    shutil.copytree(
        package, tmp_path / "site/magcrust", ignore=shutil.ignore_patterns("__pycache__")
    )
    before = set((tmp_path / "site").rglob("*"))
    (tmp_path / "home").touch()  # a file, so that not even root can make a folder in it
    (tmp_path / "tmp").mkdir()
    env = {"HOME": "home", "PYTHONPATH": "site", "TMPDIR": "tmp"}
    out, _ = start("-B", "-c", GAS, **{k: str(tmp_path / v) for k, v in env.items()}).communicate()
    assert out == "33.324777\n"
    assert set((tmp_path / "site").rglob("*")) == before
    assert list((tmp_path / "tmp").rglob("*.nbi"))

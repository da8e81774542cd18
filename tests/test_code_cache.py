"""The cache of machine code goes by the code that was imported, whatever the files say."""

import importlib
import os
import subprocess
import sys

import pytest

from magcrust._support import code_digest
from magcrust._support.code_digest import UnknownCodeError, digest

PHYSICS = """
from typing import NamedTuple
import numpy as np
from magcrust._support.jit import kernel

FACTOR = 2.0
TABLE = np.array([1.0, 5.0])

class Pair(NamedTuple):
    one: float
    other: float

@kernel
def inner(x, offset=0.0):
    return FACTOR * x + TABLE[1] + offset

@kernel
def outer(x):
    return inner(Pair(x, 7.0).one) - 3.0
"""
ENTRY = """
from magcrust._support.jit import entry
{statement}

@entry
def run(x: float) -> float:
    return {name}(x)
"""
IMPORTS = {
    "from toy.physics import outer": "outer",
    "from toy import physics": "physics.outer",
    "import toy.physics as p": "p.outer",
    "import toy.physics": "toy.physics.outer",
    "from .physics import outer as renamed": "renamed",
}
EDITS = {
    "FACTOR = 2.0": "FACTOR = 4.0",
    "[1.0, 5.0]": "[1.0, 6.0]",
    "- 3.0": "+ 3.0",
    "offset=0.0": "offset=1.0",
    "one: float\n    other": "other: float\n    one",
}


def write(folder, physics=PHYSICS, statement="import toy.physics as p"):
    (folder / "toy").mkdir(exist_ok=True)
    (folder / "toy/__init__.py").touch()
    (folder / "toy/physics.py").write_text(physics)
    (folder / "toy/main.py").write_text(ENTRY.format(statement=statement, name=IMPORTS[statement]))


@pytest.fixture
def imported(tmp_path, monkeypatch):
    """Write the toy package, import it afresh, and return its uncompiled entry."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr("magcrust._support.jit._unregistered", [])

    def forget():
        for name in ("toy", "toy.physics", "toy.main"):
            sys.modules.pop(name, None)

    def load(*arguments):
        write(tmp_path, *arguments)
        forget()
        importlib.invalidate_caches()
        return importlib.import_module("toy.main").run.__wrapped__

    yield load
    forget()


@pytest.mark.parametrize("statement", IMPORTS)
def test_every_edit_of_the_physics_changes_the_checksum_however_it_is_imported(imported, statement):
    sources = [PHYSICS, *(PHYSICS.replace(*edit) for edit in EDITS.items())]
    checksums = [digest(imported(source, statement)) for source in sources]
    assert len(set(checksums)) == len(sources)
    assert digest(imported("# a comment\n" + PHYSICS, statement)) == checksums[0]


def test_a_constant_that_is_set_in_a_notebook_counts(imported):
    plain, changed = digest(imported()), imported()
    sys.modules["toy.physics"].FACTOR = 9.0
    assert digest(changed) != plain


def test_a_kernel_that_changes_after_a_compilation_stays_out_of_the_cache(imported):
    digest(function := imported())
    sys.modules["toy.physics"].FACTOR = 9.0
    with pytest.raises(UnknownCodeError, match="inner has changed"):
        digest(function)


def test_an_edit_that_is_undone_before_the_first_call_reaches_no_other_process(tmp_path):
    def run(script):
        env = os.environ | {"MAGCRUST_CACHE_DIR": str(tmp_path / "cache")}
        command = [sys.executable, "-B", "-c", f"import toy.main; {script}; print(toy.main.run(1))"]
        done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
        return float(done.stdout), "compiling" in done.stderr

    write(tmp_path, PHYSICS.replace("FACTOR = 2.0", "FACTOR = 4.0"))
    assert run(f"open('toy/physics.py', 'w').write({PHYSICS!r})") == (6.0, True)
    assert run("pass") == (4.0, True)
    assert run("pass") == (4.0, False)


def test_every_entry_of_the_package_can_be_cached(monkeypatch):
    """One that names something without a checksum would be compiled anew in every run."""
    from test_architecture import MODULES

    monkeypatch.setattr(code_digest, "_first_seen", {})
    sources = {name: path.read_text(encoding="utf-8") for name, path in MODULES.items()}
    entries = {
        value.__wrapped__
        for name, text in sources.items()
        if "\n@entry" in text or "\n@light_entry" in text
        for value in vars(importlib.import_module(f"magcrust.{name}")).values()
        if getattr(value, "__code__", None) and value.__code__.co_filename.endswith("jit.py")
        if hasattr(value, "__wrapped__")
    }
    assert len({digest(each) for each in entries}) == len(entries) >= 8

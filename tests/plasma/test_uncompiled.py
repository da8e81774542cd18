"""Kernels as plain Python give the bits that they give compiled."""

import math
import os
import pickle
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import kernel_cases
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import seeded

import magcrust
from magcrust._support import jit
from magcrust._support.types import Vector


def test_every_kernel_runs_with_the_compiler_disabled(tmp_path):
    command = [sys.executable, "-W", "error", kernel_cases.__file__, tmp_path / "results"]
    env = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    done = subprocess.run(command, env=env, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    results, ran = pickle.loads((tmp_path / "results").read_bytes())

    sources = (path.read_text("utf-8") for path in Path(magcrust.__file__).parent.rglob("*.py"))
    entries = re.findall(r"^@(?:light_)?entry.*\ndef (\w+)", "\n".join(sources), re.MULTILINE)
    assert ran == set(entries), "each entry needs a case in kernel_cases.py"
    for case in kernel_cases.CASES:
        for plain, compiled in zip(results[case.__name__], case(), strict=True):
            np.testing.assert_array_equal(plain, compiled, case.__name__, strict=True)


@seeded(300)
@given(a=st.floats(-1e150, 1e150), b=st.floats(-1e150, 1e150), share=st.sampled_from([-1, 0, 0.3]))
def test_fma_rounds_once(a, b, share):
    c = share * a * b  # with −1, only the product's rounding error is left
    assert jit.fma(a, b, c) == float(Fraction(a) * Fraction(b) + Fraction(c))


def test_fma_passes_on_infinity_and_nan():
    assert jit.fma(1e200, 1e200, 1.0) == jit.fma(2.0, 3.0, math.inf) == math.inf
    assert math.isnan(jit.fma(0.0, math.inf, 1.0))


@pytest.mark.parametrize(
    ("asked", "ways"), [(False, ["compiled"] * 3), (True, ["plain", "plain", "compiled"])]
)
def test_small_jobs_stay_uncompiled_only_if_asked_and_within_the_allowance(
    monkeypatch, asked, ways
):
    monkeypatch.setattr(jit, "_small_jobs_uncompiled", asked)
    monkeypatch.setattr(jit, "_compile", lambda _: lambda values: "compiled")

    @jit.light_entry(allowance=5)
    def job(values: Vector):
        return "plain"

    assert [job(np.ones(size)) for size in (3, 2, 1)] == ways

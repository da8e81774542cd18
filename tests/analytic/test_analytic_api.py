"""What every public function promises: checked input, broadcasting and no bare NaN."""

import inspect
import re
import subprocess
import sys

import numpy as np
import pytest
from astropy import units

from magcrust import analytic
from magcrust.errors import InputError, ValidityWarning

FUNCTIONS = [getattr(analytic, name) for name in analytic.__all__ if name.islower()]
GOOD = {
    **{"gamma_e": 10, "b_star": 49.5, "x_r": 3, "n_e": 20, "rho": 1e9, "gamma_m": 175},
    **{"z": 26, "a": 56, "z1": 26, "a1": 56, "z2": 28, "a2": 62, "s": -0.5, "q": 0.3},
    **{"mass": 52103.1, "mass1": 52103.097, "mass2": 57685.93, "gamma_0": 8.232, "f": 17.36},
    **{"parent_mass": 52103.1, "daughter_mass": 52106.8, "product_mass": 52108.4, "q0": 2},
    **{"residue_mass": 51174.5, "neutrons": 1, "e_exc": 0.1, "q_ec": -3.7, "q_beta": 3.7},
}
OUT_OF_RANGE = {"gamma_e": 0.99, "b_star": -1, "x_r": -1, "n_e": -1, "rho": -1, "gamma_m": 0}
OUT_OF_RANGE |= {"z": 0, "z1": 0, "z2": 0, "a": 25, "a1": 25, "a2": 27, "e_exc": -1, "q": -1}
OUT_OF_RANGE |= {"neutrons": 0, "s": -5}
each_function = pytest.mark.parametrize("function", FUNCTIONS, ids=lambda f: f.__name__)


def good_arguments(function):
    names = inspect.signature(function).parameters.keys() - {"madelung", "k"}
    return {name: GOOD[name] for name in sorted(names)}


def fields(result):
    return result if isinstance(result, analytic.Threshold) else [result]


@each_function
def test_the_docstring_has_an_equation_number_and_an_example(function):
    assert re.search(r"Eqs?\. \d+", function.__doc__.splitlines()[0])
    assert ">>>" in function.__doc__


@pytest.mark.filterwarnings("ignore::magcrust.ValidityWarning")
@each_function
def test_every_argument_changes_the_result(function):
    good, parameters = good_arguments(function), inspect.signature(function).parameters
    others = {"madelung": -0.8, "k": 2, "s": -1.5} | {
        name: value + 1 if isinstance(value, int) else value * 1.001
        for name, value in good.items()
        if name != "s"
    }

    def outcome(change):
        try:
            return repr(function(**good | change))
        except InputError as refusal:  # another count of neutrons needs another residue
            return str(refusal)

    assert [name for name in parameters if outcome({name: others[name]}) == outcome({})] == []


@pytest.mark.filterwarnings("error")
@each_function
def test_each_argument_broadcasts(function):
    good = good_arguments(function)
    scalars = fields(function(**good))
    assert all(isinstance(value, float | np.bool_) for value in scalars)
    for name, value in good.items():
        arrays = fields(function(**good | {name: np.full((2, 3), value)}))
        for array, scalar in zip(arrays, scalars, strict=True):
            assert array.shape == (2, 3)
            assert np.allclose(array, scalar, rtol=1e-12, atol=0)


@each_function
def test_every_argument_and_the_result_are_described(function):
    parameters = function.__doc__.partition("Parameters\n")[2].partition("Returns\n")
    assert all(name in parameters[0] for name in good_arguments(function))
    assert parameters[2]


def test_a_field_may_carry_its_unit():
    in_tesla = analytic.magnetic_temperature([4.414005e9, 4.414005e11] * units.T)
    assert in_tesla == pytest.approx([5.92990e9, 5.92990e11], rel=1e-5)


@each_function
def test_bad_input_is_refused_by_name(function):
    good = good_arguments(function)
    unusable = [np.nan, [1, np.inf], "1", None, 1j, [1, [2]], np.ma.masked, 30 * units.MeV]
    for name in good:
        for bad in unusable + ([OUT_OF_RANGE[name]] if name in OUT_OF_RANGE else []):
            with pytest.raises(InputError, match=rf"\b{name}\b"):
                function(**good | {name: bad})
    if "madelung" in inspect.signature(function).parameters:
        for bad in 0.9, np.nan, "bcc", [-0.9, -0.8]:
            with pytest.raises(InputError, match="madelung"):
                function(**good, madelung=bad)


@pytest.mark.filterwarnings("ignore::magcrust.errors.ValidityWarning", "error::RuntimeWarning")
@each_function
def test_extreme_input_gives_a_number_a_mask_or_an_error(function):
    good, answered = good_arguments(function), 0
    for name in good:
        for extreme in -1e40, -1, 0, 1e-100, 1, 1 + 1e-15, 1e40:
            try:
                result = function(**good | {name: extreme})
            except InputError:
                continue
            assert all(value is np.ma.masked or np.isfinite(value) for value in fields(result))
            answered += 1
    assert answered


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (analytic.weak_field_density, ([10, 20], [1, 2, 3]), "broadcast"),
        (analytic.weak_field_density, (1, 5), "over 1"),
        (analytic.hurwitz_zeta, (1, 0.5), "pole"),
        (analytic.hurwitz_zeta, (0.5, 0), "diverges"),
        (analytic.capture_heat, (2, 20, 1), "at least 2"),
        (analytic.drip_gamma, (38, 124, 77.0), "mass excess"),
        (analytic.neutron_emission_gamma, (-60.6, -57.7), "mass of the neutrons"),
        (lambda: analytic.zero_field_threshold(8, 17, k=1), (), "k must be 0 or 2"),
    ],
)
def test_other_refusals(function, arguments, message):
    with pytest.raises(InputError, match=message):
        function(*arguments)


@pytest.mark.parametrize(
    ("function", "b_star"),
    [
        (analytic.weak_field_density, 49.6),
        (analytic.weak_field_electron_pressure, 49.6),
        (analytic.weak_field_pressure, 49.6),
        (analytic.strong_field_density, 49.4),
        (analytic.strong_field_pressure, 49.4),
    ],
)
def test_the_wrong_regime_warns_at_the_callers_line(function, b_star):
    with pytest.warns(ValidityWarning) as caught:
        function(**good_arguments(function) | {"b_star": b_star})
    assert [warning.filename for warning in caught] == [__file__]


def test_it_imports_no_heavy_library():
    heavy = {"mpmath", "scipy", "numba", "astropy"}
    code = f"import sys, magcrust.analytic; print(sorted({heavy} & set(sys.modules)))"
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert result.stdout.strip() == "[]"

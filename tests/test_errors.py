import pickle

import pytest

import magcrust
from magcrust.errors import with_flags


@pytest.mark.parametrize(
    ("written", "in_python"),
    [
        ("use --b-star 2000", "use b_star=2000"),
        ("--field 1e16G, or --b-star-max 2e3.", 'field="1e16G", or b_star_max=2e3.'),
        ("--levels is for --transitions allowed, but", 'levels= is for transitions="allowed", but'),
        ("as in --masses ame2020+hfb24", 'as in masses="ame2020+hfb24"'),
        ("--mass-columns Z,N,mass_excess --mass-unit keV", 'columns="Z,N,mass_excess" unit="keV"'),
        ("can't read my--file.csv or --x.csv", "can't read my--file.csv or --x.csv"),
    ],
)
@pytest.mark.parametrize("kind", [magcrust.InputError, magcrust.DataWarning])
def test_python_gets_keywords_and_the_command_line_flags(kind, written, in_python):
    message = pickle.loads(pickle.dumps(kind(written)))
    assert (str(message), with_flags(message)) == (in_python, written)


def test_a_missing_field_is_asked_for_by_keyword():
    with pytest.raises(magcrust.InputError, match='field="1e16G", or b_star=200 in'):
        magcrust.outer_crust()

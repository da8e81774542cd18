"""The last value of a repeated option wins, and the others are named."""

import click
import pytest

from magcrust.cli.commands import COMMANDS, load_command
from magcrust.errors import DataWarning, with_flags


def test_a_dropped_mass_file_is_named_with_the_way_to_keep_it(cli):
    line = "crust --b-star 9 --format csv"
    status, out, err = cli(f"{line} --masses mine.csv --masses ame2020+hfb24")
    assert (status, out) == (0, cli(f"{line} --masses ame2020+hfb24").out)
    assert "mine.csv is dropped" in err
    assert "--masses mine.csv+ame2020+hfb24" in err


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ("-B 1e15 --field 1e16", "--field-min and --field-max"),
        ("-B 1e15 --columns z --columns a", "--columns z,a"),
        ("-B 1e15 --mass 1.2 --mass 2", "once for each"),
    ],
)
def test_the_advice_fits_the_option(cli, words, advice):
    assert advice in cli(f"crust {words}").err


def test_nothing_is_said_when_nothing_is_lost(cli):
    line = "crust -B 1e15 -B 1e15 --mass-excess 80Zn=-51.6 --mass-excess 78Ni=-34.9"
    status, _, err = cli(line)
    assert status == 0
    assert "dropped" not in err


@pytest.mark.parametrize("name", COMMANDS)
def test_every_option_keeps_all_its_values_or_warns(name, recwarn):
    command = load_command(name)
    for option in command.params:
        if not isinstance(option, click.Option) or option.is_flag:
            continue
        recwarn.clear()
        value = option.process_value(click.Context(command), ("17", "23"))
        if isinstance(value, list):
            assert [str(item) for item in value] == ["17", "23"]
        else:
            assert str(value) == "23"
            assert "17 is dropped" in with_flags(recwarn.pop(DataWarning).message)

import ast
import inspect
import pickle
import re
from pathlib import Path

import pytest

import magcrust
from magcrust.cli.commands import COMMANDS, load_command
from magcrust.errors import with_flags


@pytest.mark.parametrize(
    ("written", "in_python"),
    [
        ("use --b-star 2000", "use b_star=2000"),
        ("--field 1e16G, or --b-star-max 2e3.", 'field="1e16G", or b_star_max=2e3.'),
        ("--levels is for --transitions allowed, but", 'levels= is for transitions="allowed", but'),
        ("as in --masses ame2020+hfb24", 'as in masses="ame2020+hfb24"'),
        ("--mass-columns Z,N,mass_excess --mass-unit keV", 'columns="Z,N,mass_excess" unit="keV"'),
        ("give --mass-unit u, or --format csv", 'give unit="u", or format="csv"'),
        ("use --law power, or --log", "use law=PowerLawDecay(...), or log=True"),
        ("a --field-table can", "a FieldHistory can"),
        ("--log-ft 5 or --buried-share 0.25 until", "log_ft=5 or buried_share=0.25 until"),
        ("--binding says; --units used", "binding= says; units= used"),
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


def test_a_keyword_of_load_masses_says_where_it_goes(tmp_path):
    (path := tmp_path / "mine.txt").write_text("Z A mass_excess\n30 80 7777777\n")
    with pytest.raises(magcrust.InputError, match="unit=") as direct:
        magcrust.load_masses([path, "hfb24"])
    with pytest.raises(magcrust.InputError) as indirect:
        magcrust.outer_crust(1, masses=[path, "hfb24"])
    hint = ". Pass unit= and columns= to load_masses(), and its result as masses="
    assert str(pickle.loads(pickle.dumps(indirect.value))) == str(direct.value) + hint
    assert "load_masses()" not in with_flags(indirect.value)


def test_a_warning_points_at_the_users_line():
    with pytest.warns(magcrust.ValidityWarning, match="use b_star=2000") as caught:
        magcrust.outer_crust(field=2000)
    assert caught[0].filename == __file__


def texts(path):
    """The strings in a module, but for its docstrings."""
    source = path.read_text(encoding="utf-8")
    nodes = list(ast.walk(ast.parse(source))) if "--" in source else []
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    constants = (x for x in nodes if isinstance(x, ast.Constant) and x not in docstrings)
    return [node.value for node in constants if isinstance(node.value, str)]


def test_every_flag_in_the_librarys_messages_exists_both_ways():
    package = Path(magcrust.__file__).parent
    modules = [x for x in package.glob("*/**/*.py") if package / "cli" not in x.parents]
    written = " ".join(text for path in modules for text in texts(path))
    named = set(re.findall(r"(?<![^\s(])--[a-z][a-z-]+", written))
    commands = map(load_command, COMMANDS)
    assert named <= {flag for one in commands for option in one.params for flag in option.opts}

    functions = filter(inspect.isfunction, (getattr(magcrust, name) for name in magcrust.__all__))
    keywords = {name for one in functions for name in inspect.signature(one).parameters}
    only_on_the_command_line = {"--log"}  # Python takes the array of fields itself
    for flag in named - only_on_the_command_line:
        assert str(magcrust.InputError(flag)).partition("=")[0] in {*keywords, *magcrust.__all__}

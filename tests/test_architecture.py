import ast
import inspect
from collections import Counter
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

import pytest
from support import DATA

import magcrust
from magcrust.cli.commands import COMMANDS, load_command

PACKAGE = Path(magcrust.__file__).parent
# A part may import the top-level modules and the parts before it.
PARTS = (
    *("_support", "nuclear", "plasma", "analytic", "crust", "captures", "star", "uncertainty"),
    *("io", "plots", "api", "paper", "cli"),
)
MODULES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__"): path
    for path in sorted(PACKAGE.rglob("*.py"))
    if not (path.parent == PACKAGE and "__" in path.name)
}


@cache
def nodes(module):
    return list(ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))))


def imports(module):
    """The modules of ours that one imports, wherever the import stands."""
    found = set()
    for node in nodes(module):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert not getattr(node, "level", 0)
            for alias in node.names:
                name = f"{getattr(node, 'module', '')}.{alias.name}".strip(".")
                if name.startswith("magcrust."):
                    name = name.removeprefix("magcrust.")
                    found.add(name if name in MODULES else name.rpartition(".")[0])
    return found


@pytest.mark.parametrize("module", MODULES)
def test_imports_go_one_way(module):
    part = module.partition(".")[0]
    allowed = {path.stem for path in PACKAGE.glob("*.py")}
    if part in PARTS:
        allowed |= set(PARTS[: PARTS.index(part) + 1])
    if part == "plasma":
        allowed.remove("nuclear")
    assert {name.partition(".")[0] for name in imports(module)} <= allowed


def test_no_modules_import_each_other_in_a_circle():
    order = TopologicalSorter({module: imports(module) for module in MODULES}).static_order()
    assert set(order) == set(MODULES)


def test_the_top_of_the_package_shows_the_physics():
    private = {path.name for path in PACKAGE.glob("_*.py")}
    assert private == {"__init__.py", "__main__.py", "_version.py"}


def test_no_two_classes_share_a_name():
    classes = (node for module in MODULES for node in nodes(module))
    counts = Counter(node.name for node in classes if isinstance(node, ast.ClassDef))
    assert [name for name, count in counts.items() if count > 1] == []


def surface():
    """One line for each public name, attribute, argument and flag."""

    def describe(name, thing):
        yield name
        if inspect.isclass(thing) and not issubclass(thing, Exception):
            members = {*vars(thing), *getattr(thing, "__annotations__", ())}
            yield from (f"{name}.{member}" for member in members if member[0] != "_")
        if callable(thing) and not (inspect.isclass(thing) and issubclass(thing, Exception)):
            for i, parameter in enumerate(inspect.signature(thing).parameters.values()):
                place = "*" if parameter.kind == parameter.KEYWORD_ONLY else i
                if parameter.name[0] != "_":
                    yield f"{name}({place}: {parameter.name})"

    for module in (magcrust, magcrust.analytic, magcrust.constants):
        for name in module.__all__:
            yield from describe(f"{module.__name__}.{name}", getattr(module, name))
    for name in COMMANDS:
        options = load_command(name).params
        yield from (f"magcrust {name} {flag}" for option in options for flag in option.opts)


def test_the_public_surface_is_the_promised_one():
    """A line may be added to the file, on purpose. None may ever leave it."""
    assert sorted(surface()) == (DATA / "public_surface.txt").read_text().splitlines()


def test_every_public_name_is_documented():
    assert [name for name in magcrust.__all__ if not getattr(magcrust, name).__doc__] == []

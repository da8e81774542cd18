"""The reference pages, from the help of the commands, the catalogue and the docstrings."""

import inspect
import re
from collections.abc import Iterable, Sequence
from types import ModuleType

import click

import magcrust
from magcrust.cli.commands import COMMANDS, load_command
from magcrust.io.results.catalogue import SYMBOLS, TOPICS
from magcrust.io.results.catalogue.kinds import Converted
from magcrust.io.results.values import pretty_unit


def pages() -> dict[str, str]:
    """The text of each page, by its file's name."""
    objects = {f"magcrust.{name}.rst": _object_page(name) for name in magcrust.__all__}
    return objects | {
        "commands.md": "\n\n".join(["# Commands and options", *map(_command, COMMANDS)]) + "\n",
        "columns.md": _columns(),
        "api.rst": _api(),
        "analytic.rst": _module_page(magcrust.analytic),
        "constants.md": _constants(),
    }


def _as_text(words: str) -> str:
    """Plain words for Markdown, with the flags among them as code."""
    escaped = re.sub(r"([\\*_|$<>\[\]])", r"\\\1", " ".join(words.split()))
    return re.sub(r"(?<![\w-])--[a-z][a-z-]*", r"`\g<0>`", escaped)


def _table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (head, ["---"] * len(head), *rows))


def _command(name: str) -> str:
    command = load_command(name)
    blocks = [f"## `{name}`"]
    for paragraph in (command.help or "").split("\n\n"):
        lead, is_example, line = " ".join(paragraph.split()).partition(": magcrust ")
        blocks.append(_as_text(lead) + (f":\n\n```sh\nmagcrust {line}\n```" if is_example else ""))
    groups = {"Argument": list(command.words.items())}
    for option in command.params:
        if isinstance(option, click.Option):
            term = f"{', '.join(option.opts)} {option.metavar}".strip()
            groups.setdefault(option.heading, []).append((term, option.help))
    for heading, rows in groups.items():
        if rows:
            cells = ((f"`{term}`", _as_text(meaning)) for term, meaning in rows)
            blocks.append(_table((heading, "meaning"), cells))
    return "\n\n".join(blocks)


def _columns() -> str:
    blocks = [
        "# Columns",
        "A column has the same meaning and unit in every table that holds it. A name such as "
        "`energy_p16` is the 16th percentile of `energy`. `--columns all` shows every column of a "
        "table, and an ECSV file describes its own.",
    ]
    for topic in TOPICS:
        rows = []
        for name, (description, unit, _) in topic.COLUMNS.items():
            symbol = SYMBOLS[name].heading if name in SYMBOLS else ""
            unit = pretty_unit(unit.unit if isinstance(unit, Converted) else unit)
            meaning = _as_text(description)
            if symbol.startswith("$") and "|" not in symbol:
                meaning = f"{symbol}: {meaning}"
            rows.append((f"`{name}`", meaning, _as_text(unit)))
        if rows:
            title = topic.__doc__.splitlines()[0].split(". ")[0].rstrip(".")
            blocks += [f"## {title}", _table(("column", "meaning", "unit"), rows)]
    return "\n\n".join(blocks) + "\n"


def _heading(title: str, rule: str = "=") -> str:
    return f"{title}\n{rule * len(title)}\n\n"


def _directive(module: ModuleType, name: str) -> str:
    if inspect.isclass(thing := getattr(module, name)):
        if issubclass(thing, Exception):
            return f".. autoexception:: {name}\n   :show-inheritance:\n\n"
        # Users don't build a result themselves, and its docstring lists its attributes.
        is_result = any(word.startswith("_") for word in inspect.signature(thing).parameters)
        listed = re.findall(r"^(\w[\w, ]*?)(?: : .*)?\n    ", inspect.getdoc(thing), re.MULTILINE)
        options = f"   :members:\n   :exclude-members: {', '.join(listed)}\n"
        return f".. autoclass:: {name}{'()' * is_result}\n{options}\n"
    return f".. autofunction:: {name}\n\n"


def _object_page(name: str) -> str:
    return f"{_heading(name)}.. currentmodule:: magcrust\n\n{_directive(magcrust, name)}"


def _module_page(module: ModuleType) -> str:
    directives = "".join(_directive(module, name) for name in module.__all__)
    return f"{_heading(module.__name__)}.. automodule:: {module.__name__}\n\n{directives}"


def _kind(name: str) -> str:
    if not inspect.isclass(thing := getattr(magcrust, name)):
        return "Functions"
    return "Errors and warnings" if issubclass(thing, Exception) else "Classes"


def _api() -> str:
    text = _heading("Python API") + ".. currentmodule:: magcrust\n\n"
    order = []
    for kind in ("Functions", "Classes", "Errors and warnings"):
        text += _heading(kind, "-")
        for name in sorted(name for name in magcrust.__all__ if _kind(name) == kind):
            summary = " ".join(inspect.getdoc(getattr(magcrust, name)).split("\n\n")[0].split())
            text += f"`{name}`\n   {summary}\n\n"
            order.append(f"   magcrust.{name}\n")
    return f"{text}.. toctree::\n   :hidden:\n\n{''.join(order)}"


def _constants() -> str:
    """Each constant with the remark beside it in the source."""
    source, rows = inspect.getsource(magcrust.constants), []
    for name in magcrust.constants.__all__:
        remark = re.search(rf"^{name} = .*?# (.*)", source, re.MULTILINE)
        value = getattr(magcrust.constants, name)
        rows.append((f"`{name}`", f"{value:.12g}", _as_text(remark[1]) if remark else ""))
    about = magcrust.constants.__doc__
    return f"# magcrust.constants\n\n{about}\n\n{_table(('name', 'value', 'meaning'), rows)}\n"

"""From an annotated function to a Click command.

A command is a plain function. Each of its parameters is an `Options` dataclass, which stands for
all of its fields, or ``Annotated[type, option(...)]``. The parameter's name gives the flag, and
its type says how the text is read:

==============  ==================================================
``str``         as typed; the library reads numbers and their units
``int``         a count, as 10000 or 1e4
``bool``        a switch
``Path``        a file
``list[...]``   repeatable; of any other the last value counts
==============  ==================================================
"""

import inspect
from collections.abc import Callable, Sequence
from pathlib import Path
from types import UnionType
from typing import Any, NamedTuple, get_args, get_origin

import click

from magcrust.cli.help import GroupedCommand, GroupedOption
from magcrust.errors import flag_of

# The words that the shell offers, or a function that finds them from what has been typed.
Choices = Sequence[str] | Callable[[str], list[Any]]


class Declared(NamedTuple):
    """What a parameter's name and type don't say about it."""

    heading: str | None  # in the help; None for a word without a flag
    placeholder: str
    help: str
    short: tuple[str, ...] = ()
    choices: Choices = ()


def option(
    heading: str, placeholder: str, help: str, *short: str, choices: Choices = ()
) -> Declared:
    """An option. The shell offers its ``choices``; checking them is left to the library."""
    return Declared(heading, placeholder, help, short, choices)


def argument(placeholder: str, help: str) -> Declared:
    """A word that a command needs, with no flag."""
    return Declared(None, placeholder, help)


class Options:
    """Base of the dataclasses that hold options which go together."""

    def given(self) -> dict[str, Any]:
        """The options that have a value, as the library's keyword arguments."""
        return {name: value for name, value in vars(self).items() if value is not None}

    def inputs(self) -> list[Path]:
        """The user's files that these options read, and that no output may replace."""
        return _paths(list(vars(self).values()))

    def check(self, inputs: Sequence[Path]) -> None:
        """Refuse, before any work, what is bound to fail. ``inputs`` are the whole command's."""

    def apply(self) -> None:
        """Set what holds for the whole process, once every group has been checked."""

    def finish(self) -> None:
        """Raise an error that was kept back until the command's result was safe."""


def _paths(values: list[Any]) -> list[Path]:
    lists = (value if isinstance(value, list) else [value] for value in values)
    return [item for items in lists for item in items if isinstance(item, Path)]


def _as_one(ctx: click.Context, parameter: click.Parameter, values: tuple[Any, ...]) -> Any:
    """The last value of an option that takes one. Any other that it was given gets a warning."""
    if len(set(values)) > 1 and not ctx.resilient_parsing:
        from magcrust.cli.repeats import warn_of_repeats

        warn_of_repeats(parameter.opts[0], [str(value) for value in values], ctx.command)
    return values[-1] if values else None


def _as_count(ctx: click.Context, parameter: click.Parameter, texts: tuple[str, ...]) -> int | None:
    if (text := _as_one(ctx, parameter, texts)) is None:
        return None
    from magcrust._support.inputs import whole

    return whole(text, parameter.opts[0])


def _as_list(_: click.Context, __: click.Parameter, values: tuple[Any, ...]) -> list[Any] | None:
    return list(values) or None


def _click_parameter(parameter: inspect.Parameter) -> click.Parameter:
    kind, declared = get_args(parameter.annotation)
    if declared.heading is None:
        return click.Argument([parameter.name], metavar=declared.placeholder)
    if isinstance(kind, UnionType):  # X | None
        kind = get_args(kind)[0]
    settings: dict[str, Any] = {"required": parameter.default is parameter.empty}
    if kind is not bool:
        settings |= {"multiple": True, "callback": _as_one}
    if get_origin(kind) is list:
        settings["callback"] = _as_list
        kind = get_args(kind)[0]
    if kind is bool:
        settings["is_flag"] = True
    elif kind is int:
        settings["callback"] = _as_count
    elif kind is Path:
        settings["type"] = click.Path(readable=False, path_type=Path)  # the readers check it
    if callable(offer := declared.choices):
        settings["shell_complete"] = lambda _, __, typed: offer(typed)
    elif offer:
        settings["shell_complete"] = lambda _, __, typed: [x for x in offer if x.startswith(typed)]
    return GroupedOption(
        [flag_of(parameter.name), *declared.short],
        heading=declared.heading,
        metavar=declared.placeholder,
        help=declared.help,
        **settings,
    )


def as_command(function: Callable[..., None]) -> click.Command:
    """The command that calls ``function``, with its docstring for help."""
    groups: dict[str, type[Options]] = {}
    parameters: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(function).parameters.items():
        if isinstance(parameter.annotation, type):
            groups[name] = parameter.annotation
            parameters += inspect.signature(parameter.annotation).parameters.values()
        else:
            parameters.append(parameter)

    def call(**values: Any) -> None:
        given = {name: value for name, value in values.items() if value is not None}
        made = {}
        for name, group in groups.items():
            members = given.keys() & inspect.signature(group).parameters.keys()
            made[name] = group(**{member: given.pop(member) for member in members})
        inputs = _paths(list(given.values()))
        inputs += [path for options in made.values() for path in options.inputs()]
        for options in made.values():
            options.check(inputs)
        for options in made.values():
            options.apply()
        function(**made, **given)
        for options in made.values():
            options.finish()

    declared = [get_args(parameter.annotation)[1] for parameter in parameters]
    return GroupedCommand(
        function.__name__,
        callback=call,
        params=[_click_parameter(parameter) for parameter in parameters],
        help=inspect.getdoc(function),
        words={one.placeholder: one.help for one in declared if one.heading is None},
    )

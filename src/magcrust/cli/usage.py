"""Mistakes in a command line, in our words rather than Click's."""

import difflib

import click

from magcrust.cli.commands import COMMANDS, load_command

_BURIED = ("--buried-share", "--buried-field")
_NEED_ONE_FIELD = ("heat", "capture", "scan", "ensemble")


def _flags(command: click.Command) -> list[str]:
    return [flag for option in command.params for flag in option.opts if flag.startswith("-")]


def _listed(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _unknown_option(flag: str, command: click.Command) -> str:
    takers = [name for name in COMMANDS if flag in _flags(load_command(name))]
    if flag in _BURIED and command.name in _NEED_ONE_FIELD:
        return (
            f"{command.name} needs one field for the whole crust, and with {flag} the field "
            f"changes with depth; use {_listed(takers)}, which take it"
        )
    if takers and isinstance(command, click.Group):
        return f"the command comes before its options, as in: magcrust {takers[0]} {flag} ..."
    if takers:
        return f"{command.name} has no option {flag}; it is for {_listed(takers)}"
    if close := difflib.get_close_matches(flag, [*_flags(command), "--help"], n=1):
        return f"{command.name} has no option {flag}; did you mean {close[0]}?"
    return f"{command.name} has no option {flag}; --help lists those that it has"


def explain(error: click.UsageError, command: click.Command) -> str:
    """What was wrong with the words that were given to ``command``."""
    if isinstance(error, click.NoSuchOption):
        return _unknown_option(error.option_name, command)
    if isinstance(error, click.MissingParameter) and (missing := error.param):
        if isinstance(missing, click.Option):
            return f"{command.name} needs {missing.opts[0]} {missing.metavar}"
        return f"{command.name} needs a {missing.metavar}; --help has an example"
    if isinstance(error, click.BadOptionUsage):
        flag = error.option_name
        for option in command.params:
            if flag in option.opts and option.metavar:
                return f"{flag} needs a value: {flag} {option.metavar}"
        return f"{flag} takes no value"
    return "can't read this command line; --help shows how to write one"

"""One module a command, holding a function of the same name; see `magcrust.cli.declaring`.

A module here is a command, with nothing to register. It imports the library inside its function,
so that ``--help`` starts at once.
"""

import importlib
import pkgutil

import click

from magcrust.cli.declaring import as_command

_ORDER = (
    "heat",
    "capture",
    "crust",
    "scan",
    "eos",
    "decay",
    "rates",
    "transitions",
    "ensemble",
    "masses",
)
_FOUND = [module.name for module in pkgutil.iter_modules(__path__)]
COMMANDS = tuple(name for name in dict.fromkeys([*_ORDER, *_FOUND]) if name in _FOUND)


def load_command(name: str) -> click.Command:
    """One of ``COMMANDS``."""
    return as_command(getattr(importlib.import_module(f"{__name__}.{name}"), name))

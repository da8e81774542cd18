"""``magcrust transitions``."""

from typing import Annotated

from magcrust.cli.declaring import argument, option
from magcrust.cli.options import MassOptions
from magcrust.cli.output import Output
from magcrust.cli.weak_options import TransitionOptions, show_transitions


def transitions(
    nuclide: Annotated[str, argument("NUCLIDE", "As 56Fe, fe56 or Fe-56.")],
    rule: TransitionOptions,
    masses: MassOptions,
    out: Output,
    pairs: Annotated[
        int | None,
        option("Transitions", "N", "How many pairs of isobars; by default, to neutron emission."),
    ] = None,
) -> None:
    """The weak transitions of a nuclide's chain, and whether each is measured or assumed.

    Each row is written as a beta decay; the capture is its reverse. A saved table can be edited,
    and given to --strengths.

    Example: magcrust transitions 82Ge --pairs 2

    To edit: magcrust transitions 56Fe --output mine.csv
    """
    from magcrust.api.setup import Setup
    from magcrust.api.weak_transitions import chain_transitions

    setup = Setup.checked(masses.load()).with_transitions(**rule.given())
    show_transitions(chain_transitions(nuclide, setup, pairs), out)

"""Cells that say what kind of mass a row gives: an estimate, or an isomer's."""

import re

from magcrust.io.text.numbers import is_blank

_YES = {"1", "1.0", "true", "t", "yes", "y"}
_NO = {"0", "0.0", "false", "f", "no", "n"}
_ESTIMATE = re.compile(r"#|est(imated?)?|extrap(olat(ed|ion))?|sy(st?|stematics?)?")
_FIRM = re.compile(r"meas(ured|urement)?|exp(t|eriment(al)?)?")
_ESTIMATED_SOURCE = re.compile(r"#$|estimat|extrapolat|systematics")
_GROUND = re.compile(
    r"[-+]?[0.,]+([eE][-+]?\d+)?( ?[kM]?eV)?|(?i:g\.? ?s?\.?|ground( state)?|false|no)"
)


def is_status(cell: str) -> bool:
    """Whether a cell says in a word, or by ``#``, that a value is estimated or is measured."""
    word = cell.lower().rstrip(".")
    return bool(_ESTIMATE.fullmatch(word) or _FIRM.fullmatch(word))


def is_flag(cell: str) -> bool:
    """Whether a cell is a yes, a no or a status."""
    return cell.lower() in _YES or cell.lower() in _NO or is_status(cell)


def marks_estimate(role: str, cell: str) -> bool:
    """Whether a cell of the column ``estimated``, ``measured`` or ``source`` marks an estimate."""
    word = cell.lower()
    if role == "source":
        return bool(_ESTIMATED_SOURCE.search(word))
    if is_blank(word) and word != "*":
        return False
    if not (is_flag(word) or word == "*"):
        raise ValueError(f"{role!r} must be true or false, not {cell!r}")
    if is_status(word):
        return bool(_ESTIMATE.fullmatch(word.rstrip(".")))
    return (word in _NO) == (role == "measured")


def is_ground_state(cell: str) -> bool:
    """Whether a level's energy, or an isomer's label, is that of the ground state."""
    return is_blank(cell) or bool(_GROUND.fullmatch(cell))

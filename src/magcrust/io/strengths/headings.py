"""What the columns of a plain table of strengths hold."""

import re
import unicodedata
from typing import NamedTuple

from magcrust.io.masses.columns import split_unit
from magcrust.io.text.delimited import TextTable
from magcrust.io.text.labels import header_words
from magcrust.io.text.units import SCALE, split_brackets, worth

HEADER = "parent,parent_level_keV,parent_j,daughter,daughter_level_keV,daughter_j,log_ft"
SIDES = {"parent": "parent|initial|mother|from|i", "daughter": "daughter|final|product|to|f"}
# In order of preference.
STRENGTHS = {
    "log ft": r"(?:log|lg)[ _(\[]*(?:10)?[ _(\[]*f_?0?[ _]?t",
    "B(GT)": r"b[ _(\[{]*g[ _-]?t",
    "ft": r"(?<![a-z])f_?0?t",
}
# The table of transitions that this program writes. As CSV it has no units: they are MeV.
_OURS = {"initial_level", "final_level", "class", "origin"}

_J = "j ?(p|pi|π)?"
_PARTS = {
    "": "|nuclide|nucleus|isotope|name",
    " Z": "z",
    " N": "n",
    " A": "a",
    " level": "level|(level |excitation )?energy|e|e ?x|excitation",
    " j": f"(level )?({_J}|spin( parity)?)",
    " 2j": f"(2|two|twice) ?{_J}",
    " state": "state",
}
_ROLES = {
    side + part: re.compile(f"({sides}) ?({parts})|({parts}) ?(of )?({sides})")
    for side, sides in SIDES.items()
    for part, parts in _PARTS.items()
} | {
    # With no side named, these are the daughter's, as in the table of a decay.
    "level": re.compile("e ?(x|exc|level)|level( energy)?|excitation( energy)?"),
    "j": re.compile(_PARTS[" j"]),
    "2j": re.compile(_PARTS[" 2j"]),
    "A": re.compile("a"),
}
# Columns that are not read, but surely hold no level.
_NO_LEVEL = re.compile(
    r"\b(unc|uncertainty|err|error|ref|reference|source|author|comments?|notes?|remarks?|intensity"
    r"|i ?(β|b|beta)|branch(ing)?|feeding|half life)\b"
)

# What a strength's header may say beside its name, in the order in which it is sought.
_DIRECTIONS = {
    "reverse": r"<-|←|leftarrow|reverse",
    "forward": r"->|→|rightarrow|forward",
    "capture": r"\(n, ?p\)|\(d, ?2he\)|\(t, ?3he\)|(β|beta)? ?(\+|plus)|(?<![a-z])ec\b|capture",
    "decay": r"\(p, ?n\)|\(3he, ?t\)|(β|beta)? ?(-|minus)|β|beta|decay",
}
_QUENCHING = r"(w/|with)? ?q_?(gt)? ?=? ?0?\.\d+|(un)?quenched"
_ORIGIN = re.compile(r"q?(exp|expt|th|tho|theo|calc)|sm|value|s|x|times")
_ZEROS = re.compile(r"(?:(?<=[x×*])|(?<=times)) ?1(0+)(?![\d^*+-])")  # as in B(GT) x 1000
# What makes a column something else than one transition's strength.
_OTHER_MEANINGS = {
    r"[km]ev|/ ?d ?e": "a strength per unit of energy: multiply it by the bins' width",
    r"[σ∑]|sum|cum|running|integrated": "a running sum: take the differences",
    r"%|percent|relative": "a share: multiply it by the total strength",
}
_RESCALED = re.compile(
    rf"(cumulative|running sum of|summed) {STRENGTHS['B(GT)']}"
    rf"|{STRENGTHS['B(GT)']}[^,;<>=]{{0,20}}?"
    r"(units of [01]|(per|/) ?[km]ev|percent|in %|(×|\bx|times|multiplied by) ?1[0e]|cumulative)"
)


class HeadedColumn(NamedTuple):
    """Where a quantity stands in the table, and what its header says of it."""

    column: int
    unit: str | None = None  # of a level
    scale: float = 1.0  # of a strength: what its cells are to be multiplied by
    direction: str = "forward"  # of a strength: one of the _DIRECTIONS


def _plain(cell: str) -> str:
    raised = re.sub("(?<=10)[⁰¹²³⁴-⁹⁻]+", r"^\g<0>", cell)  # before NFKC flattens them
    return unicodedata.normalize("NFKC", raised).replace("−", "-").lower()


def _strength(cell: str, column: int) -> tuple[str, HeadedColumn] | None:
    """A strength's role and place, if every word and sign of its header is understood."""
    text = _plain(cell)
    role = next((role for role, name in STRENGTHS.items() if re.search(name, text)), None)
    if role is None:
        return None
    rest = re.sub(_QUENCHING, " ", re.sub(STRENGTHS[role], " ", text, count=1))
    scale = 1.0
    if role != "log ft" and (power := SCALE.search(rest) or _ZEROS.search(rest)):
        # Authors write both "×10³" and "×10⁻³" for one thing. But B(GT) is small, and ft large.
        digits = abs(int(power[1])) if power.re is SCALE else len(power[1])
        scale, rest = 10.0 ** (digits if role == "ft" else -digits), rest.replace(power[0], " ")
    direction = "forward"
    for name, marks in _DIRECTIONS.items():
        rest, found = re.subn(marks, " ", rest, count=1)
        if found:
            direction = name
            break
    words = re.split(r"[\s_()\[\]{},.×*^]+", rest)
    if all(not word or _ORIGIN.fullmatch(word) for word in words):
        return role, HeadedColumn(column, scale=scale, direction=direction)
    return None


def _heading(cell: str, column: int) -> tuple[str, HeadedColumn] | None:
    """What a header cell names."""
    if strength := _strength(cell, column):
        return strength
    name, bracketed = split_brackets(cell)
    unit: str | None = bracketed
    if SCALE.match(bracketed) and worth(bracketed, "MeV"):
        words = header_words(name)
    else:
        words, unit = split_unit(header_words(cell))
        if again := split_unit(words)[1]:  # level_keV (keV)
            words = split_unit(words)[0] if again == unit else ""
    words = re.sub(r"^j ?([if]) ?(pi|π)$", r"j \1", words)  # J_i^π
    role = next((role for role, names in _ROLES.items() if names.fullmatch(words)), None)
    return (role, HeadedColumn(column, unit)) if role else None


def is_header(cells: list[str]) -> bool:
    """Whether these cells name both nuclides."""
    roles = {found[0] for cell in cells[:100] if (found := _heading(cell, 0))}
    return all(roles & {side, f"{side} Z", f"{side} state"} for side in SIDES)


def is_ours(table: TextTable) -> bool:
    """Whether a table has the columns of the one that this program writes."""
    names = table.header.cells if table.header else []
    return {split_brackets(name)[0] for name in names} >= _OURS


def places(table: TextTable) -> tuple[dict[str, HeadedColumn], list[str]]:
    """The columns by role, and notes. Without columns for the levels, all are ground states."""
    if not (table.header and is_header(table.header.cells)):
        raise table.text.error(f"it needs a header that names the columns, such as '{HEADER}'")
    names, notes = table.header.cells, []
    offered: dict[str, list[HeadedColumn]] = {}
    for column, name in enumerate(names):
        if heading := _heading(name, column):
            offered.setdefault(heading[0], []).append(heading[1])
    for part, others in (("level", ["level"]), ("j", ["j", "2j"]), ("2j", ["j", "2j"])):
        bare = offered.pop(part, None)
        if bare and not any(f"daughter {other}" in offered for other in others):
            offered[f"daughter {part}"] = bare
            notes.append(f"{table.text.name}: took {names[bare[0].column]!r} for the daughter's")
    found = {role: _only_one(table, names, role, rivals) for role, rivals in offered.items()}
    known = [place.column for rivals in offered.values() for place in rivals]
    if is_ours(table):
        for role in (f"{side} level" for side in SIDES):
            found[role] = found[role]._replace(unit=found[role].unit or "MeV")
        known = [i for i, name in enumerate(names) if name in ("class", "origin", "note")]
        found["origin"] = HeadedColumn(names.index("origin"))
    _require_enough(table, names, found, known)
    read = [place.column for place in found.values()]
    return found, [*notes, *table.unread_notes(read, known if is_ours(table) else ())]


def comment_notes(table: TextTable) -> list[str]:
    """A note if a comment gives B(GT) a factor or another meaning, which only the header can."""
    text = table.text
    lines = [
        number
        for number, line in enumerate(
            text.lines[: table.header.line - 1] if table.header else [], 1
        )
        if _RESCALED.search(_plain(line))
    ]
    said = "seems to say that B(GT) is scaled, summed or per MeV, but only the header counts"
    return [f"{text.name}: {text.place(*lines[:1])} {said}"] if lines else []


def _only_one(
    table: TextTable, names: list[str], role: str, rivals: list[HeadedColumn]
) -> HeadedColumn:
    """Of two strengths, the one for the row's direction, or for the measured Q value."""
    if role in STRENGTHS:
        rivals = [one for one in rivals if one.direction != "reverse"] or rivals
        rivals = [one for one in rivals if "qexp" in names[one.column].lower()] or rivals
    if len(rivals) > 1:
        line = table.header.line if table.header else None
        raise table.text.error(f"two columns give the {role}: keep one", line)
    return rivals[0]


def _require_enough(
    table: TextTable, names: list[str], found: dict[str, HeadedColumn], known: list[int]
) -> None:
    line = table.header.line if table.header else None
    read = {*known, *(place.column for place in found.values())}
    unknown = [
        name
        for i, name in enumerate(names)
        if i not in read and (name or any(row.cells[i] for row in table.rows))
    ]
    strengths = [name for name in unknown if re.search("|".join(STRENGTHS.values()), _plain(name))]
    missing = [
        f"{side} j"
        for side in SIDES
        if not found.keys() & {f"{side} {x}" for x in ("j", "2j", "state")}
    ]
    if any(name not in strengths and not _NO_LEVEL.search(header_words(name)) for name in unknown):
        # One of those may hold the levels.
        missing += [
            f"{side} level"
            for side in SIDES
            if not found.keys() & {f"{side} level", f"{side} state"}
        ]
    if not found.keys() & STRENGTHS:
        for name in strengths:
            for marks, meaning in _OTHER_MEANINGS.items():
                if re.search(marks, _plain(name)):
                    raise table.text.error(
                        f"each row needs its own strength, but {name!r} is {meaning}", line
                    )
        missing.append("log ft or B(GT)")
    if missing:
        puzzle = f", and {', '.join(map(repr, unknown[:5]))} is not understood" if unknown else ""
        raise table.text.error(
            f"no column gives the {', the '.join(missing)}{puzzle}: use a header such as "
            f"'{HEADER}'",
            line,
        )

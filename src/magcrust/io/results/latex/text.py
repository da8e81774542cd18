"""Users' text as LaTeX, and the room that LaTeX takes."""

import functools
import re
import unicodedata

from magcrust.io.results.values import one_line

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma "
    "sigma tau upsilon phi chi psi omega"
)
_SPECIAL = {
    **{char: "\\" + char for char in "#$%&_{}"},
    **{chr(ord("α") + i): rf"$\{name}$" for i, name in enumerate(_GREEK.split()) if name != "o"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # after a row's \\, a bare [ or * would be read as its option
    "*": "{*}",
    "`": "{`}",
    "–": "--",
    "—": "---",
    "−": "$-$",
    "×": r"$\times$",
    "±": r"$\pm$",
    "→": r"$\to$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "·": r"$\cdot$",
    "☉": r"$_\odot$",
    "Δ": r"$\Delta$",
    "Γ": r"$\Gamma$",
    "’": "'",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "ł": r"\l{}",
    "Ł": r"\L{}",
    "æ": r"\ae{}",
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0306\u0308\u030a\u030c\u0327", "`'^~u\"rvc", strict=True)
)
_LONGEST_WORD = 40  # letters; a longer one, such as a path, may be broken anywhere

# Widths of Computer Modern's characters in ems, rounded up.
_WIDTHS = {
    **dict.fromkeys("ijlf.,:;!'`[]", 0.31),
    **dict.fromkeys(" -", 0.37),
    **dict.fromkeys("rstI()", 0.4),
    **dict.fromkeys("cez", 0.45),
    **dict.fromkeys("0123456789ag/*", 0.5),
    **dict.fromkeys("bdhkopnquvxy", 0.56),
    **dict.fromkeys("BCEFJLPSTZ", 0.72),
    **dict.fromkeys("MW", 1.03),
}
_USUAL_WIDTH, _SCRIPT_SHARE = 0.84, 0.86
_SLACK = 0.03  # at each end of a formula
_COMMAND_WIDTHS = {r"\times": 0.9, r"\to": 1.6, r"\mathrm": 0.0, r"\mathcal": 0.0, r"\log": 1.5}
_SCRIPT = re.compile(r"(?<!\\)[_^](\{[^}]*\}|\\mathrm\{[^}]*\}|\\[A-Za-z]+|.)")
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|[^${}]")


def escaped(text: str) -> str:
    r"""Any text as plain ASCII that LaTeX prints as it stands; ``?`` for what its fonts lack.

    >>> print(escaped("Möller_50%"))
    M\"{o}ller\_50\%
    """
    words = unicodedata.normalize("NFC", one_line(text)).split(" ")
    return " ".join(
        (r"\allowbreak{}" if len(word) > _LONGEST_WORD else "").join(map(_character, word))
        for word in (re.sub("-(?=-)", "\0", word) for word in words)
    )


@functools.cache
def _character(char: str) -> str:
    if char == "\0":  # a hyphen that must not join the next into a dash
        return "-{}"
    if char in _SPECIAL:
        return _SPECIAL[char]
    if char.isascii():
        return char
    base, *marks = list(unicodedata.normalize("NFKD", char))
    if unicodedata.decomposition(char).startswith("<super>") and not marks:
        return rf"\textsuperscript{{{_character(base)}}}"
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return "?" if base == char else "".join(map(_character, [base, *marks]))


@functools.lru_cache(maxsize=4096)
def ems(latex: str) -> float:
    """How wide a line of our LaTeX is at most, in ems."""
    latex = latex.replace(r"\allowbreak{}", "").replace("$-", "$+").replace("{-", "{+")
    scripts = sum(map(_line_ems, _SCRIPT.findall(latex)))
    return _line_ems(_SCRIPT.sub("", latex)) + _SCRIPT_SHARE * scripts + _SLACK * latex.count("$")


def _line_ems(latex: str) -> float:
    return sum(
        _COMMAND_WIDTHS.get(token, _WIDTHS.get(token, _USUAL_WIDTH))
        for token in _TOKEN.findall(latex)
    )

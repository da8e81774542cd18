"""A result's settings in words, for captions, titles and notebooks."""

from collections.abc import Callable
from typing import Any, NamedTuple

from magcrust.constants import MADELUNG_BCC
from magcrust.io.results.values import tex_number, tex_unit

_MASS_SETS_NAMED = 3
_LAWS = {
    "ExponentialDecay": "exponential decay",
    "HallOhmicDecay": "Hall-Ohmic decay",
    "PowerLawDecay": "power-law decay",
    "FieldHistory": "a tabulated field history",
}


class Clause(NamedTuple):
    """Some words, or a name and its value. Only bare words may come from a user."""

    words: str
    value: float | None = None
    unit: str = ""
    symbol: str = ""  # in TeX; stands for the words where formulas can be typeset

    def text(self, number: Callable[[str], str] = str, unit: Callable[[str], str] = str) -> str:
        """As plain text, with the value and the unit passed through these."""
        if self.value is None:
            return self.words
        sign = " =" if self.symbol else ""
        return f"{self.words}{sign} {number(self.printed)} {unit(self.unit)}".rstrip()

    def tex(self) -> str:
        """A clause with a value, typeset."""
        number = tex_number(self.printed)
        text = f"${self.symbol} = {number}$" if self.symbol else f"{self.words} ${number}$"
        return f"{text} {tex_unit(self.unit)}".rstrip()

    @property
    def printed(self) -> str:
        return f"{self.value:.4g}"


def field(settings: dict[str, Any]) -> list[Clause]:
    """The uniform field and the buried one."""
    clauses = []
    if "b_star" in settings:
        if "buried_share" in settings:
            clauses.append(Clause("uniform field", settings["field_gauss"], "G"))
        else:
            clauses.append(Clause("B", settings["field_gauss"], "G", "B"))
            if settings["b_star"]:
                clauses.append(Clause("B*", settings["b_star"], "", "B_*"))
    return clauses + _present(settings, _BURIED)


def model(settings: dict[str, Any]) -> list[Clause]:
    """The masses, and whatever else differs from the defaults."""
    clauses = []
    if "masses" in settings:
        clauses.append(Clause(f"masses {_mass_sets(settings)}"))
    clauses += _compared(settings)
    if settings.get("method") == "analytic":
        clauses.append(Clause("analytic formulas"))
    if abs(settings.get("madelung", MADELUNG_BCC) - MADELUNG_BCC) > 1e-12:
        clauses.append(Clause("Madelung constant", round(settings["madelung"], 12)))
    clauses += _corrections(settings)
    if settings.get("transitions") == "allowed":
        clauses.append(Clause("allowed transitions"))
    return clauses + _rates(settings)


def decay_model(settings: dict[str, Any]) -> str:
    """A decay's model. It goes by ``support``, since a stored table may lack ``model``."""
    return "the literature's estimate" if settings.get("support") else "in force balance"


def run(settings: dict[str, Any]) -> list[Clause]:
    """The law of decay, the range of a scan, or the size of an ensemble."""
    clauses = []
    if law := settings.get("law"):
        clauses += [Clause(decay_model(settings)), Clause(_LAWS.get(law, law))]
    if "samples" in settings:
        clauses.append(Clause(f"{settings['samples']} samples"))
    return clauses + _present(settings, _RUN)


def star(settings: dict[str, Any]) -> list[Clause]:
    """The star's mass and radius."""
    return _present(settings, _STAR)


def beyond_the_paper(settings: dict[str, Any]) -> list[Clause]:
    """The masses compared with, the buried field, the corrections and the weak rates."""
    clauses = _compared(settings) + _present(settings, _BURIED)
    return clauses + _corrections(settings) + _rates(settings)


def _corrections(settings: dict[str, Any]) -> list[Clause]:
    names = settings.get("corrections")
    return [Clause(f"corrections {'+'.join(names)}")] if names else []


def _compared(settings: dict[str, Any]) -> list[Clause]:
    return [Clause(f"compared with {name}")] if (name := settings.get("compare_with")) else []


def _rates(settings: dict[str, Any]) -> list[Clause]:
    clauses = _present(settings, _RATES)
    if isinstance(settings.get("temperature_kelvin"), str):
        clauses.insert(0, Clause(f"temperature {settings['temperature_kelvin']}"))
    if settings.get("strengths"):
        clauses.append(Clause(f"strengths {settings['strengths']}"))
    return clauses


# By their keys in the settings.
_BURIED = {
    "buried_share": Clause("buried share"),
    "buried_field_gauss": Clause("buried field at drip", unit="G"),
}
_RATES = {
    "temperature_kelvin": Clause("T", unit="K", symbol="T"),
    "compression_time_yr": Clause("compression time", unit="yr"),
    "log_ft": Clause("assumed log ft"),
}
_RUN = {
    "b_star_min": Clause("lowest B*", symbol=r"B_*^\mathrm{min}"),
    "b_star_max": Clause("highest B*", symbol=r"B_*^\mathrm{max}"),
    "tau": Clause("tau", unit="yr", symbol=r"\tau"),
    "tau_ohm": Clause("Ohmic time", unit="yr"),
    "tau_hall": Clause("Hall time", unit="yr"),
    "index": Clause("index"),
    "support": Clause("support"),
}
_STAR = {
    "mass_solar": Clause("M", unit="solMass", symbol="M"),
    "radius_km": Clause("R", unit="km", symbol="R"),
}


def _present(settings: dict[str, Any], clauses: dict[str, Clause]) -> list[Clause]:
    return [
        clause._replace(value=settings[key])
        for key, clause in clauses.items()
        if isinstance(settings.get(key), int | float)
    ]


def _mass_sets(settings: dict[str, Any]) -> str:
    """The name of the mass set; of many, what they share and how many they are."""
    names = settings.get("mass_sets", [settings["masses"]])
    if len(names) <= _MASS_SETS_NAMED:
        return ", ".join(names)
    heads = {name.rpartition("+")[0] for name in names}
    if len(heads) == 1 and (head := heads.pop()):
        return f"{head} with each of {len(names)} models"
    return f"of {len(names)} sets"

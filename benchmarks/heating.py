"""The benchmark's rows for a buried field, and for the net heat as a field decays."""

from functools import partial

from measure import best, crust_time, peak_memory, report

import magcrust

TABLES = "h.history, h.reactions, h.layers, h.rates"


def _decay(crust: magcrust.Crust, **options: float) -> object:
    heating = magcrust.decay(crust, **options)
    return heating.history, heating.reactions, heating.layers, heating.rates


def _slowest(what: str, cases: dict[str, partial[object]], target: str, repeats: int) -> None:
    spent, case = max(zip(best(*cases.values(), repeats=repeats), cases, strict=True))
    report(f"{what} / crust, the slowest", spent / crust_time(), target, f"{spent:.3f} s: {case}")


def buried() -> None:
    makers = {
        f"{field:g} G, share {share}": partial(
            magcrust.outer_crust, field=field, buried_share=share
        )
        for field in (0, 1e12, 1e15, 1e16, 1e17)
        for share in (0.1, 0.5, 0.9)
    }
    _slowest("buried crust", dict(makers), "<= 100", repeats=3)
    decays = {case: partial(_decay, make()) for case, make in makers.items()}
    _slowest("buried decay", decays, "<= 5000", repeats=2)
    memory = peak_memory(
        f"h = magcrust.decay(magcrust.outer_crust(field=1e17, buried_share=0.9)); {TABLES}"
    )
    report("buried decay, peak MB of the process", memory, "<= 300", "")


def net_decay() -> None:
    crusts = {
        "1e15 G, share 0.8": magcrust.outer_crust(field=1e15, buried_share=0.8),
        "B* = 2000, share 0.2": magcrust.outer_crust(2000, buried_share=0.2),
        "the estimate at B* = 2000": magcrust.outer_crust(2000),
    }
    _decay(crusts["1e15 G, share 0.8"], temperature=1e8, steps=10)  # compile
    cases = {
        f"{name}, {kelvin:g} K": partial(_decay, crust, temperature=kelvin)
        for name, crust in crusts.items()
        for kelvin in (1e7, 3e8, 1e9, 3e9)
    }
    _slowest("decay with a temperature", cases, "<= 30000", repeats=1)
    for steps, target in ((800, 500), (8000, 650)):
        crust = "magcrust.outer_crust(2000, buried_share=0.8)"
        memory = peak_memory(
            f"h = magcrust.decay({crust}, temperature=5e8, steps={steps}); {TABLES}"
        )
        report(f"decay with a temperature, peak MB at {steps} steps", memory, f"<= {target}", "")

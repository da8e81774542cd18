"""Heating as the field decays."""

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from functools import partial

from magcrust._support.inputs import number, whole
from magcrust.api.arguments import NumberLike, NumbersLike, Progress, Transitions
from magcrust.api.crust import Crust, require_crust
from magcrust.api.decay.heating import Heating
from magcrust.api.decay.heating_range import HeatingRange
from magcrust.api.decay.history import FieldHistory
from magcrust.api.decay.memory import with_memory_check
from magcrust.api.decay.one_run import SAME_FIELD, one_run
from magcrust.api.decay.sampler import sampled_decay
from magcrust.api.heat.temperatures import checked_temperatures
from magcrust.api.sampling import optional_plan
from magcrust.errors import InputError
from magcrust.io.loading import ByNuclide, LevelsLike, MassesLike
from magcrust.io.text.decoding import TableSource
from magcrust.io.text.source import is_source
from magcrust.star.laws import LONGEST, SHORTEST, DecayLaw, ExponentialDecay
from magcrust.star.times import Span

DEFAULT_STEPS = 800


def decay(
    crust: Crust,
    law: DecayLaw | TableSource | None = None,
    *,
    until: NumberLike | None = None,
    support: NumberLike | None = None,
    steps: int = DEFAULT_STEPS,
    transitions: Transitions | None = None,
    levels: LevelsLike = None,
    level: ByNuclide | None = None,
    temperature: NumbersLike | None = None,
    log_ft: NumberLike | None = None,
    strengths: TableSource | None = None,
    temperature_table: TableSource | None = None,
    samples: int | None = None,
    seed: int | None = None,
    models: MassesLike | None = None,
    sigma_scale: NumberLike | None = None,
    model_sigma: NumberLike | None = None,
    percentiles: Sequence[float] | None = None,
    executor: Executor | None = None,
    scheduler: str | None = None,
    progress: Progress = None,
    temperature_min: NumberLike | None = None,
    temperature_max: NumberLike | None = None,
    points: int | None = None,
) -> Heating:
    """Follow a crust's matter as its field decays, and find the heat that its captures release.

    With a buried field the crust stays in force balance: each element keeps the weight above it,
    takes over what the field held up, and captures when its own pressure and field allow. Without
    one, this is the literature's estimate: each element is at P0 + support · (B0² − B²)/8π, which
    is in balance only for ``support=0``. Matter that emits neutrons leaves the calculation, so
    the totals are those before neutron emission.

    Parameters
    ----------
    crust
        From `outer_crust`.
    law
        `ExponentialDecay` (the default, over 1e6 yr), `HallOhmicDecay`, `PowerLawDecay` or a
        `FieldHistory`, or a table that one can be read from. A buried field follows it throughout.
    until
        The end of the run in years. By default 5 tau for the exponential law, 100 tau for the
        power law, 5 min(tau_ohm, 1000 tau_hall) for the Hall–Ohmic law, or a history's end.
    support
        For the estimate: the share, from 0 to 1, of the lost magnetic pressure that matter takes
        up. It is 1 by default, and doesn't go with a buried field.
    steps
        The number of time steps, beside those where a reaction starts or ends. With a buried
        field it also sets the number of cells in a layer.
    transitions, levels, level
        As for `heat_sources`.
    temperature
        The crust's own, in K. It turns the weak rates on, and adds the net heat to every table.
        It is held fixed; a `FieldHistory` may give one that changes. An array gives a run at each.
    log_ft, strengths
        With a temperature, as for `heat_sources`.
    temperature_table
        In place of ``temperature``: a table of T against time and depth, such as one with the
        columns ``time_yr``, ``mass_above_g`` and ``T_K``, or NSCool's ``Temp`` file.
        Without samples, ``history.meta["memoryless"]`` then says how far a source that responds
        would be off.
    samples, models
        For an error bar: so many samples, shared out among the mass models (``"all"`` for the
        shipped ones). Each draws the masses and the unmeasured transitions, and is solved from
        scratch. With ``models`` alone, each model is run once, as it is.
    seed, sigma_scale, model_sigma, percentiles, executor, scheduler, progress
        With samples, as for `ensemble`. By default each core gets a process.
    temperature_min, temperature_max, points
        In place of ``temperature``: a range, for a source that responds to the temperature, or for
        totals at ``points`` temperatures (21 by default), evenly spaced in log T.

    Returns
    -------
    Heating
        Its tables are ``history``, ``reactions``, ``layers`` and ``rates``; its ``source`` is for
        a cooling code. With samples it is a `SampledHeating`, which adds percentiles.
        With several temperatures it is a `HeatingRange`, which adds ``totals``.

    Examples
    --------
    >>> from magcrust import outer_crust
    >>> heating = decay(outer_crust(b_star=20, buried_share=0.5), ExponentialDecay(tau=1e4))
    >>> print(f"{heating.history['energy'][-1]:.1e}")
    4.8e+44 erg
    """
    require_crust(crust)._setup.require_exact("decay")
    crust._setup.require_plain("decay", "it needs a field, and they are for zero field only")
    law = _checked_law(law)
    varying = isinstance(law, FieldHistory) and law.temperature is not None
    first, kelvins = checked_temperatures(temperature, temperature_min, temperature_max, points)
    setup = crust._setup.with_captures(transitions, levels, level)
    setup = setup.with_rates(first, log_ft, strengths, varying, temperature_table)
    span = Span(*_ends(crust, law, until), whole(steps, "the steps", 10, 20_000))
    follow = partial(one_run, law, _checked_support(crust, support))
    plan = optional_plan(
        setup.masses,
        samples=samples,
        seed=seed,
        models=models,
        sigma_scale=sigma_scale,
        model_sigma=model_sigma,
        percentiles=percentiles,
        executor=executor,
        scheduler=scheduler,
        progress=progress,
    )
    if plan and kelvins is not None:
        raise InputError(
            "an error bar is for one temperature or one history of it: leave out --samples and "
            "--models, or the range of temperatures"
        )
    if plan:
        return sampled_decay(follow, crust, setup, span, plan)
    again = partial(follow, crust)
    if kelvins is not None:
        return HeatingRange._over(again, setup, span, kelvins)
    heating = follow(crust, setup, span)
    return heating if temperature_table is None else with_memory_check(again, heating, span)


def _checked_law(law: DecayLaw | TableSource | None) -> DecayLaw:
    if law is None or isinstance(law, DecayLaw):
        return law or ExponentialDecay()
    if is_source(law) and not (isinstance(law, str) and law.isalpha()):
        return FieldHistory.read(law)
    raise InputError(f"law must be one such as magcrust.ExponentialDecay(1e6), not {law!r}")


def _ends(crust: Crust, law: DecayLaw, until: NumberLike | None) -> tuple[float, float]:
    start, end = law._span()
    last = min(end, start + LONGEST) if until is None else number(until, "the end of the run", "yr")
    shortest = max(SHORTEST, 1e-9 * abs(start))  # later times must differ in floating point
    if not start + shortest <= last <= start + LONGEST:
        raise InputError(
            f"the run must end between {shortest:g} and {LONGEST:g} yr after {start:g} yr, not at "
            f"{last:g}"
        )
    if isinstance(law, FieldHistory):
        if last > end * (1 + 1e-12):
            raise InputError(f"the field history ends at {end:g} yr, before {last:g}")
        _require_same_start(crust, law.b_star[0])
    return start, last


def _require_same_start(crust: Crust, first: float) -> None:
    """A history describes the uniform field, or the buried or the whole field at neutron drip."""
    own = (crust.b_star, crust._horizontal_at_drip, crust._strongest)
    if not any(math.isclose(first, b_star, rel_tol=SAME_FIELD) for b_star in own):
        buried = f", with {crust._horizontal_at_drip:.6g} buried" if crust.buried_share else ""
        raise InputError(
            f"the field history starts at B* = {first:.6g}, but the crust is at "
            f"{crust.b_star:.6g}{buried}; give the crust the history's first field, as the command "
            "line does if you leave out the field"
        )


def _checked_support(crust: Crust, support: NumberLike | None) -> float:
    if crust._buried:
        if support is not None:
            raise InputError(
                "--support belongs to the estimate with a uniform field. A buried field sets the "
                "compression itself: leave one of the two out"
            )
        return 0.0
    support = 1.0 if support is None else number(support, "the support")
    if not 0 <= support <= 1:
        raise InputError(f"the support is a share, from 0 to 1, not {support:g}")
    return support

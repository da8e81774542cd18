"""Running a decay for many samples of the nuclear data."""

from dataclasses import replace

from magcrust.api.crust import Crust
from magcrust.api.decay.heating import Heating
from magcrust.api.decay.leading import HANGS
from magcrust.api.decay.notes import BEFORE_EMISSION
from magcrust.api.decay.sample import DecaySample, Follow, GivenField
from magcrust.api.decay.sampled import SampledHeating
from magcrust.api.sampling import INDEPENDENT, SamplePlan
from magcrust.api.setup import Setup
from magcrust.errors import DataWarning, warn
from magcrust.star.no_heat import NO_HEAT
from magcrust.star.times import Span
from magcrust.uncertainty.attempts import failure_notes, held_warnings, warning_notes

_OF_ONE_RUN = (NO_HEAT, BEFORE_EMISSION, HANGS)  # remarks that the samples' own figures replace
_CENTRAL = "with the central inputs"
_VARIES = "each sample's own"  # a title shows only the settings that are numbers


def sampled_decay(
    follow: Follow, crust: Crust, setup: Setup, span: Span, plan: SamplePlan
) -> SampledHeating:
    """The central run comes first: it finds bad input, and compiles the kernels."""
    quick = span.coarse()
    field = GivenField.of(crust)
    samples = _samples(follow, field, setup, quick, plan)
    central, warned = _central_run(follow, crust, setup, span)
    notes = [*_model_notes(plan), *plan.mass_notes()]
    attempts = plan.attempts((sample.outcome for sample in samples), len(samples))
    notes += failure_notes(attempts)
    notes += warning_notes(attempts, [*crust._notes, *warned])

    remarks = _remarks(plan, setup)
    remarks += [remark for remark in central._remarks if not remark.startswith(_OF_ONE_RUN)]
    if not any(one.result.by_chain for one in attempts if one.result):
        remarks += [remark for remark in central._remarks if remark.startswith(NO_HEAT)]
    settings = plan.settings(len(samples)) | {
        "failed_samples": sum(bool(one.failure) for one in attempts),
        "sample_steps": quick.steps,
    }
    if crust.buried_share:  # one of the two was given, and the other follows from the masses
        settings["buried_field_gauss" if field.horizontal is None else "buried_share"] = _VARIES
    meta = central._meta | {
        "settings": central._meta["settings"] | settings,
        "sources": central._meta["sources"] | plan.sources(),
        "notes": [*central._meta["notes"], *notes, *remarks, *[INDEPENDENT] * bool(plan.scale)],
    }
    central = replace(central, _meta=meta, _remarks=tuple(remarks))
    return SampledHeating(**vars(central), _drawn=tuple(samples), _attempts=tuple(attempts))


def _samples(
    follow: Follow, field: GivenField, setup: Setup, span: Span, plan: SamplePlan
) -> list[DecaySample]:
    """The models take turns, and each sample has its own random stream."""
    models = [(setup.with_masses(masses), plan.sigma(masses._data)) for masses in plan.sets]
    samples = []
    for i in range(plan.samples or len(models)):
        (own, sigma), seed = models[i % len(models)], (plan.seed, i)
        if plan.samples:
            own = own.with_drawn_structure(seed)
        samples.append(DecaySample(follow, field, span, own, sigma, seed))
    return samples


def _central_run(
    follow: Follow, crust: Crust, setup: Setup, span: Span
) -> tuple[Heating, list[str]]:
    """Its warnings, which are also returned, say which run they are about."""
    with held_warnings() as held:
        heating = follow(crust, setup, span)
    warned = [text for text, _ in held]
    for text, category in held:
        warn(f"{_CENTRAL}: {text}", category)
    notes = [
        f"{_CENTRAL}: {note}" if note in warned else note
        for note in heating._meta["notes"]
        if note not in heating._remarks
    ]
    return replace(heating, _meta=heating._meta | {"notes": notes}), warned


def _model_notes(plan: SamplePlan) -> list[str]:
    if plan.samples is None or plan.samples >= len(plan.sets):
        return []
    note = (
        f"{plan.samples} samples reach only the first {plan.samples} of the {len(plan.sets)} "
        "models: raise --samples"
    )
    warn(note, DataWarning)
    return [note]


def _remarks(plan: SamplePlan, setup: Setup) -> list[str]:
    remarks = []
    if plan.samples is None:
        remarks.append("each model is run once, as it is; for an error bar, add --samples 200")
    elif len(plan.sets) == 1:
        remarks.append(
            f"the interval is for {plan.sets[0].name} alone, and leaves out the choice of mass "
            "model. Models differ by 2 to 3 MeV near N = 82, far more than their rms errors: add "
            "--models all"
        )
    usual = (
        f"the history's columns without a percentile are those of one run {_CENTRAL} and the "
        f"masses {setup.masses.name}; it need not lie near the median"
    )
    return [*remarks, usual]

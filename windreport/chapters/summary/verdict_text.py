"""The verdict in words, which the summary, the conclusion and the portfolio share."""

from collections.abc import Iterable, Iterator
from math import ceil

from windreport.chapters.common import money
from windreport.chapters.common.curtailment import curtailment_cost
from windreport.language import N_, _, ngettext
from windreport.language import wording as say
from windreport.methods.resource.power_density import CLASS_HEIGHT_M
from windreport.model.assessment import Assessment
from windreport.model.verdict import NOISE_CRITERIA, Criterion

_MIN_MEANINGFUL_DAYS = 30
LEVEL_TITLES = {
    "feasible": N_("Feasible"),
    "marginal": N_("Marginal"),
    "not_feasible": N_("Not feasible"),
}
_CRITERION_TOPICS = {
    "power_class": N_("power class"),
    "net_capacity_factor_pct": N_("capacity factor"),
    "turbine_class": N_("turbine class"),
    "npv": N_("net present value"),
    "noise_dba": N_("noise"),
    "night_noise_dba": N_("noise at night"),
    "flicker_hours_per_year": N_("shadow flicker"),
    "flicker_max_minutes_per_day": N_("shadow flicker"),
    "setback_m": N_("setback"),
}
_GRADE_MEANINGS = {
    "A": N_(
        "A year or more, measured at two thirds of hub height or higher, and corrected to the "
        "long term"
    ),
    "B": N_(
        "A year or more, measured at two thirds of hub height or higher, but not corrected to "
        "the long term"
    ),
    "C": N_("A year or more, measured below two thirds of hub height"),
    "D": N_("Less than a full year of measurements"),
}


def verdict_title(level: str, subject_to_measurement: bool) -> str:
    title = _(LEVEL_TITLES[level])
    if subject_to_measurement:
        return _("{verdict}, subject to measurement on site", verdict=title)
    return title


def grade_meaning(assessment: Assessment) -> str:
    if assessment.evidence is None:
        return _("Published figures, without the measurements behind them")
    if assessment.evidence.modelled:
        return _("A weather model’s output, not a measurement on site")
    if assessment.evidence.valid_days < _MIN_MEANINGFUL_DAYS:
        length = say.span(assessment.evidence.valid_days)
        return _("Only {length} of measurements, too short to assess a site", length=length)
    return _(_GRADE_MEANINGS[assessment.verdict.evidence_grade])


def capacity_factor(assessment: Assessment, value_pct: float) -> str:
    """A net capacity factor, in digits that agree with the outcome of its criterion."""
    return say.beside(value_pct, assessment.verdict.capacity_factor.threshold)


def shown(assessment: Assessment, criterion: Criterion, value: float) -> str:
    """A criterion's value or threshold, with its unit."""
    if criterion.name == "npv" and assessment.site.finance:
        return money.amount(value, assessment.site.finance.currency)
    places = int(
        criterion.name in ("net_capacity_factor_pct", *NOISE_CRITERIA, "flicker_hours_per_year")
    )
    number = say.beside(value, criterion.threshold, ceiling=criterion.is_ceiling, places=places)
    return _with_unit(criterion, number)


def shown_threshold(criterion: Criterion) -> str:
    return _with_unit(criterion, say.plain(criterion.threshold))


def _with_unit(criterion: Criterion, number: str) -> str:
    units = {
        "net_capacity_factor_pct": "%",
        "noise_dba": "dB(A)",
        "night_noise_dba": "dB(A)",
        "flicker_hours_per_year": "h",
        "flicker_max_minutes_per_day": "min",
        "setback_m": "m",
    }
    return f"{number} {units.get(criterion.name, '')}".strip()


def verdict_reason(assessment: Assessment) -> str:
    verdict = assessment.verdict
    if assessment.no_turbine_suits:
        return f"{ruled_out(assessment)} {_power_class_sentence(assessment)}"
    met = verdict.power_class.met + verdict.capacity_factor.met
    if verdict.turbine_ruled_out:
        opening = ruled_out(assessment)
    elif met == 2 and verdict.level != "feasible":
        opening = _(
            "The wind resource and yield criteria are met, but the project fails on {criteria}.",
            criteria=failed_criteria(
                criterion.name for criterion in verdict.caps if not criterion.met
            ),
        )
    else:
        opening = (
            _("Neither the wind resource nor the yield meets its criterion."),
            _("The wind resource meets its criterion, but the yield does not.")
            if verdict.power_class.met
            else _("The yield meets its criterion, but the wind resource does not."),
            _("All the criteria assessed are met."),
        )[met]
    return " ".join(
        [
            opening,
            _power_class_sentence(assessment),
            _capacity_factor_sentence(assessment),
            *curtailment_cost(assessment),
        ]
    )


def failed_criteria(names: Iterable[str]) -> str:
    topics = dict.fromkeys(_(_CRITERION_TOPICS[name]) for name in names)
    return say.listing(topics) if topics else ""


def ruled_out(assessment: Assessment) -> str:
    """The caution that the project's turbine is unsuited to the site, or an empty string."""
    if assessment.no_turbine_suits:
        return _("No turbine assessed is suitable for this site’s wind.")
    if assessment.verdict.turbine_ruled_out:
        name = say.listing((hub.turbine.name for hub in assessment.unsuited_hubs), most=3)
        if len(assessment.project_results.project.fleet) > 1:
            return _("Part of the farm is not suitable for this site’s wind: {name}.", name=name)
        return _("The farm’s turbine, {name}, is not suitable for this site’s wind.", name=name)
    return ""


def _power_class_sentence(assessment: Assessment) -> str:
    criterion = assessment.verdict.power_class
    value = _against_threshold(assessment, criterion)
    if criterion.height_m == CLASS_HEIGHT_M:
        return _("The wind at 50 m is of power class {value}.", value=value)
    return _("The power density at the hub is that of class {value}.", value=value)


def _capacity_factor_sentence(assessment: Assessment) -> str:
    if assessment.farm:
        sentence = N_("The farm has a net capacity factor of {value}.")
    elif any(
        hub.suitability == "unsuited" or hub.turbine.beyond_betz
        for hub in assessment.conditions.hubs
    ):
        sentence = N_("{turbine} has a net capacity factor of {value}.")
    elif len(assessment.yields) > 1:
        sentence = N_("The best turbine has a net capacity factor of {value}.")
    else:
        sentence = N_("The turbine has a net capacity factor of {value}.")
    value = _against_threshold(assessment, assessment.verdict.capacity_factor)
    return _(sentence, value=value, turbine=assessment.project_results.project.turbine.name)


def _against_threshold(assessment: Assessment, criterion: Criterion) -> str:
    """The value and its threshold, with the 1/7 law's figure where that is lower."""
    value, cautious = (shown(assessment, criterion, v) for v in (criterion.value, criterion.worst))
    if cautious == value:
        phrase = N_("{value}, against a threshold of {least}")
    elif criterion.value >= criterion.threshold and not criterion.met:
        phrase = N_(
            "{value}, but only {check} under the 1/7 power law, against a threshold of {least} "
            "for both"
        )
    else:
        phrase = N_("{value} ({check} under the 1/7 power law), against a threshold of {least}")
    return _(phrase, value=value, check=cautious, least=shown_threshold(criterion))


def broken_limits(assessment: Assessment) -> Iterator[str]:
    """A sentence for each criterion on money or planning that is not met."""
    sentences = {
        "noise_dba": N_("The predicted noise at {name} is {value}, against a limit of {limit}."),
        "night_noise_dba": N_(
            "The predicted noise at {name} is {value} at night, against a limit of {limit}."
        ),
        "flicker_hours_per_year": N_(
            "Shadow flicker at {name} could last {value} a year, against a limit of {limit}."
        ),
        "flicker_max_minutes_per_day": N_(
            "Shadow flicker at {name} could last {value} in a day, against a limit of {limit}."
        ),
        "setback_m": N_("A turbine is {value} from {name}, against a required setback of {limit}."),
        "npv": N_(
            "The project is not economically viable on these assumptions: its net present value "
            "is {value}."
        ),
    }
    for criterion in assessment.verdict.caps:
        if not criterion.met and criterion.name in sentences:
            worst = _(
                sentences[criterion.name],
                name=criterion.subject,
                value=shown(assessment, criterion, criterion.value),
                limit=shown_threshold(criterion),
            )
            yield " ".join([worst, *_also_broken(assessment, criterion)])


def _also_broken(assessment: Assessment, worst: Criterion) -> Iterator[str]:
    impacts = assessment.neighbours.impacts if assessment.neighbours else ()
    criteria = [impact.criteria.get(worst.name) for impact in impacts]
    others = sum(not criterion.met for criterion in criteria if criterion) - 1
    if others > 0:
        yield ngettext(
            "This limit is also not met at {n} other receptor.",
            "This limit is also not met at {n} other receptors.",
            others,
        )


def thin_margins(assessment: Assessment) -> Iterator[str]:
    """A sentence for each criterion that is only just met."""
    planning = assessment.site.planning
    sentences = {
        "power_class": N_("The power density exceeds its threshold by only {margin}."),
        "net_capacity_factor_pct": N_(
            "The net capacity factor only just meets its threshold, at {value} against {limit}."
        ),
        "noise_dba": N_("The predicted noise at {name} is only {margin} below its limit."),
        "night_noise_dba": N_(
            "The predicted noise at {name} is only {margin} below its night limit."
        ),
        "flicker_hours_per_year": N_(
            "Shadow flicker at {name} is close to its limit, at {value} a year against {limit}."
        ),
        "flicker_max_minutes_per_day": N_(
            "Shadow flicker at {name} is close to its limit, at {value} in a day against {limit}."
        ),
        "setback_m": N_("A turbine stands {value} from {name}, close to its setback of {limit}."),
    }
    if assessment.air.origin != "measured":
        sentences["power_class"] = N_(
            "The power density exceeds its threshold by only {margin}, with an assumed air density."
        )
    if planning and planning.noise and not planning.noise.allowance_db:
        sentences["noise_dba"] = N_(
            "The predicted noise at {name} is only {margin} below its limit, with no allowance "
            "for uncertainty."
        )
        sentences["night_noise_dba"] = N_(
            "The predicted noise at {name} is only {margin} below its night limit, with no "
            "allowance for uncertainty."
        )
    for thin in assessment.verdict.thin_margins:
        criterion = thin.criterion
        unit = "dB" if criterion.name in NOISE_CRITERIA else "%"
        sentence = _(
            sentences[criterion.name],
            name=criterion.subject,
            margin=f"{say.beside(thin.margin, 0, ceiling=True)} {unit}",
            value=shown(assessment, criterion, criterion.worst),
            limit=shown_threshold(criterion),
        )
        if thin.one_seventh:  # these sentences open with an article, never with a name
            sentence = _(
                "Under the 1/7 power law, {clause}", clause=sentence[0].lower() + sentence[1:]
            )
        yield sentence


def next_step(assessment: Assessment) -> str:
    verdict = assessment.verdict
    hub_m = assessment.project_results.project.tallest.hub_height_m
    mast = say.height(5 * ceil(2 * hub_m / 15))  # in steps of 5 m
    if verdict.level == "not_feasible":
        if verdict.evidence_grade in "CD" or any(
            warning.serious for warning in assessment.warnings
        ):
            return _(
                "This evidence does not support an investment decision. If there is other reason "
                "to expect a good wind resource, measure for a full year at {height} or higher "
                "before ruling the site out.",
                height=mast,
            )
        return _(
            "Further development with these turbines is not recommended. A more exposed position, "
            "a taller tower or a larger rotor would require a separate assessment."
        )
    steps = list(_steps(assessment, mast))[:2] or [
        _(
            "Obtain the manufacturer’s confirmation of the power curve and of site suitability "
            "before seeking finance."
        )
        if assessment.site.location.offshore or assessment.site.terrain
        else _(
            "Commission terrain flow modelling, and obtain the manufacturer’s confirmation of the "
            "power curve and of site suitability, before seeking finance."
        )
    ]
    return " ".join(steps)


def _steps(assessment: Assessment, mast: str) -> Iterator[str]:
    """What stands between this site and a decision, the most pressing first."""
    verdict, site = assessment.verdict, assessment.site
    broken = {criterion.name for criterion in verdict.caps if not criterion.met}
    if verdict.turbine_ruled_out:
        yield _(
            "Select a turbine of a class that suits the site, or obtain a site-specific load "
            "assessment from the manufacturer."
        )
    if broken - {"npv", "turbine_class"}:
        yield _("Revise the layout or the turbines’ operation so that all planning limits are met.")
    if "npv" in broken:
        yield _(
            "Establish whether a higher tariff, lower costs or a better-suited turbine can be "
            "obtained before further expenditure."
        )
    if verdict.subject_to_measurement:
        yield _(
            "Carry out a measurement campaign on site for a full year, at {height} or higher and "
            "at a second height below it, before committing to the project.",
            height=mast,
        )
        return
    if verdict.evidence_grade != "A":
        yield _("Correct the record to the long term (MCP), against a well-correlated reference.")
    if not (verdict.power_class.met and verdict.capacity_factor.met):
        yield _("Assess taller towers and larger rotors before further expenditure on the site.")
    if not site.finance:
        yield _("Assess the project’s economic viability, with quoted costs and a tariff.")
    if not site.planning:
        yield _(
            "Design a layout, and assess noise, shadow flicker and setbacks at nearby dwellings."
        )

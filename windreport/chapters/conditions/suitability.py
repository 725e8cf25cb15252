"""Turbulence, extreme wind, and which turbines are built for them."""

from windreport.assessment.conditions.turbulence import SECTOR_MIN_SPEED_MS, WELL_FILLED
from windreport.chapters.common import columns as col
from windreport.chapters.common.blocks import (
    Block,
    Cell,
    Chapter,
    Column,
    Data,
    Figure,
    Finding,
    Heading,
    Paragraph,
    Ref,
    Table,
)
from windreport.chapters.conditions.notes import notes
from windreport.chapters.conditions.positions import class_in_wakes, position_blocks
from windreport.figures.content import PatternPanel
from windreport.figures.deferred import gumbel_plot, patterns, turbulence_by_speed
from windreport.language import N_, _, ngettext, pgettext
from windreport.language import wording as say
from windreport.methods.conditions import iec
from windreport.methods.conditions.extremes import plotting_variates
from windreport.model.assessment import Assessment
from windreport.model.conditions import (
    Conditions,
    Extreme,
    ExtremeFit,
    HubConditions,
    Suitability,
    Turbulence,
)
from windreport.model.turbine import IecClass, Turbine

__all__ = ["built_for", "class_name", "notes", "suitability", "write"]

_SUITABILITY = {
    "suits": N_("Yes"),
    "suits_speed": N_("For wind speed; turbulence not checked"),
    "unsuited": N_("No"),
    "unknown": N_("Unknown"),
}
_OUTCOMES = (
    (
        "suits",
        N_("{names} is suitable for the ambient conditions."),
        N_("{names} are suitable for the ambient conditions."),
    ),
    (
        "suits_speed",
        N_("{names} is suitable for the wind speeds; turbulence was not checked."),
        N_("{names} are suitable for the wind speeds; turbulence was not checked."),
    ),
    ("unsuited", N_("{names} is not suitable."), N_("{names} are not suitable.")),
    (
        "unknown",
        N_("The suitability of {names} could not be established."),
        N_("The suitability of {names} could not be established."),
    ),
)
_PEAKS = {
    "yearly_maxima": N_("Annual maxima"),
    "independent_storms": N_("Independent storms"),
    "reference_yearly_maxima": N_("Annual maxima of the reference, scaled"),
}


def suitability(outcome: Suitability) -> str:
    return _(_SUITABILITY[outcome])


def built_for(turbine: Turbine) -> str | None:
    return ", ".join(map(class_name, turbine.iec_classes)) or None


def class_name(iec_class: IecClass) -> str:
    """Turbulence beyond every category makes the class special, whatever the speeds."""
    special = iec.SPECIAL in (iec_class.speed, iec_class.turbulence)
    return iec.SPECIAL if special else str(iec_class)


def write(assessment: Assessment) -> Chapter | None:
    conditions = assessment.conditions
    panels = _panels(conditions, 360 / assessment.site.analysis.sectors)
    ruled_out = any(hub.suitability == "unsuited" for hub in conditions.hubs)
    if not (conditions.turbulence or conditions.extreme or panels or ruled_out):
        return None
    blocks: list[Block] = [
        _finding(conditions, conditions.of(assessment.project_results.project.tallest)),
        _iec_class_table(conditions, assessment.project_results.ranked),
    ]
    if assessment.farm and assessment.flow.turbines:
        text = _("Each of the farm’s turbine types is assessed at its most exposed position.")
        blocks.insert(1, Paragraph(text))
    if conditions.extreme:
        blocks += [Heading(_("Extreme wind")), *_extreme(assessment, conditions.extreme)]
    if conditions.turbulence:
        blocks += [Heading(_("Turbulence")), *_turbulence(conditions.turbulence)]
    blocks += position_blocks(conditions, _class_cells)
    if panels:
        blocks += [
            Heading(_("Variation with direction and time of day")),
            *_patterns(conditions, panels),
        ]
    return Chapter("conditions", _("Site suitability"), blocks)


def _finding(conditions: Conditions, hub: HubConditions) -> Finding:
    height = say.height(hub.turbine.hub_height_m)
    if hub.iec_class and hub.v50_ms:
        fields = {"height": height, "v50": say.speed(hub.v50_ms), "mean": say.speed(hub.mean_ms)}
        name = class_name(hub.iec_class)
        sentences = [
            _("At {height} the mean speed is {mean} and the 50-year speed {v50}.", **fields),
            _(
                "The site’s conditions exceed the standard IEC classes, and require the special "
                "class S."
            )
            if name == iec.SPECIAL
            else _("The site requires a turbine of IEC class {name} or stronger.", name=name),
        ]
    else:
        sentences = [_("The evidence is insufficient to assign an IEC class to the site.")]
        if hub.least_class != iec.speed_class(0):
            text = _("The estimated wind at {height} requires class {name} or stronger.")
            special = _("The estimated wind at {height} exceeds the standard classes.")
            text = special if hub.least_class == iec.SPECIAL else text
            sentences.append(text.format(height=height, name=hub.least_class))
    for outcome, one, several in _OUTCOMES:
        if names := [each.turbine.name for each in conditions.hubs if each.suitability == outcome]:
            text = one if len(names) == 1 else several
            sentences.append(_(text, names=say.listing(names, most=4)))
    return Finding(*sentences, class_in_wakes(conditions))


def _iec_class_table(conditions: Conditions, ranked: tuple[Turbine, ...]) -> Table:
    understated = bool(conditions.extreme and conditions.extreme.understated)
    v50_title = _("50-year speed, understated") if understated else _("50-year speed")
    columns = [
        col.turbine(),
        Column(_("Hub height"), "m", say.plain),
        col.mean_speed(),
        Column(v50_title, "m/s", say.tenths),
        Column(_("90 % interval"), "m/s", str),
        Column(_("Class required")),
        Column(_("Design class")),
        Column(_("Suitable")),
    ]
    rows = [
        (
            *(hub.turbine.name, hub.turbine.hub_height_m, hub.mean_ms, hub.v50_ms),
            _interval(hub.v50_low_ms, hub.v50_high_ms),
            *_class_cells(hub),
        )
        for hub in map(conditions.of, ranked)
    ]
    note = _(
        "Classes III, II and I allow a 50-year speed of 37.5, 42.5 and 50 m/s, and a mean speed "
        "of one fifth of that. The letter is the turbulence category. Suitability must be "
        "confirmed by the manufacturer’s site-specific load assessment."
    )
    if any(built.tropical for turbine in ranked for built in turbine.iec_classes):
        note += " " + _("Class T, for tropical cyclones, allows a 50-year speed of 57 m/s.")
    if any(_is_borderline(hub) for hub in conditions.hubs):
        note += " " + _("* The upper end of the interval would require a stronger class.")
    caption = _("IEC class required at each hub height, following the method of IEC 61400-1.")
    return Table("iec-classes", caption, Data(columns, rows).without_empty_columns(), note)


def _class_cells(hub: HubConditions) -> tuple[str | None, ...]:
    return _required_class(hub), built_for(hub.turbine), suitability(hub.suitability)


def _interval(low_ms: float | None, high_ms: float | None) -> str | None:
    if low_ms is None or high_ms is None:
        return None
    return f"{say.whole(low_ms)}–{say.whole(high_ms)}"


def _is_borderline(hub: HubConditions) -> bool:
    if not hub.iec_class or class_name(hub.iec_class) == iec.SPECIAL:
        return False
    return iec.speed_class(hub.mean_ms, hub.v50_high_ms or 0) != hub.least_class


def _required_class(hub: HubConditions) -> str | None:
    if hub.iec_class:
        return class_name(hub.iec_class) + "*" * _is_borderline(hub)
    if hub.least_class == iec.SPECIAL:
        return iec.SPECIAL
    if hub.least_class == iec.speed_class(0):
        return None
    return _("{name} at least", name=hub.least_class)


def _extreme(assessment: Assessment, extreme: Extreme) -> list[Block]:
    used, *others = extreme.fits
    height = say.height(extreme.height_m)
    sentences = [_v50_sentence(assessment, used, height)]
    sentences += [_v50_sentence(assessment, fit, height) for fit in others]
    if others:
        sentences.append(_("The higher of the two is used."))
    if any(hub.turbine.hub_height_m != extreme.height_m for hub in assessment.conditions.hubs):
        text = _(
            "It is extrapolated to each hub height by a power law with an exponent of {alpha}."
        )
        sentences.append(text.format(alpha=say.hundredths(extreme.alpha)))
    sentences.append(_("The interval covers only the sampling uncertainty of the recorded storms."))
    if extreme.understated:
        sentences.append(
            _(
                "These records are not measured 10-minute means, so they miss the true peaks. The "
                "true 50-year speed is likely to be higher."
            )
        )
    variates = plotting_variates(len(used.peaks_ms)).tolist()
    columns = [Column(_("Reduced variate")), Column(_("Peak"), "m/s"), Column(_("Fitted"), "m/s")]
    rows = zip(variates, used.peaks_ms, map(used.gumbel.speed_ms, variates), strict=True)
    return [
        Paragraph(" ".join(sentences)),
        Figure(
            "extreme-wind",
            _(
                "Peak speeds at {height}, and the Gumbel distribution fitted to them.",
                height=height,
            ),
            _("Peaks along a line that reaches {v50} at 50 years.", v50=say.speed(used.v50_ms)),
            gumbel_plot(used, _(_PEAKS[used.method])),
            Data(columns, list(rows)),
        ),
    ]


def _v50_sentence(assessment: Assessment, fit: ExtremeFit, height: str) -> str:
    fields = {"count": say.whole(len(fit.peaks_ms)), "v50": say.speed(fit.v50_ms), "height": height}
    if fit.method == "independent_storms":
        return _(
            "The {count} strongest storms of the record give a 50-year speed of {v50} at {height}.",
            **fields,
        )
    if fit.method == "yearly_maxima":
        return _("The {count} annual maxima give a 50-year speed of {v50} at {height}.", **fields)
    assert assessment.long_term
    return _(
        "The reference’s {count} annual maxima give a 50-year speed of {v50} at {height}, once "
        "multiplied by {ratio}: the ratio of the site’s storm peaks to the reference’s.",
        ratio=say.hundredths(assessment.long_term.peak_ratio or 1),
        **fields,
    )


def _turbulence(turbulence: Turbulence) -> list[Block]:
    height, sentences = say.height(turbulence.height_m), []
    if turbulence.at_15:
        sentences.append(
            _(
                "At {height} and 15 m/s the turbulence intensity averages {mean}, and its "
                "representative value is {representative}.",
                height=height,
                mean=say.percent(100 * turbulence.at_15.mean),
                representative=say.percent(100 * turbulence.at_15.representative),
            )
        )
    if turbulence.iec_category:
        fields = {
            "low": say.whole(turbulence.tested_ms[0]),
            "high": say.whole(turbulence.tested_ms[-1]),
        }
        sentences.append(
            _("Between {low} and {high} m/s it exceeds the limit of every category.", **fields)
            if turbulence.iec_category == iec.SPECIAL
            else _(
                "The lowest category whose limit is met from {low} to {high} m/s is {category}.",
                category=turbulence.iec_category,
                **fields,
            )
        )
    else:
        sentences.append(_("There are too few records of strong wind to assign a category."))
    sentences.append(
        _("{figure} shows ambient turbulence only; wake-added turbulence is not included.")
    )
    columns = [
        Column(_("Speed"), "m/s"),
        Column(_("Records")),
        Column(_("Mean"), "%"),
        Column(_("Representative"), "%"),
    ]
    rows = [(b.centre, b.records, 100 * b.mean, 100 * b.representative) for b in turbulence.bins]
    return [
        Paragraph(" ".join(sentences), figure=Ref("turbulence")),
        Figure(
            "turbulence",
            _("Turbulence intensity at {height}, against the IEC categories.", height=height),
            _("Lines of mean and representative turbulence by speed, among four limits."),
            turbulence_by_speed(turbulence.bins, turbulence.tested_ms),
            Data(columns, rows),
        ),
    ]


def _panels(conditions: Conditions, sector_deg: float) -> list[PatternPanel]:
    sectors = conditions.turbulence.sectors if conditions.turbulence else ()
    shear = _("Shear exponent")
    panels = (
        PatternPanel(
            _("Mean turbulence (%)"), {s.centre: 100 * s.mean for s in sectors}, sector_deg
        ),
        PatternPanel(
            shear,
            {shear_bin.at: shear_bin.alpha for shear_bin in conditions.shear_by_sector},
            sector_deg,
        ),
        PatternPanel(
            shear,
            {shear_bin.at: shear_bin.alpha for shear_bin in conditions.shear_by_hour},
            1,
            by_hour=True,
        ),
    )
    return [panel for panel in panels if len(panel.values) > 1]


def _patterns(conditions: Conditions, panels: list[PatternPanel]) -> list[Block]:
    sentences = []
    if conditions.turbulence and len(conditions.turbulence.sectors) > 1:
        means_pct = [100 * sector.mean for sector in conditions.turbulence.sectors]
        sentences.append(
            _(
                "In winds of {speed} m/s or more, the mean turbulence of a sector lies between "
                "{low} and {high}.",
                speed=say.plain(SECTOR_MIN_SPEED_MS),
                low=say.percent(min(means_pct)),
                high=say.percent(max(means_pct)),
            )
        )
    for bins, varied, steady in (
        (
            conditions.shear_by_sector,
            _("By direction, the shear exponent ranges from {low} to {high}."),
            _("The shear exponent is {low} in every direction."),
        ),
        (
            conditions.shear_by_hour,
            _("By hour, the shear exponent ranges from {low} to {high}."),
            _("The shear exponent is {low} at every hour."),
        ),
    ):
        if len(bins) > 1:
            low, high = (
                say.hundredths(pick(shear_bin.alpha for shear_bin in bins)) for pick in (min, max)
            )
            sentences.append((steady if low == high else varied).format(low=low, high=high))
    rows: list[tuple[Cell, ...]] = [
        (panel.label, *((None, position) if panel.by_hour else (position, None)), value)
        for panel in panels
        for position, value in panel.values.items()
    ]
    columns = [
        Column(_("Quantity")),
        Column(_("Wind direction"), "°"),
        Column(pgettext("of the day", "Hour")),
        Column(_("Value")),
    ]
    caption = ngettext(
        "Variation of the wind conditions. Each bar requires {n} record.",
        "Variation of the wind conditions. Each bar requires at least {n} records.",
        WELL_FILLED,
    )
    text = " ".join(sentences)
    data = Data(columns, rows).without_empty_columns()
    return [Paragraph(text), Figure("flow-patterns", caption, text, patterns(panels), data)]

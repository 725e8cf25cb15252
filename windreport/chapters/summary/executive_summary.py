"""The one page that a client reads."""

from collections.abc import Iterator

from windreport.chapters.common import columns as col
from windreport.chapters.common import money
from windreport.chapters.common.blocks import (
    Block,
    Bullets,
    Chapter,
    Column,
    Data,
    Figure,
    Heading,
    Paragraph,
    Ref,
    VerdictPanel,
)
from windreport.chapters.common.fleet import fleet_name
from windreport.chapters.conditions.positions import class_in_wakes
from windreport.chapters.conditions.suitability import class_name
from windreport.chapters.summary import verdict_text
from windreport.chapters.summary.key_figures import key_figures
from windreport.chapters.summary.screening import screening_sentences
from windreport.chapters.terrain.flow_notes import how_wind_varies
from windreport.figures.deferred import overview
from windreport.language import _, ngettext
from windreport.language import wording as say
from windreport.methods.resource.power_density import CLASS_HEIGHT_M
from windreport.model.assessment import Assessment
from windreport.model.turbine import Turbine

# The page is measured in lines of text.
_LINE_CHARACTERS = 95
_PANEL_LINE_CHARACTERS = 58
_PAGE_LINES = {"A4": 30.5, "Letter": 27.0}
_FIGURE_LINES = 12.5


def write(assessment: Assessment) -> Chapter:
    verdict = assessment.verdict
    panel = VerdictPanel(
        verdict.level,
        verdict_text.verdict_title(verdict.level, verdict.subject_to_measurement),
        " ".join([*screening_sentences(assessment), verdict_text.verdict_reason(assessment)]),
        verdict.evidence_grade,
        verdict_text.grade_meaning(assessment),
    )
    project_text = " ".join(_project(assessment))
    step = f"{verdict_text.next_step(assessment)} {_('{chapter} sets out all the limitations.')}"
    room_lines = _PAGE_LINES[assessment.site.report.paper] - _lines(project_text, step)
    room_lines -= len(panel.reason) // _PANEL_LINE_CHARACTERS
    room_lines -= 1.5 * verdict.subject_to_measurement  # the title's second line
    caveats = _main_caveats(assessment, room_lines)
    blocks: list[Block] = [panel, key_figures(assessment), Paragraph(project_text)]
    if _lines(*caveats) + _FIGURE_LINES <= room_lines and len(assessment.periods.monthly) > 1:
        blocks.append(_overview(assessment))
    blocks += [
        Heading(_("Main caveats")),
        Bullets(caveats),
        Heading(_("Recommendation")),
        Paragraph(step, chapter=Ref("limits")),
    ]
    return Chapter("summary", _("Executive summary"), blocks)


def _lines(*paragraphs: str) -> float:
    return sum(len(text) // _LINE_CHARACTERS + 1.2 for text in paragraphs)


def _turbine_description(turbine: Turbine) -> str:
    return _(
        "{turbine} ({power} kW, hub height {height})",
        turbine=turbine.name,
        power=say.plain(turbine.rated_kw),
        height=say.height(turbine.hub_height_m),
    )


def _project(assessment: Assessment) -> Iterator[str]:
    project = assessment.project_results.project
    fields = {
        "machine": _turbine_description(project.turbine),
        "number": say.whole(len(assessment.yields)),
    }
    if len(project.fleet) > 1:
        yield _(
            "The figures are those of a farm of {turbines}.", turbines=fleet_name(project.fleet)
        )
    elif assessment.farm:
        fields["number"] = say.whole(project.count)
        yield _("The figures are those of a farm of {number} × {machine}.", **fields)
    elif assessment.no_turbine_suits:
        yield _(
            "No yield is given here, since it would be that of a turbine that is unsuitable for "
            "the site. The yields later in the report are for comparison only."
        )
    elif len(assessment.yields) == 1:
        yield _("The yield is that of the one turbine assessed, {machine}.", **fields)
    elif any(turbine.beyond_betz for turbine in assessment.site.turbines):
        yield _("The yield is that of {machine}.", **fields)
    elif any(hub.suitability == "unsuited" for hub in assessment.conditions.hubs):
        yield _(
            "The yield is that of {machine}, which has the highest capacity factor of the "
            "turbines not found unsuitable for the site.",
            **fields,
        )
    elif assessment.site.default_turbines:
        yield _(
            "The yield is that of {machine}, which has the highest capacity factor among {number} "
            "sample turbines.",
            **fields,
        )
    else:
        yield _(
            "The yield is that of {machine}, which has the highest capacity factor among the "
            "{number} turbines assessed.",
            **fields,
        )
    if assessment.site.farm and (existing := assessment.site.farm.existing):
        yield ngettext(
            "They allow for {n} existing turbine nearby.",
            "They allow for {n} existing turbines nearby.",
            len(existing),
        )
    if in_wakes := class_in_wakes(assessment.conditions):
        yield in_wakes
    elif needed := assessment.conditions.of(project.tallest).iec_class:
        yield _(
            "At {height}, the site requires a turbine of IEC class {name}.",
            height=say.height(project.tallest.hub_height_m),
            name=class_name(needed),
        )
    unclassed = [turbine.name for turbine in project.types if not turbine.iec_classes]
    if unclassed and assessment.conditions.of(project.tallest).iec_class:
        yield _(
            "No design class is stated for {names}, so suitability is not confirmed.",
            names=say.listing(unclassed, most=3),
        )
    limits = assessment.neighbours.criteria if assessment.neighbours else ()
    if limits and all(limit.met for limit in limits):
        yield _("All planning limits that were set are met.")


def _main_caveats(assessment: Assessment, room_lines: float) -> list[str]:
    """Broken limits, thin margins and standing caveats, and the serious warnings that fit."""
    shown, standing = (
        list(verdict_text.broken_limits(assessment)),
        list(_standing_caveats(assessment)),
    )
    if thin := " ".join(verdict_text.thin_margins(assessment)):
        shown.append(thin)
    serious = [caveat.message for caveat in assessment.warnings if caveat.serious]
    left_out = 0
    for message in serious:
        if _lines(*shown, message, *standing) + 1.2 <= room_lines:
            shown.append(message)
        else:
            left_out += 1
    if left_out:
        shown.append(
            ngettext(
                "The chapter on limitations adds {n} serious warning.",
                "The chapter on limitations adds {n} serious warnings.",
                left_out,
            )
        )
    return shown + standing


def _standing_caveats(assessment: Assessment) -> Iterator[str]:
    site = assessment.site
    yield from _p90_loss_caveat(assessment)
    types = assessment.project_results.project.types
    judged_at_m = {CLASS_HEIGHT_M, *(turbine.hub_height_m for turbine in types)}
    if not assessment.shear.measured and judged_at_m != {assessment.distribution.height_m}:
        yield _assumed_shear(assessment)
    if not (assessment.long_term and assessment.long_term.applied):
        yield _("The wind is not corrected to the long term, which increases the uncertainty.")
    sentences = [
        _("One wind climate is assumed for the whole farm: no terrain flow was modelled.")
        if assessment.farm
        else _("The figures apply to one turbine at one point: no terrain flow was modelled.")
    ]
    if site.location.offshore:
        sentences = [
            _("One wind climate is assumed for the whole farm.")
            if assessment.farm
            else _("The figures apply to one turbine at one point.")
        ]
    if varies := how_wind_varies(site):
        sentences = [varies]
    if not site.finance and not site.planning:
        sentences.append(_("Costs and planning limits were not assessed."))
    elif not site.finance:
        sentences.append(_("Costs were not assessed."))
    elif not site.planning:
        sentences.append(_("Planning limits were not assessed."))
    yield " ".join(sentences)


def _assumed_shear(assessment: Assessment) -> str:
    """The caveat on assumed shear, with the range up to the 1/7 law where that differs."""
    project = assessment.project_results.project
    hub = assessment.hub_level
    speeds_ms = sorted([hub.mean_ms, hub.one_seventh_mean_ms or hub.mean_ms])
    yields_mwh = sorted([project.net_mwh, project.one_seventh_net_mwh or 0.0])
    low, high = map(say.tenths, speeds_ms)
    least, most = map(say.significant, yields_mwh)
    if low == high:
        return _(
            "The wind shear is assumed, not measured. The wind resource and yield criteria must "
            "therefore also be met under a standard profile, the 1/7 power law."
        )
    if assessment.no_turbine_suits or least == most:
        return _(
            "The shear is assumed, not measured. Between the adopted law and the 1/7 power law, "
            "the mean speed at hub height ranges from {low} to {high} m/s.",
            low=low,
            high=high,
        )
    return _(
        "The shear is assumed, not measured. Between the adopted law and the 1/7 power law, the "
        "mean speed at hub height ranges from {low} to {high} m/s, and the net yield from {least} "
        "to {most} MWh a year.",
        low=low,
        high=high,
        least=least,
        most=most,
    )


def _p90_loss_caveat(assessment: Assessment) -> Iterator[str]:
    """A negative NPV at P90, which the verdict misses because it tests only P50."""
    project, finance = assessment.project_results.project, assessment.site.finance
    if not (finance and project.at_p50 and project.at_p90) or assessment.no_turbine_suits:
        return
    if project.at_p90.npv < 0 <= project.at_p50.npv:
        yield _(
            "The project is viable at the P50 yield, but not at P90, where its net present value "
            "is {amount}.",
            amount=money.amount(project.at_p90.npv, finance.currency),
        )


def _overview(assessment: Assessment) -> Figure:
    monthly_ms = {month: period.mean_ms for month, period in assessment.periods.monthly.items()}
    rose, top = assessment.rose, say.height(assessment.distribution.height_m)
    caption = (
        _("Wind at {height}: mean speed by month, and energy by direction.", height=top)
        if rose.sectors
        else _("Wind at {height}: mean speed by month.", height=top)
    )
    alt = _(
        "Bar chart of the monthly mean speed, from {lowest} to {highest}.",
        lowest=say.speed(min(monthly_ms.values())),
        highest=say.speed(max(monthly_ms.values())),
    )
    rows = [(say.capital(say.month(month)), mean, None) for month, mean in monthly_ms.items()]
    sectors = [(say.degrees(sector.centre_deg), None, sector.energy_pct) for sector in rose.sectors]
    columns = [Column(_("Month or sector")), col.mean_speed(), Column(_("Energy"), "%", say.tenths)]
    data = Data(columns, [*rows, *sectors]).without_empty_columns()
    return Figure("overview", caption, alt, overview(monthly_ms, rose), data)

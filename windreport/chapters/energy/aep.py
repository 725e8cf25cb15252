"""The Energy chapter: each turbine's gross and net annual energy production (AEP)."""

from functools import partial

import numpy as np

from windreport.chapters.common import columns as col
from windreport.chapters.common.blocks import (
    Block,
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
from windreport.chapters.common.fleet import fleet_name
from windreport.chapters.energy import aep_by_month, aep_losses, alternatives, uncertainty_p90
from windreport.chapters.energy.aep_notes import notes
from windreport.chapters.summary import verdict_text
from windreport.figures.content import MAX_CURVES
from windreport.figures.deferred import power_curves
from windreport.language import N_, _, ngettext
from windreport.language import wording as say
from windreport.model.assessment import Assessment
from windreport.model.energy import TurbineYield

__all__ = ["notes", "write"]

_SOURCES = {
    "library": N_("Library"),
    "file": N_("Curve file"),
    "data_sheet": N_("Modelled from data sheet"),
    "generic": N_("Generic"),
}


def write(assessment: Assessment) -> Chapter:
    order = assessment.project_results.ranked
    ranked = sorted(assessment.yields, key=lambda candidate: order.index(candidate.turbine))
    single = assessment.project_results.single
    shown = [single, *(candidate for candidate in ranked if candidate is not single)][:MAX_CURVES]
    candidates: list[Block] = [
        _yield_table(assessment, ranked),
        _power_curve_figure(single, shown),
        _turbine_table(ranked),
    ]
    project = [
        *aep_losses.section(assessment),
        *uncertainty_p90.section(assessment.project_results),
        *aep_by_month.section(assessment),
    ]
    # Without a farm, the project is the first of the candidates. With one, they are alternatives.
    if assessment.farm:
        body = [*project, Heading(_("Single turbines")), _single_turbines(assessment), *candidates]
    else:
        body = [*candidates, *project]
    blocks = [_finding(assessment), _method(assessment), *body, *alternatives.section(assessment)]
    return Chapter("energy", _("Energy yield (AEP)"), blocks)


def _finding(assessment: Assessment) -> Finding:
    """The opening sentences. The project's AEP comes first, as in the summary."""
    single, yields, farm = assessment.project_results.single, assessment.yields, assessment.farm
    percent = partial(verdict_text.capacity_factor, assessment)
    project = assessment.project_results.project
    sentences = [
        verdict_text.ruled_out(assessment),
        _(
            "The farm of {turbines} has an estimated annual energy production (AEP) of {energy} "
            "after losses, a net capacity factor of {factor} %.",
            turbines=fleet_name(project.fleet),
            energy=say.energy(farm.net_mwh),
            factor=percent(farm.net_capacity_factor_pct),
        )
        if farm
        else _(
            "{name} has an estimated annual energy production (AEP) of {energy} after losses, a "
            "net capacity factor of {factor} %.",
            name=single.turbine.name,
            energy=say.energy(single.net_mwh),
            factor=percent(single.net_capacity_factor_pct),
        ),
    ]
    cautious = percent(assessment.verdict.capacity_factor.worst)
    if cautious != percent(project.net_capacity_factor_pct):
        sentences.append(
            _("Under the 1/7 power law, the capacity factor would be {factor} %.", factor=cautious)
        )
    sentences.append(uncertainty_p90.finding(assessment.project_results))
    eligible = _eligible(assessment)
    if len(yields) > 1 and not farm and eligible:
        sentences.append(_how_many_pass(assessment))
        largest = max(eligible, key=lambda candidate: candidate.net_mwh)
        name, energy = largest.turbine.name, say.energy(largest.net_mwh)
        if energy != say.energy(single.net_mwh):
            sentences.append(
                _("{name} yields the most energy, {energy}.", name=name, energy=energy)
            )
    return Finding(*sentences)


def _eligible(assessment: Assessment) -> list[TurbineYield]:
    return [
        candidate
        for candidate in assessment.yields
        if not (_is_ruled_out(assessment, candidate) or candidate.turbine.beyond_betz)
    ]


def _single_turbines(assessment: Assessment) -> Paragraph:
    sentences = [
        _(
            "For comparison, {table} gives the yield of each turbine type standing alone at the "
            "site’s location, outside the farm’s wakes."
        )
    ]
    best = assessment.best
    if len(assessment.yields) > 1 and _eligible(assessment):
        sentences.append(_("{name} has the highest capacity factor, {factor} %."))
    return Paragraph(
        " ".join(sentences),
        table=Ref("yields"),
        name=best.turbine.name,
        factor=verdict_text.capacity_factor(assessment, best.net_capacity_factor_pct),
    )


def _is_ruled_out(assessment: Assessment, candidate: TurbineYield) -> bool:
    return assessment.conditions.of(candidate.turbine).suitability == "unsuited"


def _how_many_pass(assessment: Assessment) -> str:
    limit, yields = assessment.verdict.capacity_factor.threshold, assessment.yields
    passing = sum(candidate.cautious_capacity_factor_pct >= limit for candidate in yields)
    fields = {"count": say.whole(len(yields)), "limit": say.plain(limit)}
    if passing == len(yields):
        return _("Every turbine assessed meets the {limit} % threshold.", **fields)
    if assessment.shear.measured:
        if not passing:
            return _("No turbine assessed meets the {limit} % threshold.", **fields)
        return ngettext(
            "Of the {count} turbines assessed, {n} meets the {limit} % threshold.",
            "Of the {count} turbines assessed, {n} meet the {limit} % threshold.",
            passing,
            **fields,
        )
    if not passing:
        return _(
            "No turbine assessed meets the {limit} % threshold under both shear profiles.",
            **fields,
        )
    return ngettext(
        "Of the {count} turbines assessed, {n} meets the {limit} % threshold under both shear "
        "profiles.",
        "Of the {count} turbines assessed, {n} meet the {limit} % threshold under both shear "
        "profiles.",
        passing,
        **fields,
    )


def _method(assessment: Assessment) -> Paragraph:
    sentences = [
        _(
            "Each valid record is extrapolated to hub height and applied to the turbine’s power "
            "curve ({figure}), corrected for air density."
        )
        if assessment.evidence
        else _(
            "The wind speed distribution is extrapolated to hub height and applied to the "
            "turbine’s power curve ({figure}), corrected for air density."
        ),
        _(
            "Output is taken as zero above the cut-out speed. The capacity factor is the yield as "
            "a share of a full year’s output at rated power."
        ),
    ]
    if assessment.long_term and assessment.long_term.applied:
        sentences.append(_("The speeds are corrected to the long term."))
    if any(turbine.curve.by_density for turbine in assessment.site.turbines):
        sentences.append(
            _(
                "Where the manufacturer gives curves for several air densities, those nearest to "
                "the site’s are interpolated."
            )
        )
    if assessment.site.default_turbines:
        sentences.append(
            _(
                "No turbine was specified, so a small, a medium and a large model are assessed as "
                "examples."
            )
        )
    return Paragraph(" ".join(sentences), figure=Ref("power-curves"))


def _yield_table(assessment: Assessment, ranked: list[TurbineYield]) -> Table:
    net_factor = partial(verdict_text.capacity_factor, assessment)
    columns = [
        col.turbine(),
        Column(_("Hub height"), "m", say.plain),
        col.mean_speed(),
        Column(_("Gross yield"), "MWh", say.significant),
        Column(_("Net yield"), "MWh", say.significant),
        Column(_("Gross CF"), "%", say.tenths),
        Column(_("Net CF"), "%", net_factor),
        Column(_("Net CF, 1/7 law"), "%", net_factor),
    ]
    rows = [
        (
            *(y.turbine.name, y.turbine.hub_height_m, y.hub_mean_ms, y.gross_mwh, y.net_mwh),
            *(y.gross_capacity_factor_pct, y.net_capacity_factor_pct),
            y.one_seventh_net_capacity_factor_pct,
        )
        for y in ranked
    ]
    note = _("CF is the capacity factor.")
    ruled_out = [
        candidate.turbine.name for candidate in ranked if _is_ruled_out(assessment, candidate)
    ]
    if ruled_out:
        names = say.listing(ruled_out, most=4)
        note += " " + _(
            "Unsuitable for the site, and shown for comparison only: {names}.", names=names
        )
    elif len(ranked) > 1 and not any(candidate.turbine.beyond_betz for candidate in ranked):
        note += " " + (
            _("The turbines are ranked by net CF.")
            if assessment.shear.measured
            else _("The turbines are ranked by the lower of the two net CFs.")
        )
    data = Data(columns, rows).without_empty_columns()
    project_rows = [
        row
        for row, candidate in enumerate(ranked)
        if candidate is assessment.project_results.single and not assessment.farm
    ]
    return Table(
        "yields", _("Annual energy production of a single turbine."), data, note, project_rows
    )


def _turbine_table(ranked: list[TurbineYield]) -> Table:
    columns = [
        col.turbine(),
        Column(_("Power curve")),
        Column(_("Operating mode")),
        Column(_("Rated power"), "kW", say.plain),
        Column(_("Rotor diameter"), "m", say.plain),
        Column(_("Cut-out speed"), "m/s", say.plain),
        Column(_("Operating time"), "%", say.tenths),
    ]
    rows = [
        (
            *(y.turbine.name, _(_SOURCES[y.turbine.source]), y.turbine.mode, y.turbine.rated_kw),
            *(y.turbine.rotor_diameter_m, y.turbine.curve.cut_out_ms, y.producing_pct),
        )
        for y in ranked
    ]
    note = ""
    if any(candidate.turbine.source == "library" for candidate in ranked):
        note = _(
            "Library curves are those of the Open Energy Database, as distributed with "
            "windpowerlib. They should be confirmed with the manufacturer."
        )
    data = Data(columns, rows).without_empty_columns()
    return Table("turbines", _("Turbines assessed."), data, note)


def _power_curve_figure(single: TurbineYield, shown: list[TurbineYield]) -> Figure:
    turbines, hub = (
        [candidate.turbine for candidate in shown],
        say.height(single.turbine.hub_height_m),
    )
    speed_ms = np.arange(0, max(turbine.curve.cut_out_ms for turbine in turbines) + 1, 0.5)
    # A bin's share stands in the row of its middle.
    shares = {from_ms + 0.5: share for from_ms, share in enumerate(single.hub_frequency_pct)}
    columns = [
        Column(_("Speed"), "m/s"),
        Column(_("Frequency per 1 m/s bin at {height}", height=hub), "%"),
        *(Column(turbine.name, "kW") for turbine in turbines),
    ]
    powers_kw = [turbine.curve.output_kw(speed_ms).tolist() for turbine in turbines]
    rows = zip(speed_ms.tolist(), map(shares.get, speed_ms.tolist()), *powers_kw, strict=True)
    return Figure(
        "power-curves",
        ngettext(
            "Power curve in standard air, over the distribution of wind speed at {height}.",
            "Power curves in standard air, over the distribution of wind speed at {height}.",
            len(shown),
            height=hub,
        ),
        ngettext(
            "Power curve of {names}, over a histogram.",
            "Power curves of {names}, over a histogram.",
            len(shown),
            names=say.listing(turbine.name for turbine in turbines),
        ),
        power_curves(turbines, single.hub_frequency_pct, _("Wind at {height}", height=hub)),
        Data(columns, list(rows)),
    )

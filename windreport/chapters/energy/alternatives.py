"""The part of the Energy chapter on other towers and other turbines."""

from windreport.chapters.common import columns as col
from windreport.chapters.common import money
from windreport.chapters.common.blocks import (
    Block,
    Column,
    Data,
    Figure,
    Heading,
    Paragraph,
    Ref,
    Table,
)
from windreport.chapters.conditions.suitability import built_for, suitability
from windreport.chapters.summary import verdict_text
from windreport.figures.deferred import yield_by_height
from windreport.language import _, ngettext
from windreport.language import wording as say
from windreport.model.assessment import Assessment
from windreport.model.energy import LibrarySearch


def section(assessment: Assessment) -> list[Block]:
    blocks = [*_towers(assessment), *_library(assessment)]
    return [Heading(_("Alternative hub heights and turbines")), *blocks] if blocks else []


def _towers(assessment: Assessment) -> list[Block]:
    towers, turbine = (
        assessment.project_results.hub_heights,
        assessment.project_results.project.turbine,
    )
    if len(towers) < 2:
        return []
    columns = [
        Column(_("Hub height"), "m", say.plain),
        col.mean_speed(),
        Column(_("Net yield"), "MWh", say.significant),
        Column(_("Change"), "%", say.tenths),
        Column(_("Uncertainty"), "%", say.tenths),
        Column("P90", "MWh", say.significant),
    ]
    rows = [
        (t.hub_height_m, t.hub_mean_ms, t.net_mwh, t.change_pct, t.uncertainty_pct, t.p90_mwh)
        for t in towers
    ]
    assessed_rows = [
        row for row, tower in enumerate(towers) if tower.hub_height_m == turbine.hub_height_m
    ]
    text = _(
        "{table} shows the yield of {name} at other hub heights, with the uncertainty of each."
    )
    trend = (
        _(
            "The uncertainty of the wind speed grows with the distance from the measured height. "
            "The yield is less sensitive to it in stronger wind, so the total can still fall."
        )
        if assessment.site.uncertainty_pct.vertical is None
        else _(
            "The uncertainty of the vertical extrapolation is the one specified, at every height."
        )
    )
    data = Data(columns, rows).without_empty_columns()
    levels_mwh: dict[str, list[float | None]] = {
        "P50": [tower.net_mwh for tower in towers],
        "P90": [tower.p90_mwh for tower in towers],
    }
    return [
        Paragraph(f"{text} {trend}", table=Ref("hub-heights"), name=turbine.name),
        Table(
            "hub-heights",
            _("{name}: yield against hub height.", name=turbine.name),
            data,
            _("The manufacturer may not offer these hub heights, and a taller tower costs more."),
            assessed_rows,
        ),
        Figure(
            "yield-by-height",
            _("Net yield of one {name}, by hub height.", name=turbine.name),
            _(
                "Lines of net yield against hub height, from {low} to {high} at P50.",
                low=say.energy(towers[0].net_mwh),
                high=say.energy(towers[-1].net_mwh),
            ),
            yield_by_height(
                [tower.hub_height_m for tower in towers], levels_mwh, turbine.hub_height_m
            ),
            data,
        ),
    ]


def _library(assessment: Assessment) -> list[Block]:
    search, finance = assessment.project_results.library, assessment.site.finance
    if not search.matches:
        text = _("No library model of a similar size is suitable for the site.")
        return [Paragraph(text)] if search.searched and search.unsuited == search.searched else []
    sentences = [
        _(
            "{table} ranks the best library models of a similar size by capacity factor, each on "
            "its tallest tower up to {height}."
        )
    ]
    if search.unsuited:
        sentences.append(
            ngettext(
                "It excludes {n} model that is unsuitable for the estimated wind.",
                "It excludes {n} models that are unsuitable for the estimated wind.",
                search.unsuited,
            )
        )
    sentences.append(_iec_class_sentence(search))
    if finance:
        sentences.append(
            _(
                "The same cost per kW is assumed for all, so the cost of energy follows the "
                "capacity factor. This favours large rotors and tall towers, which cost more per "
                "kW."
            )
        )
    else:
        sentences.append(
            _("The ranking favours large rotors and tall towers, which cost more per kW.")
        )
    columns = [
        col.turbine(),
        Column(_("Hub height"), "m", say.plain),
        Column(_("Net yield"), "MWh", say.significant),
        Column(_("Net CF"), "%", lambda pct: verdict_text.capacity_factor(assessment, pct)),
        money.cost_of_energy(finance.currency if finance else ""),
        Column(_("Design class")),
        Column(_("Suitable")),
    ]
    judged = any(match.suitability != "unknown" for match in search.matches)
    rows = [
        (
            *(match.turbine.name, match.turbine.hub_height_m, match.net_mwh),
            *(match.net_capacity_factor_pct, match.lcoe_per_mwh, built_for(match.turbine)),
            suitability(match.suitability) if judged else None,
        )
        for match in search.matches
    ]
    note = _("CF is the capacity factor. The verdict is not based on these models.")
    if any(match.turbine.source == "generic" for match in search.matches):
        note += " " + _("A generic model represents a size of turbine, not a commercial product.")
    return [
        Paragraph(
            " ".join(sentences),
            table=Ref("library"),
            height=say.height(search.tallest_hub_m),
        ),
        Table(
            "library",
            _("Library models best matched to the site."),
            Data(columns, rows).without_empty_columns(),
            note,
        ),
    ]


def _iec_class_sentence(search: LibrarySearch) -> str:
    if search.unsuited and not any(match.classed for match in search.matches):
        return _(
            "No model of known class is suitable for this site. Those listed may also be "
            "unsuitable, and none is recommended."
        )
    if search.windy:
        return _(
            "The best models of known class come first. Those of unknown class follow, since "
            "large rotors are often designed for less severe sites than this one."
        )
    return _(
        "The best models of known class are listed with the best of the others, whose class must "
        "be obtained from the manufacturer."
    )

"""The part of the Energy chapter that goes from the project's gross yield to its net yield."""

from collections.abc import Iterator

from windreport.chapters.common.blocks import (
    Block,
    Cell,
    Column,
    Data,
    Heading,
    Paragraph,
    Ref,
    Table,
)
from windreport.chapters.common.fleet import project_name
from windreport.language import _
from windreport.language import wording as say
from windreport.model.assessment import Assessment
from windreport.model.energy import LOSS_TITLES, LossStep
from windreport.model.settings import COMPUTED_LOSSES
from windreport.model.turbine import Turbine


def section(assessment: Assessment) -> list[Block]:
    results, farm = assessment.project_results, assessment.farm
    energy = farm or results.single
    total_pct = results.breakdown.total_loss_pct
    columns = [
        Column(_("Item")),
        Column(_("Basis")),
        Column(_("Loss"), "%", say.tenths),
        Column(_("Energy lost"), "MWh", say.significant),
        Column(_("Energy remaining"), "MWh", say.significant),
    ]
    rows: list[tuple[Cell, ...]] = [(_("Gross yield"), "", "", "", energy.gross_mwh)]
    rows += [
        (
            *(_(LOSS_TITLES[step.name]), _basis(step, assessment)),
            *(step.loss_pct, step.lost_mwh, step.remaining_mwh),
        )
        for step in results.breakdown.losses
    ]
    rows.append((_("Net yield"), "", total_pct, energy.gross_mwh - energy.net_mwh, energy.net_mwh))
    opening = _(
        "Losses total {total} of the gross yield ({table}). Each applies to the energy that "
        "remains after the previous one."
    )
    return [
        Heading(_("Losses and net yield")),
        Paragraph(
            " ".join([opening, *_assumptions(assessment)]),
            total=say.percent(total_pct),
            table=Ref("losses"),
        ),
        Table(
            "losses",
            _("{name}: gross to net yield.", name=project_name(results.project, results)),
            Data(columns, rows),
            _("Energies are rounded to three significant figures, so they may not add up exactly."),
            [0, len(rows) - 1],
        ),
    ]


def _basis(step: LossStep, assessment: Assessment) -> str:
    if step.name in COMPUTED_LOSSES:
        return _("Computed from the series")
    if step.computed:
        return _("Modelled")
    if step.name == "wake" and step.assumed:
        return _("Not modelled") if assessment.farm else _("Not applicable to a single turbine")
    return _("Assumed") if step.assumed else _("Site-specific")


def _assumptions(assessment: Assessment) -> Iterator[str]:
    results, farm, finance = assessment.project_results, assessment.farm, assessment.site.finance
    steps = results.breakdown.losses
    assumed = {step.name for step in steps if step.assumed and step.loss_pct}
    computed = {step.name for step in steps} & set(COMPUTED_LOSSES)
    if assumed:
        yield _("The assumed losses are typical values, not estimates for this site.")
    types = results.project.types
    yield from dict.fromkeys(text for turbine in types for text in _shutdowns(turbine, computed))
    replaced = {COMPUTED_LOSSES[name][0] for name in computed}
    if assumed & replaced or (farm and farm.replaced_loss_pct):
        yield _("A computed loss replaces the corresponding share of the assumed losses.")
    if finance and finance.degradation_pct and "environmental" in assumed:
        yield _(
            "The environmental loss excludes degradation, which is included in the economic "
            "analysis."
        )


def _shutdowns(turbine: Turbine, computed: set[str]) -> Iterator[str]:
    if "hysteresis" in computed and turbine.restart_ms:
        yield _(
            "After a cut-out, {name} is assumed to restart when the wind falls to {speed} m/s.",
            name=turbine.name,
            speed=say.plain(turbine.restart_ms),
        )
    if "temperature" in computed and (low_c := turbine.min_temperature_c) is not None:
        yield _(
            "{name} is assumed to stop when the air at its hub is below {limit} °C.",
            name=turbine.name,
            limit=say.plain(low_c),
        )
    if "temperature" in computed and (high_c := turbine.max_temperature_c) is not None:
        yield _(
            "{name} is assumed to stop when the air at its hub is above {limit} °C.",
            name=turbine.name,
            limit=say.plain(high_c),
        )

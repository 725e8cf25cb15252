"""Warnings about the flow model, and about masts that disagree."""

from collections.abc import Iterator

import numpy as np

from windreport.assessment.terrain.wind_field import WindField
from windreport.language import _
from windreport.language import wording as say
from windreport.model.caveat import Caveat
from windreport.model.terrain.flow import FlowResults
from windreport.model.terrain.masts import shown_name

STEEP_RIX_PCT = 5.0
_TELLING_DELTA_RIX = 1.0  # points, below which the errors at mast and turbine tend to cancel
_LARGE_CORRECTION_PCT = 20.0
_POOR_PREDICTION_PCT, _VERY_POOR_PREDICTION_PCT = 5.0, 10.0


def flow_caveats(field: WindField, flow: FlowResults) -> Iterator[Caveat]:
    if field.site.terrain:
        yield from _steep_ground(field, flow)
        yield from _correction_caveats(field, flow)
    tests = [test for test in flow.cross_predictions if test.comparable]
    worst = max(tests, key=lambda test: abs(test.error_pct), default=None)
    if worst and abs(worst.error_pct) > _POOR_PREDICTION_PCT:
        yield Caveat(
            "poor-cross-prediction",
            _(
                "The cross-prediction between masts is poor: the error in mean speed reaches "
                "{error} (from {source} to {target}). The wind between them is equally uncertain.",
                error=say.percent(abs(worst.error_pct)),
                source=shown_name(worst.source),
                target=shown_name(worst.target),
            ),
            "Check each mast's position, heights and calibration, and "
            + ("the maps." if field.site.terrain else "add terrain."),
            serious=abs(worst.error_pct) > _VERY_POOR_PREDICTION_PCT,
        )
    if field.site.masts and not field.site.farm:
        yield Caveat(
            "masts-without-layout",
            _(
                "With no layout, the turbine is assumed to stand at the main mast. The other "
                "masts serve only as a check."
            ),
            "Add farm: {layout: layout.csv}. A layout may hold a single turbine.",
        )


def _steep_ground(field: WindField, flow: FlowResults) -> Iterator[Caveat]:
    flows = [*(each.flow for each in flow.masts), *(each.flow for each in flow.turbines)]
    highest_pct = max(each.rix_pct for each in flows if each)
    if highest_pct <= STEEP_RIX_PCT:
        return
    sentences = [
        _(
            "The terrain is steep: the ruggedness index (RIX) reaches {rix}. The flow is likely "
            "to separate there, and the linear model overstates the wind on crests and in their "
            "lee.",
            rix=say.percent(highest_pct),
        )
    ]
    deltas = [(each.name, each.delta_rix_pct or 0) for each in flow.turbines]
    if field.masts[0].modelled and len(field.masts) == 1:  # no mast's error offsets the turbine's
        deltas = [(each.name, each.flow.rix_pct) for each in flow.turbines if each.flow]
    if higher := [name for name, delta in deltas if delta > _TELLING_DELTA_RIX]:
        text = _("The yield is probably overestimated at {names}, on more rugged ground.")
        sentences.append(text.format(names=say.listing(higher, most=4)))
    if lower := [name for name, delta in deltas if delta < -_TELLING_DELTA_RIX]:
        text = _(
            "The yield is probably underestimated at {names}, on gentler ground than the mast’s."
        )
        sentences.append(text.format(names=say.listing(lower, most=4)))
    if not higher and not lower:
        sentences.append(
            _(
                "The terrain is as rugged at the mast as at each turbine, so the errors partly "
                "cancel, and the yield may be overestimated or underestimated."
            )
        )
    cure = "Measure on ground like the turbines', and have the flow checked with a CFD model."
    yield Caveat("steep-terrain", " ".join(sentences), cure, serious=True)


def _correction_caveats(field: WindField, flow: FlowResults) -> Iterator[Caveat]:
    blind = [mast.name for mast in field.masts if np.isnan(mast.profile.top.direction_deg).all()]
    if blind:
        yield Caveat(
            "flow-needs-direction",
            _(
                "The wind data has no directions ({names}), so the flow model assumes a uniform "
                "wind rose. On a ridge or a coast, the error can be large.",
                names=say.listing(map(shown_name, blind), most=4),
            ),
            "Add a vane or a table of sectors.",
        )
    largest = max(flow.turbines, key=lambda turbine: abs(turbine.change_pct))
    if len(field.masts) == 1 and abs(largest.change_pct) > _LARGE_CORRECTION_PCT:
        yield Caveat(
            "large-flow-correction",
            _(
                "The flow model changes the mean speed by {change} at {name}, so the yield there "
                "depends heavily on the model.",
                change=say.percent(abs(largest.change_pct)),
                name=largest.name,
            ),
            "Check location against the map. Measure where the exposure is like the turbines'.",
        )

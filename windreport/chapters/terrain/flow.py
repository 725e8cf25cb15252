"""Flow modelling: the terrain, the masts, and the wind that they give each turbine."""

from collections.abc import Iterator
from dataclasses import astuple

from windreport.chapters.common import columns
from windreport.chapters.common.blocks import (
    Block,
    Chapter,
    Column,
    Data,
    Dataset,
    Figure,
    Finding,
    Heading,
    Paragraph,
    Ref,
    Table,
)
from windreport.chapters.terrain import masts, resource_map
from windreport.chapters.terrain.flow_notes import notes
from windreport.figures.deferred import speed_up_by_direction
from windreport.language import _
from windreport.language import wording as say
from windreport.model.assessment import Assessment
from windreport.model.terrain.flow import FlowResults, PointFlow
from windreport.model.terrain.maps import RoughnessMap, TerrainMaps
from windreport.model.terrain.masts import shown_name

__all__ = ["notes", "write"]


def write(assessment: Assessment) -> Chapter | None:
    site, flow = assessment.site, assessment.flow
    if not flow.turbines:
        return None
    blocks: list[Block] = [
        Finding(_method(assessment), _hub_speeds(assessment), masts.finding(flow))
    ]
    if site.terrain and (at_mast := flow.masts[0].flow):
        blocks += _terrain(assessment, site.terrain, at_mast)
    if site.masts:
        blocks += masts.blocks(flow)
    blocks += resource_map.blocks(assessment)
    if site.farm:
        blocks += _turbines(flow)
    return Chapter("flow", _("Flow modelling"), blocks)


def _method(assessment: Assessment) -> str:
    site = assessment.site
    if not site.farm:
        return _("With no layout, the turbine is assumed to stand at the site’s location.")
    if not site.terrain:
        return _(
            "The wind climate at each turbine is a weighted mean of those of the masts, with no "
            "flow model."
        )
    return _("A linear flow model extrapolates the wind over the terrain to each turbine.")


def _hub_speeds(assessment: Assessment) -> str:
    turbines = sorted(assessment.flow.turbines, key=lambda turbine: turbine.hub_mean_ms)
    low, high = turbines[0], turbines[-1]
    if say.speed(low.hub_mean_ms) != say.speed(high.hub_mean_ms):
        return _(
            "The mean speed at hub height ranges from {low} at {calmest} to {high} at {windiest}.",
            low=say.speed(low.hub_mean_ms),
            calmest=low.name,
            high=say.speed(high.hub_mean_ms),
            windiest=high.name,
        )
    if assessment.site.farm or abs(high.change_pct) < 0.05:
        return _("The mean speed at hub height is {speed}.", speed=say.speed(high.hub_mean_ms))
    return _(
        "The flow model changes the mean speed at {height} by {change}, to {speed}.",
        height=say.height(high.hub_height_m),
        change=f"{masts.signed(high.change_pct)} %",
        speed=say.speed(high.hub_mean_ms),
    )


def _terrain(assessment: Assessment, maps: TerrainMaps, at_mast: PointFlow) -> Iterator[Block]:
    flow = assessment.flow
    hubs = [(turbine.name, turbine.flow) for turbine in flow.turbines if turbine.flow]
    resolution_m = maps.elevation.resolution_m
    yield Heading(_("Terrain and roughness"))
    sentences = [
        _("The elevation map has cells of {size}.", size=say.height(round(resolution_m, 1)))
        if resolution_m
        else _("The elevation is interpolated from contour lines."),
        _roughness(maps.roughness),
        _(
            "The ruggedness index (RIX) is {rix} at the site’s location.",
            rix=say.percent(at_mast.rix_pct),
        ),
    ]
    if assessment.farm:
        highest_pct = max(hub.rix_pct for _name, hub in hubs)
        sentences.append(_("The highest RIX at a turbine is {rix}.", rix=say.percent(highest_pct)))
    yield Paragraph(" ".join(sentences))
    for warning in assessment.warnings:
        if warning.code == "steep-terrain":
            yield Paragraph(warning.message)
    yield Paragraph(
        _("{figure} shows the speed-up by direction, where 1 is the wind over flat ground."),
        " " + _source(assessment),
        figure=Ref("speed-up"),
    )
    points = [(_("Site location"), at_mast), *hubs]
    speed_ups = [[sector.speed_up for sector in point.sectors] for _name, point in points]
    points[1:1] = [(mast.name, mast.flow) for mast in flow.masts[1:] if mast.flow]
    by_sector = Data(
        [
            Column(_("Position")),
            columns.height(),
            Column(_("Direction"), "°", say.plain),
            Column(_("Speed-up"), "", say.thousandths),
            Column(_("Turning"), "°", say.tenths),
            Column(_("Roughness factor"), "", say.thousandths),
            Column(_("Mesoscale roughness"), "m", say.decimals(4)),
            Column("RIX", "%", say.tenths),
        ],
        [(name, p.height_m, *astuple(sector)) for name, p in points for sector in p.sectors],
    )
    yield Figure(
        "speed-up",
        _(
            "Speed-up over the terrain, at {height} at the site’s location and at hub height.",
            height=say.height(at_mast.height_m),
        ),
        _("Lines of the speed-up against the direction of the wind."),
        speed_up_by_direction(speed_ups[0], speed_ups[1:]),
        by_sector,
    )
    if classes := maps.roughness.classes:
        data = Data(
            [
                Column(_("Class"), "", str),
                Column(_("Roughness length"), "m", say.plain),
                Column(_("Share of the map"), "%", say.tenths),
            ],
            [(each.code, each.roughness_m, each.share_pct) for each in classes],
        )
        yield Dataset("land-cover", _("Roughness length by class of land cover."), data)


def _roughness(roughness: RoughnessMap) -> str:
    if roughness.kind == "uniform":
        length = say.plain(float(roughness.grid.values.flat[0]))
        return _("One roughness length, {length} m, is assumed for all the ground.", length=length)
    if roughness.classes:
        return _("Roughness lengths are assigned by class to a map of land cover.")
    return _("Roughness lengths are read from a map.")


def _source(assessment: Assessment) -> str:
    if assessment.evidence and assessment.evidence.modelled:
        return _(
            "The weather model’s wind represents its whole grid cell, so the speed-up at each hub "
            "is applied in full."
        )
    if assessment.shear.origin == "assumed":
        return _(
            "The shear is assumed, so the speed-up at the measured height is removed before that "
            "at each hub is applied."
        )
    return _(
        "The mast’s wind is extrapolated to hub height by its shear, and then scaled by the "
        "difference in speed-up and roughness between the mast and each hub."
    )


def _turbines(flow: FlowResults) -> Iterator[Block]:
    yield Heading(_("Wind at each turbine"))
    yield Paragraph(
        _(
            "{table} gives the wind at each hub, before wakes. The wake losses, the site "
            "suitability and the farm’s yield are based on it."
        ),
        table=Ref("turbine-winds"),
    )
    several = len(flow.masts) > 1
    rows = [
        (
            *(turbine.name, turbine.elevation_m, turbine.hub_mean_ms, turbine.change_pct),
            turbine.air_density_kg_m3,
            turbine.flow.rix_pct if turbine.flow else None,
            turbine.delta_rix_pct,
            shown_name(flow.masts[turbine.mast_shares.index(share)].name) if several else None,
            100 * share if several else None,
        )
        for turbine in flow.turbines
        for share in [max(turbine.mast_shares)]
    ]
    heads = [
        columns.turbine(),
        Column(_("Elevation"), "m", say.whole),
        columns.mean_speed(),
        Column(_("Change"), "%", masts.signed),
        Column(_("Air density"), "kg/m³", say.thousandths),
        Column("RIX", "%", say.tenths),
        Column("ΔRIX", "", masts.signed),
        Column(_("Nearest mast")),
        Column(_("Weight"), "%", say.whole),
    ]
    yield Table(
        "turbine-winds",
        _("Free-stream wind at each hub."),
        Data(heads, rows).without_empty_columns(),
        note=_("The change is relative to the wind at the site’s location, at the same height."),
    )

"""The zone of theoretical visibility (ZTV), and the turbines in sight of each receptor."""

from collections.abc import Sequence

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
from windreport.chapters.common.markers import marks
from windreport.figures.deferred import visibility_map
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.terrain.sight import EYE_HEIGHT_M, REFRACTION
from windreport.model.farm import Farm
from windreport.model.neighbours import Neighbours, ReceptorImpact
from windreport.model.terrain.area_maps import Visibility
from windreport.model.terrain.maps import TerrainMaps

_MOST_PRINTED = 25


def blocks(
    farm: Farm, terrain: TerrainMaps | None, zone: Visibility | None, neighbours: Neighbours | None
) -> list[Block]:
    if terrain is None or zone is None:
        return []
    impacts = neighbours.impacts if neighbours else ()
    shown = marks(farm.layout), marks([impact.receptor.place for impact in impacts]), terrain
    areas = _areas(zone)
    hubs = _("Zone of theoretical visibility: number of hubs visible.")
    tips = _("Zone of theoretical visibility: number of blade tips visible.")
    alt = _("A map of where the turbines can be seen, over the relief.")
    return [
        Heading(_("Visibility")),
        Paragraph(
            _(
                "{hubs} and {tips} show the zone of theoretical visibility (ZTV) of the proposed "
                "turbines, for a viewer {height} above the ground. Lines of sight allow for the "
                "earth’s curvature, and for refraction with a coefficient of {refraction}. "
                "Screening by woods, buildings and haze is not modelled, so actual visibility "
                "will be less. {table} gives the share of the area with a view."
            ),
            hubs=Ref("visible-hubs"),
            tips=Ref("visible-tips"),
            height=say.height(EYE_HEIGHT_M),
            refraction=say.plain(REFRACTION),
            table=Ref("visibility"),
        ),
        Table(
            "visibility",
            _(
                "Share of the mapped area, including water, from which at least one turbine is "
                "visible."
            ),
            areas,
        ),
        *_receptors([impact for impact in impacts if impact.visible_tips is not None]),
        Figure("visible-hubs", hubs, alt, visibility_map(zone.hubs, *shown), areas),
        Figure("visible-tips", tips, alt, visibility_map(zone.tips, *shown), areas),
    ]


def _areas(zone: Visibility) -> Data:
    return Data(
        [
            Column(_("Distance to the nearest turbine")),
            Column(_("Area"), "km²", say.tenths),
            Column(_("Hub visible"), "%", say.whole),
            Column(_("Blade tip visible"), "%", say.whole),
        ],
        [
            (
                _("{low} to {high} {unit}").format(
                    low=say.plain(band.from_m / 1000), high=say.plain(band.to_m / 1000), unit="km"
                ),
                *(band.area_km2, band.hubs_pct, band.tips_pct),
            )
            for band in zone.bands
        ],
    )


def _receptors(impacts: Sequence[ReceptorImpact]) -> list[Block]:
    if not impacts:
        return []
    data = Data(
        [
            Column(_("Receptor")),
            Column(_("Distance to nearest turbine"), "m", say.whole),
            Column(_("Hubs visible"), "", say.whole),
            Column(_("Blade tips visible"), "", say.whole),
        ],
        [(i.name, i.nearest_turbine_m, i.visible_hubs, i.visible_tips) for i in impacts],
    )
    caption = _("Proposed turbines visible from each receptor.")
    if len(impacts) <= _MOST_PRINTED:
        return [Table("receptor-visibility", caption, data)]
    nearest = sorted(data.rows, key=lambda row: float(row[1] or 0))[:_MOST_PRINTED]
    note = _(
        "The {count} nearest are shown, and the CSV file lists them all.",
        count=say.whole(len(nearest)),
    )
    return [Table("receptor-visibility", caption, Data(data.columns, nearest), note, full=data)]

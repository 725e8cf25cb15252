"""The site map: relief, masts and turbines."""

from collections.abc import Sequence

import numpy as np

from windreport.chapters.common.blocks import Column, Data, Figure
from windreport.chapters.common.markers import map_caption, marks
from windreport.figures.content import MapMarker, SiteMarkers, positions
from windreport.figures.deferred import site_map
from windreport.language import _
from windreport.language import wording as say
from windreport.model.farm import Farm
from windreport.model.site import Site
from windreport.model.terrain.maps import TerrainMaps
from windreport.model.terrain.masts import MAIN_MAST, shown_name


def site_markers(site: Site) -> SiteMarkers:
    """A lone mast is named by the legend, and several by their labels."""
    if not site.masts:
        return farm_markers(site.farm, [MapMarker("", *site.location_m)], _("Site location"))
    masts = [MapMarker(shown_name(MAIN_MAST), *site.location_m)]
    masts += [MapMarker(mast.name, *mast.point_m) for mast in site.masts]
    return farm_markers(site.farm, masts, _("Mast"))


def farm_markers(
    farm: Farm | None, masts: Sequence[MapMarker] = (), mast_label: str = ""
) -> SiteMarkers:
    if farm is None:
        return SiteMarkers(masts, mast_label)
    existing = marks([placed.place for placed in farm.existing])
    return SiteMarkers(masts, mast_label, marks(farm.layout), existing)


def figure(terrain: TerrainMaps, farm: Farm | None, markers: SiteMarkers) -> Figure:
    points = [*markers.masts, *markers.turbines, *markers.existing]
    points_m = positions(points)
    elevations_m = np.where(
        terrain.elevation.covers(points_m), terrain.elevation.grid.sample(points_m), np.nan
    )
    columns = [
        Column(_("Name")),
        Column(_("Latitude"), "°", say.decimals(5)),
        Column(_("Longitude"), "°", say.decimals(5)),
        Column(_("Elevation on the map"), "m", say.whole),
    ]
    rows = [
        (point.label or markers.mast_label, latitude, longitude, None if np.isnan(z_m) else z_m)
        for point, (latitude, longitude, z_m) in zip(
            points, np.c_[*terrain.frame.to_degrees(points_m), elevations_m].tolist(), strict=True
        )
    ]
    caption = _("The site and its terrain. Elevations are in metres above sea level.")
    return Figure(
        "site-map",
        map_caption(caption, farm) if farm else caption,
        _("A map of the site, with shaded relief and contours."),
        site_map(markers, terrain, farm.background if farm else None),
        Data(columns, rows),
    )

"""Where the site is."""

from windreport.chapters.common.blocks import (
    Block,
    Chapter,
    Column,
    Data,
    Figure,
    Finding,
    Paragraph,
)
from windreport.chapters.terrain import site_map
from windreport.figures.deferred import location_map
from windreport.language import _
from windreport.language import wording as say
from windreport.model.assessment import Assessment
from windreport.model.settings import Location


def write(assessment: Assessment) -> Chapter:
    site = assessment.site
    blocks: list[Block] = [Finding(position_sentence(site.location))]
    if site.synthetic:
        blocks.append(
            Paragraph(
                _(
                    "The wind data is synthetic. It was generated, not measured, and says nothing "
                    "about the wind at any real place."
                )
            )
        )
    blocks += [Paragraph(text) for text in (site.description or "").split("\n\n") if text.strip()]
    blocks.append(location_figure(site.location))
    if site.terrain:
        blocks.append(site_map.figure(site.terrain, site.farm, site_map.site_markers(site)))
    return Chapter("site", _("Site and project"), blocks)


def _position(location: Location) -> str:
    return say.position(location.latitude, location.longitude)


def location_figure(location: Location) -> Figure:
    columns = [
        Column(_("Latitude"), "deg"),
        Column(_("Longitude"), "deg"),
        Column(_("Elevation"), "m"),
    ]
    return Figure(
        "location",
        _("Location of the site. Coastline from Natural Earth, at 1:50 million."),
        _("Map with the site marked at {position}.", position=_position(location)),
        location_map([(location.latitude, location.longitude)]),
        Data(columns, [(location.latitude, location.longitude, location.elevation_m)]),
    )


def position_sentence(location: Location) -> str:
    position, elevation_m = _position(location), location.elevation_m
    if location.offshore:
        return _("The site lies offshore, at {position}.", position=position)
    if elevation_m is None:
        return _("The site lies at {position}.", position=position)
    if elevation_m == 0:
        return _("The site lies at {position}, at sea level.", position=position)
    fields = {"position": position, "height": say.height(abs(elevation_m))}
    if elevation_m > 0:
        return _("The site lies at {position}, {height} above sea level.", **fields)
    return _("The site lies at {position}, {height} below sea level.", **fields)

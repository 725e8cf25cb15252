"""The map of mean wind speed at hub height."""

import numpy as np

from windreport.chapters.common.blocks import Block, Column, Data, Figure, Heading, Paragraph, Ref
from windreport.chapters.terrain.site_map import site_markers
from windreport.figures.deferred import resource_map
from windreport.language import _
from windreport.language import wording as say
from windreport.model.assessment import Assessment

_PERCENTILES = (0, 10, 25, 50, 75, 90, 100)


def blocks(assessment: Assessment) -> list[Block]:
    site, resource = assessment.site, assessment.resource_map
    if site.terrain is None or resource is None:
        return []
    mean_ms, height = resource.mean_ms.values, say.height(resource.height_m)
    speeds_ms = np.nanpercentile(mean_ms, _PERCENTILES).tolist()
    columns = [
        Column(_("Share of the map with less wind"), "%", say.whole),
        Column(_("Mean speed"), "m/s", say.decimals(2)),
    ]
    return [
        Heading(_("Resource map")),
        Paragraph(
            _(
                "{figure} maps the mean wind speed at {height}, without wakes, on a grid of "
                "{cell}. It ranges from {low} to {high}, and is least certain far from the "
                "measurements and in the lee of steep terrain. The website provides it as a "
                "GeoTIFF and as a WAsP resource grid (.wrg), both in {crs}."
            ),
            figure=Ref("resource-map"),
            height=height,
            cell=say.height(resource.mean_ms.cell_m),
            low=say.speed(speeds_ms[0]),
            high=say.speed(speeds_ms[-1]),
            crs=resource.crs,
        ),
        Figure(
            "resource-map",
            _("Mean wind speed at {height} above the ground, without wakes.", height=height),
            _("A map of the mean wind speed, with contours of the ground."),
            resource_map(resource.nodes_m, mean_ms, site_markers(site), site.terrain),
            Data(columns, list(zip(_PERCENTILES, speeds_ms, strict=True))),
        ),
    ]

"""The maps of wind resource and visibility, for a GIS and other wind software, by output path."""

from windreport.methods.farm.geodesy import LocalFrame
from windreport.model.assessment import Assessment
from windreport.model.terrain.area_maps import ResourceMap, Visibility
from windreport.publish.exports.geotiff import geotiff
from windreport.publish.exports.wrg import wrg


def area_map_files(assessment: Assessment) -> dict[str, bytes]:
    resource, zone, terrain = (
        assessment.resource_map,
        assessment.visibility,
        assessment.site.terrain,
    )
    return {
        **(resource_files(resource) if resource else {}),
        **(visibility_files(zone, terrain.frame) if zone and terrain else {}),
    }


def resource_files(resource: ResourceMap) -> dict[str, bytes]:
    description = f"Mean wind speed at {resource.height_m:g} m above the ground"
    return {
        "gis/mean-speed.tif": geotiff(resource.mean_ms, resource.crs, description, "m/s"),
        "gis/resource.wrg": wrg(
            resource.elevation,
            resource.height_m,
            resource.frequency,
            resource.c_ms,
            resource.k,
            resource.density_kg_m3,
        ),
    }


def visibility_files(zone: Visibility, frame: LocalFrame) -> dict[str, bytes]:
    return {
        "gis/visible-hubs.tif": geotiff(zone.hubs, frame, "Hubs in sight", "turbines"),
        "gis/visible-tips.tif": geotiff(zone.tips, frame, "Blade tips in sight", "turbines"),
    }

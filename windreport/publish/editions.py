"""The planning edition: a website that stands alone, made only of what may be public."""

import datetime
import json
from collections.abc import Collection

from windreport.chapters.planning.contents import planning_chapters
from windreport.chapters.planning.public_project import public_project
from windreport.figures.deferred import emblem
from windreport.figures.theme import WIDTH_MM
from windreport.language import _, use_language
from windreport.model.assessment import Assessment
from windreport.model.neighbours import LIMIT_COLUMNS
from windreport.model.wind import Rose
from windreport.publish.exports.area_maps import visibility_files
from windreport.publish.exports.geojson import geojson_files
from windreport.publish.html.document import Document

PLANNING_FOLDER = "planning"

_PLACE = ("name", "elevation_m")
_TURBINE = (*_PLACE, "turbine", "hub_height_m", "rated_kw", "rotor_diameter_m", "night_mode")
_EXPOSURE = (
    "noise_dba",
    "night_noise_dba",
    "flicker_hours_per_year",
    "flicker_max_minutes_per_day",
)
_RECEPTOR = (
    *(*_PLACE, "nearest_turbine", "nearest_turbine_m", "flicker_days_per_year", "flicker_turbines"),
    *("limits_kept", "limits_broken", "visible_hubs", "visible_tips", *LIMIT_COLUMNS.values()),
    *(part + name for part in ("", "proposed_", "existing_", "uncurtailed_") for name in _EXPOSURE),
)
# Any other layer or property of the full report stays out.
PUBLIC_LAYERS = {
    "gis/layout.geojson": _TURBINE,
    "gis/existing-turbines.geojson": _TURBINE,
    "gis/receptors.geojson": _RECEPTOR,
    "gis/noise-contours.geojson": ("noise_dba",),
    "gis/flicker-contours.geojson": ("flicker_hours_per_year",),
}
_NO_ROSE = Rose(None, 0, (), ())  # so the cover shows a rotor


def planning_document(assessment: Assessment, date: datetime.date) -> Document:
    with use_language(assessment.site.language):
        project = public_project(assessment)
        return Document(
            "planning.html",
            project.name,
            _("Planning report"),
            date,
            planning_chapters(project),
            project.details,
            project.presentation,
            WIDTH_MM,
            project.client,
            project.synthetic,
            emblem(_NO_ROSE),
        )


def public_layers(assessment: Assessment) -> dict[str, bytes]:
    layers = geojson_files(assessment)
    public = {
        path: _with_properties(layers[path], properties)
        for path, properties in PUBLIC_LAYERS.items()
        if path in layers
    }
    zone, terrain = assessment.visibility, assessment.site.terrain
    return public | (visibility_files(zone, terrain.frame) if zone and terrain else {})


def _with_properties(geojson: bytes, names: Collection[str]) -> bytes:
    features = [
        {
            "type": "Feature",
            "geometry": feature["geometry"],
            "properties": {
                key: value for key, value in feature["properties"].items() if key in names
            },
        }
        for feature in json.loads(geojson)["features"]
    ]
    collection = {"type": "FeatureCollection", "features": features}
    return json.dumps(collection, ensure_ascii=False, separators=(",", ":")).encode()

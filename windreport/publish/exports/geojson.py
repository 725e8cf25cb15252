"""A farm's layout, receptors and contours, for a GIS. RFC 7946: WGS 84, longitude first."""

import json
from collections.abc import Iterator, Sequence

import numpy as np

from windreport.methods.arrays import Floats
from windreport.methods.farm.geodesy import LocalFrame
from windreport.model.assessment import Assessment
from windreport.model.neighbours import LIMIT_COLUMNS, Contour
from windreport.publish.results.farm import placed_fields, turbine_fields
from windreport.publish.results.fields import Json
from windreport.publish.results.planning import receptor_fields


def geojson_files(assessment: Assessment) -> dict[str, bytes]:
    """By path within the site's output."""
    farm, farm_yield, neighbours = assessment.site.farm, assessment.farm, assessment.neighbours
    if farm is None or farm_yield is None:
        return {}
    proposed = map(turbine_fields, farm_yield.places, assessment.conditions.positions)
    layers = {
        "layout": [_point(fields) for fields in proposed],
        "existing-turbines": [_point(placed_fields(placed)) for placed in farm.existing],
    }
    if neighbours:
        layers |= {
            "receptors": [_point(receptor_fields(impact)) for impact in neighbours.impacts],
            "noise-contours": _contours(neighbours.noise_contours, "noise_dba", farm.frame),
            "night-noise-contours": _contours(
                neighbours.night_noise_contours, "night_noise_dba", farm.frame
            ),
            "flicker-contours": _contours(
                neighbours.flicker_contours, "flicker_hours_per_year", farm.frame
            ),
        }
    return {
        f"gis/{name}.geojson": json.dumps(
            {"type": "FeatureCollection", "features": features},
            ensure_ascii=False,
            allow_nan=False,
            separators=(",", ":"),
        ).encode()
        for name, features in layers.items()
        if features
    }


def _feature(kind: str, coordinates: object, properties: Json) -> Json:
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _point(fields: Json) -> Json:
    """With no third coordinate, which would be a height above the ellipsoid."""
    position = [round(fields.pop(key), 7) for key in ("longitude", "latitude")]
    flat: Json = {}  # a GIS shows a plain table
    for key, value in fields.items():
        if isinstance(value, dict):
            flat |= {LIMIT_COLUMNS[name]: limit for name, limit in value.items()}
        else:
            flat[key] = ", ".join(value) if isinstance(value, list) else value
    return _feature("Point", position, flat)


def _contours(contours: Sequence[Contour], quantity: str, frame: LocalFrame) -> list[Json]:
    return [
        _feature(
            "MultiLineString",
            [line for ring_m in contour.rings_m for line in _lines(ring_m, frame)],
            {quantity: contour.level},
        )
        for contour in contours
    ]


def _lines(ring_m: Floats, frame: LocalFrame) -> Iterator[list[list[float]]]:
    """One line, or its pieces on either side of the antimeridian."""
    line: list[list[float]] = []
    for longitude, latitude in np.column_stack(frame.to_degrees(ring_m)[::-1]).round(6).tolist():
        if line and abs(longitude - line[-1][0]) > 180:
            (last_longitude, last_latitude), edge = line[-1], 180.0 if longitude < 0 else -180.0
            share = (edge - last_longitude) / (longitude + 2 * edge - last_longitude or 1)
            crossing = round(last_latitude + share * (latitude - last_latitude), 6)
            yield [*line, [edge, crossing]]
            line = [[-edge, crossing]]
        line.append([longitude, latitude])
    yield line

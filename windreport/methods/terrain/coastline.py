"""The world's coasts, from Natural Earth's land outline at 1:50 million."""

import json
from functools import cache
from math import cos, radians
from pathlib import Path

import numpy as np

from windreport.methods.arrays import Floats

KM_PER_DEGREE = 111.2


@cache
def coastlines() -> list[Floats]:
    """Every coastline as longitude and latitude, from TopoJSON's quantised, summed arcs."""
    topology = json.loads((Path(__file__).parent / "data" / "land-50m.json").read_bytes())
    scale, origin = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + origin for arc in topology["arcs"]]
    rings = []
    for polygon in topology["objects"]["land"]["geometries"][0]["arcs"]:
        for indices in polygon:
            ring = np.vstack(
                [arcs[index] if index >= 0 else arcs[~index][::-1] for index in indices]
            )
            if np.ptp(ring[:, 0]) > 180:  # across the date line
                ring[:, 0] = np.unwrap(ring[:, 0], period=360)
            if abs(ring[0, 0] - ring[-1, 0]) > 180:  # round the South Pole
                ring = np.vstack([ring, [ring[-1, 0], -90], [ring[0, 0], -90], ring[0]])
            rings.append(ring)
    return rings


@cache
def _edges() -> tuple[Floats, Floats]:
    """Where each straight piece of coast starts, and where it ends."""
    rings = coastlines()
    return np.vstack([ring[:-1] for ring in rings]), np.vstack([ring[1:] for ring in rings])


def distance_offshore_km(latitude: float, longitude: float) -> float:
    """How far a point is from land, or zero on it. A lake counts as land.

    Distances are taken on a plane around the point, so only short ones are exact.
    """
    starts, ends = (edge - [longitude, latitude] for edge in _edges())
    turns_deg = 360 * np.round(starts[:, :1] / 360) * [1, 0]  # across the date line
    starts, ends = starts - turns_deg, ends - turns_deg
    steps = ends - starts
    # The North Pole is at sea, so the way there from land crosses an odd number of coasts.
    crossing = (starts[:, 0] > 0) != (ends[:, 0] > 0)
    start, step = starts[crossing].T, steps[crossing].T
    if np.count_nonzero(start[1] - start[0] * step[1] / step[0] > 0) % 2:
        return 0.0
    km_per_degree = KM_PER_DEGREE * np.array([cos(radians(latitude)), 1])
    starts, steps = starts * km_per_degree, steps * km_per_degree
    along = -(starts * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1e-12)
    nearest = starts + np.clip(along, 0, 1)[:, None] * steps
    return float(np.linalg.norm(nearest, axis=1).min())

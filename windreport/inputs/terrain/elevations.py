"""Reads a site's maps, and takes from them every elevation that was left out."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from windreport.inputs.config.site_config import SiteConfig
from windreport.inputs.config.yaml_file import YamlFile
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.terrain.read import read_terrain, require_libraries
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.farm.geodesy import LocalFrame
from windreport.model.farm import Farm, Place, positions_m
from windreport.model.neighbours import Planning
from windreport.model.settings import Location
from windreport.model.terrain.maps import ElevationMap, TerrainMaps

_FAR_M, _SERIOUSLY_FAR_M = 20, 100  # a surface model's trees and a GPS explain the first


def place_on_terrain(
    config: SiteConfig,
    farm: Farm | None,
    planning: Planning | None,
    folder: SiteFolder,
    yaml: YamlFile,
) -> tuple[TerrainMaps | None, SiteConfig, Farm | None, Planning | None]:
    """The maps, and the rest with an elevation for every mast, turbine and receptor."""
    if config.terrain is None:
        return None, config, farm, planning
    require_libraries(yaml)
    frame = farm.frame if farm else LocalFrame(config.location.latitude, config.location.longitude)
    masts = [
        _place(_("the site’s location"), config.location, frame),
        *(_place(mast.name, mast.location, frame) for mast in config.masts),
    ]
    needed = [*masts, *(farm.layout if farm else ())]
    names = ["location", *(place.name for place in needed[1:])]
    maps = read_terrain(config.terrain, folder, yaml, frame, names, positions_m(needed))

    def grounded(place: Place) -> Place:
        if place.elevation_m is not None:
            return place
        ground_m = round(float(maps.elevation.grid.sample(positions_m([place]))[0]), 1) + 0.0
        return replace(place, elevation_m=ground_m, ground_m=ground_m)

    def located(location: Location, place: Place) -> Location:
        return location.model_copy(update={"elevation_m": grounded(place).elevation_m})

    others = [placed.place for placed in (farm.existing if farm else ())]
    others += [receptor.place for receptor in (planning.receptors if planning else ())]
    _compare_with_map([*needed, *others], maps.elevation, folder)
    if farm:
        turbines = (replace(placed, place=grounded(placed.place)) for placed in farm.turbines)
        farm = replace(farm, turbines=tuple(turbines))
    if planning:
        receptors = (replace(each, place=grounded(each.place)) for each in planning.receptors)
        planning = replace(planning, receptors=tuple(receptors))
    filled = {
        "location": located(config.location, masts[0]),
        "masts": tuple(
            mast.model_copy(update={"location": located(mast.location, place)})
            for mast, place in zip(config.masts, masts[1:], strict=True)
        ),
    }
    return maps, config.model_copy(update=filled), farm, planning


def _place(name: str, location: Location, frame: LocalFrame) -> Place:
    latitude, longitude, given_m = location.latitude, location.longitude, location.elevation_m
    east_m, north_m = frame.to_metres(np.r_[latitude], np.r_[longitude])[0].tolist()
    return Place(name, latitude, longitude, given_m, east_m, north_m, given_m or 0.0)


def _compare_with_map(places: Sequence[Place], elevation: ElevationMap, folder: SiteFolder) -> None:
    names, points_m = [place.name for place in places], positions_m(places)
    covered, mapped_m = elevation.covers(points_m), elevation.grid.sample(points_m)
    if not covered.all():
        folder.warn(
            "off-elevation-map",
            _(
                "These points lie beyond the elevation map, so the ground around them is assumed "
                "to be as high as the map’s edge: {names}.",
                names=say.listing(compress(names, ~covered), most=4),
            ),
            "Add tiles that cover them, or give their elevation_m. The map is read up to 10 km "
            "from the masts and the proposed turbines.",
        )
    given_m = np.array([place.elevation_m for place in places], float)
    apart_m = np.where(covered, np.nan_to_num(np.abs(given_m - mapped_m)), 0)
    if apart_m.max() > _FAR_M:
        worst = int(apart_m.argmax())
        folder.warn(
            "elevation-differs-from-map",
            _(
                "The given elevation is far from the map’s at {names}. At {name}, it is {given} "
                "against {mapped}. A position, an elevation or the map may be wrong.",
                names=say.listing(compress(names, apart_m > _FAR_M), 4),
                name=names[worst],
                given=say.height(round(given_m[worst])),
                mapped=say.height(round(mapped_m[worst])),
            ),
            "Check the coordinates, terrain.crs and the unit of the heights. Leave elevation_m "
            "out to take the map's.",
            serious=bool(apart_m[worst] > _SERIOUSLY_FAR_M),
        )

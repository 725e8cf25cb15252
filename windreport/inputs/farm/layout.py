"""A farm's layout, and its neighbours."""

import re
from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec

import numpy as np

from windreport.inputs.config.site_config import SiteConfig
from windreport.inputs.config.yaml_file import YamlFile
from windreport.inputs.farm.background import read_background
from windreport.inputs.farm.crs import find_crs
from windreport.inputs.farm.kml_folders import layout_folder_kinds
from windreport.inputs.farm.layout_columns import (
    layout_columns,
    layout_concern,
    settle_turbine_column,
)
from windreport.inputs.farm.places import LocatedPoints, locate
from windreport.inputs.farm.planning import locate_receptors, read_planning, settle_noise
from windreport.inputs.farm.point_files import PointFile, open_points
from windreport.inputs.farm.positions import keep_turbines, place_turbines
from windreport.inputs.farm.turbine_types import TurbineTypes
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.tables.column_account import account_for
from windreport.language import N_, _, ngettext
from windreport.language import wording as say
from windreport.methods.farm.geodesy import LocalFrame, ground_m, spacings_m
from windreport.model.farm import (
    Farm,
    Place,
    PlacedTurbine,
    missing_extra,
    positions_m,
)
from windreport.model.neighbours import (
    Planning,
)
from windreport.model.turbine import Turbine

_NO_TURBINE = re.compile(r"\b(met ?mast|mast|mât|lidar|sodar|sub-?station|poste)(?![a-z])", re.I)


def read_farm(
    config: SiteConfig, turbines: Sequence[Turbine], folder: SiteFolder, yaml: YamlFile
) -> tuple[Farm | None, Planning | None]:
    farm, planning, location = config.farm, config.planning, config.location
    if farm is None:
        if planning:
            raise yaml.error_at("planning")(
                "Noise, flicker and setbacks need the positions of the turbines.",
                "Add farm: {layout: layout.csv}. A layout may hold a single turbine.",
            )
        return None, None
    _require_libraries(yaml)
    crs = find_crs(farm.crs, location, yaml.error_at("farm", "crs")) if farm.crs else None
    error_at = yaml.error_at("farm", "layout")
    types = TurbineTypes(turbines, config.turbines, folder, error_at)
    file = open_points(farm.layout, N_("layout"), layout_columns(types.is_known), folder, error_at)
    settle_turbine_column(file, types.is_known)
    folders = layout_folder_kinds(file, farm.proposed_folders, farm.existing_folders, yaml)
    existing = keep_turbines(file, folders, bool(farm.proposed_folders), folder)
    point_sets = [locate(file, "T", crs, location)]
    if planning:
        point_sets.append(locate_receptors(planning, turbines, crs, location, folder, yaml))
    _warn_of_rough_datums(point_sets, folder)
    _warn_of_non_turbines(point_sets[0], folder)

    origin = LocalFrame(location.latitude, location.longitude)
    ours = ~np.array(existing)
    frame = origin.centred_on(point_sets[0].latitude[ours], point_sets[0].longitude[ours])
    places = _places(point_sets, frame, folder if planning and not config.terrain else None)
    layout, neighbours = places[: len(existing)], places[len(existing) :]
    placed = place_turbines(file, layout, existing, types, yaml.error_at("turbines", 0))
    cure = "A position's power and rotor are those of its turbine type."
    account_for(file.table, folder, layout_concern(file, [p.turbine for p in placed]), cure)
    _require_spacing(placed, file, turbines[0].rotor_diameter_m or np.inf)
    if planning:
        planning = settle_noise(planning, [p.turbine for p in placed], folder, yaml)
    elif any(position.night_mode for position in placed):
        folder.warn(
            "night-mode-unused",
            _("The layout’s night modes are not applied, so their loss is not in the yield."),
            "Add a planning block with receptors and noise, which also sets the night's hours.",
            serious=True,
        )
    location_m = tuple(frame.to_metres(np.r_[origin.latitude], np.r_[origin.longitude])[0].tolist())
    background = None
    if farm.background:
        layout_m = positions_m(layout)[ours, :2]
        background = read_background(farm.background, crs, frame, layout_m, folder, yaml)
    proposed_first = tuple(sorted(placed, key=lambda position: position.existing))
    return (
        Farm(proposed_first, frame, location_m, farm.wake, background),
        read_planning(planning, neighbours, point_sets[1].file, location) if planning else None,
    )


def _require_libraries(yaml: YamlFile) -> None:
    """Require the farm extra. PyWake and pvlib are slow to import, so are only looked up."""
    try:
        import_module("pyproj")
        absent = next((name for name in ("py_wake", "pvlib") if not find_spec(name)), None)
    except ImportError as error:
        raise missing_extra(yaml.path, error.name) from None
    if absent:
        raise missing_extra(yaml.path, absent)


def _warn_of_rough_datums(files: Sequence[LocatedPoints], folder: SiteFolder) -> None:
    rough = [points for points in files if points.crs.is_rough]
    if not rough:
        return
    mixed = len(rough) < len(files)
    text = (
        _(
            "The transformation from {system} to WGS 84 is not well known here, so the distances "
            "between turbines and receptors may be wrong by a few hundred metres."
        )
        if mixed
        else _(
            "The transformation from {system} to WGS 84 is not well known here, so latitudes and "
            "longitudes may be wrong by a few hundred metres. Distances are not affected."
        )
    )
    folder.warn(
        "rough-datum",
        text.format(system=rough[0].crs.name),
        "Give all points in WGS 84 or its UTM zone, or give farm.crs as a +proj= string with "
        "the surveyor's +towgs84.",
        serious=mixed,
    )


def _warn_of_non_turbines(layout: LocatedPoints, folder: SiteFolder) -> None:
    names = [name for name in layout.names if _NO_TURBINE.search(name.replace("_", " "))]
    if 0 < len(names) < len(layout.names):  # else the word is part of the farm's name
        folder.warn(
            "not-a-turbine",
            _(
                "These points of the layout count as turbines, although their names suggest "
                "otherwise: {names}.",
                names=say.listing(names, most=4),
            ),
            "Remove them from the layout, or rename them.",
            serious=True,
        )


def _places(
    files: Sequence[LocatedPoints], frame: LocalFrame, folder: SiteFolder | None
) -> tuple[Place, ...]:
    """All points in one frame, with missing elevations interpolated. `folder` gets the warning."""
    names = [name for points in files for name in points.names]
    latitude, longitude, given_m = np.hstack(
        [(points.latitude, points.longitude, points.elevation_m) for points in files]
    )
    points_m = np.column_stack([frame.to_metres(latitude, longitude), given_m])
    absent = np.isnan(given_m)
    if absent.all():
        points_m[:, 2] = 0
    elif absent.any():
        points_m[absent, 2] = ground_m(points_m[absent], points_m[~absent])
        if folder:
            folder.warn(
                "missing-elevations",
                ngettext(
                    "No elevation is given for {name}. For noise and flicker, it is interpolated "
                    "from the points that have one.",
                    "No elevation is given for {n} points, the first being {name}. For noise and "
                    "flicker, theirs are interpolated from the points that have one.",
                    int(absent.sum()),
                    name=names[int(np.argmax(absent))],
                ),
                "Give elevation_m for every turbine and receptor, or for none.",
            )
    return tuple(
        Place(
            name,
            float(latitude[index]),
            float(longitude[index]),
            elevation_m,
            *points_m[index].tolist(),
        )
        for index, name in enumerate(names)
        for elevation_m in [None if absent[index] else float(given_m[index])]
    )


def _require_spacing(
    placed: Sequence[PlacedTurbine], file: PointFile, first_rotor_m: float
) -> None:
    """Refuse what is surely a slip. Other close pairs get the warning `close-spacing`."""
    layout = [position.place for position in placed]
    rotors_m = np.array([position.rotor_diameter_m for position in placed])
    ours = np.array([not position.existing for position in placed])
    needed_m = np.minimum(np.add.outer(rotors_m, rotors_m) / 2, first_rotor_m)
    needed_m = np.where(np.outer(ours, ours), needed_m, 1)
    distances_m = spacings_m(positions_m(layout))
    first, second = sorted(divmod(int(np.argmin(distances_m / needed_m)), len(layout)))
    gap_m, rotor_diameter_m = distances_m[first, second], needed_m[first, second]
    if gap_m < 0.99 * rotor_diameter_m:  # a grid's metre is not quite a true one
        where = (
            "on the same spot"
            if gap_m < 1
            else f"{gap_m:.0f} m apart, too close for rotors of {rotor_diameter_m:g} m"
        )
        raise file.error(
            f"Turbines '{layout[first].name}' and '{layout[second].name}' stand {where}.",
            "Remove the duplicate, or correct its coordinates.",
            file.points[second],
        )

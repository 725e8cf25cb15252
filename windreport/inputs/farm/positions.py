"""What stands at each point of a layout: its status, type, hub height and night mode."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from windreport.inputs.detect.vocabulary import words_of
from windreport.inputs.farm.kml_folders import folder_of, warn_of_unclear_layout
from windreport.inputs.farm.point_files import Point, PointFile
from windreport.inputs.farm.point_kinds import Kind, is_turbine_noun, kind_of
from windreport.inputs.farm.turbine_types import TurbineTypes
from windreport.inputs.files.folder import ErrorAt, SiteFolder
from windreport.inputs.turbines.library import search
from windreport.language import N_, _
from windreport.language import wording as say
from windreport.model.farm import STOPPED, Place, PlacedTurbine
from windreport.model.turbine import Turbine, match_mode

_HIGHEST_HUB_M = 300
_HEIGHT = re.compile(r"(\d{1,4}(?:[.,]\d+)?) ?(m?)")
_BLANK = re.compile(r"[-–—?]*|n/?a|nan|null|none|unknown|tb[cd]", re.IGNORECASE)
_YES = ("yes", "y", "true", "1", "x", "oui", "ja", "si", "vrai", "wahr")
_NO = ("no", "n", "false", "0", "non", "nein", "faux", "falsch")
_STOPS = ("stop", "stopped", "off", "shutdown", "shut down", "arret", "aus", "parada", "parado")
_USUAL_MODES = ("normal", "standard", "usual", "default", "full", "full power", "nominal")

# The warning's text, by its code.
_DOUBTS = {
    "unknown-status": N_(
        "A status in {file} is not known, so these points count as proposed turbines: {points}."
    ),
    "unknown-turbine-type": N_(
        "A turbine type in {file} is unknown or has no rotor diameter, so the {turbine} is "
        "assumed to stand at these points: {points}."
    ),
    "unknown-night-mode": N_(
        "A night mode in {file} is not one of its turbine’s, and was not applied: {points}."
    ),
    "unusable-hub-height": N_(
        "A hub height in {file} is not possible, so that of the turbine’s type is used: {points}."
    ),
    "hub-height-assumed": N_(
        "{file} gives no hub height for these library turbines, so one is assumed: {points}."
    ),
    "existing-type-assumed": N_(
        "{file} gives no type for these existing turbines, so each is assumed to be the "
        "{turbine}: {points}."
    ),
}


@dataclass
class _Doubts:
    """Gathers the points of each warning, so that it is given once."""

    points: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    cures: dict[str, dict[str, None]] = field(default_factory=lambda: defaultdict(dict))
    serious: set[str] = field(default_factory=set)

    def add(self, code: str, point: Point, text: str, cure: str, *, serious: bool = True) -> None:
        where = (
            _("line {n}", n=point.line) if point.line else point.cells.get("name") or point.feature
        )
        self.points[code].append(f"{text[:40]} ({where})" if text[:40] != where else where)
        self.cures[code][cure] = None
        self.serious |= {code} if serious else set()

    def warn(self, file: PointFile, folder: SiteFolder, turbine: str = "") -> None:
        for code, points in self.points.items():
            listing = say.listing(points, most=6)
            message = _(_DOUBTS[code], file=file.name, points=listing, turbine=turbine)
            cure = " ".join(list(self.cures[code])[:3])
            folder.warn(code, message, cure, serious=code in self.serious)


def _cell(point: Point, key: str) -> str:
    text = " ".join(point.cells.get(key, "").split())
    return "" if _BLANK.fullmatch(text) else text


def keep_turbines(
    file: PointFile, folders: Mapping[str, Kind | None], chosen: bool, folder: SiteFolder
) -> list[bool]:
    """Leave only turbines in the file, and say which exist. `chosen` if a key named the farm's."""
    doubts = _Doubts()
    statuses = [_status(file, point, doubts) for point in file.points]
    kinds: list[Kind] = []
    for point, status in zip(file.points, statuses, strict=True):
        by_folder = folders[folder_of(point)]
        not_a_turbine = by_folder in ("receptor", "other")
        kinds.append((by_folder if not_a_turbine else status or by_folder) or "proposed")
    doubts.warn(file, folder)
    if "proposed" not in kinds:
        # An operating farm, or one named like a house, is then itself the subject of the report.
        stand_in = "existing" if "existing" in kinds else None
        kinds = ["proposed" if stand_in in (kind, None) else kind for kind in kinds]
        folder.warn(
            "none-proposed",
            _(
                "No point of {file} is marked as a proposed turbine, so those with another status "
                "count as the farm’s own.",
                file=file.name,
            ),
            "Give the farm's own turbines the status proposed, or set farm.proposed_folders.",
            serious=True,
        )
    elif not chosen:
        by_default = [
            folder_of(point)
            for point, status, kind in zip(file.points, statuses, kinds, strict=True)
            if kind == "proposed" and not status
        ]
        warn_of_unclear_layout(file, {name: folders[name] for name in by_default}, folder)
    kept = [kind in ("proposed", "existing") for kind in kinds]
    if not (chosen or all(kept)):
        left_out = [point for point, keep in zip(file.points, kept, strict=True) if not keep]
        names = (_cell(point, "name")[:40] or point.feature or "?" for point in left_out)
        folder.warn(
            "points-left-out",
            _(
                "By their folder or status, these points of {file} are not turbines: {points}.",
                file=file.name,
                points=say.listing(names, most=4),
            ),
            "If one is a turbine, change its status, or set farm.proposed_folders.",
        )
    file.keep(kept, "layout")
    return [kind == "existing" for kind, keep in zip(kinds, kept, strict=True) if keep]


def _status(file: PointFile, point: Point, doubts: _Doubts) -> Kind | None:
    text = _cell(point, "status")
    if not text or is_turbine_noun(text):
        return None
    asked = kind_of(file.table.heading("status").words)  # a column "existing" holds yes or no
    if asked and (answer := words_of(text).removesuffix(".0")) in (*_YES, *_NO):
        return "existing" if (answer in _YES) == (asked == "existing") else "proposed"
    kind = kind_of(text)
    if kind is None:
        doubts.add("unknown-status", point, text, "A status is proposed or existing.")
    return kind


def place_turbines(
    file: PointFile,
    places: Sequence[Place],
    existing: Sequence[bool],
    types: TurbineTypes,
    first_error_at: ErrorAt,
) -> list[PlacedTurbine]:
    """In the order of the file."""
    doubts, first, placed = _Doubts(), types.entries[0], []
    for point, place, exists in zip(file.points, places, existing, strict=True):
        hub_m = _hub_height_m(file, point)
        turbine, named = _type(point, hub_m, types, doubts)
        if turbine.rotor_diameter_m is None:
            raise first_error_at(
                f"The farm is built of '{turbine.name}', whose rotor diameter is not known.",
                "Add rotor_diameter_m: wakes, spacing and flicker all depend on it.",
            )
        if exists and not _cell(point, "turbine_type"):
            cure = "Give each its turbine and hub_height_m, as columns or as data."
            doubts.add("existing-type-assumed", point, place.name, cure, serious=False)
        if hub_m is None or hub_m <= turbine.rotor_diameter_m / 2:
            hub_m = turbine.hub_height_m
            if text := _cell(point, "hub_height_m"):
                cure = f"Give metres above the ground, from the rotor's radius to {_HIGHEST_HUB_M}."
                doubts.add("unusable-hub-height", point, text, cure)
            elif named and not types.is_entry(turbine):
                text, cure = f"{place.name}, {say.height(hub_m)}", "Add a column hub_height_m."
                doubts.add("hub-height-assumed", point, text, cure, serious=not exists)
        placed.append(
            PlacedTurbine(
                place,
                types.at_height(turbine, hub_m),
                turbine.rotor_diameter_m,
                exists,
                _night_mode(point, turbine, doubts),
                type_name=turbine.name,
                type_named=named,
            )
        )
    doubts.warn(file, types.folder, first.name)
    return placed


def _hub_height_m(file: PointFile, point: Point) -> float | None:
    match = _HEIGHT.fullmatch(_cell(point, "hub_height_m"))
    if not match:
        return None
    scale = 1 if match[2] else file.table.scale("hub_height_m")
    height_m = round(float(match[1].replace(",", ".")) * scale, 1)
    return height_m if 0 < height_m <= _HIGHEST_HUB_M else None


def _type(
    point: Point, hub_m: float | None, types: TurbineTypes, doubts: _Doubts
) -> tuple[Turbine, bool]:
    """The turbine, and whether the layout named it."""
    first, text = types.entries[0], _cell(point, "turbine_type")
    if not text or (is_turbine_noun(text) and not types.is_known(text)):
        return first, False
    turbine = types.find(text, hub_m)
    if turbine and (turbine.rotor_diameter_m or turbine is first):
        return turbine, True
    if turbine:
        cure = f"Give '{turbine.name}' its rotor_diameter_m."
    else:
        choices = [entry.name for entry in types.entries]
        choices += [model.model for model in search(re.split(r"[/_.]|(?<=\d)-", text[:40])[0])[:3]]
        cure = (
            f"Name one of: {', '.join(dict.fromkeys(choices))}; or another model listed by "
            "'windreport turbines'; or add an entry of that name to turbines."
        )
    doubts.add("unknown-turbine-type", point, text, cure)
    return first, False


def _night_mode(point: Point, turbine: Turbine, doubts: _Doubts) -> str | None:
    text = _cell(point, "night_mode")
    if not text or text in turbine.mode_names:
        return text or None
    words = words_of(text[:100])
    for spelling in (text, f"Mode {text}"):
        if name := match_mode(spelling, turbine.mode_names):
            return name
    if words in _STOPS:
        return STOPPED
    if words in _USUAL_MODES:
        return turbine.mode
    choices = ", ".join((*turbine.mode_names, STOPPED))
    doubts.add("unknown-night-mode", point, text, f"The choices for {turbine.name}: {choices}.")
    return None

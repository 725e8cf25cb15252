"""Which folders of a KML file, or layers of a GIS, hold which turbines, and the receptors."""

from collections.abc import Iterable, Mapping, Sequence

from windreport.inputs.config.yaml_file import YamlFile
from windreport.inputs.farm.point_files import FOLDER_SEPARATOR, Point, PointFile
from windreport.inputs.farm.point_kinds import TURBINE_NOUN, Kind, kind_of, mentions
from windreport.inputs.files.folder import ErrorAt, SiteFolder
from windreport.language import _
from windreport.language import wording as say

_ALTERNATIVE = r"options?|alternati\w+|variante?s?|versions?|scenarios?|layouts?|rev|v \d+|old"


def folder_of(point: Point) -> str:
    return point.cells.get("folder", "")


def folder_kinds(file: PointFile) -> dict[str, Kind | None]:
    """What each folder's name says that it holds. A folder around every point says nothing."""
    paths = {name: name.split(FOLDER_SEPARATOR) for name in map(folder_of, file.points)}
    depth = 0
    while len({tuple(path[: depth + 1]) for path in paths.values()}) == 1:
        if all(len(path) <= depth for path in paths.values()):
            break
        depth += 1
    kinds: dict[str, Kind | None] = {}
    for name, path in paths.items():
        said = [kind for part in reversed(path[depth:]) if (kind := kind_of(part))]
        said.sort(key=lambda kind: kind in ("proposed", "existing"))
        kinds[name] = said[0] if said else None
    return kinds


def chosen_folders(file: PointFile, names: Sequence[str], error_at: ErrorAt) -> set[str]:
    """The folders of these names, with those inside them."""

    def enclosed(name: str) -> str:
        return f"{FOLDER_SEPARATOR}{name.strip().casefold()}{FOLDER_SEPARATOR}"

    folders, chosen = dict.fromkeys(map(folder_of, file.points)), set()
    for name in names:
        matches = {folder for folder in folders if enclosed(name) in enclosed(folder)}
        if not matches:
            choices = ", ".join(filter(None, folders))
            raise error_at(
                f"{file.name} has no folder '{name}' that holds points.",
                f"Its folders are: {choices}." if choices else "It has none: remove this key.",
            )
        chosen |= matches
    return chosen


def layout_folder_kinds(
    file: PointFile, proposed: Sequence[str], existing: Sequence[str], yaml: YamlFile
) -> dict[str, Kind | None]:
    """The keys of site.yaml overrule the names."""
    kinds = folder_kinds(file)
    if proposed:
        ours = chosen_folders(file, proposed, yaml.error_at("farm", "proposed_folders"))
        kinds = {
            name: "proposed" if name in ours else "existing" if kind == "existing" else "other"
            for name, kind in kinds.items()
        }
    theirs = chosen_folders(file, existing, yaml.error_at("farm", "existing_folders"))
    return kinds | dict.fromkeys(theirs, "existing")


def warn_of_unclear_layout(
    file: PointFile, kinds: Mapping[str, Kind | None], folder: SiteFolder
) -> None:
    """`kinds` are those of the folders whose points count as proposed for want of a status."""
    unclear = any(
        kind is None or mentions(_ALTERNATIVE, _innermost(name)) for name, kind in kinds.items()
    )
    if len(kinds) > 1 and unclear:
        folder.warn(
            "folders-unclear",
            _(
                "The points in these folders of {file} all count as proposed turbines, though "
                "their names do not say that they belong together: {folders}.",
                file=file.name,
                folders=_listing(kinds),
            ),
            "Name the farm's own in farm.proposed_folders, and other farms' in "
            "farm.existing_folders.",
            serious=True,
        )


def keep_receptor_folders(
    file: PointFile, chosen: Sequence[str], folder: SiteFolder, yaml: YamlFile
) -> None:
    """Leave only the receptors in the file. A folder whose name doesn't say is kept."""
    kinds = folder_kinds(file)
    if chosen:
        kept = chosen_folders(file, chosen, yaml.error_at("planning", "receptor_folders"))
    else:
        dwellings = {name for name, kind in kinds.items() if kind == "receptor"}
        # Without a folder of dwellings, "Existing" and "Neighbours" may well be houses.
        unclear = {
            name
            for name, kind in kinds.items()
            if kind not in ("receptor", "other")
            and not mentions(rf"{TURBINE_NOUN}|layout|wind ?farms?", _innermost(name))
            and not (kind and dwellings and not mentions(r"neighbou?rs|voisins", name))
        }
        kept = dwellings | unclear or set(kinds)
        if unclear and len(kept) > 1:
            folder.warn(
                "folders-unclear",
                _(
                    "The points in these folders of {file} count as receptors, though their names "
                    "do not say so: {folders}.",
                    file=file.name,
                    folders=_listing(name for name in kinds if name in unclear),
                ),
                "Name the folders of receptors in planning.receptor_folders.",
                serious=True,
            )
    if not chosen and (left_out := [name for name in kinds if name not in kept]):
        folder.warn(
            "points-left-out",
            _(
                "By their names, these folders of {file} hold no receptors: {folders}.",
                file=file.name,
                folders=_listing(left_out),
            ),
            "To confirm or change that, set planning.receptor_folders.",
        )
    file.keep([folder_of(point) in kept for point in file.points], "receptors")


def _innermost(name: str) -> str:
    return name.rpartition(FOLDER_SEPARATOR)[2]


def _listing(names: Iterable[str]) -> str:
    return say.listing((_innermost(name)[:60] or _("no folder") for name in names), most=8)

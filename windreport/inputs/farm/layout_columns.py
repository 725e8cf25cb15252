"""A layout's columns for each position's type, hub height, status and night mode."""

import re
from collections.abc import Callable, Sequence

from windreport.inputs.detect.vocabulary import words_of
from windreport.inputs.farm.point_columns import MODEL, PLACE_COLUMNS, place_concern
from windreport.inputs.farm.point_files import PointFile
from windreport.inputs.farm.point_kinds import TURBINE_NOUN, is_turbine_noun, kind_of
from windreport.inputs.tables.column_account import Concern, varies
from windreport.inputs.tables.headings import Field, Heading
from windreport.language import N_
from windreport.model.turbine import Turbine

_OF_TURBINE = rf"(?:(?:{TURBINE_NOUN}|t|machine) ?)?"
_OF_THE = rf"(?: (?:d |de l |de |del |of )?(?:{TURBINE_NOUN}|machine))?"
_TURBINE_HEADING = re.compile(
    r"hub|\bhh\b|naben|moyeu|buje|rotor|diam|durchmesser|model|\b(?:\w*typ|type|tipo)\b|rated"
    r"|capacity|power|puissance|leistung|potencia|height|hauteur|hohe|altura"
)
_STATUS_HEADING = re.compile(r"exist|bestand|curtail|brid|night|nuit|nacht|folder|layer|phase")
_KIND_HEADING = r"typ|type|tipo|kind|category|categorie|class"


def _are_kinds(cells: Sequence[str]) -> bool:
    """Whether the cells say what the points are, as in "turbine" or "existing"."""
    return all(kind_of(cell) or is_turbine_noun(cell) for cell in cells if cell)


def layout_columns(is_type: Callable[[str], bool]) -> tuple[Field, ...]:
    """`is_type` says if a cell is the name of a known turbine."""

    def holds_status(cells: Sequence[str], heading: Heading) -> bool:
        if not re.fullmatch(_KIND_HEADING, heading.words):
            return True
        return _are_kinds(cells) and not any(map(is_type, set(cells)))

    status = r"status|statut|state|etat|estado|stato|zustand"
    return (
        *PLACE_COLUMNS,
        Field(
            "status",
            N_("Status"),
            (),
            (
                rf"(?:(?:{TURBINE_NOUN}|planning|project|development) )?(?:{status}){_OF_THE}",
                r"(?:is )?(?:existing|existante?|existente|bestand|proposed|new)",
                _KIND_HEADING,
            ),
            plausible=holds_status,
        ),
        Field(
            "turbine_type",
            N_("Turbine type"),
            (),
            (
                rf"{_OF_TURBINE}model[elo]?(?: name)?{_OF_THE}",
                rf"{_OF_TURBINE}(?:typ|type|tipo)(?: name)?{_OF_THE}|machine",
            ),
        ),
        Field(
            "hub_height_m",
            N_("Hub height"),
            (),
            (
                rf"{_OF_TURBINE}(?:hub ?(?:height|ht|hgt|h)?|hh|h hub|height hub|z hub)(?: agl)?",
                r"nabenhoe?he|nh|ashoogte|navhojde?|(?:hauteur|h) (?:d[eu] |au )?moyeu",
                r"alt(?:ura|ezza) (?:del? |do |al )?(?:buje|cubo|mozzo)",
            ),
            ("length",),
        ),
        Field(
            "night_mode",
            N_("Night mode"),
            (),
            (
                r"night(?: ?time)?(?: noise| operating)? mode|(?:noise )?mode (?:at )?night",
                r"(?:mode|bridage) (?:de )?(?:nuit|nocturne)|modo nocturno"
                r"|nacht ?(?:modus|betrieb)",
            ),
        ),
    )


def settle_turbine_column(file: PointFile, is_type: Callable[[str], bool]) -> None:
    """A column `turbine` is the name, unless another gives that or its values are known types."""
    table = file.table
    for position, heading in enumerate(table.headings):
        if table.has("turbine_type") or not is_turbine_noun(heading.words):
            continue
        cells = [cell for cell in file.column(position) if cell]
        is_name = table.positions.get("name") == position
        other_names = [rival for rival in table.rivals.get("name", ()) if rival != position]
        repeats = len(set(cells)) < len(cells)
        named_elsewhere = bool(other_names and repeats) if is_name else bool(cells)
        if any(map(is_type, set(cells))) or (heading.words == "turbine" and named_elsewhere):
            file.take("turbine_type", position)
            if is_name:
                file.take("name", other_names[0] if other_names else None)


def layout_concern(file: PointFile, turbines: Sequence[Turbine] = ()) -> Concern:
    """Judge unused columns. One that only repeats the sizes of each point's turbine is harmless."""

    def concern(heading: Heading, cells: Sequence[str]) -> bool | None:
        if _TURBINE_HEADING.search(heading.words) or all(map(MODEL.search, filter(None, cells))):
            cells = file.column(file.table.headings.index(heading))
            if not turbines:
                return varies(cells) or any(map(numbers_in, cells))
            pairs = set(zip(cells, turbines, strict=True))
            tells_apart = len({(c.casefold(), t) for c, t in pairs}) > len(set(turbines))
            return tells_apart or not all(sizes_of(t).issuperset(numbers_in(c)) for c, t in pairs)
        if _STATUS_HEADING.search(heading.words):
            return varies(cells) or None
        return place_concern(heading, cells)

    return concern


def sizes_of(turbine: Turbine) -> set[float | None]:
    sizes = (turbine.hub_height_m, turbine.rotor_diameter_m, turbine.rated_kw)
    return {*numbers_in(turbine.name), *sizes, turbine.rated_kw / 1000}


def numbers_in(text: str) -> list[float]:
    return [float(word) for word in words_of(text[:100]).split() if word[0] in "0123456789"]

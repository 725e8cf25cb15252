"""The Farm chapter's tables of turbine types, and its section on the existing turbines."""

from collections import defaultdict
from collections.abc import Iterable

from windreport.chapters.common.blocks import (
    Block,
    Cell,
    Column,
    Data,
    Heading,
    Paragraph,
    Table,
)
from windreport.language import _, ngettext
from windreport.language import wording as say
from windreport.model.farm import Farm, FarmYield, PlacedTurbine
from windreport.model.turbine import Turbine


def _by_type(turbines: Iterable[PlacedTurbine]) -> Data:
    groups: dict[Turbine, list[PlacedTurbine]] = defaultdict(list)
    for placed in turbines:
        groups[placed.turbine].append(placed)
    columns = [
        Column(_("Turbine type")),
        Column(_("Number"), "", say.whole),
        Column(_("Rated power"), "kW", say.plain),
        Column(_("Rotor"), "m", say.plain),
        Column(_("Hub height"), "m", say.plain),
        Column(_("Positions")),
    ]
    rows: list[tuple[Cell, ...]] = [
        (
            *(group[0].type_name, len(group), turbine.rated_kw, group[0].rotor_diameter_m),
            *(turbine.hub_height_m, ", ".join(placed.place.name for placed in group)),
        )
        for turbine, group in groups.items()
    ]
    return Data(columns, rows)


def types_table(farm: Farm) -> list[Block]:
    if len(farm.fleet) == 1:
        return []
    return [Table("farm-types", _("Proposed turbines, by type."), _by_type(farm.proposed))]


def existing_blocks(farm: Farm, farm_yield: FarmYield) -> list[Block]:
    if not farm.existing:
        return []
    sentences = [
        ngettext(
            "The layout includes {n} existing turbine, whose energy is not part of the farm’s "
            "yield.",
            "The layout includes {n} existing turbines, whose energy is not part of the farm’s "
            "yield.",
            len(farm.existing),
        )
    ]
    if wakes := farm_yield.wakes:
        sentences.append(
            _(
                "Taken separately, the farm’s internal wake loss is {own}, and the external wake "
                "loss caused by the existing turbines is {existing}. Together they give {total}.",
                own=say.percent(wakes.own_loss_pct),
                existing=say.percent(wakes.existing_loss_pct),
                total=say.percent(farm_yield.applied_wake_loss_pct),
            )
        )
    assumed = [placed.place.name for placed in farm.existing if not placed.type_named]
    note = _("The type is assumed for {names}.", names=say.listing(assumed, 4)) if assumed else ""
    return [
        Heading(_("Existing turbines")),
        Paragraph(" ".join(sentences)),
        Table("existing", _("Existing turbines, by type."), _by_type(farm.existing), note),
    ]

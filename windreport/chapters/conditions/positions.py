"""The effective turbulence at each turbine of a farm, and the class that it calls for."""

from collections.abc import Callable

from windreport.chapters.common import columns as col
from windreport.chapters.common.blocks import Block, Column, Data, Heading, Paragraph, Ref, Table
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.conditions import iec
from windreport.model.conditions import Conditions, HubConditions, PositionConditions


def _category(hub: HubConditions) -> str | None:
    return hub.iec_class.turbulence if hub.iec_class else None


def class_in_wakes(conditions: Conditions) -> str:
    """A sentence on the weakest class that suits every position, if each has a class."""
    classes = [position.hub.iec_class for position in conditions.positions]
    speeds = [needed.speed for needed in classes if needed]
    categories = [needed.turbulence for needed in classes if needed and needed.turbulence]
    if not classes or len(categories) < len(classes):
        return ""
    if classes == [conditions.of(conditions.positions[0].hub.turbine).iec_class]:
        return ""  # a lone turbine, which no wake reaches
    if iec.SPECIAL in (*speeds, *categories):
        return _(
            "With wake-added turbulence, at least one turbine position exceeds the standard IEC "
            "classes, and requires the special class S."
        )
    return _(
        "With wake-added turbulence, the lowest IEC class that covers every turbine position is "
        "{name}.",
        name=iec.strongest(speeds) + iec.strongest(categories),
    )


def position_blocks(
    conditions: Conditions, describe: Callable[[HubConditions], tuple[str | None, ...]]
) -> list[Block]:
    """`describe` gives the class needed, the classes built for, and whether they suit."""

    def is_known(position: PositionConditions) -> bool:
        return position.effective_turbulence is not None or bool(_category(position.hub))

    if not any(map(is_known, conditions.positions)):
        return []
    columns = [
        col.turbine(),
        Column(_("Hub height"), "m", say.plain),
        col.mean_speed(),
        Column(_("Effective turbulence"), "%", say.tenths),
        Column(_("Class required")),
        Column(_("Design class")),
        Column(_("Suitable")),
    ]
    rows = [
        (
            *(position.name, position.hub.turbine.hub_height_m, position.hub.mean_ms),
            position.effective_turbulence and 100 * position.effective_turbulence,
            *describe(position.hub),
        )
        for position in conditions.positions
    ]
    text = _(
        "A turbine in the wake of another is exposed to higher turbulence. {table} gives the "
        "effective turbulence at each position: the constant intensity that would cause the same "
        "fatigue damage to the blades."
    )
    note = _(
        "The measured representative turbulence is assumed to apply at every hub and in every "
        "direction. Wake-added turbulence follows Frandsen’s model, weighted over the directions "
        "with a Wöhler exponent of 10."
    )
    if any(str(cell).endswith("*") for row in rows for cell in row[4:]):
        note += " " + _(
            "* The upper end of the 50-year speed’s interval would require a stronger class."
        )
    return [
        Heading(_("Conditions at each turbine position")),
        Paragraph(text, table=Ref("position-classes")),
        Table(
            "position-classes",
            _("Effective turbulence at 15 m/s, and the IEC class required at each position."),
            Data(columns, rows).without_empty_columns(),
            note=note,
        ),
    ]

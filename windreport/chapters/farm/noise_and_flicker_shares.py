"""Each receptor's noise and flicker in parts: by farm, by wind speed, and before curtailment."""

from collections.abc import Sequence

from windreport.chapters.common.blocks import Block, Cell, Column, Data, Paragraph, Ref, Table
from windreport.language import _
from windreport.language import wording as say
from windreport.model.farm import Farm
from windreport.model.neighbours import Neighbours, Planning
from windreport.model.verdict import CriterionName

_MAX_ROWS = 20

Values = tuple[Column, Sequence[Cell]]  # a column, with its cell for each receptor


def _table(
    table_id: str, caption: str, neighbours: Neighbours, by: CriterionName, values: Sequence[Values]
) -> Table:
    """The receptors with the highest value of `by` come first."""
    impacts = neighbours.impacts
    order = sorted(range(len(impacts)), key=lambda index: -(impacts[index].value(by) or 0))
    columns = [Column(_("Receptor")), *(column for column, _cells in values)]
    rows = [(impacts[i].name, *(cells[i] for _column, cells in values)) for i in order]
    note = _("The most exposed receptors are shown. The table’s data file lists them all.")
    return Table(
        table_id,
        caption,
        Data(columns, rows[:_MAX_ROWS]),
        note if len(rows) > _MAX_ROWS else "",
        full=Data(columns, rows),
    )


def _parts(neighbours: Neighbours, name: CriterionName) -> list[Values]:
    """Those that differ from the total, and then the total."""
    impacts = neighbours.impacts
    titles = {"proposed": _("Proposed farm"), "existing": _("Existing turbines")}
    titles = titles if impacts[0].existing else {}
    titles["total"] = _("Total")
    if any(getattr(i.uncurtailed, name) != i.value(name) for i in impacts):
        titles["uncurtailed"] = _("Total without curtailment")
    return [
        (Column(title, "", say.tenths), [getattr(getattr(i, part), name) for i in impacts])
        for part, title in titles.items()
    ]


def noise(neighbours: Neighbours, *, night: bool) -> list[Block]:
    name: CriterionName = "night_noise_dba" if night else "noise_dba"
    values = _parts(neighbours, name)
    if len(values) == 1:
        return []
    limits = [
        impact.receptor.night_limit_dba if night else impact.receptor.limits.get(name)
        for impact in neighbours.impacts
    ]
    values += [(Column(_("Limit"), "", say.plain), limits)] * any(limits)
    if night:
        caption = _("Noise at night at each receptor, in dB(A).")
    else:
        caption = _("Noise at each receptor with every turbine in its normal mode, in dB(A).")
    return [_table(f"{'night-' * night}noise-shares", caption, neighbours, name, values)]


def noise_by_speed(farm: Farm, neighbours: Neighbours) -> list[Block]:
    values = [
        (Column(say.plain(row.speed_ms), "", say.tenths), row.noise_dba)
        for row in neighbours.noise_by_speed
    ]
    caption = _(
        "Noise in the normal modes, in dB(A), by the wind speed at the hub of {name}, in m/s.",
        name=farm.turbines[0].place.name,
    )
    return [_table("noise-by-speed", caption, neighbours, "noise_dba", values)] if values else []


def flicker(planning: Planning, neighbours: Neighbours) -> list[Block]:
    values = _parts(neighbours, "flicker_hours_per_year")
    caption = _("Hours of shadow flicker a year at each receptor, in the worst case.")
    blocks: list[Block] = []
    if planning.sunshine_pct:
        expected_h = [impact.expected_flicker_hours_per_year for impact in neighbours.impacts]
        values.append((Column(_("Expected"), "", say.tenths), expected_h))
        caption = _("Hours of shadow flicker a year: the worst case, and the expected total.")
        text = _(
            "{table} also gives the expected shadow flicker, which is at most {hours} hours a "
            "year. It allows for each month’s sunshine, and for the turbines’ operating time and "
            "orientation. The limits apply to the worst case."
        )
        most = say.tenths(max(hours or 0 for hours in expected_h))
        blocks.append(Paragraph(text, table=Ref("flicker-shares"), hours=most))
    if len(values) > 1:
        blocks.append(
            _table("flicker-shares", caption, neighbours, "flicker_hours_per_year", values)
        )
    return blocks

"""The night modes and the flicker stops: what they are, and what they cost."""

import numpy as np

from windreport.chapters.common.blocks import (
    Block,
    Column,
    Data,
    Dataset,
    Figure,
    Heading,
    Paragraph,
    Ref,
    Table,
)
from windreport.chapters.farm import noise_and_flicker_notes as basis
from windreport.chapters.farm.receptor_tables import spells_data
from windreport.figures.neighbours import flicker_calendars
from windreport.language import _, ngettext
from windreport.language import wording as say
from windreport.methods.arrays import Ints
from windreport.model.farm import STOPPED, Farm, FarmYield
from windreport.model.neighbours import Neighbours, NoiseSettings, Planning

_CALENDARS_IN_A_FIGURE = 8
_MAX_CALENDARS = 24


def night_modes(
    farm: Farm, farm_yield: FarmYield | None, planning: Planning, neighbours: Neighbours
) -> list[Block]:
    if neighbours.noise_loss_pct is None and not any(neighbours.night_modes):
        return []
    losses_pct = neighbours.noise_loss_pct or [None] * len(farm.proposed)
    heading, noise = Heading(_("Noise curtailment")), planning.noise or NoiseSettings()
    rows = [
        (
            placed.place.name,
            placed.turbine.name,
            _("Stopped") if mode == STOPPED else mode,
            _("Layout") if placed.night_mode else _("Calculation"),
            noise.sound_power_of(placed.turbine, mode).loudest_dba
            if planning.noise and mode != STOPPED
            else None,
            loss_pct,
        )
        for placed, mode, loss_pct in zip(
            farm.proposed, neighbours.night_modes, losses_pct, strict=True
        )
        if mode
    ]
    if not rows:
        if any(
            (i.total.night_noise_dba or 0) > (i.receptor.night_limit_dba or np.inf)
            for i in neighbours.impacts
        ):
            text = _("No choice of night modes would meet the limit, so no turbine is curtailed.")
        else:
            text = _("No turbine needs a quieter mode at night, so no energy is lost to it.")
        return [heading, Paragraph(text)]
    start, end = noise.night.split("-")
    sentences = [
        ngettext(
            "From {start} to {end}, {n} turbine runs as {table} gives it, in every wind.",
            "From {start} to {end}, {n} turbines run as {table} gives them, in every wind.",
            len(rows),
            start=start,
            end=end,
            table="{table}",
        ),
        *([_cost(farm_yield.noise_loss_pct)] if farm_yield else []),
    ]
    if any(
        m and not p.night_mode for p, m in zip(farm.proposed, neighbours.night_modes, strict=True)
    ):
        sentences.append(
            _("The modes were chosen to keep the night limits for the least lost energy.")
        )
    columns = [
        Column(_("Turbine")),
        Column(_("Type")),
        Column(_("Night mode")),
        Column(_("Set by")),
        Column(_("Sound power"), "dB(A)", say.tenths),
        Column(_("Energy lost"), "%", say.tenths),
    ]
    return [
        heading,
        Paragraph(" ".join([*sentences, basis.clock(planning)]), table=Ref("night-modes")),
        Table(
            "night-modes",
            _("Each curtailed turbine’s night mode, and the share of its yield that is lost.")
            if farm_yield
            else _("Each curtailed turbine’s night mode."),
            Data(columns, rows).without_empty_columns(),
        ),
    ]


def _cost(loss_pct: float | None) -> str:
    text = _("That costs {loss} of the farm’s yield, which is counted in its net AEP.")
    return text.format(loss=say.percent(loss_pct or 0))


def flicker_stops(
    farm: Farm, farm_yield: FarmYield | None, planning: Planning, neighbours: Neighbours
) -> list[Block]:
    if neighbours.flicker_loss_pct is None and not any(s.size for s in neighbours.flicker_stops):
        return []
    heading, names = Heading(_("Flicker curtailment")), [place.name for place in farm.layout]
    stops = {n: s for n, s in zip(names, neighbours.flicker_stops, strict=True) if s.size}
    if not stops:
        return [
            heading,
            Paragraph(_("No turbine is stopped for flicker, so no energy is lost to it.")),
        ]
    loss_pct = dict(zip(names, neighbours.flicker_loss_pct or (), strict=False))
    rows = [
        (name, int(spells[:, 2].sum()) / 60, np.unique(spells[:, 0]).size, loss_pct.get(name))
        for name, spells in stops.items()
    ]
    columns = [
        Column(_("Turbine")),
        Column(_("Time stopped"), _("h/year"), say.hundredths),
        Column(_("Days with a stop"), "", say.whole),
        Column(_("Energy lost"), "%", say.hundredths),
    ]
    text = ngettext(
        "To limit flicker, {n} turbine is stopped by the calendar, as {table} sums up.",
        "To limit flicker, {n} turbines are stopped by the calendar, as {table} sums up.",
        len(stops),
        table="{table}",
    )
    if farm_yield:
        remark = _("Every stop counts, sunny or not. With a light sensor, less would be lost.")
        text += f" {_cost(farm_yield.flicker_loss_pct)} {remark}"
    return [
        heading,
        Paragraph(text, table=Ref("flicker-stops")),
        Table(
            "flicker-stops",
            _("Each turbine’s stops for flicker, and the share of its yield that is lost.")
            if farm_yield
            else _("Each turbine’s stops for flicker."),
            Data(columns, rows).without_empty_columns(),
        ),
        *_calendars(planning, stops),
        Dataset(
            "flicker-stop-times",
            _("The start and length of every stop for flicker."),
            spells_data(_("Turbine"), stops, planning),
        ),
    ]


def _calendars(planning: Planning, stops: dict[str, Ints]) -> list[Block]:
    longest = sorted(stops, key=lambda name: -stops[name][:, 2].sum())[:_MAX_CALENDARS]
    drawn, caption = [name for name in stops if name in longest], _("When each turbine must stop.")
    if len(drawn) < len(stops):
        caption += " " + _(
            "Those that stop for longest are drawn, and the data file holds them all."
        )
    figures: list[Block] = []
    for number, first in enumerate(range(0, len(drawn), _CALENDARS_IN_A_FIGURE), 1):
        part = {name: stops[name] for name in drawn[first : first + _CALENDARS_IN_A_FIGURE]}
        alt = _(
            "Stops by day of the year and time of day for {names}.", names=say.listing(part, most=4)
        )
        figures.append(
            Figure(
                f"flicker-stop-calendar-{number}",
                f"{caption} {basis.clock(planning)}",
                alt,
                flicker_calendars(list(part), list(part.values())),
                spells_data(_("Turbine"), part, planning),
            )
        )
    return figures

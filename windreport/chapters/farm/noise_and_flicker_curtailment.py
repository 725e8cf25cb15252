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
from windreport.figures.deferred import flicker_calendars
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
            text = _(
                "No turbine requires a noise-reduced mode at night, so there is no associated loss."
            )
        return [heading, Paragraph(text)]
    start, end = noise.night.split("-")
    sentences = [
        ngettext(
            "From {start} to {end}, {n} turbine operates as shown in {table}, at all wind speeds "
            "and directions.",
            "From {start} to {end}, {n} turbines operate as shown in {table}, at all wind speeds "
            "and directions.",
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
            _("The modes were selected to meet the night limits with the least energy loss.")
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
            _("Night mode and energy loss of each curtailed turbine.")
            if farm_yield
            else _("Night mode of each curtailed turbine."),
            Data(columns, rows).without_empty_columns(),
        ),
    ]


def _cost(loss_pct: float | None) -> str:
    text = _("The resulting loss is {loss} of the farm’s yield, and is included in its net AEP.")
    return text.format(loss=say.percent(loss_pct or 0))


def flicker_stops(
    farm: Farm, farm_yield: FarmYield | None, planning: Planning, neighbours: Neighbours
) -> list[Block]:
    if neighbours.flicker_loss_pct is None and not any(s.size for s in neighbours.flicker_stops):
        return []
    heading, names = Heading(_("Shadow flicker curtailment")), [place.name for place in farm.layout]
    stops = {n: s for n, s in zip(names, neighbours.flicker_stops, strict=True) if s.size}
    if not stops:
        return [
            heading,
            Paragraph(
                _("No turbine is shut down for shadow flicker, so there is no associated loss.")
            ),
        ]
    loss_pct = dict(zip(names, neighbours.flicker_loss_pct or (), strict=False))
    rows = [
        (name, int(spells[:, 2].sum()) / 60, np.unique(spells[:, 0]).size, loss_pct.get(name))
        for name, spells in stops.items()
    ]
    columns = [
        Column(_("Turbine")),
        Column(_("Shutdown time"), _("h/year"), say.hundredths),
        Column(_("Days with a shutdown"), "", say.whole),
        Column(_("Energy lost"), "%", say.hundredths),
    ]
    text = ngettext(
        "To limit shadow flicker, {n} turbine is shut down to a fixed calendar, summarised in "
        "{table}.",
        "To limit shadow flicker, {n} turbines are shut down to a fixed calendar, summarised in "
        "{table}.",
        len(stops),
        table="{table}",
    )
    if farm_yield:
        remark = _(
            "Every shutdown is assumed to take place, whether or not the sun shines. A light "
            "sensor would reduce the loss."
        )
        text += f" {_cost(farm_yield.flicker_loss_pct)} {remark}"
    return [
        heading,
        Paragraph(text, table=Ref("flicker-stops")),
        Table(
            "flicker-stops",
            _("Shadow flicker shutdowns and energy loss of each turbine.")
            if farm_yield
            else _("Shadow flicker shutdowns of each turbine."),
            Data(columns, rows).without_empty_columns(),
        ),
        *_calendars(planning, stops),
        Dataset(
            "flicker-stop-times",
            _("Start and duration of each shadow flicker shutdown."),
            spells_data(_("Turbine"), stops, planning),
        ),
    ]


def _calendars(planning: Planning, stops: dict[str, Ints]) -> list[Block]:
    longest = sorted(stops, key=lambda name: -stops[name][:, 2].sum())[:_MAX_CALENDARS]
    drawn, caption = (
        [name for name in stops if name in longest],
        _("Shutdown calendar of each turbine."),
    )
    if len(drawn) < len(stops):
        caption += " " + _(
            "Those with the longest shutdowns are shown, and the data file lists them all."
        )
    figures: list[Block] = []
    for number, first in enumerate(range(0, len(drawn), _CALENDARS_IN_A_FIGURE), 1):
        part = {name: stops[name] for name in drawn[first : first + _CALENDARS_IN_A_FIGURE]}
        alt = _(
            "Shutdowns by day of the year and time of day for {names}.",
            names=say.listing(part, most=4),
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

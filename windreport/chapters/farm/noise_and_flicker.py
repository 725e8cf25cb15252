"""Distance, noise and shadow flicker at each receptor, against its limits."""

from collections.abc import Sequence

from windreport.chapters.common.blocks import (
    Block,
    Chapter,
    Column,
    Data,
    Figure,
    Finding,
    Heading,
    Paragraph,
    Ref,
)
from windreport.chapters.common.curtailment import curtailment_cost
from windreport.chapters.common.markers import map_caption, marks
from windreport.chapters.farm import noise_and_flicker_curtailment as curtailment
from windreport.chapters.farm import noise_and_flicker_notes as basis
from windreport.chapters.farm import noise_and_flicker_shares as shares
from windreport.chapters.farm.noise_and_flicker_notes import notes
from windreport.chapters.farm.receptor_tables import (
    LimitKind,
    all_kinds,
    is_numbered,
    limits_table,
    night_differs,
    positions_table,
    receptor_table,
    spells_data,
)
from windreport.chapters.farm.wake_losses import place_cells, place_columns
from windreport.chapters.terrain import visibility
from windreport.figures.content import MapMarker
from windreport.figures.deferred import contour_map, flicker_calendars
from windreport.language import _, ngettext
from windreport.language import wording as say
from windreport.model.assessment import Assessment
from windreport.model.farm import Farm, FarmYield
from windreport.model.neighbours import (
    Contour,
    Neighbours,
    Planning,
    ReceptorImpact,
    margin,
)
from windreport.model.terrain.area_maps import Visibility
from windreport.model.terrain.maps import TerrainMaps

__all__ = ["chapter", "notes", "write"]

_MAX_CALENDARS = 4


def write(assessment: Assessment) -> Chapter | None:
    farm, planning, neighbours = (
        assessment.site.farm,
        assessment.site.planning,
        assessment.neighbours,
    )
    farm_yield = assessment.farm
    if farm is None or farm_yield is None or planning is None or neighbours is None:
        return None
    cost, terrain, zone = (
        curtailment_cost(assessment),
        assessment.site.terrain,
        assessment.visibility,
    )
    return chapter(farm, planning, neighbours, farm_yield, cost, terrain=terrain, zone=zone)


def chapter(
    farm: Farm,
    planning: Planning,
    neighbours: Neighbours,
    farm_yield: FarmYield | None = None,
    cost_sentences: Sequence[str] = (),
    *,
    terrain: TerrainMaps | None,
    zone: Visibility | None,
) -> Chapter:
    """The planning edition prints this too, with no yield and so no cost of curtailment."""
    distance, noise, night, hours, minutes = all_kinds()
    impacts = neighbours.impacts
    blocks: list[Block] = [
        Finding(
            _limits_finding(impacts),
            *cost_sentences,
            *_worst_receptor_sentences(impacts, distance, noise, hours),
            *_night_sentence(impacts, night),
            *_existing_sentence(impacts),
        ),
        Paragraph(
            _(
                "A receptor is a dwelling or another sensitive location. {table} gives the "
                "distance from each to its nearest turbine, and the predicted impacts there."
            ),
            table=Ref("receptors"),
        ),
        *([limits_table(planning, neighbours)] if neighbours.criteria else []),
        receptor_table(planning, impacts),
    ]
    if planning.noise:
        assumptions, spectrum = basis.noise(farm, planning.noise, neighbours)
        height = say.height(planning.noise.receiver_height_m)
        blocks += [Heading(_("Noise")), assumptions]
        caption = (
            _("Predicted noise from the farm and the existing turbines, {height} above the ground.")
            if farm.existing
            else _("Predicted noise from the farm, {height} above the ground.")
        ).format(height=height)
        blocks += _map(
            "noise-map", caption, noise, neighbours.noise_contours, farm, planning, impacts, terrain
        )
        blocks += [spectrum, *shares.noise(neighbours, night=False)]
        blocks += shares.noise_by_speed(farm, neighbours)
    blocks += curtailment.night_modes(farm, farm_yield, planning, neighbours)
    if planning.noise and night_differs(impacts):
        blocks += shares.noise(neighbours, night=True)
        caption = _("Predicted noise at night, {height} above the ground.", height=height)
        contours = neighbours.night_noise_contours
        blocks += _map(
            "night-noise-map", caption, night, contours, farm, planning, impacts, terrain
        )
    blocks += [Heading(_("Shadow flicker")), basis.flicker(planning, terrain)]
    caption = _("Hours of shadow flicker a year, in the astronomical worst case.")
    if any(stops.size for stops in neighbours.flicker_stops):
        caption += " " + _("The contours do not include the shutdowns.")
    blocks += _map(
        "flicker-map", caption, hours, neighbours.flicker_contours, farm, planning, impacts, terrain
    )
    blocks += shares.flicker(planning, neighbours)
    blocks += _calendars(planning, impacts, hours, minutes)
    blocks += curtailment.flicker_stops(farm, farm_yield, planning, neighbours)
    blocks += visibility.blocks(farm, terrain, zone, neighbours)
    blocks += [Heading(_("Terrain and distances")), basis.ground(farm, planning, terrain)]
    blocks.append(positions_table(impacts))
    title = _("Noise, shadow flicker and visibility") if zone else _("Noise and shadow flicker")
    return Chapter("neighbours", title, blocks)


def _limits_finding(impacts: Sequence[ReceptorImpact]) -> str:
    judged = [impact for impact in impacts if impact.criteria]
    if not judged:
        return _("No planning limit is set, so these values are not assessed against one.")
    if len(impacts) == 1:
        if impacts[0].limits_kept:
            return _("All limits are met at the only receptor.")
        return _("A planning limit is not met at the only receptor.")
    if broken := [impact for impact in judged if not impact.limits_kept]:
        return ngettext(
            "A planning limit is not met at {n} receptor out of {total}: {names}.",
            "Planning limits are not met at {n} receptors out of {total}: {names}.",
            len(broken),
            total=say.whole(len(impacts)),
            names=say.listing([impact.name for impact in broken], most=4),
        )
    if len(judged) < len(impacts):
        return ngettext(
            "All limits are met, but only {n} receptor has a limit.",
            "All limits are met, but only {n} of the receptors have a limit.",
            len(judged),
        )
    text = _("All limits are met at each of the {count} receptors.")
    return text.format(count=say.whole(len(judged)))


def _worst_receptor_sentences(
    impacts: Sequence[ReceptorImpact], distance: LimitKind, noise: LimitKind, hours: LimitKind
) -> list[str]:
    nearest, loudest, most_flicker = (
        kind.worst_first(impacts)[0] for kind in (distance, noise, hours)
    )
    sentences = [
        _(
            "The shortest distance to a turbine is {distance} m, at {name}.",
            distance=distance.number(nearest),
            name=nearest.name,
        )
    ]
    if loudest.total.noise_dba is not None:
        limit_dba = loudest.receptor.limits.get(noise.name)
        text = (
            _("Predicted noise reaches {level} dB(A) at {name}, against a limit of {limit} dB(A).")
            if limit_dba
            else _("Predicted noise reaches {level} dB(A), at {name}.")
        )
        values = {"level": noise.number(loudest), "limit": say.plain(limit_dba or 0)}
        sentences.append(text.format(name=loudest.name, **values))
    if not most_flicker.total.flicker_hours_per_year:
        return [*sentences, _("No shadow flicker is predicted at any receptor.")]
    text = _("In the worst case, shadow flicker reaches {hours} hours a year, at {name}.")
    return [*sentences, text.format(hours=hours.number(most_flicker), name=most_flicker.name)]


def _night_sentence(impacts: Sequence[ReceptorImpact], night: LimitKind) -> list[str]:
    judged = {i: i.criteria[night.name] for i in impacts if night.name in i.criteria}
    if not judged:
        return []
    tightest = min(judged, key=lambda impact: margin(judged[impact]))
    text = _(
        "At night, the predicted noise at {name} is {level} dB(A), against a limit of {limit} "
        "dB(A)."
    )
    limit = say.plain(judged[tightest].threshold)
    return [text.format(name=tightest.name, level=night.number(tightest), limit=limit)]


def _existing_sentence(impacts: Sequence[ReceptorImpact]) -> list[str]:
    if names := [impact.name for impact in impacts if impact.broken_by_existing]:
        text = _("The existing turbines alone exceed a limit at {names}.")
        return [text.format(names=say.listing(names, most=4))]
    return [_("Noise and flicker include the existing turbines.")] if impacts[0].existing else []


def _map(
    figure_id: str,
    caption: str,
    kind: LimitKind,
    contours: Sequence[Contour],
    farm: Farm,
    planning: Planning,
    impacts: Sequence[ReceptorImpact],
    terrain: TerrainMaps | None,
) -> list[Block]:
    if not contours:
        return []
    numbered = is_numbered(impacts)
    labels = {
        impact: str(number) if numbered else impact.name for number, impact in enumerate(impacts, 1)
    }
    receptors = [
        MapMarker(
            labels[impact],
            impact.receptor.place.east_m,
            impact.receptor.place.north_m,
            kind.broken_at(impact),
        )
        for impact in kind.worst_first(impacts)
    ]
    if numbered:
        caption += " " + _("Receptors are numbered as in their table.")
    if len(impacts) > 12:
        caption += " " + _(
            "Where labels would overlap, only the most exposed receptors are labelled."
        )
    alt = _(
        "A map of the turbines and receptors, with contours at {levels} {unit}.",
        levels=say.listing(say.plain(contour.level) for contour in contours),
        unit=kind.unit,
    )
    limit = planning.limits.get(kind.name)
    existing = marks([placed.place for placed in farm.existing])
    drawing = contour_map(
        contours,
        kind.unit,
        limit,
        marks(farm.layout),
        receptors,
        farm.frame,
        farm.background,
        existing,
        terrain,
    )
    data = Data(
        [
            Column(_("Receptor")),
            *place_columns(),
            Column(kind.title, kind.unit, say.tenths),
            Column(_("Limit"), kind.unit, say.plain),
        ],
        [
            (
                impact.name,
                *place_cells(impact.receptor.place),
                *(impact.value(kind.name), impact.receptor.limits.get(kind.name)),
            )
            for impact in impacts
        ],
    )
    return [
        Figure(figure_id, map_caption(caption, farm), alt, drawing, data.without_empty_columns())
    ]


def _calendars(
    planning: Planning, impacts: Sequence[ReceptorImpact], hours: LimitKind, minutes: LimitKind
) -> list[Block]:
    shaded = [
        impact for impact in hours.worst_first(impacts) if impact.total.flicker_hours_per_year
    ]
    if not shaded:
        return []
    most_flicker, longest = shaded[0], minutes.worst_first(shaded)[0]
    shaded.sort(key=lambda impact: not (hours.broken_at(impact) or minutes.broken_at(impact)))
    worst = shaded[:_MAX_CALENDARS]
    caption = (
        _("Residual shadow flicker at the most exposed receptors, after any shutdowns.")
        if planning.curtail_flicker
        else _("Shadow flicker calendar of the most exposed receptors.")
    )
    spells = {impact.name: impact.flicker_spells for impact in worst}
    return [
        Paragraph(
            _(
                "Shadow flicker could occur at {name} on {days} of the year, mostly from "
                "{turbine}. The daily maximum at any receptor is {minutes}, at {other}. {figure} "
                "shows when it could occur, and so when a turbine would have to be shut down to "
                "prevent it."
            ),
            name=most_flicker.name,
            days=say.days(most_flicker.flicker_days_per_year),
            turbine=most_flicker.flicker_turbines[0],
            minutes=ngettext(
                "{n} minute", "{n} minutes", longest.total.flicker_max_minutes_per_day
            ),
            other=longest.name,
            figure=Ref("flicker-calendar"),
        ),
        Figure(
            "flicker-calendar",
            f"{caption} {basis.clock(planning)}",
            _(
                "Flicker by day of the year and time of day at {names}.",
                names=say.listing([impact.name for impact in worst], most=4),
            ),
            flicker_calendars(list(spells), list(spells.values())),
            spells_data(_("Receptor"), spells, planning),
        ),
    ]

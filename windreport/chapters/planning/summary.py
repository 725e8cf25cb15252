"""The non-technical summary: one page, for a reader who knows nothing of wind energy."""

from collections.abc import Iterator, Sequence

from windreport.chapters.common.blocks import (
    Block,
    Chapter,
    Finding,
    Heading,
    KeyFigure,
    KeyFigures,
    Paragraph,
    Ref,
)
from windreport.chapters.farm.receptor_tables import LimitKind, all_kinds
from windreport.chapters.planning import project_description
from windreport.chapters.planning.public_project import PublicProject
from windreport.language import _, ngettext
from windreport.language import wording as say
from windreport.model.neighbours import Neighbours, ReceptorImpact, margin
from windreport.model.terrain.area_maps import Visibility


def write(project: PublicProject) -> Chapter:
    neighbours = project.neighbours
    blocks: list[Block] = [Finding(project_description.size(project), _outcome(neighbours))]
    if figures := list(_key_figures(project)):
        blocks.append(KeyFigures(figures))
    if neighbours:
        blocks += [Heading(_("Distance from homes")), _setback(neighbours.impacts)]
        blocks += [Heading(_("Noise")), _noise(neighbours)]
        blocks += [Heading(_("Shadow flicker")), _flicker(neighbours)]
    if project.visibility and project.visibility.bands:
        blocks += [Heading(_("Visibility")), _visibility(project.visibility, neighbours)]
    scope = _(
        "All figures are predictions. {limitations} sets out their basis, and the effects that "
        "were not studied."
    )
    if project.warnings:
        scope += " " + ngettext(
            "It also gives {n} warning, which should be read with them.",
            "It also gives {n} warnings, which should be read with them.",
            len(project.warnings),
        )
    blocks += [Heading(_("Scope of this report")), Paragraph(scope, limitations=Ref("limits"))]
    return Chapter("summary", _("Non-technical summary"), blocks)


def _outcome(neighbours: Neighbours | None) -> str:
    if neighbours is None:
        return _("Noise, shadow flicker and the distance from homes were not assessed.")
    studied = ngettext(
        "Its effects were calculated at {n} receptor: a home, or another place to be protected.",
        "Its effects were calculated at {n} receptors: homes, or other places to be protected.",
        len(neighbours.impacts),
    )
    if broken := sum(impact.limits_kept is False for impact in neighbours.impacts):
        outcome = ngettext(
            "The limits adopted for this assessment are not met at {n} receptor.",
            "The limits adopted for this assessment are not met at {n} receptors.",
            broken,
        )
    elif not neighbours.criteria:
        outcome = _(
            "No limits were adopted for this assessment, so the results are for information only."
        )
    elif any(criterion.curtailed for criterion in neighbours.criteria):
        outcome = _(
            "All limits adopted for this assessment are met, provided that turbines are slowed or "
            "stopped at set times."
        )
    else:
        outcome = _("All limits adopted for this assessment are met.")
    return f"{studied} {outcome}"


def _key_figures(project: PublicProject) -> Iterator[KeyFigure]:
    if tip_m := project_description.tip_height_m(project):
        yield KeyFigure(_("Maximum height"), say.plain(tip_m), "m", _("to the tip of a blade"))
    if project.energy_mwh:
        energy = say.plain(project.energy_mwh)
        yield KeyFigure(_("Electricity"), energy, _("MWh a year"), _("a rounded estimate"))
    if project.avoided_co2_t:
        avoided = say.plain(project.avoided_co2_t)
        yield KeyFigure(_("CO₂ avoided"), avoided, _("tonnes a year"), _("a rounded estimate"))


def _against_limits(impacts: Sequence[ReceptorImpact], *kinds: LimitKind) -> str:
    judged = [i for i in impacts if any(kind.name in i.criteria for kind in kinds)]
    if not judged:
        return _("No limit was adopted for this.")
    if broken := [i.name for i in judged if any(kind.broken_at(i) for kind in kinds)]:
        outcome = _("A limit is not met at {names}.", names=say.listing(broken, most=4))
    elif len(judged) < len(impacts):
        outcome = _("The limits are met wherever they apply, but some receptors have none.")
    else:
        outcome = _("The limits are met at every receptor.")
    return f"{outcome} {_tightest(judged, kinds)}"


def _tightest(impacts: Sequence[ReceptorImpact], kinds: Sequence[LimitKind]) -> str:
    """The margin counts as a share of its limit, so that hours and minutes can be compared."""
    cases = [(i.criteria[k.name], k, i) for k in kinds for i in impacts if k.name in i.criteria]
    criterion, kind, impact = min(cases, key=lambda c: margin(c[0]) / (c[0].threshold or 1))
    units = {
        "night_noise_dba": _("dB(A) at night"),
        "flicker_max_minutes_per_day": _("min/day"),
    }
    return _(
        "The least favourable case is {name}: {value} {unit}, against a limit of {limit} {unit}.",
        name=impact.name,
        value=kind.number(impact),
        unit=units.get(kind.name, kind.unit),
        limit=say.plain(criterion.threshold),
    )


def _setback(impacts: Sequence[ReceptorImpact]) -> Paragraph:
    distance = all_kinds()[0]
    nearest = distance.worst_first(impacts)[0]
    text = _(
        "The nearest receptor is {name}, {distance} m from a proposed turbine.",
        name=nearest.name,
        distance=distance.number(nearest),
    )
    return Paragraph(f"{text} {_against_limits(impacts, distance)}")


def _noise(neighbours: Neighbours) -> Paragraph:
    impacts, (_distance, day, night, *_flicker_kinds) = neighbours.impacts, all_kinds()
    loudest, loudest_at_night = day.worst_first(impacts)[0], night.worst_first(impacts)[0]
    if loudest.total.noise_dba is None:
        return Paragraph(
            _("Noise was not assessed. This requires the turbine’s sound power level.")
        )
    sentences = [
        _(
            "Noise is given in dB(A), decibels as the ear hears them. It is calculated outdoors, "
            "with the turbines at their loudest and the wind blowing towards the receptor. The "
            "highest level is {level} dB(A), at {name}.",
            level=day.number(loudest),
            name=loudest.name,
        )
    ]
    if curtailed := sum(map(bool, neighbours.night_modes)):
        sentences.append(
            ngettext(
                "At night, {n} turbine would run in another mode or be stopped.",
                "At night, {n} turbines would run in another mode or be stopped.",
                curtailed,
            )
        )
    if any(impact.total.night_noise_dba != impact.total.noise_dba for impact in impacts):
        text = _("The highest level at night is {level} dB(A), at {name}.")
        sentences.append(
            text.format(level=night.number(loudest_at_night), name=loudest_at_night.name)
        )
    if impacts[0].existing:
        sentences.append(_("These results include the existing turbines."))
    return Paragraph(" ".join([*sentences, _against_limits(impacts, day, night)]))


def _flicker(neighbours: Neighbours) -> Paragraph:
    impacts, (*_others, hours, minutes) = neighbours.impacts, all_kinds()
    most_shaded = hours.worst_first(impacts)[0]
    sentences = [_("When the sun is low behind a turbine, its blades cast a moving shadow.")]
    if stopped := sum(bool(stops.size) for stops in neighbours.flicker_stops):
        sentences.append(
            ngettext(
                "To limit this, {n} turbine would be stopped at set times, which is counted here.",
                "To limit this, {n} turbines would be stopped at set times, which is counted here.",
                stopped,
            )
        )
    if most_shaded.total.flicker_hours_per_year:
        text = _(
            "If the sun always shone, the most affected receptor, {name}, would get {hours} hours "
            "of it a year. Cloud and calm weather make the real figure lower."
        )
        sentences.append(text.format(name=most_shaded.name, hours=hours.number(most_shaded)))
    else:
        sentences.append(_("No shadow flicker is predicted at any receptor."))
    if impacts[0].existing:
        sentences.append(_("These results include the existing turbines."))
    return Paragraph(" ".join([*sentences, _against_limits(impacts, hours, minutes)]))


def _visibility(zone: Visibility, neighbours: Neighbours | None) -> Paragraph:
    in_sight_pct = sum(band.area_km2 * band.tips_pct for band in zone.bands) / sum(
        band.area_km2 for band in zone.bands
    )
    sentences = [
        _(
            "With no woods or buildings in the way, at least one blade tip could be seen from "
            "{share} % of the mapped area within {distance} km, water included.",
            share=say.whole(in_sight_pct),
            distance=say.plain(zone.bands[-1].to_m / 1000),
        )
    ]
    impacts = neighbours.impacts if neighbours else ()
    if tips := [impact.visible_tips for impact in impacts if impact.visible_tips is not None]:
        text = _("Receptors with such a view: {count} out of {total}.")
        sentences.append(
            text.format(count=say.whole(sum(map(bool, tips))), total=say.whole(len(tips)))
        )
    return Paragraph(" ".join(sentences))

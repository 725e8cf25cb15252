"""Where the wind and its energy come from."""

from itertools import pairwise

from windreport.chapters.common import columns as col
from windreport.chapters.common.blocks import (
    Block,
    Chapter,
    Column,
    Data,
    Figure,
    Finding,
    Paragraph,
    Ref,
    Table,
)
from windreport.chapters.common.notes import Notes
from windreport.figures.deferred import roses, sector_speeds
from windreport.language import _, pgettext
from windreport.language import wording as say
from windreport.model.assessment import Assessment
from windreport.model.wind import Rose

_PREVAILING = 1.3  # times an even share


def write(assessment: Assessment) -> Chapter | None:
    rose, top = assessment.rose, say.height(assessment.distribution.height_m)
    if not rose.sectors:
        return None
    edges = [say.plain(edge_ms) for edge_ms in rose.band_edges_ms]
    bands = [*(f"{low}–{high}" for low, high in pairwise(edges)), f"{edges[-1]}+"]
    data = _sector_data(rose)
    with_bands = Data(
        [*data.columns, *(Column(_("Frequency at {band} m/s", band=band), "%") for band in bands)],
        [(*row, *s.band_frequency_pct) for row, s in zip(data.rows, rose.sectors, strict=True)],
    )
    finding = _time_finding(rose)
    speeds = (
        _("Mean and maximum speed at {height}, by direction.", height=top)
        if assessment.evidence
        else _("Mean speed at {height}, by direction.", height=top)
    )
    blocks: list[Block] = [
        Finding(finding, _energy_finding(rose)),
        Figure(
            "roses",
            _(
                "Wind roses at {height}, by the direction from which the wind blows.",
                height=top,
            ),
            " ".join([_("Frequency and energy roses."), finding]),
            roses(rose, bands),
            with_bands,
        ),
        _basis(assessment),
        Figure(
            "sector-speeds",
            speeds,
            _("Bar chart of the mean speed in each sector, clockwise from north."),
            sector_speeds(rose),
            data,
        ),
        Table("sectors", _("Wind statistics at {height}, by direction.", height=top), data),
    ]
    return Chapter("direction", _("Wind direction"), blocks)


def notes(assessment: Assessment) -> Notes:
    if assessment.rose.sectors:
        return Notes()
    text = (
        _("No record has a direction. A wind rose requires a working vane.")
        if assessment.evidence
        else _(
            "No directions are given. A wind rose requires figures by sector, or a vane’s record."
        )
    )
    return Notes(gaps=[(_("Wind direction"), text)])


def _sector_data(rose: Rose) -> Data:
    columns = [
        Column(_("Sector")),
        Column(_("Centre"), "°", lambda centre: say.plain(round(centre, 1))),
        Column(pgettext("share of the time", "Frequency"), "%", say.tenths),
        Column(_("Energy"), "%", say.tenths),
        col.mean_speed(),
        Column(_("Maximum speed"), "m/s", say.tenths),
    ]
    rows = [
        (
            say.capital(say.compass(s.centre_deg)),
            *(s.centre_deg, s.frequency_pct, s.energy_pct, s.mean_ms, s.max_ms),
        )
        for s in rose.sectors
    ]
    return Data(columns, rows).without_empty_columns()


def _time_finding(rose: Rose) -> str:
    centres, share_pct = say.extreme({s.centre_deg: s.frequency_pct for s in rose.sectors}, max)
    share = say.percent(share_pct)
    if share_pct < _PREVAILING * 100 / len(rose.sectors):
        return _("No direction prevails: no sector has more than {share} of the time.", share=share)
    if len(centres) > 3:
        return _("No sector has more than {share} of the time.", share=share)
    names = say.listing(f"{say.compass(centre)} ({say.degrees(centre)})" for centre in centres)
    text = (
        _("The prevailing wind directions are {directions}, each for {share} of the time.")
        if len(centres) > 1
        else _("The prevailing wind direction is {directions}, for {share} of the time.")
    )
    return text.format(directions=names, share=share)


def _energy_finding(rose: Rose) -> str:
    """The run of sectors, a quarter of the compass or less, that brings the most energy."""
    total = len(rose.sectors)
    run, width_deg = total // 4, 360 / total
    shares = [sector.energy_pct for sector in rose.sectors] * 2
    first = max(range(total), key=lambda start: sum(shares[start : start + run]))
    within = [index for index in range(first, first + run) if shares[index] > 0]
    share_pct = sum(shares[index] for index in within)
    if share_pct < _PREVAILING * 100 * run / total:
        return _("The wind energy is widely distributed across directions.")
    start_deg, stop_deg = (within[0] - 0.5) * width_deg, (within[-1] + 0.5) * width_deg
    return _(
        "Directions from {start} clockwise to {stop}, centred on {direction}, account for "
        "{share} of the energy.",
        start=say.degrees(start_deg),
        stop=say.degrees(stop_deg),
        direction=say.compass((start_deg + stop_deg) / 2),
        share=say.percent(share_pct),
    )


def _basis(assessment: Assessment) -> Paragraph:
    rose, calm_ms, sentences = assessment.rose, assessment.site.analysis.calm_ms, []
    limit = _("{speed} m/s or less", speed=say.plain(calm_ms)) if calm_ms else "0 m/s"
    if rose.calm_pct:
        text = _("Calms ({limit}) account for {share} of the time and have no direction.")
        sentences.append(text.format(limit=limit, share=say.percent(rose.calm_pct)))
    elif assessment.evidence:
        sentences.append(_("No record is calm ({limit}).", limit=limit))
    if rose.direction_coverage_pct < 100 - 1e-9:
        share = say.percent(rose.direction_coverage_pct)
        sentences.append(
            _("The direction is known for {share} of the time, excluding calms.", share=share)
        )
    sentences.append(
        _("The frequencies in {roses} and {table} are relative to the time with a known direction.")
    )
    if rose.regrouped_from:
        text = _(
            "The {n} published sectors are redistributed by angle among those shown, which adds "
            "no detail.",
            n=rose.regrouped_from,
        )
        sentences.append(text)
    published = assessment.site.published
    if published and published.table and published.table.centres_deg is None:
        text = _(
            "The speeds here are those of the table of sectors, and need not add up to those of "
            "the frequency table."
        )
        sentences.append(text)
    return Paragraph(" ".join(sentences), roses=Ref("roses"), table=Ref("sectors"))

"""The Data chapter's account of the sensors, and of how they were combined."""

import numpy as np

from windreport.chapters.common import columns as col
from windreport.chapters.common.blocks import (
    Block,
    Column,
    Data,
    Figure,
    Heading,
    Paragraph,
    Ref,
    Table,
)
from windreport.chapters.record.filling import filling_blocks
from windreport.chapters.record.steadiness import steadiness_blocks
from windreport.figures import deferred as draw
from windreport.figures.content import shorten_label
from windreport.language import N_, _, ngettext
from windreport.language import wording as say
from windreport.methods.quality.pairs import COMPARED_ABOVE_MS, RATIO_SECTORS
from windreport.methods.resource.direction import SHADOW_HALF_WIDTH_DEG
from windreport.model.record.measurements import MeasurementSummary, PairRatio, SensorStatistics
from windreport.model.record.series import Quantity

_QUANTITIES: dict[Quantity, str] = {
    "direction": N_("Direction (°)"),
    "temperature": N_("Temperature (°C)"),
    "pressure": N_("Pressure (hPa)"),
    "humidity": N_("Humidity (%)"),
}
_MAX_SENSORS = 20
_MAX_PAIRS = 4


def shown_sensors(evidence: MeasurementSummary) -> list[SensorStatistics]:
    """All of a mast's sensors; of a lidar's dozens, a spread of heights and those in use."""
    if len(evidence.sensors) <= _MAX_SENSORS:
        return list(evidence.sensors)
    by_height = sorted(evidence.sensors, key=lambda s: (not s.valid, -(s.height_m or 0)))
    anemometers = [sensor for sensor in by_height if sensor.quantity == "speed"]
    names = {sensor.column for sensor in anemometers[:: -(-len(anemometers) // 14)]}
    names |= {vane.column for vane in evidence.vanes[:3]}
    for quantity in ("temperature", "pressure", "humidity"):
        names.update([sensor.column for sensor in by_height if sensor.quantity == quantity][:1])
    return [sensor for sensor in evidence.sensors if sensor.column in names]


def sensor_blocks(evidence: MeasurementSummary, top_m: float) -> list[Block]:
    blocks: list[Block] = [Heading(_("Model output") if evidence.modelled else _("Sensors"))]
    if sentences := [*_speed_sentences(evidence, top_m), *_vane_sentences(evidence)]:
        blocks.append(Paragraph(" ".join(sentences)))
    blocks.append(_anemometers(evidence, top_m))
    if others := [sensor for sensor in shown_sensors(evidence) if sensor.quantity != "speed"]:
        blocks.append(_other_sensors(evidence, others))
    pairs = [p for p in evidence.pairs if sum(ratio is not None for ratio in p.ratios) >= 6]
    if pairs:
        blocks += _mast_shadow(evidence, pairs[:_MAX_PAIRS])
    return [*blocks, *steadiness_blocks(evidence), *filling_blocks(evidence, top_m)]


def _speed_sentences(evidence: MeasurementSummary, top_m: float) -> list[str]:
    working = [sensor for sensor in evidence.anemometers if sensor.valid]
    heights_m = [sensor.height_m or 0 for sensor in working]
    paired = [sensor for sensor in working if heights_m.count(sensor.height_m or 0) > 1]
    sentences = []
    if max(heights_m) > top_m:
        sentences.append(
            _(
                "Above {height} the coverage is too low, so the speeds there are extrapolated "
                "from {height}.",
                height=say.height(top_m),
            )
        )
    if paired:
        sentences.append(
            _(
                "Anemometers at the same height are averaged, so later chapters can differ from "
                "the figures of each sensor."
            )
        )
        if evidence.vanes and any(sensor.boom_deg is not None for sensor in paired):
            sentences.append(
                _(
                    "An anemometer within {angle} of directly downwind of the mast is excluded "
                    "while another is unobstructed.",
                    angle=say.degrees(SHADOW_HALF_WIDTH_DEG),
                )
            )
    if evidence.shadowed_pct >= 0.5:
        sentences.append(
            _(
                "For {share} of the records at {height} no anemometer is clear of the mast, and "
                "those speeds may read low.",
                share=say.percent(evidence.shadowed_pct),
                height=say.height(top_m),
            )
        )
    return sentences


def _vane_sentences(evidence: MeasurementSummary) -> list[str]:
    if not evidence.vanes or sum(s.quantity == "direction" for s in evidence.sensors) < 2:
        return []
    main, *others = evidence.vanes
    if not others:
        return [_("The direction is that of {sensor}.", sensor=main.column)]
    sentences = [
        _(
            "The direction is that of {sensor} for {share} of the records.",
            sensor=main.column,
            share=say.percent(main.share_pct),
        )
    ]
    others = sorted(others, key=lambda vane: -vane.share_pct)[:2]
    for vane in (vane for vane in others if vane.share_pct >= 0.05):
        fields = {"sensor": vane.column, "share": say.percent(vane.share_pct)}
        turned = _(
            "{sensor} is substituted for {share}, corrected by {angle} for its usual offset.",
            **fields,
            angle=f"{say.whole(vane.offset_deg)}°",
        )
        sentences.append(
            turned if vane.offset_deg else _("{sensor} is substituted for {share}.", **fields)
        )
    return sentences


def _leading_columns() -> list[Column]:
    return [
        col.height(),
        Column(_("Boom"), "°", say.plain),
        Column(_("Valid records"), "", say.whole),
        Column(_("Coverage"), "%", say.tenths),
    ]


def _anemometers(evidence: MeasurementSummary, top_m: float) -> Table:
    columns = [
        Column(_("Sensor")),
        *_leading_columns(),
        Column(_("Mean"), "m/s", say.hundredths),
        Column(_("Std dev."), "m/s", say.hundredths),
        Column(_("Max."), "m/s", say.tenths),
        Column(_("Max. gust"), "m/s", say.tenths),
        Column(_("Mean σ"), "m/s", say.hundredths),
        col.power_density(),
    ]
    sensors = evidence.anemometers
    rows = [
        (
            *(s.column, s.height_m, s.boom_deg, s.valid, s.coverage_pct, s.mean, s.std),
            *(s.maximum, s.max_gust_ms, s.mean_record_std, s.power_density_wm2),
        )
        for s in sensors
    ]
    notes = [_("Each valid record counts once here, without seasonal weighting.")]
    if any(sensor.mean_record_std is not None for sensor in sensors):
        notes.append(_("σ is the standard deviation within one record."))
    top_rows = [
        row for row, sensor in enumerate(sensors) if sensor.height_m == top_m and sensor.valid
    ]
    if strong_rows := top_rows if len(top_rows) < len(sensors) else []:
        notes.append(_("The primary height is in bold."))
    data = Data(columns, rows).without_empty_columns()
    return Table(
        "anemometers", _("Wind speeds, after quality control."), data, " ".join(notes), strong_rows
    )


def _other_sensors(evidence: MeasurementSummary, sensors: list[SensorStatistics]) -> Table:
    titles = _("Mean"), _("Min."), _("Max."), _("Mean σ")
    columns = [Column(_("Sensor")), Column(_("Quantity")), *_leading_columns()]
    columns += [Column(title, "", say.tenths) for title in titles]
    rows = {
        s.column: (
            *(s.column, _(_QUANTITIES[s.quantity]), s.height_m, s.boom_deg),
            *(s.valid, s.coverage_pct, s.mean, s.minimum, s.maximum, s.mean_record_std),
        )
        for s in evidence.sensors
        if s.quantity != "speed"
    }
    notes = []
    if any(sensor.quantity == "direction" and sensor.valid for sensor in sensors):
        notes.append(_("Directions are averaged as vectors."))
    if more := len(rows) - len(sensors):
        notes.append(
            ngettext(
                "The table’s data file lists {n} further channel.",
                "The table’s data file lists {n} further channels.",
                more,
            )
        )
    return Table(
        "other-sensors",
        _("Other quantities, after quality control."),
        Data(columns, [rows[sensor.column] for sensor in sensors]).without_empty_columns(),
        " ".join(notes),
        full=Data(columns, list(rows.values())).without_empty_columns(),
    )


def _mast_shadow(evidence: MeasurementSummary, pairs: list[PairRatio]) -> list[Block]:
    names = {name for pair in pairs for name in pair.columns}
    booms_deg = {s.boom_deg for s in evidence.sensors if s.column in names}
    behind_deg = sorted({(boom + 180) % 360 for boom in booms_deg if boom is not None})
    shadows_deg = [
        (bearing - SHADOW_HALF_WIDTH_DEG, bearing + SHADOW_HALF_WIDTH_DEG) for bearing in behind_deg
    ]
    by_pair = {
        " / ".join(shorten_label(name, 18) for name in pair.columns): np.array(
            pair.ratios, dtype=float
        )
        for pair in pairs
    }
    ratios = np.array(list(by_pair.values()))
    extremes = {
        "lowest": say.hundredths(float(np.nanmin(ratios))),
        "highest": say.hundredths(float(np.nanmax(ratios))),
    }
    caption = _(
        "Median ratio of paired anemometers by direction, in wind over {speed}.",
        speed=say.speed(COMPARED_ABOVE_MS),
    )
    if shadows_deg:
        caption += " " + _("In the shaded directions a boom lies behind the mast.")
    centres_deg = [360 * sector / RATIO_SECTORS for sector in range(RATIO_SECTORS)]
    return [
        Paragraph(
            _(
                "Two correctly working anemometers at the same height have a ratio near 1, with a "
                "dip or a peak where the mast shelters one of them. In {figure} it lies between "
                "{lowest} and {highest}."
            ),
            figure=Ref("pair-ratios"),
            **extremes,
        ),
        Figure(
            "pair-ratios",
            caption,
            _("Line chart of the ratio against direction, from {lowest} to {highest}.", **extremes),
            draw.pair_ratios(by_pair, shadows_deg),
            Data(
                [Column(_("Direction"), "°"), *(Column(" / ".join(p.columns)) for p in pairs)],
                list(zip(centres_deg, *(pair.ratios for pair in pairs), strict=True)),
            ),
        ),
    ]

"""What a data file holds, and how it would be read."""

from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

import numpy as np

from windreport.inputs.channels.sensors import Sensor, no_speed_problem
from windreport.inputs.detect.file_layout import StatedLocation
from windreport.inputs.detect.formats.iea43 import read_iea43
from windreport.inputs.detect.formats.wasp_tab import read_wasp_tab
from windreport.inputs.scaffold.loose_files import (
    Hints,
    LooseFile,
    flag_keys,
    open_loose,
    read_loose_series,
)
from windreport.inputs.scaffold.table_inspection import Facts, describe_table
from windreport.methods.calendar import usual_step_s
from windreport.model.record.columns import ColumnUse, by_reason
from windreport.model.record.series import STANDARD_UNITS, Channel

_CHANNEL_FIELDS = ("column", "quantity", "height_m", "unit", "valid", "mean")


def inspect_file(path: Path, hints: Hints) -> Facts:
    """Plain data, for JSON. What a file doesn't say is None."""
    file = open_loose(path)
    blank = dict.fromkeys(("format", "rows", "start", "end", "step_s"))
    describe = _DESCRIBERS.get(file.kind, describe_table)
    return {**blank, "channels": [], "columns": [], "notes": [], **describe(file, hints)}


def format_inspection(facts: Facts) -> str:
    """The same facts for a terminal, without the notes."""
    lines = [f"{label + ':':<11}{value}" for label, value in _summary(facts) if value]
    rows = [("Column", "Quantity", "Height", "Unit", "Valid", "Mean", "With")]
    for channel in facts["channels"]:
        height_m, valid, mean = (channel[key] for key in ("height_m", "valid", "mean"))
        extras = [f"{key} {channel[key]}" for key in ("std", "max") if channel.get(key)]
        if channel.get("boom_deg") is not None:
            extras.insert(0, f"boom {channel['boom_deg']:g}°")
        rows.append(
            (
                channel["column"],
                channel["quantity"],
                "not given" if height_m is None else f"{height_m:g} m",
                channel["unit"] or "",
                "" if valid is None else f"{valid:,}",
                "" if mean is None else f"{mean:.2f} {STANDARD_UNITS[channel['quantity']]}",
                ", ".join(extras),
            )
        )
    if facts["channels"]:
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines += ["", *("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)]
    shown = {channel.get(key) for channel in facts["channels"] for key in ("column", "std", "max")}
    uses = [ColumnUse(**use) for use in facts["columns"]]
    for used, title in ((True, "Also used" if shown else "Used"), (False, "Not used")):
        others = [use for use in uses if use.used == used and not (used and use.column in shown)]
        if others:
            lines += ["", f"{title}:"]
            lines += [f"  {', '.join(names)}: {why}" for why, names in by_reason(others).items()]
    return "\n".join(lines)


def _summary(facts: Facts) -> Iterator[tuple[str, str]]:
    kinds = [name for name in ("modelled", "typical_year") if facts.get(name)]
    yield "Format", ", ".join([facts["format"], *kinds]).replace("_", " ")
    if facts["rows"] is not None:
        yield "Rows", f"{facts['rows']:,}"
    if facts["start"]:
        yield "Period", f"{facts['start']} to {facts['end']}"
        yield "Step", f"{facts['step_s']:,g} s, stamped at the {facts['marks']}"
        yield "Time zone", facts["timezone"] or "not given"
        yield "Dropped", "; ".join(f"{n:,} ({why.lower()})" for why, n in facts["dropped"].items())
    if facts.get("latitude") is not None:
        elevation = "" if facts["elevation_m"] is None else f", {facts['elevation_m']:g} m"
        yield "Location", f"{facts['latitude']:g}, {facts['longitude']:g}{elevation}"
    if (point := facts.get("grid_point")) and point["distance_km"] is not None:
        yield "Grid", f"the nearest point with data, {point['distance_km']:.1f} km away"
    if "sectors" in facts:
        yield "Sectors", str(facts["sectors"])
    if means_ms := [row["mean_ms"] for row in facts.get("statistics", ()) if row["mean_ms"]]:
        yield "Means", f"{min(means_ms):.2f} to {max(means_ms):.2f} m/s"
    if turbine := facts.get("turbine"):
        yield "Turbine", turbine["name"]
        yield "Power", f"up to {turbine['rated_kw']:,g} kW"
        yield "Rotor", turbine["rotor_diameter_m"] and f"{turbine['rotor_diameter_m']:g} m"
        yield "Thrust", "given" if turbine["has_thrust"] else "not given"


def _series(file: LooseFile, hints: Hints) -> Facts:
    loose_series = read_loose_series([file], hints, None, needs_heights=False)
    reading, series = loose_series.reading, loose_series.reading.loaded.series
    notes = [f"{caveat.message} {caveat.cure}" for caveat in loose_series.warnings]
    speeds = series.of("speed")
    if not speeds:
        notes.append(" ".join(no_speed_problem(reading.layout, flag_keys(file.path))))
    elif all(channel.height_m is None for channel in speeds):
        notes.append("The file doesn't give its height. windreport new will need --height.")
    dropped = {
        "Repeated rows": series.repeated_rows,
        "Rows of text": series.text_rows,
        **dict(series.other_dropped_rows),
    }
    used = {column.position for sensor in reading.sensors for column in sensor.columns}
    used |= {sensor.mean.north_position or -1 for sensor in reading.sensors}
    return {
        "format": ", ".join(series.formats),
        "rows": series.time.size,
        "start": series.time[0].isoformat(),
        "end": series.time[-1].isoformat(),
        "step_s": usual_step_s(series.step_s),
        "channels": list(map(_channel, series.channels, reading.sensors)),
        "notes": notes,
        "timezone": series.timezone,
        "marks": reading.marks,
        "modelled": series.modelled,
        "typical_year": series.typical_year,
        "dropped": {reason: count for reason, count in dropped.items() if count},
        "columns": list(map(asdict, series.columns)),
        "other_columns": [
            n
            for position, n in enumerate(reading.layout.table.header)
            if n and position not in used
        ],
        **vars(reading.loaded.place),
        "grid_point": series.grid_point and asdict(series.grid_point),
    }


def _channel(channel: Channel, sensor: Sensor) -> Facts:
    values = channel.values[~np.isnan(channel.values)]
    mean = None
    if values.size and channel.quantity == "direction":
        mean = float(np.angle(np.exp(1j * np.radians(values)).mean(), deg=True) % 360)
    elif values.size:
        mean = float(np.sum(values / values.size))
    return {
        "column": channel.column,
        "quantity": channel.quantity,
        "height_m": channel.height_m,
        "unit": ", ".join(channel.logged_units),
        "valid": values.size,
        "mean": mean,
        "highest": float(values.max()) if values.size else None,
        "std": sensor.std and sensor.std.name,
        "max": sensor.gust and sensor.gust.name,
        "boom_deg": channel.boom_deg,
    }


def _tab(file: LooseFile, hints: Hints) -> Facts:
    tab = read_wasp_tab(file.texts[0])
    speed = ("speed", "speed", tab.height_m, "m/s", None, tab.mean_ms)
    return {
        "format": "WAsP frequency table (.tab)",
        "rows": tab.bin_shares.shape[0],
        "channels": [dict(zip(_CHANNEL_FIELDS, speed, strict=True))],
        "sectors": tab.sector_shares.size,
        **vars(StatedLocation(tab.latitude, tab.longitude)),
    }


def _metadata(file: LooseFile, hints: Hints) -> Facts:
    metadata = read_iea43(file.texts[0])
    channels = [
        dict(zip(_CHANNEL_FIELDS, (name, c.kind, c.height_m, c.unit, None, None), strict=True))
        | {"boom_deg": c.boom_deg}
        for name, c in metadata.columns.items()
        if c.statistic == "mean"
    ]
    return {"format": "IEA Task 43 sensor metadata", "channels": channels, **vars(metadata.place)}


_DESCRIBERS = {"series": _series, "tab": _tab, "metadata": _metadata}

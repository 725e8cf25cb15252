"""The `channels` of site.yaml that read a series just as it was read without them."""

import json
import re
from collections.abc import Iterator
from typing import Any

from windreport.inputs.series.config import UNKNOWN_UNIT
from windreport.inputs.series.loaded import Reading

_PLAIN_SCALAR = re.compile(r"(?!(?i:null|true|false|yes|no|on|off)$)[^\W\d][\w/.*-]*(?: [\w/.-]+)*")


def channel_lines(reading: Reading) -> list[str]:
    """The block, not indented."""
    lines = ["channels:", *(f"  - {flow_yaml(channel)}" for channel in channel_keys(reading))]
    if any(sensor.logged_as for sensor in reading.sensors):
        return ["# No channels are listed: the files or the metadata say which column is where."]
    if reading.can_be_listed:
        return ["# The columns that were chosen. Check each against the mast's papers.", *lines]
    remark = "The data is read as below. A list is stricter: mend the faulty cells to use it."
    return [f"# {line}" for line in (remark, *lines)]


def channel_keys(reading: Reading) -> Iterator[dict[str, Any]]:
    quantities = {channel.column: channel.quantity for channel in reading.loaded.series.channels}
    moved = {s.mean.name for s in reading.sensors if s.logged_as}
    others = (other for other in reading.loaded.other_names if other.channel in moved)
    for column, quantity in {other.column: quantities[other.channel] for other in others}.items():
        yield {"column": column, "quantity": quantity}  # its height is the file's
    for sensor, channel in zip(reading.sensors, reading.loaded.series.channels, strict=True):
        if sensor.logged_as:
            continue
        unit = channel.logged_units[0] if len(channel.logged_units) == 1 else None
        if channel.quantity in ("direction", "humidity"):  # so that their values are still judged
            unit = None
        elif channel.quantity == "speed" and not sensor.mean.unit:
            unit = None if sensor.given_unit else UNKNOWN_UNIT
        keys = {
            "column": channel.column,
            "quantity": channel.quantity,
            "height_m": channel.height_m,
            "unit": None if sensor.given_unit else unit,  # which the whole series has
            "std": sensor.std and sensor.std.name,
            "max": sensor.gust and sensor.gust.name,
            "boom_deg": channel.boom_deg,
        }
        yield {key: value for key, value in keys.items() if value is not None}


def flow_yaml(value: Any) -> str:
    """A value in YAML's flow style: one line, which can also stand in a comment."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {flow_yaml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(flow_yaml, value))}]"
    if isinstance(value, str):
        plain = _PLAIN_SCALAR.fullmatch(value)
        return value if plain else json.dumps(value, ensure_ascii=not value.isprintable())
    return f"{value:.10g}"

"""The commented site.yaml that a new site starts with."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from windreport.inputs.layout import Place

SCHEMA_NAME = "schema.json"

_PLAIN_TEXT = re.compile(r"(?!(?i:null|true|false|yes|no|on|off)$)[^\W\d][\w/.*-]*(?: [\w/.-]+)*")
_REMARKS = {
    "files": "add further files to that folder",
    "height_m": "of a speed whose height the data doesn't give",
    "unit": "of the speeds",
}
_TURBINE_EXAMPLE = """\
# Without this, a small, a medium and a large turbine are tried. `windreport turbines` lists more.
# turbines:
#   - {model: V90/2000, hub_height_m: 95}
#   - {name: Mine, curve: curve.csv, rotor_diameter_m: 80, hub_height_m: 80}"""
_SERIES_EXAMPLE = """
# A long record from nearby, such as ERA5, corrects the measured period to the long term.
# reference:
#   name: ERA5
#   files: [reference/*.csv]"""
_HEIGHTS_EXAMPLE = "heights_m: [50, 100]  # reported beside the measured heights and the hubs"
_FINANCE_EXAMPLE = """
# Your own figures here add the cost of energy, the net present value and the payback.
# finance:
#   currency: EUR
#   capex_per_kw: 1500
#   opex_per_kw_year: 43
#   tariff_per_mwh: 70
#   discount_rate_pct: 7
#   lifetime_years: 20
"""


@dataclass
class Draft:
    name: str
    place: Place = field(default_factory=Place)
    series: dict[str, Any] = field(default_factory=dict)
    channels: list[dict[str, Any]] = field(default_factory=list)
    remark: str = ""
    frequency_table: dict[str, Any] = field(default_factory=dict)
    statistics: dict[str, Any] = field(default_factory=dict)
    points: dict[str, str] = field(default_factory=dict)  # the layout and the receptors
    sectors: int | None = None
    exclusions: str | None = None
    turbines: list[dict[str, Any]] = field(default_factory=list)


def site_yaml_text(draft: Draft) -> str:
    return "\n".join(_lines(draft))


def _lines(draft: Draft) -> Iterator[str]:
    title = " ".join(draft.name.replace("_", " ").replace("-", " ").split()) or draft.name
    yield f"# yaml-language-server: $schema=./{SCHEMA_NAME}"
    yield f"name: {_flow(title.title() if title.islower() else draft.name)}"
    yield "# client: Example Energy"
    yield "# language: fr"
    yield "location:"
    yield f"  latitude: {_flow(draft.place.latitude)}  # degrees north"
    yield f"  longitude: {_flow(draft.place.longitude)}  # degrees east"
    if draft.place.elevation_m is None:
        yield "  # elevation_m: 100  # of the ground above the sea. Air density depends on it"
    else:
        yield f"  elevation_m: {_flow(draft.place.elevation_m)}"
    yield "\nwind:"
    if draft.series:
        yield from _series(draft)
    if draft.frequency_table:
        yield f"  frequency_table: {_flow(draft.frequency_table)}"
    if draft.statistics:
        yield "  statistics:"
        yield from (f"    {key}: {_flow(value)}" for key, value in draft.statistics.items())
        yield "    # source: National wind atlas, table 4"
    if draft.exclusions:
        yield f"\nquality:\n  exclusions: {_flow(draft.exclusions)}"
    elif draft.series:
        yield "\n# quality:\n#   exclusions: exclusions.csv  # Sensor,Start,Stop,Reason"
    yield ""
    if draft.turbines:
        yield "turbines:"
        yield from (f"  - {_flow(turbine)}" for turbine in draft.turbines)
    else:
        yield _TURBINE_EXAMPLE
    if "layout" in draft.points:
        yield "# farm:  # built of the first turbine, which needs a rotor_diameter_m"
        yield f"#   layout: {_flow(draft.points['layout'])}"
        yield "#   # crs: EPSG:32629  # the system of x and y, if they are not degrees"
    if "receptors" in draft.points:
        yield f"# planning:\n#   receptors: {_flow(draft.points['receptors'])}"
    if draft.series:
        yield _SERIES_EXAMPLE
    if draft.sectors:
        yield f"\nanalysis:\n  sectors: {draft.sectors}  # to suit the steps of the directions"
        yield f"  # {_HEIGHTS_EXAMPLE}"
    else:
        yield f"\n# analysis:\n#   {_HEIGHTS_EXAMPLE}"
    yield _FINANCE_EXAMPLE


def _series(draft: Draft) -> Iterator[str]:
    yield f"  series:  # {draft.remark}"
    for key, value in draft.series.items():
        if key != "channels":
            remark = f"  # {_REMARKS[key]}" if key in _REMARKS else ""
            yield f"    {key}: {_flow(value)}{remark}"
    if "channels" in draft.series:
        yield "    channels:"
        yield from (f"      - {_flow(channel)}" for channel in draft.series["channels"])
        return
    if "unit" not in draft.series:
        yield "    # unit: m/s  # of the speeds, if the data doesn't say. Or km/h, knots, mph"
    yield "    # The data is read as below. To change that, uncomment the list and edit it."
    yield "    # channels:"
    yield from (f"    #   - {_flow(channel)}" for channel in draft.channels)


def _flow(value: Any) -> str:
    """YAML on one line, which can also stand in a comment."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_flow, value))}]"
    if isinstance(value, str):
        plain = _PLAIN_TEXT.fullmatch(value)
        return value if plain else json.dumps(value, ensure_ascii=not value.isprintable())
    return f"{value:.10g}"

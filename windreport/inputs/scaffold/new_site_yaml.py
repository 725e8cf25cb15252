"""The commented site.yaml that a new site starts with."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from windreport.inputs.channels.channel_list import flow_yaml
from windreport.inputs.detect.file_layout import StatedLocation

SCHEMA_NAME = "schema.json"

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
    place: StatedLocation = field(default_factory=StatedLocation)
    series: dict[str, Any] = field(default_factory=dict)
    channel_lines: list[str] = field(default_factory=list)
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
    yield f"name: {flow_yaml(title.title() if title.islower() else draft.name)}"
    yield "# client: Example Energy"
    yield "# language: fr"
    yield "location:"
    yield f"  latitude: {flow_yaml(draft.place.latitude)}  # degrees north"
    yield f"  longitude: {flow_yaml(draft.place.longitude)}  # degrees east"
    if draft.place.elevation_m is None:
        yield "  # elevation_m: 100  # of the ground above the sea. Air density depends on it"
    else:
        yield f"  elevation_m: {flow_yaml(draft.place.elevation_m)}"
    yield "\nwind:"
    if draft.series:
        yield from _series(draft)
    if draft.frequency_table:
        yield f"  frequency_table: {flow_yaml(draft.frequency_table)}"
    if draft.statistics:
        yield "  statistics:"
        yield from (f"    {key}: {flow_yaml(value)}" for key, value in draft.statistics.items())
        yield "    # source: National wind atlas, table 4"
    if draft.exclusions:
        yield f"\nquality:\n  exclusions: {flow_yaml(draft.exclusions)}"
    elif draft.series:
        yield "\n# quality:\n#   exclusions: exclusions.csv  # Sensor,Start,Stop,Reason"
    yield ""
    if draft.turbines:
        yield "turbines:"
        yield from (f"  - {flow_yaml(turbine)}" for turbine in draft.turbines)
    else:
        yield _TURBINE_EXAMPLE
    if "layout" in draft.points:
        yield "# farm:  # built of the first turbine, which needs a rotor_diameter_m"
        yield f"#   layout: {flow_yaml(draft.points['layout'])}"
        yield "#   # crs: EPSG:32629  # the system of x and y, if they are not degrees"
    if "receptors" in draft.points:
        yield f"# planning:\n#   receptors: {flow_yaml(draft.points['receptors'])}"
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
            yield f"    {key}: {flow_yaml(value)}{remark}"
    yield from (f"    {line}" for line in draft.channel_lines)

"""WAsP's turbine file (.wtg): XML, with power in watts, and a table for each mode and density."""

import re
from dataclasses import dataclass
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml import DefusedXmlException, ElementTree

from windreport.errors import InputError
from windreport.inputs.files.limits import MAX_MARKUP_BYTES
from windreport.inputs.files.text import TextFile
from windreport.methods.arrays import Floats
from windreport.methods.resource.air_density import STANDARD_DENSITY_KG_M3
from windreport.model.turbine import SOUND_POWER_RANGE_DBA

_EXPORT_AGAIN = "Export the turbine again, or give its curve as CSV."


@dataclass(frozen=True, eq=False)
class PerformanceTable:
    """As the file gives it. A value that is missing is NaN, and one that is no number infinite."""

    number: int  # its place in the file, from 1
    comment: str
    air_density_kg_m3: float
    speed_ms: Floats
    power_kw: Floats
    thrust_coefficient: Floats
    cut_out_ms: float | None
    restart_ms: float | None
    sound_power_dba: float | None


@dataclass(frozen=True, eq=False)
class WaspTurbine:
    name: str | None
    rotor_diameter_m: float | None
    hub_height_m: float | None
    tables: list[PerformanceTable]


def is_wasp_wtg(file: TextFile) -> bool:
    return "<WindTurbineGenerator" in file.text[:5000]


def read_wasp_wtg(file: TextFile) -> WaspTurbine:
    root = _parse(file)

    tables = [t for t in root.iter("PerformanceTable") if t.find(".//DataPoint") is not None]
    if not tables:
        raise InputError(file.path, "The file holds no performance table.", _EXPORT_AGAIN)
    if np.isinf(rotor_diameter_m := _attribute(root, "RotorDiameter")):
        cause = f"RotorDiameter '{root.get('RotorDiameter')!s:.40}' is not a number."
        raise InputError(file.path, cause, _EXPORT_AGAIN)
    return WaspTurbine(
        name=_one_line(root.get("Description")) or None,
        rotor_diameter_m=_within(rotor_diameter_m, 400),
        hub_height_m=_within(_number(root.findtext("SuggestedHeights/Height")), 500),
        tables=[_read_table(number, table) for number, table in enumerate(tables, 1)],
    )


def _read_table(number: int, table: Element) -> PerformanceTable:
    speed_ms, power_w, thrust = (
        np.array([_attribute(point, name) for point in table.iter("DataPoint")])
        for name in ("WindSpeed", "PowerOutput", "ThrustCoEfficient")
    )
    density_kg_m3, strategy = _attribute(table, "AirDensity"), table.find("StartStopStrategy")
    level_dba = _attribute(table, "MaximumNoiseLevel")
    lowest_dba, highest_dba = SOUND_POWER_RANGE_DBA
    return PerformanceTable(
        number=number,
        comment=_one_line(table.findtext("Comments")),
        air_density_kg_m3=STANDARD_DENSITY_KG_M3 if np.isnan(density_kg_m3) else density_kg_m3,
        speed_ms=speed_ms,
        power_kw=power_w / 1000,
        thrust_coefficient=thrust,
        cut_out_ms=_within(_attribute(strategy, "HighSpeedCutOut"), 60),
        restart_ms=_within(_attribute(strategy, "HighSpeedCutIn"), 60),
        sound_power_dba=level_dba if lowest_dba <= level_dba <= highest_dba else None,
    )


def _number(text: str | None) -> float:
    try:
        return float(text.replace(",", ".")) if text and text.strip() else np.nan
    except ValueError:
        return np.inf


def _attribute(element: Element | None, name: str) -> float:
    return np.nan if element is None else _number(element.get(name))


def _one_line(text: str | None) -> str:
    return " ".join((text or "").split())[:120]


def _parse(file: TextFile) -> Element:
    if len(file.text) > MAX_MARKUP_BYTES:
        raise InputError(file.path, "The file is far too large for a turbine.", _EXPORT_AGAIN)
    # The text is decoded already, so the encoding that it declares no longer holds.
    text = re.sub(r"^\s*<\?xml[^>]*>", "", file.text)
    try:
        return ElementTree.fromstring(text)
    except ParseError as error:
        line = error.position[0]
        raise InputError(file.path, "The XML is damaged.", _EXPORT_AGAIN, line=line) from None
    except DefusedXmlException:
        raise InputError(file.path, "The XML declares entities.", _EXPORT_AGAIN) from None


def _within(value: float, highest: float) -> float | None:
    return value if 0 < value <= highest else None

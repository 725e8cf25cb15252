"""WAsP's turbine file (.wtg): XML, with power in watts, and a table for each air density."""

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

_EXPORT_AGAIN = "Export the turbine again, or give its curve as CSV."


@dataclass(frozen=True, eq=False)
class WaspTurbine:
    """The first table of those nearest to standard air, as the file gives it."""

    name: str | None
    rotor_diameter_m: float | None
    hub_height_m: float | None
    air_density_kg_m3: float
    speed_ms: Floats
    power_kw: Floats
    thrust_coefficient: Floats  # NaN where the file has none
    cut_out_ms: float | None


def is_wasp_wtg(file: TextFile) -> bool:
    return "<WindTurbineGenerator" in file.text[:5000]


def read_wasp_wtg(file: TextFile) -> WaspTurbine:
    root = _parse(file)

    def number(text: str | None, name: str) -> float:
        try:
            value = float(text.replace(",", ".")) if text and text.strip() else np.nan
        except ValueError:
            value = np.inf
        if np.isinf(value):
            raise InputError(file.path, f"{name} '{text!s:.40}' is not a number.", _EXPORT_AGAIN)
        return value

    def attribute(element: Element | None, name: str) -> float:
        return np.nan if element is None else number(element.get(name), name)

    tables = [t for t in root.iter("PerformanceTable") if t.find(".//DataPoint") is not None]
    if not tables:
        raise InputError(file.path, "The file holds no performance table.", _EXPORT_AGAIN)
    densities = np.nan_to_num(
        [attribute(table, "AirDensity") for table in tables], nan=STANDARD_DENSITY_KG_M3
    )
    nearest = int(np.abs(densities - STANDARD_DENSITY_KG_M3).argmin())
    if not 0.6 <= densities[nearest] <= 1.6:
        raise InputError(
            file.path, f"An air density of {densities[nearest]:g} is not possible.", _EXPORT_AGAIN
        )
    table = tables[nearest]
    speed_ms, power_w, thrust = (
        np.array([attribute(point, name) for point in table.iter("DataPoint")])
        for name in ("WindSpeed", "PowerOutput", "ThrustCoEfficient")
    )
    hub_height_m = number(root.findtext("SuggestedHeights/Height"), "Height")
    return WaspTurbine(
        name=" ".join(root.get("Description", "").split())[:120] or None,
        rotor_diameter_m=_within(attribute(root, "RotorDiameter"), 400),
        hub_height_m=_within(hub_height_m, 500),
        air_density_kg_m3=float(densities[nearest]),
        speed_ms=speed_ms,
        power_kw=power_w / 1000,
        thrust_coefficient=thrust,
        cut_out_ms=_within(attribute(table.find("StartStopStrategy"), "HighSpeedCutOut"), 60),
    )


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

"""The part of results.json on turbulence, extreme wind and the class of turbine."""

from dataclasses import asdict

from windreport.model.assessment import Assessment
from windreport.model.conditions import (
    Extreme,
    HubConditions,
    ShearBin,
    Turbulence,
    TurbulenceBin,
)
from windreport.publish.results.fields import Json, attributes


def conditions_results(assessment: Assessment) -> Json:
    conditions = assessment.conditions
    return {
        "turbulence": _turbulence(conditions.turbulence) if conditions.turbulence else None,
        "extreme": _extreme(conditions.extreme, conditions.hubs[0]) if conditions.extreme else None,
        "shear_by_sector": [
            _shear("centre_deg", shear.at, shear) for shear in conditions.shear_by_sector
        ],
        "shear_by_hour": [
            _shear("hour", int(shear.at), shear) for shear in conditions.shear_by_hour
        ],
    }


def hub_results(hub: HubConditions) -> Json:
    return {
        **attributes(hub, "v50_ms", "v50_low_ms", "v50_high_ms", "least_class"),
        "iec_class": hub.iec_class.speed if hub.iec_class else None,
        "iec_category": hub.iec_class.turbulence if hub.iec_class else None,
    }


def _shear(key: str, value: float, shear: ShearBin) -> Json:
    return {key: value, **attributes(shear, "records", "alpha")}


def _bin(key: str, ti_bin: TurbulenceBin) -> Json:
    return {key: ti_bin.centre, **attributes(ti_bin, "records", "mean", "representative")}


def _turbulence(turbulence: Turbulence) -> Json:
    return {
        "mean_15": turbulence.at_15.mean if turbulence.at_15 else None,
        "representative_15": turbulence.at_15.representative if turbulence.at_15 else None,
        **attributes(turbulence, "iec_category", "height_m"),
        "tested_ms": list(turbulence.tested_ms),
        "bins": [_bin("speed_ms", ti_bin) for ti_bin in turbulence.bins],
        "sectors": [_bin("centre_deg", ti_bin) for ti_bin in turbulence.sectors],
    }


def _extreme(extreme: Extreme, hub: HubConditions) -> Json:
    return {
        "method": extreme.fits[0].method,
        "height_m": hub.turbine.hub_height_m,
        **hub_results(hub),
        **attributes(extreme, "understated", "alpha"),
        "fits": [
            {
                **attributes(fit, "method", "per_year", "v50_ms"),
                "height_m": extreme.height_m,
                "v50_low_ms": fit.low_ms,
                "v50_high_ms": fit.high_ms,
                **asdict(fit.gumbel),
                "peaks_ms": list(fit.peaks_ms),
            }
            for fit in extreme.fits
        ],
    }

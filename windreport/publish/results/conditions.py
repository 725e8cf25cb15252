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
    found = assessment.conditions
    return {
        "turbulence": _turbulence(found.turbulence) if found.turbulence else None,
        "extreme": _extreme(found.extreme, found.hubs[0]) if found.extreme else None,
        "shear_by_sector": [_shear("centre_deg", one.at, one) for one in found.shear_by_sector],
        "shear_by_hour": [_shear("hour", int(one.at), one) for one in found.shear_by_hour],
    }


def hub_results(hub: HubConditions) -> Json:
    return {
        **attributes(hub, "v50_ms", "v50_low_ms", "v50_high_ms", "least_class"),
        "iec_class": hub.iec_class.speed if hub.iec_class else None,
        "iec_category": hub.iec_class.turbulence if hub.iec_class else None,
    }


def _shear(key: str, at: float, one: ShearBin) -> Json:
    return {key: at, **attributes(one, "records", "alpha")}


def _bin(key: str, one: TurbulenceBin) -> Json:
    return {key: one.centre, **attributes(one, "records", "mean", "representative")}


def _turbulence(found: Turbulence) -> Json:
    return {
        "mean_15": found.at_15.mean if found.at_15 else None,
        "representative_15": found.at_15.representative if found.at_15 else None,
        **attributes(found, "iec_category", "height_m"),
        "tested_ms": list(found.tested_ms),
        "bins": [_bin("speed_ms", one) for one in found.bins],
        "sectors": [_bin("centre_deg", one) for one in found.sectors],
    }


def _extreme(found: Extreme, hub: HubConditions) -> Json:
    return {
        "method": found.fits[0].method,
        "height_m": hub.turbine.hub_height_m,
        **hub_results(hub),
        **attributes(found, "understated", "alpha"),
        "fits": [
            {
                **attributes(fit, "method", "per_year", "v50_ms"),
                "height_m": found.height_m,
                "v50_low_ms": fit.low_ms,
                "v50_high_ms": fit.high_ms,
                **asdict(fit.gumbel),
                "peaks_ms": list(fit.peaks_ms),
            }
            for fit in found.fits
        ],
    }
